/** The conditional mean of a noisy value across paths, by least squares. */
import { solveSymmetric } from './cholesky.ts';
import { addTo, dot, mean } from './vectors.ts';

/** The knots lie evenly over this many standard deviations either side of the mean; beyond them the fit runs straight on. */
const REACH = 2.75;
const KNOTS = 12;

/** In place: to mean 0 and variance 1. False if the values do not vary. */
function standardise(values: Float64Array): boolean {
  const centre = mean(values);
  for (let p = 0; p < values.length; p++) values[p] -= centre;
  const deviation = Math.sqrt(dot(values, values) / values.length);
  const scale = deviation > 1e-9 ? 1 / deviation : 0;
  for (let p = 0; p < values.length; p++) values[p] *= scale;
  return scale > 0;
}

function multiply(into: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  for (let p = 0; p < into.length; p++) into[p] = a[p] * b[p];
  return into;
}

/** A piecewise-linear basis. Each path lies between two knots, and has weight on those two alone. */
class Hats {
  private readonly knots: Uint8Array;
  private readonly shares: Float64Array;

  constructor(paths: number) {
    this.knots = new Uint8Array(paths);
    this.shares = new Float64Array(paths);
  }

  /** Places the paths, and returns the lower triangle of the basis's inner products. */
  place(standardised: Float64Array): number[][] {
    const { knots, shares } = this;
    const own = new Float64Array(KNOTS);
    const withNext = new Float64Array(KNOTS);
    for (let p = 0; p < knots.length; p++) {
      const position = ((standardised[p] + REACH) * (KNOTS - 1)) / (2 * REACH);
      const knot = position < 0 ? 0 : position > KNOTS - 2 ? KNOTS - 2 : position | 0;
      const share = position - knot;
      knots[p] = knot;
      shares[p] = share;
      own[knot] += (1 - share) * (1 - share);
      own[knot + 1] += share * share;
      withNext[knot] += share * (1 - share);
    }
    return Array.from(own, (square, i) =>
      Array.from(withNext, (product, j) => (j === i ? square : j === i - 1 ? product : 0)),
    );
  }

  products(column: Float64Array): Float64Array {
    const { knots, shares } = this;
    const sums = new Float64Array(KNOTS);
    for (let p = 0; p < knots.length; p++) {
      const part = shares[p] * column[p];
      sums[knots[p]] += column[p] - part;
      sums[knots[p] + 1] += part;
    }
    return sums;
  }

  evaluate(weights: Float64Array, into: Float64Array): void {
    const { knots, shares } = this;
    for (let p = 0; p < knots.length; p++)
      into[p] = weights[knots[p]] + shares[p] * (weights[knots[p] + 1] - weights[knots[p]]);
  }
}

/**
 * A function that replaces `values` by their fit: piecewise linear in `main`, plus for each of the `others` a slope
 * that itself changes linearly with `main`. It overwrites the regressors.
 */
export function splineFitter(
  paths: number,
): (values: Float64Array, main: Float64Array, others: readonly Float64Array[]) => void {
  const hats = new Hats(paths);
  const crossed: Float64Array[] = [];
  return (values, main, others) => {
    standardise(main);
    const varying = others.filter(standardise);
    const extras = [
      ...varying,
      ...varying.map((other, i) => multiply((crossed[i] ??= new Float64Array(paths)), other, main)),
    ];
    const normal = hats.place(main);
    const productsOf = (column: Float64Array, upTo = extras.length): number[] => [
      ...hats.products(column),
      ...extras.map((extra, e) => (e < upTo ? dot(extra, column) : 0)),
    ];
    normal.push(...extras.map((extra, e) => productsOf(extra, e + 1)));
    // The small ridge settles regressors that move as one.
    for (let e = KNOTS; e < normal.length; e++) normal[e][e] += 1e-6 * paths;
    const weights = Float64Array.from(solveSymmetric(normal, productsOf(values)));
    hats.evaluate(weights, values);
    extras.forEach((extra, e) => addTo(values, extra, weights[KNOTS + e]));
  };
}
