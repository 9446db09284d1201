/** The driver for a large book on few paths, where only what a block's contracts come to together is wanted. */
import { groupBy } from '../base/group.ts';
import { constant, input, isConstant, LOAN, type Node } from '../formula/graph.ts';
import { hoist } from '../formula/hoist.ts';
import { between, HUGE } from '../formula/range.ts';
import { type Sweep, sweepFor } from '../formula/sweep.ts';
import { takeTally, tallied } from '../formula/tally.ts';
import { indices } from '../numerics/vectors.ts';
import { type CohortTerms, type Contracts, inputValues } from '../products/product.ts';
import type { Paths } from '../rates/paths.ts';
import type { Output, Outputs, Projection } from './driver.ts';
import { SPREAD, spreadValues } from './exercising.ts';
import { kernelCache, PathKernel } from './path-kernel.ts';
import { type Block, type Plan, stepSettingOf, stepsUnder } from './plan.ts';
import { tilingOf } from './tiles.ts';

/** What the contract's flows count for: the balance held, over the one that they are for. */
export const SCALE = input('engine:scale', LOAN, between(-HUGE, HUGE));

interface Compiled {
  readonly kernel: PathKernel;
  /** Which outputs are zero in every step. */
  readonly isZero: readonly boolean[];
}

/** The n-th output has this tally, and its later part the next. */
const tallyOfOutput = (n: number): number => 2 * n;

function compile(plan: Plan, cohort: CohortTerms, outputs: Outputs): Compiled {
  const { rates } = stepSettingOf(plan);
  const partsOf = (output: Output): Node[] => ('now' in output ? [output.now, output.later] : [output, constant(0)]);
  const { sweeps, shared } = hoist(
    stepsUnder(plan, cohort).map((step) => sweepFor(step.carried, outputs.of(step, rates).flatMap(partsOf))),
  );
  const isZeroIn = ({ sums }: Sweep, n: number): boolean =>
    sums.slice(tallyOfOutput(n), tallyOfOutput(n + 1)).every((sum) => isConstant(sum, 0));
  const count = Math.max(...sweeps.map(({ sums }) => sums.length)) / 2;
  const isZero = indices(count).map((n) => sweeps.every((sweep) => isZeroIn(sweep, n)));
  const weighted = sweeps.map((sweep) => tallied(sweep, SCALE));
  return { kernel: new PathKernel({ shared, sweeps: weighted }, tilingOf(plan, cohort)), isZero };
}

const compiled = kernelCache<Compiled>();

/** Few paths are one tile, and no product that has them has an exercise rule. */
export const canTally = ({ pathsPerLoan }: Plan): boolean => pathsPerLoan !== undefined;

/** A function that adds one contract to the tallies, and gives the number of its payments. */
function contractRunner(
  kernel: PathKernel,
  contracts: Contracts,
  spreads?: Float64Array,
): (contract: number) => number {
  const { months } = kernel.extent;
  const loadContract = kernel.contractLoader(contracts);
  const loadSpread = kernel.loader(spreads ? inputValues([[SPREAD, spreads]]) : []);
  const scale = kernel.has(SCALE.name) ? kernel.field(SCALE.name) : new Float64Array(1);
  return (i) => {
    const payments = Math.min(contracts.payments[i], months);
    loadContract(i);
    loadSpread(i);
    scale[0] = contracts.balances[i] / contracts.units[i];
    kernel.run(contracts.steps[i], 0, payments);
    return payments;
  };
}

/** The block as one contract, at the balances that are held. An output may depend on the contract's `SPREAD`. */
export function tallyBlock(
  plan: Plan,
  outputs: Outputs,
  block: Block,
  spreads?: Float64Array,
): { projection: Projection; paths: Paths } {
  const { size, lags } = block.contracts;
  const cohort = plan.cohorts[block.cohort];
  const extent = tilingOf(plan, cohort);
  const { months, groupSize, startsOf } = extent;
  const { kernel, isZero } = compiled(plan, cohort, { purpose: outputs.name, extent }, () =>
    compile(plan, cohort, outputs),
  );
  const paths = kernel.load(plan, cohort.schedule, startsOf(block)[0]);
  if (spreads) kernel.fill(spreadValues(cohort.schedule.timeline));
  const run = contractRunner(kernel, block.contracts, spreads);
  const sums = isZero.map(() => new Float64Array(months));
  let payments = 0;
  // What comes later is moved on by its lag, so each lag has the tallies to itself.
  for (const [lag, members] of groupBy(indices(size), (i) => lags?.[i] ?? 0)) {
    for (const i of members) payments = Math.max(payments, run(i));
    sums.forEach((totals, n) => takeTally(kernel, tallyOfOutput(n) + 1, totals.subarray(lag)));
  }
  sums.forEach((totals, n) => takeTally(kernel, tallyOfOutput(n), totals));
  return { projection: { payments, batches: 1, batchSize: groupSize, sums, isZero }, paths };
}
