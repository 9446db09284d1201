/** How much a book's prepayment differs from path to path. */
import { add, EVERY_AXIS, input } from '../formula/graph.ts';
import { hoist } from '../formula/hoist.ts';
import { indices, quantile, sum } from '../numerics/vectors.ts';
import { type Book, selectLoans } from '../products/book.ts';
import { clockOf, horizonOf, loanLoader, type LoanPlan, stepSettingOf, timelineOf } from './loan-plan.ts';
import { loanStep } from './loan-step.ts';
import { PathKernel } from './path-kernel.ts';

/** Enough for a band on a chart, and a cost that does not grow with the book. */
const BAND_SAMPLE = { loans: 1000, paths: 256 };

const [PREPAID, REPAID] = ['prepaid', 'repaid'].map((name) => input(`band.${name}`, EVERY_AXIS));

/** For each month, these quantiles over the paths of the book's SMM, as multiples of its expected SMM. */
export function speedBand(whole: LoanPlan, book: Book, levels: readonly number[]): number[][] {
  const months = horizonOf(whole);
  if (whole.sampling === 'static') return indices(months).map(() => levels.map(() => 1));
  const { paths } = BAND_SAMPLE;
  const plan = { ...whole, sampling: { ...whole.sampling, paths }, pathsPerLoan: undefined };
  const size = Math.min(book.size, BAND_SAMPLE.loans);
  const sample = selectLoans(
    book,
    indices(size).map((i) => Math.floor((i * book.size) / size)),
  );

  const sweeps = plan.shape.kinds.map((kind) => {
    const { carried, flows } = loanStep(kind, stepSettingOf(plan));
    const prepaid = add(flows.moved, flows.refinanced, flows.curtailed);
    const writes = [
      { target: PREPAID, value: prepaid, adds: true },
      { target: REPAID, value: add(prepaid, flows.scheduled), adds: true },
    ];
    return { carried, sums: [], writes };
  });
  const onPaths = new PathKernel(hoist(sweeps), { months, groups: 1, groupSize: paths });
  const { kernel } = onPaths;
  for (const [each, values] of clockOf(plan)) onPaths.set(each, values);
  onPaths.load(plan, timelineOf(plan), 0);
  const loadLoan = loanLoader(onPaths.inputs, (name) => kernel.field(name), sample);
  for (let loan = 0; loan < size; loan++) {
    loadLoan(loan);
    kernel.run(plan.shape.kinds.indexOf(sample.kinds[loan]), 0, Math.min(sample.terms.monthsToReset[loan], months));
  }

  // What is left after a month is all the principal that is still to come, so the months run backwards.
  const row = (name: string, k: number): Float64Array => kernel.field(name).subarray(k * paths, (k + 1) * paths);
  const left = new Float64Array(paths);
  const band: number[][] = [];
  for (let k = months - 1; k >= 0; k--) {
    const prepaid = row(PREPAID.name, k);
    const expected = sum(prepaid) / (sum(prepaid) + sum(left));
    const multiples = prepaid
      .map((amount, p) => (expected > 0 ? amount / (amount + left[p]) / expected || 0 : 1))
      .sort();
    band[k] = levels.map((level) => quantile(multiples, level));
    row(REPAID.name, k).forEach((repaid, p) => (left[p] += repaid));
  }
  return band;
}
