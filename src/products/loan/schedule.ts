/** A book of loans as the numbers that its steps read. Month k's rates are those of date k − 1, and its cash comes on date k. */
import { type Day, monthNumber, rollMonths, yearsBetween } from '../../calendar/day.ts';
import { type Input, input, LOAN, MONTH } from '../../formula/graph.ts';
import { between, type Range } from '../../formula/range.ts';
import { indices, type Numbers } from '../../numerics/vectors.ts';
import { type Contracts, type InputValues, inputValues, type Schedule } from '../product.ts';
import { type Book, type BookShape, TERMS } from './book.ts';
import { clauseColumns, clauseInputName } from './clauses.ts';
import { termInput } from './contract.ts';

export const paymentNumber = (first: number, last: number): Input => input('clock:k', MONTH, between(first, last));
export const CALENDAR_MONTH = input('clock:month', MONTH, between(1, 12));
export const columnInput = (name: string, range?: Range): Input => input(`column:${name}`, LOAN, range);

/** The payment's number and its month of the year, for each payment from `first` to `last` after a day. */
export function clockValues(start: Day, first: number, last: number): InputValues<number[]> {
  const numbers = indices(last - first + 1).map((i) => first + i);
  return inputValues([
    [paymentNumber(first, last), numbers],
    [CALENDAR_MONTH, numbers.map((k) => ((monthNumber(start) + k) % 12) + 1)],
  ]);
}

export function bookValues({ terms, clauses, columns }: Book): InputValues<Numbers> {
  return new Map([
    ...TERMS.map((term) => [termInput(term).name, terms[term]] as const),
    ...clauseColumns(clauses).map(([name, values]) => [clauseInputName(name), values] as const),
    ...[...columns].map(([name, { values }]) => [columnInput(name).name, values] as const),
  ]);
}

/** A schedule runs at least this long, so that most books have the same one and share their simulated paths. */
const USUAL_MONTHS = 360;

export function loanSchedule(asOf: Day, horizon: number): Schedule {
  const days = indices(Math.max(horizon, USUAL_MONTHS)).map((k) => rollMonths(asOf, k + 1));
  const paid = days.map((day) => yearsBetween(asOf, day));
  return {
    days,
    timeline: { observed: [0, ...paid.slice(0, -1)], paid },
    paymentsPerYear: 12,
    years: days.map((_, k) => (k + 1) / 12),
    yieldsPerYear: 12,
    inputs: clockValues(asOf, 1, days.length),
  };
}

/** The most months that any loan's flows last. */
export function horizonOfBook({ terms, clauses = {} }: BookShape): number {
  const ends = Object.values(clauses).flatMap(({ lastMonth }) => lastMonth?.high ?? []);
  return ends.length > 0 ? Math.max(...ends) : terms.monthsToReset.high;
}

/** Each loan's kind, as its position among those that occur. */
function stepsOf({ kinds }: Book, shape: BookShape): Uint8Array {
  const positions = Uint8Array.from(indices(Math.max(...shape.kinds, 0) + 1), (kind) => shape.kinds.indexOf(kind));
  const steps = new Uint8Array(kinds.length);
  for (let loan = 0; loan < steps.length; loan++) steps[loan] = positions[kinds[loan]];
  return steps;
}

/** For a book that has been completed. */
export function loanContracts(book: Book, shape: BookShape): Contracts {
  const { balance, monthsToReset } = book.terms;
  return {
    size: book.size,
    steps: stepsOf(book, shape),
    payments: book.clauses.lastMonth ?? monthsToReset,
    lags: book.clauses.recoveryLag,
    units: balance,
    balances: balance,
    inputs: bookValues(book),
  };
}
