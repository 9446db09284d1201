/** Values a block of a large book as if it were one contract. */
import { meansOf, nowOf, type Outputs } from '../engine/driver.ts';
import { ownSpreadFactor } from '../engine/exercising.ts';
import { type Block, horizonOf } from '../engine/plan.ts';
import { tallyBlock } from '../engine/tallying.ts';
import { constant, isConstant, mul, type Node } from '../formula/graph.ts';
import { rangeOf } from '../formula/range.ts';
import { indices, sum } from '../numerics/vectors.ts';
import { addEntry, feeOutputOf, OUTPUT, outputsFor, type ValuePlan } from './entries.ts';
import { emptyTotals, type Totals } from './totals.ts';

/** The outputs up to the fee. With a spread for each contract, the total, the penalty and the fee follow at that spread. */
function talliesFor(plan: ValuePlan, hasOwnSpreads: boolean): Outputs {
  const { name, of } = outputsFor(plan);
  const fee = feeOutputOf(plan);
  const atSpread = (amount: Node): Node =>
    isConstant(amount, 0) ? amount : mul(amount, ownSpreadFactor(plan.compounding));
  return {
    name: hasOwnSpreads ? `${name}, own spreads` : name,
    of: (step, rates) => {
      const given = of(step, rates).map(nowOf);
      const outputs = indices(fee + 1).map((n) => given[n] ?? constant(0));
      const valued = hasOwnSpreads ? [OUTPUT.total, OUTPUT.penalty, fee] : [];
      return [...outputs, ...valued.map((n) => atSpread(outputs[n]))];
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
  const feeOutput = feeOutputOf(plan);
  const totals = emptyTotals(horizonOf(plan, plan.cohorts[block.cohort]), 1, plan.withCash);
  const flows = addEntry(totals, {
    projection: { ...projection, isZero: projection.isZero?.slice(0, feeOutput + 1) },
    balance: sum(block.contracts.balances),
    accrued: 0,
    scale: 1,
    spread: low,
    feeOutput,
  });
  if (!Number.isFinite(flows) || nan) return undefined;
  totals.count = block.contracts.size;
  totals.highestSpread = high;
  if (own) {
    const [valued, penalties, fees] = [1, 2, 3].map((n) => meansOf(projection, feeOutput + n));
    totals.valued.set(valued);
    totals.penaltyValue = sum(penalties);
    totals.servicingValue = sum(fees);
  }
  return { totals, batchDeflators: paths.batchDeflators };
}
