/** Annuity sums in closed form, as graph nodes. Rates are per period; none loses digits at or near a rate of zero. */
import {
  abs,
  add,
  assume,
  div,
  expm1,
  less,
  log1p,
  mul,
  negate,
  type Node,
  PATH,
  seamless,
  select,
  sub,
} from '../formula/graph.ts';
import { HUGE } from '../formula/range.ts';

/** Below this, a first-order series is as exact as the closed form, and its derivative is more so. */
const NEARLY_ZERO = 1e-10;

/** Within this of zero, a path's rate moves up by twice as much. That changes a thirty-year factor by 4e-9 of itself. */
const AT_ZERO = 1e-11;

const closedSum = (force: Node, n: Node, rate: Node): Node => mul(expm1(mul(negate(n), force)), div(-1, rate));

/** Σ exp(−j · force) for j = 1 … n, where `rate` is exp(force) − 1. */
export function discountedSum(force: Node, n: Node, rate: Node = expm1(force)): Node {
  const series = sub(n, mul(mul(n, add(n, 1), 0.5), rate));
  return assume(select(seamless(less(abs(rate), NEARLY_ZERO)), series, closedSum(force, n, rate)), 0, HUGE);
}

/** A path's rate is kept off zero, which all loans can share, where a series would be work for each. */
function offZero(rate: Node): Node {
  return rate.varies & PATH ? add(rate, select(seamless(less(abs(rate), AT_ZERO)), 2 * AT_ZERO, 0)) : rate;
}

/** log(1 + rate), as `annuityFactor` takes it. */
export const forceOf = (rate: Node): Node => log1p(offZero(rate));

/** What n payments of 1, each at the end of a period, are worth. */
export function annuityFactor(rate: Node, n: Node): Node {
  if (rate.varies & PATH) return assume(closedSum(forceOf(rate), n, offZero(rate)), 0, HUGE);
  return discountedSum(forceOf(rate), n, rate);
}

/** What n payments of 1 have grown to at the last. */
export function accumulationFactor(rate: Node, n: Node): Node {
  const closed = mul(expm1(mul(n, log1p(rate))), div(1, rate));
  return assume(select(seamless(less(abs(rate), NEARLY_ZERO)), n, closed), -HUGE, HUGE);
}

/** The share of its balance that an annuity redeems with the first of n payments: 1 over that factor. */
export function firstRedemptionShare(rate: Node, n: Node): Node {
  const closed = div(rate, expm1(mul(n, log1p(rate))));
  return assume(select(seamless(less(abs(rate), NEARLY_ZERO)), div(1, n), closed), 0, 1);
}

/** What the payments n, n − 1, …, 1 are worth. */
export function fallingAnnuityFactor(rate: Node, n: Node): Node {
  const closed = mul(sub(annuityFactor(rate, n), n), div(-1, offZero(rate)));
  const atZero = mul(n, add(n, 1), 0.5);
  const series = sub(atZero, mul(mul(atZero, add(n, 2), 1 / 3), rate));
  return assume(select(seamless(less(abs(rate), 1e-7)), series, closed), 0, HUGE);
}

/** What is left after `age` of `age + term` monthly payments at a yearly rate, for each unit lent, as a plain number. */
export function annuityShare(rate: number, age: number, term: number): number {
  const force = Math.log1p(rate / 12);
  return force === 0 ? term / (age + term) : Math.expm1(-term * force) / Math.expm1(-(age + term) * force);
}
