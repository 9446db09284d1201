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
  const levels = t.map(() => new Float64Array(draws[0].length));
  levels[end] = draws[0].map((z) => Math.sqrt(t[end]) * z);

  const gaps = [[0, end]];
  let used = 1;
  for (const [left, right] of gaps) {
    if (right - left < 2) continue;
    const middle = (left + right) >> 1;
    const share = (t[middle] - t[left]) / (t[right] - t[left]);
    const deviation = Math.sqrt(share * (t[right] - t[middle]));
    const [from, to, level, z] = [levels[left], levels[right], levels[middle], draws[used++]];
    for (let p = 0; p < z.length; p++) level[p] = from[p] + share * (to[p] - from[p]) + deviation * z[p];
    gaps.push([left, middle], [middle, right]);
  }

  for (let k = end; k > 0; k--) {
    const [level, before, scale] = [levels[k], levels[k - 1], 1 / Math.sqrt(t[k] - t[k - 1])];
    for (let p = 0; p < level.length; p++) level[p] = (level[p] - before[p]) * scale;
  }
  return levels.slice(1);
}
