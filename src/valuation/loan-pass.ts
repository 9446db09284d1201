/** One pass over a whole book, in fixed blocks. */
import { InputError } from '../base/errors.ts';
import type { Executor } from '../compute/executor.ts';
import type { Task } from '../compute/task.ts';
import { type Book, gather, type Numbers, selectLoans } from '../products/book.ts';
import type { Sampling } from '../rates/sampling.ts';
import type { LoanPlan } from './loan-plan.ts';
import { addTotals, type Totals } from './totals.ts';
import { diagnose } from './trace.ts';
import { emptyFigures, type Fault, LOAN_FIGURES, type LoanFigures, valueTask } from './value-task.ts';

/** A book, ready to run. */
export interface LoanRun {
  readonly plan: LoanPlan;
  readonly book: Book;
  readonly idOf: (loan: number) => string;
  readonly executor: Executor;
  /** The subtotal, from 0, that each loan counts towards. */
  readonly segments?: Numbers;
}

/** The work that a loan and month take whatever the paths, counted in paths. */
const FIXED_COST = 24;

/** What a pass costs, for progress. */
export function passCost(sampling: Sampling): number {
  return FIXED_COST + (sampling === 'static' ? 0 : sampling.paths);
}

/** Blocks depend on the book and the paths alone, never on the number of workers. */
function blockSize(sampling: Sampling): number {
  if (sampling === 'static') return 4096;
  // Past one tile of paths, every block computes what the loans share again.
  return sampling.paths > 2048 ? 128 : Math.ceil(65_536 / passCost(sampling));
}

export interface BlockWork<Block, Result> {
  readonly blockOf: (book: Book, rows: Int32Array) => Block;
  readonly collect: (result: Result, rows: Int32Array) => void;
}

export async function runLoans<Plan extends LoanPlan, Block, Result extends { readonly fault?: Fault }>(
  { book, idOf, executor }: LoanRun,
  task: Task<Plan, Block, Result>,
  plan: Plan,
  { blockOf, collect }: BlockWork<Block, Result>,
): Promise<void> {
  const size = blockSize(plan.sampling);
  const rowsOf = (index: number): Int32Array =>
    new Int32Array(Math.min(size, book.size - index * size)).map((_, i) => index * size + i);
  await executor.run(task, plan, {
    count: Math.ceil(book.size / size),
    cost: passCost(plan.sampling),
    at: (index) => blockOf(selectLoans(book, rowsOf(index)), rowsOf(index)),
    collect: (result, index) => {
      const rows = rowsOf(index);
      if (!result.fault) return collect(result, rows);
      const loan = rows[result.fault.loan];
      if (result.fault.kind === 'flows') throw diagnose(plan, book, loan, idOf(loan));
      throw new InputError(`no spread gives loan ${idOf(loan)} its price; check that the price is per 100 of balance`);
    },
  });
}

/** One spread for all loans, or one each. */
export type Spreads = number | Float64Array;

export function spreadsAt(spreads: Spreads, rows: Int32Array): Float64Array {
  return typeof spreads === 'number' ? new Float64Array(rows.length).fill(spreads) : gather(spreads, rows);
}

export interface ValuedBook {
  readonly totals: Totals;
  readonly segments: readonly Totals[];
  /** As given, or as solved. */
  readonly spreads: Spreads;
  readonly loans?: LoanFigures;
}

export interface PassOptions {
  /** NaN where a loan has none. */
  readonly prices?: Float64Array;
  readonly perLoan?: boolean;
}

export async function valueLoans(
  run: LoanRun,
  spreads: Spreads,
  { prices, perLoan = false }: PassOptions = {},
): Promise<ValuedBook> {
  const loans = perLoan ? emptyFigures(run.book.size) : undefined;
  const solved = prices && new Float64Array(run.book.size);
  const [whole, segments]: Totals[][] = [[], []];
  const include = (all: Totals[], at: number, more: Totals): void => {
    if (all[at]) addTotals(all[at], more);
    else all[at] = more;
  };
  await runLoans(
    run,
    valueTask,
    { ...run.plan, perLoan },
    {
      blockOf: (book, rows) => ({
        book,
        spreads: spreadsAt(spreads, rows),
        prices: prices && gather(prices, rows),
        segments: run.segments && gather(run.segments, rows),
      }),
      collect: (block, rows) => {
        const scatter = (into?: Float64Array, values?: Float64Array): void =>
          into && values?.forEach((value, i) => (into[rows[i]] = value));
        include(whole, 0, block.totals);
        for (const [segment, totals] of block.segments) include(segments, segment, totals);
        for (const figure of LOAN_FIGURES) scatter(loans?.[figure], block.loans?.[figure]);
        scatter(solved, block.spreads);
      },
    },
  );
  return { totals: whole[0], segments, spreads: solved ?? spreads, loans };
}

export function withPlan(run: LoanRun, changes: Partial<LoanPlan>): LoanRun {
  return { ...run, plan: { ...run.plan, ...changes } };
}
