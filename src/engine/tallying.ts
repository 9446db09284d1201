/** The driver for a large book on few paths, where only what a block's contracts come to together is wanted. */
import { input, isConstant, LOAN } from '../formula/graph.ts';
import { hoist } from '../formula/hoist.ts';
import { between, HUGE } from '../formula/range.ts';
import { sweepFor } from '../formula/sweep.ts';
import { takeTally, tallied } from '../formula/tally.ts';
import { indices } from '../numerics/vectors.ts';
import { type CohortTerms, inputValues } from '../products/product.ts';
import type { Paths } from '../rates/paths.ts';
import { nowOf, type Outputs, type Projection } from './driver.ts';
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

function compile(plan: Plan, cohort: CohortTerms, outputs: Outputs): Compiled {
  const setting = stepSettingOf(plan);
  const { sweeps, shared } = hoist(
    stepsUnder(plan, cohort).map((step) => sweepFor(step.carried, outputs.of(step, setting.rates).map(nowOf))),
  );
  const count = Math.max(...sweeps.map(({ sums }) => sums.length));
  const isZero = indices(count).map((n) => sweeps.every(({ sums }) => n >= sums.length || isConstant(sums[n], 0)));
  const weighted = sweeps.map((sweep) => tallied(sweep, SCALE));
  return { kernel: new PathKernel({ shared, sweeps: weighted }, tilingOf(plan, cohort)), isZero };
}

const compiled = kernelCache<Compiled>();

/** Few paths are one tile, and no product that has them has an exercise rule. What comes after a lag has no tally. */
export const canTally = ({ pathsPerLoan }: Plan, { contracts }: Block): boolean =>
  pathsPerLoan !== undefined && contracts.lags === undefined;

/** The block as one contract, at the balances that are held. An output may depend on the contract's `SPREAD`. */
export function tallyBlock(
  plan: Plan,
  outputs: Outputs,
  block: Block,
  spreads?: Float64Array,
): { projection: Projection; paths: Paths } {
  const { contracts } = block;
  const cohort = plan.cohorts[block.cohort];
  const extent = tilingOf(plan, cohort);
  const { kernel, isZero } = compiled(plan, cohort, { purpose: outputs.name, extent }, () => compile(plan, cohort, outputs));
  const { months, groupSize, startsOf } = extent;
  const paths = kernel.load(plan, cohort.schedule, startsOf(block)[0]);
  const loadContract = kernel.contractLoader(contracts);
  const loadSpread = kernel.loader(spreads ? inputValues([[SPREAD, spreads]]) : []);
  const scale = kernel.has(SCALE.name) ? kernel.field(SCALE.name) : [0];
  if (spreads) kernel.fill(spreadValues(cohort.schedule.timeline));

  let payments = 0;
  for (let i = 0; i < contracts.size; i++) {
    const own = Math.min(contracts.payments[i], months);
    loadContract(i);
    loadSpread(i);
    scale[0] = contracts.balances[i] / contracts.units[i];
    kernel.run(contracts.steps[i], 0, own);
    payments = Math.max(payments, own);
  }
  const sums = isZero.map(() => new Float64Array(months));
  sums.forEach((totals, n) => takeTally(kernel, n, totals));
  return { projection: { payments, batches: 1, batchSize: groupSize, sums, isZero }, paths };
}
