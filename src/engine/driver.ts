/** Runs any product's contracts forwards through the kernel, tile by tile, and adds up what is asked over the paths. */
import { recentCache } from '../base/cache.ts';
import { isConstant, type Node } from '../formula/graph.ts';
import { hoist, type Hoisted } from '../formula/hoist.ts';
import { stage } from '../formula/stage.ts';
import { type Sweep, sweepFor } from '../formula/sweep.ts';
import { addRowSums, addScaled } from '../numerics/vectors.ts';
import { productOf } from '../products/catalogue.ts';
import { EXERCISED } from '../products/exercise.ts';
import type { CohortTerms, Step } from '../products/product.ts';
import type { PathRates } from '../rates/observed.ts';
import type { Paths } from '../rates/paths.ts';
import { discountWithSpread, Exercising, SPREAD, spreadValues } from './exercising.ts';
import { graphKeyOf, kernelCache, PathKernel } from './path-kernel.ts';
import { type Block, type Plan, stepSettingOf, stepsUnder } from './plan.ts';
import { tilingOf } from './tiles.ts';

/** An amount of this period, and perhaps one that comes when the contract's lag has passed. */
export type Output = Node | { readonly now: Node; readonly later: Node };

/** What to add up over the paths. */
export interface Outputs {
  readonly name: string;
  readonly of: (step: Step, rates: PathRates) => Output[];
}

/** One contract's outputs. `sums[n][payment * batches + batch]` is the n-th output, summed over that batch's paths. */
export interface Projection {
  readonly payments: number;
  readonly batches: number;
  readonly batchSize: number;
  readonly sums: readonly Float64Array[];
  /** Which outputs are zero whatever happens, as those of a cause that the model lacks are. */
  readonly isZero?: readonly boolean[];
  /** An exercise rule's control, by path. */
  readonly control?: Float64Array;
}

/** A contract in the kernel. It and its projections are valid until the next contract is. */
export interface Projected {
  readonly at: (spread: number) => Projection;
  /** The exercise rule's last answer, if there is a rule. Only then does the spread change the flows. */
  readonly exercised?: Float64Array;
  readonly paths: Paths;
}

/** Adds a multiple of the n-th output's mean over all paths to each payment's total. */
export function addMeans(totals: Float64Array, projection: Projection, n: number, multiple = 1): void {
  const { payments, batches, batchSize, sums, isZero } = projection;
  if (isZero?.[n]) return;
  const values = sums[n];
  const scale = multiple / (batches * batchSize);
  if (batches === 1) addScaled(totals, values, payments, scale);
  else addRowSums(totals, values, payments, batches, scale);
}

export function meansOf(projection: Projection, n: number): Float64Array {
  const means = new Float64Array(projection.payments);
  addMeans(means, projection, n);
  return means;
}

/** Where a step's sweeps start in the kernel. */
interface Program {
  readonly first: number;
  readonly exercising?: Exercising;
  readonly isZero: readonly boolean[];
  /** The outputs that have a later part. Those parts are the sweep's last sums, in this order. */
  readonly lagged: readonly number[];
}

/** With a rule: what its answer has no part in, what it is shown, the outputs, and then its own sweeps. */
const WITH_RULE = { once: 0, show: 1, outputs: 2, rule: 3 };

interface Compiled {
  readonly kernel: PathKernel;
  readonly programs: readonly Program[];
}

/** What does not depend on the number of paths. */
interface Graph {
  readonly hoisted: Hoisted;
  readonly programs: readonly Program[];
}

function graphOf(plan: Plan, cohort: CohortTerms, outputs: Outputs): Graph {
  const setting = stepSettingOf(plan);
  const sweeps: Sweep[] = [];
  const programs = stepsUnder(plan, cohort).map((step): Program => {
    const first = sweeps.length;
    const exercising = Exercising.of(step, discountWithSpread(setting.rates, plan.compounding));
    const wanted = outputs.of(step, setting.rates);
    const now = wanted.map((output) => ('now' in output ? output.now : output));
    const later = wanted.flatMap((output) => ('now' in output ? output.later : []));
    const lagged = wanted.flatMap((output, n) => ('now' in output ? n : []));
    const sweep = sweepFor(step.carried, [...now, ...later], exercising?.writes);
    if (exercising) {
      const [once, { carried, sums, writes }] = stage(sweep, [EXERCISED]);
      sweeps.push(once, sweepFor(carried, [], writes), sweepFor(carried, sums), ...exercising.sweeps);
    } else sweeps.push(sweep);
    const isZero = now.map((sum, n) => isConstant(sum, 0) && !lagged.includes(n));
    return { first, exercising, isZero, lagged };
  });
  return { hoisted: hoist(sweeps, { hasFewLoans: productOf(cohort).needsAllPaths }), programs };
}

const graphs = recentCache<Graph>();
const GRAPHS_KEPT = 8;

function compile(plan: Plan, cohort: CohortTerms, outputs: Outputs): Compiled {
  const key = `${outputs.name} ${graphKeyOf(plan, cohort)}`;
  const { hoisted, programs } = graphs(key, GRAPHS_KEPT, () => graphOf(plan, cohort, outputs));
  return { kernel: new PathKernel(hoisted, tilingOf(plan, cohort)), programs };
}

const compiled = kernelCache<Compiled>();

/** Copies rows of `width` into longer rows, from column `at`. */
function copyColumns(rows: Float64Array, width: number, into: Float64Array, length: number, at: number): void {
  for (let row = 0; row * length < into.length; row++) {
    for (let i = 0; i < width; i++) into[row * length + at + i] = rows[row * width + i];
  }
}

/** A contract with an exercise rule, which is settled anew for each spread. */
function withRule(
  kernel: PathKernel,
  first: number,
  exercising: Exercising,
  projection: Projection,
  paths: Paths,
): Projected {
  const { payments } = projection;
  const problem = { kernel: kernel.from(first + WITH_RULE.rule), payments };
  const run = (sweep: number): void => kernel.run(first + sweep, 0, payments);
  run(WITH_RULE.once);
  // The first round is shown the same at any spread.
  let isFirstShown = false;
  const show = (round: number): void => {
    if (round > 0 || !isFirstShown) run(WITH_RULE.show);
    isFirstShown = round === 0;
  };
  const at = (spread: number): Projection => {
    kernel.fill([[SPREAD.name, [spread]]]);
    const control = exercising.settle(problem, show);
    run(WITH_RULE.outputs);
    return { ...projection, control };
  };
  return { at, exercised: kernel.field(EXERCISED.name), paths };
}

/** Adds each later part to its output, `offset` places on. No lag reaches past a contract's last payment. */
function addLagged(sums: readonly Float64Array[], { isZero, lagged }: Program, offset: number, length: number): void {
  for (const [i, n] of lagged.entries()) {
    const into = sums[n];
    const later = sums[isZero.length + i];
    for (let at = offset; at < length; at++) into[at] += later[at - offset];
  }
}

type Visit = (contract: number, projected: Projected) => void;

function runBlock(plan: Plan, { kernel, programs }: Compiled, block: Block, visit: Visit): void {
  const { contracts } = block;
  const cohort = plan.cohorts[block.cohort];
  const { months, groups, groupSize, startsOf } = tilingOf(plan, cohort);
  const starts = startsOf(block);
  const batches = groups * starts.length;
  const loadContract = kernel.contractLoader(contracts);
  const ofAllTiles: Float64Array[][] = [];
  const ownSums = programs.map(({ isZero }) => kernel.sums.slice(0, isZero.length));
  kernel.fill(spreadValues(cohort.schedule.timeline));

  for (const [tile, first] of starts.entries()) {
    const paths = kernel.load(plan, cohort.schedule, first);
    for (let i = 0; i < contracts.size; i++) {
      const program = programs[contracts.steps[i]];
      const { first: sweep, exercising, isZero } = program;
      const payments = Math.min(contracts.payments[i], months);
      const sums =
        starts.length > 1
          ? (ofAllTiles[i] ??= isZero.map(() => new Float64Array(payments * batches)))
          : ownSums[contracts.steps[i]];
      const projection = { payments, batches, batchSize: groupSize, sums, isZero };
      loadContract(i);
      if (exercising) {
        visit(i, withRule(kernel, sweep, exercising, projection, paths));
        continue;
      }
      kernel.run(sweep, 0, payments);
      if (contracts.lags) addLagged(kernel.sums, program, contracts.lags[i] * groups, payments * groups);
      if (starts.length > 1) sums.forEach((all, n) => copyColumns(kernel.sums[n], groups, all, batches, tile * groups));
      if (tile === starts.length - 1) visit(i, { at: () => projection, paths });
    }
  }
}

/** A function that runs each contract of a block, and shows it to `visit`. */
export function driver(plan: Plan, outputs: Outputs): (block: Block, visit: Visit) => void {
  return (block, visit) => {
    const cohort = plan.cohorts[block.cohort];
    const wanted = { purpose: outputs.name, extent: tilingOf(plan, cohort) };
    runBlock(
      plan,
      compiled(plan, cohort, wanted, () => compile(plan, cohort, outputs)),
      block,
      visit,
    );
  };
}
