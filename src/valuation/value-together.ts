/** Values a block of a large book as if it were one contract. */
import { meansOf, type Output, type Outputs } from '../engine/driver.ts';
import { laggedSpreadFactor, ownSpreadFactor } from '../engine/exercising.ts';
import { type Block, horizonOf } from '../engine/plan.ts';
import { tallyBlock } from '../engine/tallying.ts';
import { constant, isConstant, mul, type Node } from '../formula/graph.ts';
import { rangeOf } from '../formula/range.ts';
import { sum } from '../numerics/vectors.ts';
import type { Step } from '../products/product.ts';
import { addEntry, feeOutputOf, OUTPUT, outputsFor, type ValuePlan } from './entries.ts';
import { emptyTotals, type Totals } from './totals.ts';

/** Ahead of a valuation's outputs come its total, its penalty and its fee at each contract's own spread, if it has one. */
const AT_SPREAD = { total: 0, penalty: 1, fee: 2, count: 3 };

function atOwnSpread({ compounding }: ValuePlan, { flows: { defaults } }: Step, output: Output = constant(0)): Output {
  const times = (amount: Node, factor: Node): Node => (isConstant(amount, 0) ? amount : mul(amount, factor));
  if (!('now' in output)) return times(output, ownSpreadFactor(compounding));
  return {
    now: times(output.now, ownSpreadFactor(compounding)),
    later: defaults ? times(output.later, laggedSpreadFactor(compounding, defaults)) : output.later,
  };
}

function talliesFor(plan: ValuePlan, hasOwnSpreads: boolean): Outputs {
  const { name, of } = outputsFor(plan);
  return {
    name: hasOwnSpreads ? `${name}, own spreads` : name,
    of: (step, rates) => {
      const outputs = of(step, rates);
      const valued = [OUTPUT.total, OUTPUT.penalty, feeOutputOf(plan)].map((n) =>
        hasOwnSpreads ? atOwnSpread(plan, step, outputs.at(n)) : constant(0),
      );
      return [...valued, ...outputs];
    },
  };
}

/** Nothing, if some flow is no number: the contracts then run one by one, to find whose it is. */
export function valueTogether(
  plan: ValuePlan,
  block: Block,
  spreads: number | Float64Array,
): { totals: Totals; batchDeflators: Float64Array } | undefined {
  const own = typeof spreads === 'number' ? undefined : spreads;
  const { projection, paths } = tallyBlock(plan, talliesFor(plan, own !== undefined), block, own);
  const { low, high, nan } = rangeOf(own ?? [Number(spreads)]);
  const totals = emptyTotals(horizonOf(plan, plan.cohorts[block.cohort]), 1, plan.withCash);
  const flows = addEntry(totals, {
    projection: {
      ...projection,
      sums: projection.sums.slice(AT_SPREAD.count),
      isZero: projection.isZero?.slice(AT_SPREAD.count),
    },
    balance: sum(block.contracts.balances),
    accrued: 0,
    scale: 1,
    spread: low,
    feeOutput: feeOutputOf(plan),
  });
  if (!Number.isFinite(flows) || nan) return undefined;
  totals.count = block.contracts.size;
  totals.highestSpread = high;
  if (own) {
    totals.valued.set(meansOf(projection, AT_SPREAD.total));
    totals.penaltyValue = sum(meansOf(projection, AT_SPREAD.penalty));
    totals.servicingValue = sum(meansOf(projection, AT_SPREAD.fee));
  }
  return { totals, batchDeflators: paths.batchDeflators };
}
