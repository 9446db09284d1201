/** A book and a market, one month on. */
import type { Day } from '../calendar/day.ts';
import { bootstrap } from '../market/bootstrap.ts';
import type { Market } from '../market/market.ts';
import { mortgageRateOn } from '../market/mortgage-rates.ts';
import { type Book, type BookShape, kindOf, selectLoans, type Term } from '../products/book.ts';

/** The same quotes by tenor, on a later date. */
export function rollMarket(market: Market, asOf: Day): Market {
  const curve = market.curveQuotes ? bootstrap(asOf, market.currency, market.curveQuotes) : market.curve;
  return {
    ...market,
    asOf,
    curve,
    mortgageRates: market.mortgageRates.map(({ years, quote, tracks }) => mortgageRateOn(curve, years, quote, tracks)),
  };
}

/** The loans with these balances. A savings loan's principal stays, unless more than its schedule has been repaid. */
export function withBalances(book: Book, balance: Float64Array, isOnSchedule: boolean): Book {
  const principal = balance.map((left, loan) => {
    if (kindOf(book.kinds[loan]).type !== 'savings') return left;
    return book.terms.principal[loan] - (isOnSchedule ? 0 : book.terms.balance[loan] - left);
  });
  return { ...book, terms: { ...book.terms, balance, principal } };
}

/** Some loans after one more scheduled payment. */
export function rollLoans(book: Book, rows: readonly number[], scheduled: Float64Array): Book {
  const kept = selectLoans(book, rows);
  const moved = (term: Term, by: number): Float64Array => Float64Array.from(kept.terms[term], (months) => months + by);
  const later = {
    ...kept,
    terms: { ...kept.terms, age: moved('age', 1), term: moved('term', -1), monthsToReset: moved('monthsToReset', -1) },
  };
  return withBalances(
    later,
    Float64Array.from(rows, (loan) => book.terms.balance[loan] - scheduled[loan]),
    true,
  );
}

/**
 * The rolled loans with the later tape's values of what moves with time alone: the model's memories, and a borrower's
 * age across a birthday. `laterRows` has each loan's place in that tape, or −1.
 */
export function withTimePassed(
  rolled: Book,
  later: Book,
  laterRows: readonly number[],
  memories: readonly string[],
): Book {
  const columns = new Map(rolled.columns);
  for (const name of [...memories, 'borrowerAge']) {
    const [before, after] = [rolled.columns.get(name), later.columns.get(name)];
    if (!before || !after) continue;
    const values = Float64Array.from(before.values, (own, loan) => {
      const next = after.values[laterRows[loan]] ?? own;
      return name !== 'borrowerAge' || (next >= own && next <= own + 1) ? next : own;
    });
    columns.set(name, { values });
  }
  return { ...rolled, columns };
}

/** The same shape with its paths drawn for so many months. Books meet the same paths only if that number is the same. */
export function withHorizon(shape: BookShape, months: number): BookShape {
  return { ...shape, terms: { ...shape.terms, monthsToReset: { ...shape.terms.monthsToReset, high: months } } };
}

const CONTRACT: readonly Term[] = ['rate', 'fee', 'age', 'term', 'monthsToReset', 'freeFraction', 'penaltyShare'];

/** What differs between a rolled loan and the later tape's, apart from a lower balance. */
export function amendments(
  rolled: Book,
  loan: number,
  later: Book,
  laterLoan: number,
  columns: readonly string[],
): string[] {
  const cell = (book: Book, name: string, row: number): string | number | undefined => {
    const column = book.columns.get(name);
    return column?.labels?.[column.values[row]] ?? column?.values[row];
  };
  const [before, after] = [rolled.terms, later.terms];
  return [
    ...(rolled.kinds[loan] === later.kinds[laterLoan] ? [] : ['type or penalty']),
    ...CONTRACT.filter((term) => Math.abs(before[term][loan] - after[term][laterLoan]) > 1e-12),
    ...(Math.abs(before.originalBalance[loan] / after.originalBalance[laterLoan] - 1) > 1e-5
      ? ['originalBalance']
      : []),
    ...columns.filter((name) => !Object.is(cell(rolled, name, loan) ?? NaN, cell(later, name, laterLoan) ?? NaN)),
  ];
}
