/** Warnings of a history's cells that are valid, but that another column or the row before puts in doubt. */
import { countOf, percent } from '../../base/words.ts';
import { EVENT } from '../../estimation/history.ts';
import type { Column } from '../../products/loan/book.ts';
import { saysNone } from '../tables/refusals.ts';
import type { TableReader } from '../tables/table-reader.ts';
import { rowWarnings } from '../tape/row-warnings.ts';
import { statusOf } from '../tape/standing.ts';
import type { LoanRows } from './loan-rows.ts';

const isStated = (text: string): boolean => !saysNone(text);

/** The fields that can show that a loan has ended, each with the cells that do. */
const SIGNS_OF_ENDING: Record<string, (text: string) => boolean> = {
  zeroBalanceCode: isStated,
  status: (text) => (statusOf(text) ?? 'performing') !== 'performing',
  redemptionDate: isStated,
  repurchaseDate: isStated,
  inDefault: isStated,
  ended: isStated,
};

/** One column gives the endings, so those that only another shows are lost. Without `loanOf`, each row is a loan. */
export function questionEndings(reader: TableReader, events: Uint8Array, loanOf?: Int32Array): void {
  const loanAt = (row: number): number => loanOf?.[row] ?? row;
  // On a tape, a date with no event ends the watch on that loan.
  const others = Object.entries(SIGNS_OF_ENDING).filter(
    ([field]) => reader.has(field) && (field !== 'ended' || loanOf),
  );
  if (others.length === 0) return;
  const hasEnding = new Uint8Array(events.length);
  events.forEach((event, row) => event !== EVENT.none && (hasEnding[loanAt(row)] = 1));
  for (const [field, showsEnding] of others) {
    const signs = reader.map(field, (text) => Number(showsEnding(text)));
    rowWarnings(reader)(
      (row) => signs[row] === 1 && !hasEnding[loanAt(row)],
      (count) =>
        `${reader.shownHeader(field)} shows an ending in ${countOf(count, 'row')} whose loan has no event, and counts as still running; fill in the event, or --ignore HEADER.`,
    );
  }
}

/** More than Freddie Mac's survey rate moved in any month since 1971. */
const LARGEST_MONTHLY_MOVE = 0.04;

function firstDoubtfulMove(
  { order, loanOf, times }: LoanRows,
  rates: Column['values'],
  largest: number,
): { row: number; before: number } | undefined {
  for (let at = 1; at < order.length; at++) {
    const row = order[at];
    const before = order[at - 1];
    const isLeap = Math.abs(rates[row] - rates[before]) > largest && times[row] - times[before] === 1;
    if ((isLeap || (rates[row] === 0 && rates[before] > 0)) && loanOf[row] === loanOf[before]) return { row, before };
  }
  return undefined;
}

/** A rate that drops to zero has more likely gone missing, and a market rate that leaps has been mistyped. */
export function questionRateMoves(reader: TableReader, rows: LoanRows, columns: ReadonlyMap<string, Column>): void {
  for (const field of ['rate', 'mortgageRate']) {
    const rates = columns.get(field)?.values;
    if (!rates || reader.questioned.has(field)) continue;
    const first = firstDoubtfulMove(rows, rates, field === 'mortgageRate' ? LARGEST_MONTHLY_MOVE : Infinity);
    if (!first) continue;
    const move = `from ${percent(rates[first.before], 2)} to ${percent(rates[first.row], 2)}`;
    reader.warn(
      first.row,
      `${reader.shownHeader(field)} moves ${move} in one step; check for a mistyped or missing rate.`,
    );
  }
}
