/** The derivative of a block's value by everything that it reads from the market and the paths, in one adjoint pass. */
import { recentCache } from '../base/cache.ts';
import type { Task } from '../compute/task.ts';
import { adjointOf, adjointSweeps, sharedAdjoint } from '../formula/adjoint.ts';
import { div, exp, type Input, input, LOAN, log1p, MONTH, mul } from '../formula/graph.ts';
import { type Hoisted, hoist } from '../formula/hoist.ts';
import { between } from '../formula/range.ts';
import { rootsOf } from '../formula/sweep.ts';
import { inputsOf } from '../formula/traverse.ts';
import { CAUSES } from '../prepayment/model.ts';
import { isMarketInput, isPathInput, rateInputs } from '../rates/inputs.ts';
import { clockOf, horizonOf, loanLoader, type LoanPlan, stepSettingOf, timelineOf } from './loan-plan.ts';
import { loanStep } from './loan-step.ts';
import { PathKernel } from './path-kernel.ts';
import { addMeans, kernelKey } from './projector.ts';
import { type LoanBlock, tilingOf } from './tiles.ts';

export const SPREAD = input('risk:spread', LOAN, between(-1, 10));
const TIME = input('risk:time', MONTH, between(0, 200));

/** Each is 1. The hair of room keeps the compiler from folding them away. */
export const SPEEDS = CAUSES.map((cause) => input(`risk:speed:${cause}`, LOAN, between(1 - 1e-12, 1)));

export interface Gradient {
  /** By input name: a number a month. */
  readonly byMonth: Map<string, Float64Array>;
  /** By input name: for each tile of paths, its rows. */
  readonly byPath: {
    readonly name: string;
    readonly first: number;
    readonly width: number;
    readonly rows: Float64Array;
  }[];
}

interface Compiled {
  readonly paths: PathKernel;
  /** What the loans' and the shared backward sweeps sum, in order. */
  readonly byLoans: readonly Input[];
  readonly byShared: readonly Input[];
}

function compile(plan: LoanPlan): Compiled {
  const setting = {
    ...stepSettingOf(plan),
    adjustment: { speeds: Object.fromEntries(CAUSES.map((cause, i) => [cause, SPEEDS[i]])) },
  };
  const weight = exp(mul(TIME, plan.compounding === 'annual' ? log1p(div(SPREAD, rateInputs.growth)) : SPREAD, -1));
  const { sweeps, shared } = hoist(
    plan.shape.kinds.map((kind) => {
      const { carried, flows } = loanStep(kind, setting);
      return { carried, sums: [mul(flows.total, setting.rates.discount, weight)], writes: [] };
    }),
  );
  const byLoans = [SPREAD, ...SPEEDS, ...inputsOf(sweeps.flatMap(rootsOf)).filter(isMarketInput)];
  const byShared = inputsOf(shared.map(({ value }) => value)).filter(isMarketInput);
  const pairs = sweeps
    .map((sweep) => adjointSweeps(sweep, byLoans))
    .flatMap(({ forwards, backwards }) => [forwards, backwards]);
  const all: Hoisted = { shared, sweeps: [...pairs, sharedAdjoint(shared, byShared)] };
  const { groups, groupSize } = tilingOf(plan);
  return { paths: new PathKernel(all, { months: horizonOf(plan), groups, groupSize }), byLoans, byShared };
}

const compiled = recentCache<Compiled>(1);

function prepare(plan: LoanPlan): (block: { book: LoanBlock; spreads: Float64Array }) => Gradient {
  const { paths, byLoans, byShared } = compiled(kernelKey(plan, plan.compounding), () => compile(plan));
  const { kernel } = paths;
  const { groups, groupSize, startsOf } = tilingOf(plan);
  const [horizon, timeline, { kinds }] = [horizonOf(plan), timelineOf(plan), plan.shape];
  const adjointRows = paths.inputs.filter(({ name, varies }) => name.startsWith('adjoint:') && !(varies & LOAN));

  return ({ book, spreads }) => {
    for (const [target, values] of clockOf(plan)) paths.set(target, values);
    paths.set(TIME, timeline.paid);
    for (const speed of SPEEDS) paths.set(speed, [1]);
    const loadLoan = loanLoader(paths.inputs, (name) => kernel.field(name), book);
    const byMonth = new Map([...byLoans, ...byShared].map(({ name }) => [name, new Float64Array(horizon)]));
    const byPath: Gradient['byPath'] = [];
    const starts = startsOf(book);
    const totalsOf = (inputs: readonly Input[]): Float64Array[] =>
      inputs.map(({ name }) => byMonth.get(name) ?? new Float64Array());
    const [ofLoans, ofShared] = [totalsOf(byLoans), totalsOf(byShared)];
    // Each tile's sums are a part of the mean over all of them.
    const addSums = (totals: readonly Float64Array[], months: number): void =>
      totals.forEach((total, n) =>
        addMeans(total, { months, groups, groupSize: groupSize * starts.length, sums: kernel.sums }, n),
      );

    for (const first of starts) {
      paths.load(plan, timeline, first);
      for (const { name } of adjointRows) kernel.field(name).fill(0);
      for (let loan = 0; loan < book.size; loan++) {
        const [months, forwards] = [book.terms.monthsToReset[loan], 2 * kinds.indexOf(book.kinds[loan])];
        loadLoan(loan);
        paths.set(SPREAD, [spreads[loan]]);
        kernel.run(forwards, 0, months);
        kernel.run(forwards + 1, 0, months);
        addSums(ofLoans, months);
      }
      kernel.runByMonth(2 * kinds.length, horizon);
      addSums(ofShared, horizon);
      const width = groups * groupSize;
      for (const source of paths.inputs.filter((each) => isPathInput(each) && kernel.has(adjointOf(each).name))) {
        const rows = kernel.field(adjointOf(source).name).map((value) => value / width / starts.length);
        byPath.push({ name: source.name, first, width, rows });
      }
    }
    return { byMonth, byPath };
  };
}

export const gradientTask: Task<LoanPlan, { book: LoanBlock; spreads: Float64Array }, Gradient> = {
  name: 'gradient',
  prepare,
};
