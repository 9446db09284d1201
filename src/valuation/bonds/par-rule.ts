/**
 * The par rule: borrowers prepay only where the bond would otherwise be worth more than its call price.
 *
 * Going backwards, the value that each path realises after a term is regressed on what is known at its notice date
 * (Longstaff and Schwartz, 2001). The fit only decides; the realised values are what is carried back.
 */
import { normalCdf } from '../../numerics/normal.ts';
import { splineFitter } from '../../numerics/spline-regression.ts';
import { addTo } from '../../numerics/vectors.ts';

/** Each array holds a row of `paths` for each term. Amounts are for each unit left before the term. */
export interface RuleProblem {
  readonly paths: number;
  readonly callPrice: number;
  readonly width: number;
  /** For each term, what the spread takes off its payment. */
  readonly weights: readonly number[];
  readonly discounts: Float64Array;
  /** The cash, and what is left, if the rule lets nothing through; and the prepayment that it can let through. */
  readonly cash: Float64Array;
  readonly left: Float64Array;
  readonly optional: Float64Array;
  /** The factors, and how far a long rate moves with each. */
  readonly factors: readonly Float64Array[];
  readonly loadings: readonly number[];
  readonly regressors: readonly Float64Array[];
}

/** Fills `allowed` with the share of the optional prepayment that happens. */
export function applyParRule(problem: RuleProblem, allowed: Float64Array): void {
  const { paths, callPrice, width, weights, factors, loadings } = problem;
  const [realised, prices, level] = [0, 1, 2].map(() => new Float64Array(paths));
  const others = [...factors.slice(1), ...problem.regressors];
  const fit = splineFitter(paths);
  const scratch = others.map(() => new Float64Array(paths));

  for (let k = weights.length - 1; k >= 0; k--) {
    const row = (rows: Float64Array): Float64Array => rows.subarray(k * paths, (k + 1) * paths);
    const [discounts, cash, left, optional, share] = [
      problem.discounts,
      problem.cash,
      problem.left,
      problem.optional,
      allowed,
    ].map(row);
    const weight = weights[k];
    for (let p = 0; p < paths; p++) prices[p] = (100 * realised[p]) / (discounts[p] * weight);
    level.fill(0);
    factors.forEach((factor, i) => addTo(level, row(factor), loadings[i]));
    others.forEach((other, i) => scratch[i].set(row(other)));
    fit(prices, level, scratch);

    for (let p = 0; p < paths; p++) {
      const excess = prices[p] - callPrice;
      share[p] = Math.abs(excess) >= 9 * width ? Number(excess > 0) : normalCdf(excess / width);
      const prepaid = share[p] * optional[p];
      realised[p] = discounts[p] * weight * (cash[p] + (prepaid * callPrice) / 100) + (left[p] - prepaid) * realised[p];
    }
  }
}
