import { recentCache } from '../base/cache.ts';
import type { Node } from '../formula/graph.ts';
import { hoist } from '../formula/hoist.ts';
import type { ObservedRates } from '../rates/observed.ts';
import { clockOf, horizonOf, loanLoader, type LoanPlan, stepSettingOf, timelineOf } from './loan-plan.ts';
import { type LoanStep, loanStep } from './loan-step.ts';
import { PathKernel } from './path-kernel.ts';
import { type LoanBlock, tilingOf } from './tiles.ts';
import { rateStructureOf } from './world.ts';

/** What to add up over the paths. */
export interface Outputs {
  readonly name: string;
  readonly of: (step: LoanStep, rates: ObservedRates) => Node[];
}

/** One loan's outputs. `sums[n][month * groups + group]` is the n-th output, summed over that group's paths. */
export interface Projection {
  readonly months: number;
  readonly groups: number;
  readonly groupSize: number;
  readonly sums: readonly Float64Array[];
}

/** Adds the n-th output's mean over all paths to each month's total. */
export function addMeans(totals: Float64Array, { months, groups, groupSize, sums }: Projection, n: number): void {
  const values = sums[n];
  const scale = 1 / (groups * groupSize);
  if (groups === 1) {
    for (let k = 0; k < months; k++) totals[k] += values[k] * scale;
    return;
  }
  for (let k = 0, at = 0; k < months; k++) {
    let total = 0;
    for (let group = 0; group < groups; group++) total += values[at++];
    totals[k] += total * scale;
  }
}

/** Scenarios follow one another on the same kernel. Only those along the forward curve are small enough to keep several. */
const compiled = { static: recentCache<PathKernel>(3), paths: recentCache<PathKernel>(1) };

/** Equal for plans that compile to the same kernel. */
export function kernelKey(plan: LoanPlan, purpose: string): string {
  const { groups, groupSize } = tilingOf(plan);
  const { model, shape, adjustment } = plan;
  return JSON.stringify([purpose, model, shape, adjustment, rateStructureOf(plan), horizonOf(plan), groups, groupSize]);
}

/** A function that runs each loan of a block through the kernel, and shows its projection, valid during the call. */
export function projector(
  plan: LoanPlan,
  outputs: Outputs,
): (book: LoanBlock, visit: (loan: number, projection: Projection) => void) => void {
  const { groups, groupSize, startsOf } = tilingOf(plan);
  const { kinds } = plan.shape;
  const [months, timeline] = [horizonOf(plan), timelineOf(plan)];
  const paths = compiled[plan.sampling === 'static' ? 'static' : 'paths'](kernelKey(plan, outputs.name), () => {
    const setting = stepSettingOf(plan);
    const steps = kinds.map((kind) => loanStep(kind, setting));
    const sweeps = steps.map((step) => ({ carried: step.carried, sums: outputs.of(step, setting.rates), writes: [] }));
    return new PathKernel(hoist(sweeps), { months, groups, groupSize });
  });
  const { kernel } = paths;
  const clock = clockOf(plan);

  return (book, visit) => {
    for (const [input, values] of clock) paths.set(input, values);
    const loadLoan = loanLoader(paths.inputs, (name) => kernel.field(name), book);
    const starts = startsOf(book);
    const allGroups = groups * starts.length;
    const gathered: Float64Array[][] = [];
    for (const [tile, first] of starts.entries()) {
      paths.load(plan, timeline, first);
      for (let loan = 0; loan < book.size; loan++) {
        const length = Math.min(book.terms.monthsToReset[loan], months);
        loadLoan(loan);
        kernel.run(kinds.indexOf(book.kinds[loan]), 0, length);
        let { sums } = kernel;
        if (starts.length > 1) {
          sums = gathered[loan] ??= sums.map(() => new Float64Array(length * allGroups));
          sums.forEach((all, n) => spread(kernel.sums[n], groups, all, allGroups, tile * groups));
        }
        if (tile === starts.length - 1) visit(loan, { months: length, groups: allGroups, groupSize, sums });
      }
    }
  };
}

/** Copies rows of `width` into longer rows, from column `at`. */
function spread(rows: Float64Array, width: number, into: Float64Array, length: number, at: number): void {
  for (let row = 0; row * length < into.length; row++) {
    for (let i = 0; i < width; i++) into[row * length + at + i] = rows[row * width + i];
  }
}
