/**
 * The par rule: borrowers prepay only where the bond would otherwise be worth more than its call price.
 *
 * Going backwards, the value that each path realises after a term is regressed on what is known at its notice date
 * (Longstaff and Schwartz, 2001). The fit only decides; the realised values are what is carried back.
 */
import { normalCdf } from '../../numerics/normal.ts';
import { splineFitter } from '../../numerics/spline-regression.ts';

/** This many widths from the call price, the normal distribution is 0 or 1 to within 1e-15. */
const CERTAIN = 8;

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

type Row = Readonly<Record<'discounts' | 'cash' | 'left' | 'optional' | 'allowed', Float64Array>>;

/** The realised values per 100, forward to a term's payment. */
function forward(into: Float64Array, realised: Float64Array, discounts: Float64Array, weight: number): void {
  for (let p = 0; p < into.length; p++) into[p] = (100 * realised[p]) / (discounts[p] * weight);
}

function addFactor(level: Float64Array, factor: Float64Array, loading: number): void {
  for (let p = 0; p < level.length; p++) level[p] += loading * factor[p];
}

/** Decides one term on the expected prices, and takes the realised values back to just before it. */
function decide(realised: Float64Array, prices: Float64Array, row: Row, weight: number, problem: RuleProblem): void {
  const { discounts, cash, left, optional, allowed } = row;
  const { callPrice, width } = problem;
  const call = callPrice / 100;
  for (let p = 0; p < prices.length; p++) {
    const excess = prices[p] - callPrice;
    const share = excess > CERTAIN * width ? 1 : excess <= -CERTAIN * width ? 0 : normalCdf(excess / width);
    const prepaid = share * optional[p];
    allowed[p] = share;
    realised[p] = discounts[p] * weight * (cash[p] + prepaid * call) + (left[p] - prepaid) * realised[p];
  }
}

/** Fills `allowed` with the share of the optional prepayment that happens. */
export function applyParRule(problem: RuleProblem, allowed: Float64Array): void {
  const { paths, weights, factors, loadings } = problem;
  const [realised, prices, level] = [0, 1, 2].map(() => new Float64Array(paths));
  const others = [...factors.slice(1), ...problem.regressors];
  const fit = splineFitter(paths);

  for (let k = weights.length - 1; k >= 0; k--) {
    const term = (rows: Float64Array): Float64Array => rows.subarray(k * paths, (k + 1) * paths);
    const row = {
      discounts: term(problem.discounts),
      cash: term(problem.cash),
      left: term(problem.left),
      optional: term(problem.optional),
      allowed: term(allowed),
    };
    forward(prices, realised, row.discounts, weights[k]);
    level.fill(0);
    factors.forEach((factor, i) => addFactor(level, term(factor), loadings[i]));
    fit(prices, level, others.map(term));
    decide(realised, prices, row, weights[k], problem);
  }
}
