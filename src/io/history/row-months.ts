/** A monthly history's dates, and each row's months so far, to maturity and to the reset. */
import { LIMITS } from '../../base/limits.ts';
import { EVENT } from '../../estimation/history.ts';
import { nextOutside } from '../tables/numbers.ts';
import type { TableReader } from '../tables/table-reader.ts';
import { readMonthCounts } from '../tape/periods.ts';
import { clearAbsentResets, readRateTypes } from '../tape/rate-types.ts';
import type { WarnOfRows } from '../tape/row-warnings.ts';
import {
  AGE,
  applyDates,
  mendAgencyCounts,
  monthsOf,
  needsDates,
  NOT_AVAILABLE,
  RESET,
  type Span,
  TERM,
} from '../tape/spans.ts';
import { isAgencyFile } from '../tape/tape-reader.ts';
import { eachStep, type EventRows } from './loan-rows.ts';

const SPANS = [AGE, TERM, RESET];

export const MONTH_COLUMNS: readonly string[] = SPANS.map(({ count }) => count);

/** The latest year that a two-digit one can mean. */
const latestYear = (direction: 1 | -1): number => new Date().getUTCFullYear() + (direction === 1 ? 61 : 1);

const dateColumnOf = ({ date, direction }: Span) => ({ field: date, latestYear: latestYear(direction) });

/** The other dates that are sure to be read may show the order of day and month. */
function readBesideDate(reader: TableReader, spans: readonly Span[]): Float64Array[] {
  return reader.dates([{ field: 'date', latestYear: latestYear(-1) }, ...spans.map(dateColumnOf)]);
}

export function readRowDates(reader: TableReader): Float64Array {
  const [days] = readBesideDate(
    reader,
    SPANS.filter(({ count, date }) => !reader.has(count) && reader.has(date)),
  );
  reader.checkWithin('date', days, [-Infinity, Infinity], 'a date; a month such as 2012-05 is enough');
  return days;
}

function readCounts(reader: TableReader, span: Span, warnOfRows: WarnOfRows): Float64Array {
  const { count: field } = span;
  const counts = readMonthCounts(reader, field);
  if (!reader.has(field)) return counts;

  mendAgencyCounts(reader, field, counts);
  if (span === RESET) clearAbsentResets({ reader, warnOfRows }, readRateTypes(reader), counts);
  const isMonths = (months: number, row: number): boolean =>
    !(months < 0 || months > LIMITS.months) && (months !== NOT_AVAILABLE || reader.text(span.date, row) !== '');
  const expected = `months, from 0 to ${LIMITS.months}, and no code for "not available"`;
  reader.checkWithin(field, counts, [0, Math.min(LIMITS.months, NOT_AVAILABLE - 1)], expected, isMonths);
  return counts;
}

/** The agencies leave the counts of a loan's last row empty, or zero. They run on from the row before. */
function carryCounts(rows: EventRows, { direction }: Span, counts: Float64Array): void {
  const { times, events } = rows;
  eachStep(rows, (row, before) => {
    if (Number.isNaN(counts[row]) || (counts[row] === 0 && events[row] !== EVENT.none))
      counts[row] = Math.max(counts[before] - direction * (times[row] - times[before]), 0);
  });
}

function requireCounts(reader: TableReader, span: Span, counts: Float64Array, { times }: EventRows): void {
  for (let row = -1; (row = nextOutside(counts, row + 1, 0, Infinity)) < counts.length;) {
    if (reader.problems.bad[row] > 0 || Number.isNaN(times[row])) continue;
    if (Number.isNaN(counts[row]) && reader.has(span.count)) reader.reject(row, span.count, 'a number of months');
    else reader.reject(row, span.date, `a date ${span === AGE ? 'up to' : 'from'} the row's own`);
  }
}

/** By the count's name, for each span that the history gives in either way and that is not `unread`. */
export function readRowMonths(
  reader: TableReader,
  rows: EventRows,
  unread: readonly string[],
  warnOfRows: WarnOfRows,
): Map<string, Float64Array> {
  const now = (row: number): number => rows.times[row];
  const spans = SPANS.filter(({ count, date }) => reader.has(date) || (reader.has(count) && !unread.includes(count)));
  const counts = new Map(spans.map((span) => [span, readCounts(reader, span, warnOfRows)]));
  const dated = [...counts].filter(([span, values]) =>
    needsDates(reader, span, values, now, latestYear(span.direction)),
  );
  const [, ...days] =
    dated.length === 0
      ? []
      : readBesideDate(
          reader,
          dated.map(([span]) => span),
        );
  dated.forEach(([span, values], i) =>
    applyDates(reader, span, values, { months: monthsOf(days[i], days[i]), now }, warnOfRows),
  );

  const terms = counts.get(TERM);
  // A loan that is overdue has no month left, and one with no reset is fixed until it matures.
  terms?.forEach((months, row) => months < 0 && (terms[row] = 0));
  for (const [span, values] of counts) {
    if (span === RESET && terms)
      values.forEach((months, row) => (Number.isNaN(months) || terms[row] === 0) && (values[row] = terms[row]));
    if (isAgencyFile(reader)) carryCounts(rows, span, values);
    requireCounts(reader, span, values, rows);
  }
  return new Map([...counts].map(([{ count }, values]) => [count, values]));
}
