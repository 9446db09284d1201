import { discount } from '../market/curve.ts';
import { discountRate, findRoot } from '../numerics/roots.ts';
import { dot } from '../numerics/vectors.ts';
import { type LoanPlan, timelineOf } from './loan-plan.ts';

/** How a spread discounts flows that the paths have already discounted. */
export interface Spreading {
  /** The extra factor for each month. Valid until the next call. */
  weights(spread: number): Float64Array;
  /** The spread at which the flows are worth `value`, if there is one. */
  solve(flows: Float64Array, value: number): number | undefined;
}

/** exp(−s · t), or, compounded yearly, what turns (1 + R)⁻ᵗ into (1 + R + s)⁻ᵗ (Vasconcelos, equation 32). */
export function spreadingOf(plan: LoanPlan): Spreading {
  const times = timelineOf(plan).paid;
  const growth = times.map((t) => discount(plan.market.curve, t) ** (-1 / t));
  const isAnnual = plan.compounding === 'annual';
  const factors = new Float64Array(times.length);
  let current = NaN;

  const weights = (spread: number): Float64Array => {
    for (let k = 0; spread !== current && k < times.length; k++) {
      factors[k] = Math.exp(-times[k] * (isAnnual ? Math.log1p(spread / growth[k]) : spread));
    }
    current = spread;
    return factors;
  };
  const solve = (flows: Float64Array, value: number): number | undefined => {
    const continuous = discountRate(flows, times, value);
    if (!isAnnual || continuous === undefined) return continuous;
    const near = Math.expm1(continuous);
    const miss = (spread: number): number => dot(flows, weights(spread)) - value;
    return findRoot(miss, Math.max(near - Math.abs(near) - 1e-4, -0.9), near + Math.abs(near) + 1e-4);
  };
  return { weights, solve };
}
