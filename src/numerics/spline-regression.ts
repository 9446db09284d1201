/** The conditional mean of a noisy value across paths, by least squares. */
import { solveSymmetric } from './cholesky.ts';
import { addTo, dot } from './vectors.ts';

/** The knots lie evenly over this many standard deviations either side of the mean; beyond them the fit runs straight on. */
const REACH = 2.75;
const KNOTS = 12;

/** In place: to mean 0 and variance 1. False if the values do not vary. */
function standardise(values: Float64Array): boolean {
  const count = values.length;
  let [total, squares] = [0, 0];
  for (let p = 0; p < count; p++) total += values[p];
  const mean = total / count;
  for (let p = 0; p < count; p++) squares += (values[p] - mean) ** 2;
  const deviation = Math.sqrt(squares / count);
  const scale = deviation > 1e-9 ? 1 / deviation : 0;
  for (let p = 0; p < count; p++) values[p] = (values[p] - mean) * scale;
  return scale > 0;
}

/**
 * Replaces `values` by their fit: piecewise linear in `main`, plus for each of the `others` a slope that itself changes
 * linearly with `main`. The regressors are overwritten.
 */
export function fitInPlace(values: Float64Array, main: Float64Array, others: readonly Float64Array[]): void {
  const count = values.length;
  standardise(main);
  const varying = others.filter(standardise);
  const extras = [...varying, ...varying.map((other) => other.map((value, p) => value * main[p]))];
  const size = KNOTS + extras.length;

  // Each path lies between two knots, and has weight on those two alone.
  const [knots, shares] = [new Uint8Array(count), new Float64Array(count)];
  for (let p = 0; p < count; p++) {
    const position = ((main[p] + REACH) * (KNOTS - 1)) / (2 * REACH);
    knots[p] = position < 0 ? 0 : position > KNOTS - 2 ? KNOTS - 2 : position;
    shares[p] = position - knots[p];
  }
  const moments = (column: Float64Array, upTo: number): number[] => {
    const sums = new Float64Array(size);
    for (let p = 0; p < count; p++) {
      const part = shares[p] * column[p];
      sums[knots[p]] += column[p] - part;
      sums[knots[p] + 1] += part;
    }
    for (let e = 0; e < upTo; e++) sums[KNOTS + e] = dot(extras[e], column);
    return [...sums];
  };

  // Only the lower triangle is filled. The small ridge settles regressors that move as one.
  const normal = Array.from({ length: KNOTS }, () => new Array<number>(size).fill(0));
  for (let p = 0; p < count; p++) {
    const [k, share] = [knots[p], shares[p]];
    normal[k][k] += (1 - share) ** 2;
    normal[k + 1][k] += share * (1 - share);
    normal[k + 1][k + 1] += share ** 2;
  }
  normal.push(...extras.map((extra, e) => moments(extra, e + 1)));
  for (let e = KNOTS; e < size; e++) normal[e][e] += 1e-6 * count;
  const weights = solveSymmetric(normal, moments(values, extras.length));

  for (let p = 0; p < count; p++)
    values[p] = weights[knots[p]] + shares[p] * (weights[knots[p] + 1] - weights[knots[p]]);
  extras.forEach((extra, e) => addTo(values, extra, weights[KNOTS + e]));
}
