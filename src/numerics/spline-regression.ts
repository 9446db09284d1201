/**
 * The conditional mean of a noisy value across paths, by least squares.
 *
 * Each loop over the paths is a small function of its own that only ever sees Float64Arrays, so that V8 optimises it
 * once and keeps it so.
 */
import { solveSymmetric } from './cholesky.ts';

/** The knots lie evenly over this many standard deviations either side of the mean; beyond them the fit runs straight on. */
const REACH = 2.75;
const KNOTS = 12;

/** To mean 0 and variance 1. False, and all zero, if the values do not vary. */
function standardise(into: Float64Array, values: Float64Array): boolean {
  const count = into.length;
  // Measured from one of the values, the variance keeps its digits however far they lie from zero.
  const origin = values[0];
  let total = 0;
  let squares = 0;
  for (let p = 0; p < count; p++) {
    const offset = values[p] - origin;
    total += offset;
    squares += offset * offset;
  }
  const centre = origin + total / count;
  const deviation = Math.sqrt(squares / count - (total / count) ** 2);
  const scale = deviation > 1e-9 ? 1 / deviation : 0;
  for (let p = 0; p < count; p++) into[p] = (values[p] - centre) * scale;
  return scale > 0;
}

/** Σ a · b · xⁿ for n = 0, 1 and 2. */
function moments(a: Float64Array, b: Float64Array, x: Float64Array): number[] {
  let plain = 0;
  let once = 0;
  let twice = 0;
  for (let p = 0; p < x.length; p++) {
    const product = a[p] * b[p];
    plain += product;
    once += product * x[p];
    twice += product * x[p] * x[p];
  }
  return [plain, once, twice];
}

/** `into` += (slope + change · x) · column. */
function addSloped(into: Float64Array, column: Float64Array, x: Float64Array, slope: number, change: number): void {
  for (let p = 0; p < x.length; p++) into[p] += (slope + change * x[p]) * column[p];
}

/** A piecewise-linear basis in x. Each path lies between two knots, and has weight on those two alone. */
class Hats {
  private readonly knots: Int32Array;
  private readonly shares: Float64Array;

  constructor(private readonly x: Float64Array) {
    this.knots = new Int32Array(x.length);
    this.shares = new Float64Array(x.length);
  }

  /** Places the paths by today's contents of x. Adds each hat's inner product with itself, and with the next. */
  place(own: Float64Array, withNext: Float64Array): void {
    const { x, knots, shares } = this;
    const last = KNOTS - 2;
    const middle = (KNOTS - 1) / 2;
    const scale = middle / REACH;
    for (let p = 0; p < x.length; p++) {
      const position = middle + scale * x[p];
      const knot = Math.max(0, Math.min(last, position | 0));
      const share = position - knot;
      knots[p] = knot;
      shares[p] = share;
      own[knot] += (1 - share) * (1 - share);
      own[knot + 1] += share * share;
      withNext[knot] += share * (1 - share);
    }
  }

  /** Adds each hat's inner product with the column, and with the column times x. */
  addProducts(plain: Float64Array, crossed: Float64Array, column: Float64Array): void {
    const { x, knots, shares } = this;
    for (let p = 0; p < x.length; p++) {
      const knot = knots[p];
      const upper = shares[p] * column[p];
      const lower = column[p] - upper;
      plain[knot] += lower;
      plain[knot + 1] += upper;
      crossed[knot] += lower * x[p];
      crossed[knot + 1] += upper * x[p];
    }
  }

  evaluate(weights: Float64Array, into: Float64Array): void {
    const { knots, shares } = this;
    for (let p = 0; p < knots.length; p++) {
      const knot = knots[p];
      into[p] = weights[knot] + shares[p] * (weights[knot + 1] - weights[knot]);
    }
  }
}

const byKnot = (): Float64Array => new Float64Array(KNOTS);

/** The lower triangle of the hats' inner products. */
function hatRows(hats: Hats): number[][] {
  const [own, withNext] = [byKnot(), byKnot()];
  hats.place(own, withNext);
  const rows: number[][] = [];
  for (let i = 0; i < KNOTS; i++) {
    const row = new Array<number>(i + 1).fill(0);
    row[i] = own[i];
    if (i > 0) row[i - 1] = withNext[i - 1];
    rows.push(row);
  }
  return rows;
}

/**
 * A function that replaces `values` by their fit: piecewise linear in `main`, plus for each of the `others` a slope
 * that itself changes linearly with `main`.
 */
export function splineFitter(
  paths: number,
): (values: Float64Array, main: Float64Array, others: readonly Float64Array[]) => void {
  const x = new Float64Array(paths);
  const hats = new Hats(x);
  const scratch: Float64Array[] = [];

  /** The inner products of a column, and of the column times x, with the hats and then with each regressor's pair. */
  const rowsOf = (column: Float64Array, regressors: readonly Float64Array[]): number[][] => {
    const [plain, crossed] = [byKnot(), byKnot()];
    hats.addProducts(plain, crossed, column);
    const rows = [Array.from(plain), Array.from(crossed)];
    for (const regressor of regressors) {
      const sums = moments(column, regressor, x);
      rows[0].push(sums[0], sums[1]);
      rows[1].push(sums[1], sums[2]);
    }
    return rows;
  };

  return (values, main, others) => {
    standardise(x, main);
    const varying = others.flatMap((other, i) =>
      standardise((scratch[i] ??= new Float64Array(paths)), other) ? [scratch[i]] : [],
    );
    const normal = [...hatRows(hats), ...varying.flatMap((column, i) => rowsOf(column, varying.slice(0, i + 1)))];
    // The small ridge settles regressors that move as one.
    for (let e = KNOTS; e < normal.length; e++) normal[e][e] += 1e-6 * paths;
    const weights = Float64Array.from(solveSymmetric(normal, rowsOf(values, varying)[0]));
    hats.evaluate(weights, values);
    varying.forEach((column, i) => addSloped(values, column, x, weights[KNOTS + 2 * i], weights[KNOTS + 2 * i + 1]));
  };
}
