import { addTo, dot, zeroRows } from './vectors.ts';

/**
 * Brownian motion built coarse to fine: the first draw fixes the end, the next the middle, and so on, which gives the
 * best Sobol dimensions to the moves that matter most.
 *
 * `draws[i]` holds the i-th standard normal of every path. The result holds, for each step up to `times[k]`, every
 * path's increment divided by its standard deviation: again independent standard normals.
 */
export function brownianBridge(times: readonly number[], draws: readonly Float64Array[]): Float64Array[] {
  const t = [0, ...times];
  const end = times.length;
  const levels = zeroRows(t.length, draws[0].length);
  levels[end] = draws[0].map((z) => Math.sqrt(t[end]) * z);

  const gaps = [[0, end]];
  let used = 1;
  for (const [left, right] of gaps) {
    if (right - left < 2) continue;
    const middle = (left + right) >> 1;
    const share = (t[middle] - t[left]) / (t[right] - t[left]);
    const deviation = Math.sqrt(share * (t[right] - t[middle]));
    fillBetween(levels[middle], levels[left], levels[right], draws[used++], { share, deviation });
    gaps.push([left, middle], [middle, right]);
  }

  for (let k = end; k > 0; k--) toIncrements(levels[k], levels[k - 1], 1 / Math.sqrt(t[k] - t[k - 1]));
  return levels.slice(1);
}

function fillBetween(
  level: Float64Array,
  from: Float64Array,
  to: Float64Array,
  z: Float64Array,
  { share, deviation }: Record<'share' | 'deviation', number>,
): void {
  for (let p = 0; p < z.length; p++) level[p] = from[p] + share * (to[p] - from[p]) + deviation * z[p];
}

function toIncrements(level: Float64Array, before: Float64Array, scale: number): void {
  for (let p = 0; p < level.length; p++) level[p] = (level[p] - before[p]) * scale;
}

/**
 * The main shapes of a Brownian motion whose importance fades with time, as orthonormal vectors of scaled increments.
 * They are the cosines of its principal components, on a clock that slows by a factor e every `fade` years.
 * A grid too short for `count` of them gets fewer.
 */
export function mainShapes(times: readonly number[], count: number, fade: number): Float64Array[] {
  const clock = [0, ...times].map((t) => Math.expm1(-t / fade) / Math.expm1(-times[times.length - 1] / fade));
  const shapes: Float64Array[] = [];
  while (shapes.length < Math.min(count, times.length)) {
    const frequency = (shapes.length + 0.5) * Math.PI;
    const shape = Float64Array.from(
      times,
      (_, k) => Math.cos((frequency * (clock[k] + clock[k + 1])) / 2) * Math.sqrt(clock[k + 1] - clock[k]),
    );
    for (const earlier of shapes) addTo(shape, earlier, -dot(shape, earlier));
    const length = Math.sqrt(dot(shape, shape));
    if (length < 0.1) break;
    shapes.push(shape.map((value) => value / length));
  }
  return shapes;
}
