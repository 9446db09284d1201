/** One pass over a whole book, in fixed blocks. */
import { InputError } from '../base/errors.ts';
import type { Executor } from '../compute/executor.ts';
import type { Task } from '../compute/task.ts';
import { indices, sum } from '../numerics/vectors.ts';
import { type Book, gather, type Numbers, selectLoans } from '../products/book.ts';
import { SCRAMBLES } from '../rates/sampling.ts';
import type { LoanPlan } from './loan-plan.ts';
import { LARGEST_TILE, type LoanBlock } from './tiles.ts';
import { addTotals, inGroup, type Totals } from './totals.ts';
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
  /** With few paths a loan: the loans of each successive block of paths. */
  readonly hands?: readonly Int32Array[];
}

/** The work that a loan and month take whatever the paths, counted in paths. */
const FIXED_COST = 24;

/** What a pass costs, for progress. */
export function passCost({ sampling, pathsPerLoan }: Pick<LoanPlan, 'sampling' | 'pathsPerLoan'>): number {
  return FIXED_COST + (sampling === 'static' ? 0 : (pathsPerLoan ?? sampling.paths));
}

/** Blocks depend on the book and the paths alone, never on the number of workers. */
function blockSize(plan: LoanPlan): number {
  if (plan.sampling === 'static' || plan.pathsPerLoan) return Math.min(4096, Math.ceil(262_144 / passCost(plan)));
  // Past one tile of paths, every block computes what the loans share again.
  return plan.sampling.paths > LARGEST_TILE ? 128 : Math.ceil(65_536 / passCost(plan));
}

/** A block's loans, and which of the hands that they were dealt into it belongs to. */
export interface Portion {
  readonly rows: Int32Array;
  readonly hand: number;
}

function joined(parts: readonly Int32Array[]): Int32Array {
  const rows = new Int32Array(sum(parts.map(({ length }) => length)));
  let at = 0;
  for (const part of parts) {
    rows.set(part, at);
    at += part.length;
  }
  return rows.sort();
}

function portionsOf({ book, hands }: LoanRun, { sampling }: LoanPlan, size: number): Portion[] {
  const cut = (rows: Int32Array, hand: number): Portion[] =>
    indices(Math.ceil(rows.length / size)).map((i) => ({ rows: rows.subarray(i * size, (i + 1) * size), hand }));
  if (!hands)
    return cut(
      new Int32Array(book.size).map((_, loan) => loan),
      0,
    );
  if (sampling !== 'static') return hands.flatMap(cut);
  // Along the forward curve only the scramble matters, so its first hand stands for all, in fewer and fuller blocks.
  const each = hands.length / SCRAMBLES;
  return indices(SCRAMBLES).flatMap((i) => cut(joined(hands.slice(i * each, (i + 1) * each)), i * each));
}

export interface BlockWork<Block, Result> {
  readonly blockOf: (book: LoanBlock, portion: Portion) => Block;
  readonly collect: (result: Result, portion: Portion) => void;
  /** How many valuations' work the task is. Its blocks are larger too, as each has more to set up. */
  readonly weight?: number;
}

export async function runLoans<Plan extends LoanPlan, Block, Result extends object>(
  run: LoanRun,
  task: Task<Plan, Block, Result & { readonly fault?: Fault }>,
  plan: Plan,
  { blockOf, collect, weight = 1 }: BlockWork<Block, Result>,
): Promise<void> {
  const { book, idOf, executor } = run;
  const portions = portionsOf(run, plan, blockSize(plan) * weight);
  await executor.run(task, plan, {
    count: portions.length,
    cost: weight * passCost(plan),
    at: (index) => {
      const { rows, hand } = portions[index];
      return blockOf({ ...selectLoans(book, rows), firstPath: hand * (plan.pathsPerLoan ?? 0) }, portions[index]);
    },
    collect: (result, index) => {
      if (!result.fault) return collect(result, portions[index]);
      const loan = portions[index].rows[result.fault.loan];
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
      blockOf: (book, { rows }) => ({
        book,
        spreads: spreadsAt(spreads, rows),
        prices: prices && gather(prices, rows),
        segments: run.segments && gather(run.segments, rows),
      }),
      collect: (block, { rows, hand }) => {
        // A hand has paths of one scramble only, and stands for that scramble's share of the book.
        const scramble = run.hands && Math.floor((hand * SCRAMBLES) / run.hands.length);
        const placed = (totals: Totals): Totals =>
          scramble === undefined ? totals : inGroup(totals, scramble, SCRAMBLES);
        const scatter = (into?: Float64Array, values?: Float64Array): void =>
          into && values?.forEach((value, i) => (into[rows[i]] = value));
        include(whole, 0, placed(block.totals));
        for (const [segment, totals] of block.segments) include(segments, segment, placed(totals));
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
