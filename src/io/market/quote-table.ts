/** What the tables of market data share: tenor labels, a column of dates, and one unit for a whole block of numbers. */
import { InputError, inputError } from '../../base/errors.ts';
import { LARGEST_DECIMAL_RATE } from '../../base/units.ts';
import { listOf, plainName, quoted } from '../../base/words.ts';
import { type Day, formatDay, partsOf } from '../../calendar/day.ts';
import { parseTenor, type Tenor } from '../../calendar/tenor.ts';
import type { Intake } from '../intake.ts';
import { readDateColumns } from '../tables/date-columns.ts';
import { headerPower } from '../tables/headers.ts';
import { applyUnits, CELL, isBlank, largestBare, type Scan, scanNumbers, settle } from '../tables/numbers.ts';
import type { Table } from '../tables/table.ts';
import type { FileOptions } from './schema.ts';

/** A tenor in a market file or a flag. */
export function tenorOf(label: string): Tenor {
  const tenor = parseTenor(label);
  if (tenor) return tenor;
  throw new InputError(`found ${quoted(label)}, expected a tenor such as 6M or 10Y`);
}

/** A tenor in a header, which may carry a prefix or a unit, as `ecb_10y` and `10 Yr (%)` do, or be Dutch or Danish. */
export function labelledTenor(label: string): Tenor | undefined {
  if (label.length > 60) return undefined;
  const bare = label
    .replace(/\s*[([]?(%|bps?)[)\]]?$/i, '')
    .replace(/(?<=\d),(?=\d)/, '.')
    .replace(/(?<=\d\s*)(j|jr|jaar|år)$/i, 'Y')
    .replace(/(?<=\d\s*)(mnd|maand|maanden|mdr?|måned|måneder)$/i, 'M');
  return parseTenor(bare) ?? parseTenor(bare.replace(/^\D*[_\s]/, ''));
}

const DATE_HEADERS = [
  'date',
  'datum',
  'dato',
  'asof',
  'day',
  'month',
  'timeperiod',
  'observationdate',
  'datumdate',
  'week',
];

export const isDateHeader = (header: string): boolean => DATE_HEADERS.includes(plainName(header));

/** The dates of a column. No two-digit year is more than twenty years after `today`. */
export function readDays(table: Table, column: number, today: Day, { dateOrder }: FileOptions): Float64Array {
  const text = (row: number): string => table.columns[column].at(row);
  const field = table.headers[column] || 'date';
  const read = (): ReturnType<typeof readDateColumns> =>
    readDateColumns([{ field, latestYear: partsOf(today).year + 20, text }], table, dateOrder);
  const [{ days }] = renamingFlags(read);
  const bad = days.findIndex(Number.isNaN);
  if (bad < 0) return days;
  throw inputError(
    `${table.name}:${table.lineOf(bad)} ${field}`,
    `found ${quoted(text(bad))}, expected a date like the others`,
  );
}

/** For these tables the order of dates is a key in the market file. */
function renamingFlags<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError
      ? new InputError(
          error.message.replace(/--date-order (\w+)/g, 'dateOrder: $1').replace('pass', 'beside the file, write'),
        )
      : error;
  }
}

/** `asOf` if the file has it, else the last earlier date within a week, with a warning. */
export function chooseDay(table: Table, days: Float64Array, asOf: Day, intake: Intake): Day {
  const chosen = days.reduce((latest, day) => (day <= asOf && day > latest ? day : latest), -Infinity);
  if (chosen >= asOf - 7) {
    if (chosen < asOf)
      intake.warn(`${table.name} has no row for ${formatDay(asOf)}; that of ${formatDay(chosen)} is used.`);
    return chosen;
  }
  const sorted = days.toSorted();
  const span =
    days.length === 0
      ? 'it has no rows'
      : `it runs from ${formatDay(sorted[0])} to ${formatDay(sorted[days.length - 1])}`;
  throw inputError(
    table.name,
    `found no row for ${formatDay(asOf)} or the week before (${span}); change asOf, or update the file`,
  );
}

export const hasCells = (table: Table, column: number): boolean =>
  table.columns[column].toArray().some((cell) => cell !== '');

/** Where tenors run across, a column under a mistyped one would otherwise drop out unseen. */
export function warnOfOtherColumns(table: Table, labels: number, intake: Intake): void {
  const others = table.headers.filter(
    (header, i) => i !== labels && header !== '' && !labelledTenor(header) && hasCells(table, i),
  );
  if (others.length > 0)
    intake.warn(
      `${table.name}:${table.headerLine}: passed over ${listOf(others.map(quoted))}; a column of quotes needs a tenor such as 10Y.`,
    );
}

export interface CellAt {
  readonly row: number;
  readonly column: number;
}

export const placeOfCell = (table: Table, { row, column }: CellAt): string =>
  `${table.name}:${table.lineOf(row)} ${table.headers[column]}`.trim();

/** The cells as one column of numbers, units not yet applied. No quote runs into the thousands. */
export function scanCells(table: Table, cells: readonly CellAt[]): Scan {
  const text = (i: number): string => table.columns[cells[i].column].at(cells[i].row);
  const scan = scanNumbers({ length: cells.length, at: (i) => (isBlank(text(i)) || text(i) === 'ND' ? '' : text(i)) });
  settle(
    scan,
    scan.mark ?? (scan.flags[scan.firstDoubtful ?? 0] & CELL.comma ? 'comma' : 'point'),
    table.form.format !== 'text',
  );
  const bad = scan.flags.findIndex((flags) => (flags & CELL.bad) !== 0);
  if (bad >= 0)
    throw inputError(placeOfCell(table, cells[bad]), `found ${quoted(text(bad))}, expected a number like the others`);
  return scan;
}

export function statedPower(table: Table, columns: Iterable<number>, { unit }: FileOptions): number | undefined {
  const byHeader = [...new Set(columns)]
    .map((column) => headerPower(table.headers[column]))
    .find((power) => power !== undefined);
  return byHeader ?? (unit && { decimal: 0, percent: -2, bp: -4 }[unit]);
}

/** The cells as decimal rates, NaN where empty. Bare ones are percent if any exceeds 0.25 in size. */
export function readRates(table: Table, cells: readonly CellAt[], options: FileOptions): Float64Array {
  const scan = scanCells(table, cells);
  const stated = statedPower(
    table,
    cells.map(({ column }) => column),
    options,
  );
  applyUnits(scan, stated ?? (largestBare(scan) > LARGEST_DECIMAL_RATE ? -2 : 0));
  return scan.values;
}

export const cellsDown = (table: Table, column: number): CellAt[] =>
  Array.from({ length: table.size }, (_, row) => ({ row, column }));
