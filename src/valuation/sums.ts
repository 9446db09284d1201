/** Expected amounts over the next year, added up over a position or row by row. */
import type { Task } from '../compute/task.ts';
import { driver, type Outputs, type Projection } from '../engine/driver.ts';
import { type Fault, runPass } from '../engine/pass.ts';
import type { Block, Plan } from '../engine/plan.ts';
import { type Position, withPlan } from '../engine/position.ts';
import { canTally, tallyBlock } from '../engine/tallying.ts';
import { scatter } from '../numerics/vectors.ts';
import { spreadAt, type Spreads, spreadsOfRows } from './ledger.ts';

interface SumBlock extends Block {
  readonly spreads: Spreads;
  /** If given, each contract's amounts are kept apart, and added up over so many of its payments. */
  readonly payments?: Float64Array;
}

interface Summed {
  /** For each output: its total, or each contract's. */
  readonly amounts: Float64Array[];
  fault?: Fault;
}

export type SummingTask = Task<Plan, SumBlock, Summed>;

/** Each output's sum over the first so many payments, times `scale`. */
function amountsOf({ payments, batches, batchSize, sums, isZero }: Projection, count: number, scale: number): number[] {
  return sums.slice(0, isZero?.length).map((values) => {
    let amount = 0;
    for (let i = 0; i < Math.min(count, payments) * batches; i++) amount += values[i];
    return (scale / (batches * batchSize)) * amount;
  });
}

/** Totals run over all the payments that a plan projects, unless `firstYear` holds them to a year's. */
export function summingTask(outputs: Outputs, { firstYear = false } = {}): SummingTask {
  const prepare = (plan: Plan): ((block: SumBlock) => Summed) => {
    const drive = driver(plan, outputs);
    return (block) => {
      const { contracts, spreads, payments } = block;
      const { isShort, schedule } = plan.cohorts[block.cohort];
      const sign = isShort ? -1 : 1;
      const most = firstYear ? schedule.paymentsPerYear : Infinity;
      if (!payments && canTally(plan)) {
        const amounts = amountsOf(tallyBlock(plan, outputs, block).projection, most, sign);
        if (amounts.every(Number.isFinite)) return { amounts: amounts.map((amount) => Float64Array.of(amount)) };
      }
      const summed: Summed = { amounts: [] };
      drive(block, (contract, { at }) => {
        const count = Math.min(payments?.[contract] ?? Infinity, most);
        const scale = (sign * contracts.balances[contract]) / contracts.units[contract];
        amountsOf(at(spreadAt(spreads, contract)), count, scale).forEach((amount, n) => {
          (summed.amounts[n] ??= new Float64Array(payments ? contracts.size : 1))[payments ? contract : 0] += amount;
          if (!Number.isFinite(amount)) summed.fault ??= { contract, kind: 'flows' };
        });
      });
      return summed;
    };
  };
  return { name: outputs.name, prepare };
}

/** Each output's total over the position's cohorts. */
export async function sumOverPosition(position: Position, spreads: Spreads, task: SummingTask): Promise<number[]> {
  const totals: number[] = [];
  await runPass(withPlan(position, { firstYearOnly: true }), task, {
    extraFor: (rows) => ({ spreads: spreadsOfRows(spreads, rows) }),
    collect: ({ amounts }) => amounts.forEach(([amount], n) => (totals[n] = (totals[n] ?? 0) + amount)),
  });
  return totals;
}

/** Each output by row, over so many payments. */
export async function sumByRow(
  position: Position,
  spreads: Spreads,
  task: SummingTask,
  paymentsOf: (row: number) => number = () => Infinity,
): Promise<Float64Array[]> {
  const byRow: Float64Array[] = [];
  await runPass(withPlan(position, { firstYearOnly: true }), task, {
    extraFor: (rows) => ({ spreads: spreadsOfRows(spreads, rows), payments: Float64Array.from(rows, paymentsOf) }),
    collect: ({ amounts }, { rows }) =>
      amounts.forEach((own, n) => scatter((byRow[n] ??= new Float64Array(position.holding.size)), rows, own)),
  });
  return byRow;
}
