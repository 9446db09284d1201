/** Each row's months so far, to maturity and to the reset, from counts of months or from dates. */
import { LIMITS } from '../../base/limits.ts';
import { countOf } from '../../base/words.ts';
import { type Day, formatDay, monthNumber, partsOf } from '../../calendar/day.ts';
import type { Book } from '../../products/book.ts';
import { headerMonths } from '../tables/headers.ts';
import { type TableReader, wordReader } from '../tables/table-reader.ts';
import { FIXED, FLOATING, TYPE_WORDS } from './vocabulary.ts';

const isFloating = wordReader(FLOATING);

function monthCounts(reader: TableReader, field: string): Float64Array {
  const values = reader.numbers(field, 'amount');
  if (headerMonths(reader.headerOf(field) ?? '') === 12) {
    values.forEach((years, row) => (values[row] = Math.round(12 * years)));
    reader.understood.set(field, 'years');
  }
  const isGood = (value: number): boolean =>
    Number.isNaN(value) || (Number.isInteger(value) && value >= 0 && value <= LIMITS.months);
  reader.check(field, values, isGood, `whole months, from 0 to ${LIMITS.months}`);
  return values;
}

/** A floating rate resets next month. Any other that is not plainly fixed for life must say when it resets. */
function applyRateTypes(reader: TableReader, reset: Float64Array): void {
  const [fixed, floating, resetting] = [0, 1, 2];
  const isFixed = wordReader({ ...FIXED, ...TYPE_WORDS });
  const kindOf = (text: string): number =>
    isFloating(text) === 0 ? floating : isFixed(text) === undefined ? resetting : fixed;
  for (const field of ['rateType', 'usAmortization'].filter((name) => reader.has(name))) {
    const kinds = reader.map(field, kindOf, () => '');
    kinds.forEach((kind, row) => kind === floating && (reset[row] = 1));
    reader.check(
      field,
      kinds,
      (kind, row) => kind !== resetting || !Number.isNaN(reset[row]),
      'fixed, floating, or a reset date to go with it; add one, or pass --default reset=floating',
    );
  }
}

/** Months win over dates. */
export function readMonths(
  reader: TableReader,
  asOf: Day,
  warn: (message: string) => void,
): Pick<Book['terms'], 'age' | 'term' | 'monthsToReset'> {
  const { size } = reader.table;
  const [today, { year }] = [monthNumber(asOf), partsOf(asOf)];
  const given = ['age', 'term', 'monthsToReset'].map((field) => monthCounts(reader, field));
  const columns = [
    { field: 'origination', latestYear: year + 1 },
    { field: 'maturity', latestYear: year + 90 },
    { field: 'reset', latestYear: year + 90, words: (text: string) => (isFloating(text) === 0 ? asOf : undefined) },
  ];
  const needed = columns.filter(({ field }, i) => reader.has(field) && given[i].some(Number.isNaN));
  const monthOf = new Map<Day, number>();
  reader.dates(needed).forEach((days, i) => {
    const { field } = needed[i];
    const values = given[columns.indexOf(needed[i])];
    for (let row = 0; row < size; row++) {
      if (!Number.isNaN(values[row]) || Number.isNaN(days[row])) continue;
      let ahead = monthOf.get(days[row] | 0);
      if (ahead === undefined) monthOf.set(days[row] | 0, (ahead = monthNumber(days[row]) - today));
      values[row] = field === 'origination' ? -ahead : ahead;
      const side = field === 'origination' ? 'after' : 'before';
      if (values[row] < 0)
        reader.reject(
          row,
          field,
          `a month not ${side} the market's date, ${formatDay(asOf)}; use the market of the tape's date`,
        );
      else if (values[row] > LIMITS.months) reader.reject(row, field, `a date within ${LIMITS.months / 12} years`);
    }
  });

  const [age, term, reset] = given;
  for (const [values, field, date] of [
    [age, 'age', 'origination'],
    [term, 'term', 'maturity'],
  ] as const) {
    const isKnown = (value: number, row: number): boolean => !Number.isNaN(value) || reader.text(date, row) !== '';
    reader.check(
      reader.has(field) ? field : date,
      values,
      isKnown,
      reader.has(field) ? 'a number of months' : 'a date',
    );
  }
  applyRateTypes(reader, reset);

  const due = term.reduce((count, left) => count + Number(left === 0), 0);
  if (due > 0)
    warn(`${reader.table.name}: ${countOf(due, 'loan')} with no month left will be repaid on the next payment date.`);
  const left = new Int16Array(term).map((value) => Math.max(value, 1));
  return {
    age: new Int16Array(age),
    term: left,
    monthsToReset: left.map((most, row) => (reset[row] < most ? Math.max(reset[row], 1) : most)),
  };
}
