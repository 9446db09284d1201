/** Curves in a table: a row a date with tenors across, or tenors down a column, or the ECB's parameters. */
import { inputError } from '../../base/errors.ts';
import { listOf, plainName, quoted, suggest } from '../../base/words.ts';
import { type Day, formatDay } from '../../calendar/day.ts';
import { formatTenor, parseTenor, type Tenor } from '../../calendar/tenor.ts';
import type { Quote } from '../../market/bootstrap.ts';
import { indices } from '../../numerics/vectors.ts';
import type { Intake } from '../intake.ts';
import { scanNumbers } from '../tables/numbers.ts';
import { readTable, type TableSource } from '../tables/read-table.ts';
import type { HeaderScore, Table } from '../tables/table.ts';
import { isOreHeader } from './ore.ts';
import {
  cellsDown,
  chooseDay,
  hasCells,
  isDateHeader,
  labelledTenor,
  placeOfCell,
  readDays,
  readRates,
  scanCells,
  warnOfOtherColumns,
} from './quote-table.ts';
import type { FileOptions } from './schema.ts';

export const SVENSSON_PARAMETERS = ['beta0', 'beta1', 'beta2', 'beta3', 'tau1', 'tau2'];

const TENOR_HEADER = /^(tenor|maturity|term|years?|looptijd|loebetid|parameter)/;

/** The rows with which EIOPA describes a curve, above its rates. */
const CURVE_FACTS = ['', 'couponfreq', 'llp', 'convergence', 'ufr', 'alpha', 'cra', 'va'];

function scoreOf({ column }: FileOptions): HeaderScore {
  return (cells) => {
    // A title stands alone in its row.
    if (cells.filter((cell) => cell !== '').length < 2) return 0;
    const names = cells.map(plainName);
    if (isOreHeader(cells) || (column !== undefined && names.includes(plainName(column)))) return 1000;
    const across = cells.filter((cell, i) => labelledTenor(cell) ?? SVENSSON_PARAMETERS.includes(names[i])).length;
    return (
      (across > 1 ? across : 0) + 2 * Number(cells.some(isDateHeader) || names.some((name) => TENOR_HEADER.test(name)))
    );
  };
}

export async function readQuoteTable(
  source: TableSource,
  role: string,
  options: FileOptions,
  intake: Intake,
): Promise<Table> {
  const table = await readTable(
    source,
    { role, score: scoreOf(options), sheet: options.sheet, sheetOption: 'sheet:' },
    intake,
  );
  const quote = table.headers.find((header) => /^-?\d{1,3}([.,]\d+)?\s*(%|bp)?$/.test(header));
  if (quote !== undefined) {
    throw inputError(
      `${table.name}:${table.headerLine}`,
      `found ${quoted(quote)} where a header should be; start with a row of names, and write tenors as 10Y`,
    );
  }
  // ORE's files are joined end to end, headers and all, and only some of their rows are ever read.
  if (!isOreHeader(table.headers)) intake.warn(...table.notes);
  for (const row of table.overlong) {
    throw inputError(
      `${table.name}:${table.lineOf(row)}`,
      'found more cells than the header has; check the delimiter and the decimal mark',
    );
  }
  return table;
}

/** The column of dates: by its header, else the first that holds anything. */
export function dateColumnOf(table: Table): number {
  const named = table.headers.findIndex(isDateHeader);
  return named >= 0
    ? named
    : Math.max(
        table.headers.findIndex((_, column) => hasCells(table, column)),
        0,
      );
}

/** A curve for each date, in date order. NaN is an empty cell. */
export interface CurveHistory {
  readonly days: readonly Day[];
  readonly tenors: readonly Tenor[];
  readonly rows: readonly Float64Array[];
}

export const hasTenorsAcross = (table: Table): boolean =>
  table.headers.filter(labelledTenor).length > 1 ||
  (table.headers.some(labelledTenor) && table.headers.some(isDateHeader));

export function curveHistoryOf(table: Table, today: Day, options: FileOptions): CurveHistory {
  const across = table.headers.flatMap((header, column) => {
    const tenor = labelledTenor(header);
    return tenor ? { column, tenor } : [];
  });
  const days = readDays(table, dateColumnOf(table), today, options);
  const cells = indices(table.size).flatMap((row) => across.map(({ column }) => ({ row, column })));
  const values = readRates(table, cells, options);
  const valuesOf = (row: number): Float64Array => values.subarray(row * across.length, (row + 1) * across.length);
  const sorted = indices(table.size)
    .filter((row) => !valuesOf(row).every(Number.isNaN))
    .sort((a, b) => days[a] - days[b]);
  const rows = sorted.filter((row, i) => {
    if (days[row] !== days[sorted[i - 1]]) return true;
    if (valuesOf(row).join() === valuesOf(sorted[i - 1]).join()) return false;
    throw inputError(
      `${table.name}:${table.lineOf(row)}`,
      `found ${formatDay(days[row])} a second time with other quotes; keep one row`,
    );
  });
  return { days: rows.map((row) => days[row]), tenors: across.map(({ tenor }) => tenor), rows: rows.map(valuesOf) };
}

/** The column to read among the candidates: the one named, or the only one. */
export function valueColumnOf(table: Table, candidates: readonly number[], { column }: FileOptions): number {
  const used = candidates.filter((i) => hasCells(table, i));
  const headers = used.map((i) => table.headers[i]);
  const place = `${table.name}:${table.headerLine}`;
  if (column === undefined) {
    const numeric = used.filter((i) => scanNumbers(table.columns[i]).values.some(Number.isFinite));
    if (used.length === 1 || numeric.length === 1) return numeric[0] ?? used[0];
    throw inputError(
      place,
      used.length === 0
        ? 'found no column of quotes; expected one beside the tenors or dates'
        : `the quotes could be ${listOf(headers.map(quoted), 'or')}; choose with column: NAME`,
    );
  }
  const named = used.find((i) => plainName(table.headers[i]) === plainName(column));
  if (named !== undefined) return named;
  throw inputError(place, `there is no column ${quoted(column)}; ${suggest(column, headers)}`);
}

/** The rows for the market's date, and the columns that are not dates. */
function rowsOfDay(
  table: Table,
  asOf: Day,
  options: FileOptions,
  intake: Intake,
): { rows: number[]; columns: number[] } {
  const dated = table.headers.findIndex(isDateHeader);
  const columns = indices(table.headers.length).filter((column) => column !== dated && hasCells(table, column));
  if (dated < 0) return { rows: indices(table.size), columns };
  const days = readDays(table, dated, asOf, options);
  const day = chooseDay(table, days, asOf, intake);
  return { rows: indices(table.size).filter((row) => days[row] === day), columns };
}

/** Tenors down the first column, as labels or as years. Rows above the first tenor describe the curve, as EIOPA's do. */
function quotesDown(table: Table, asOf: Day, options: FileOptions, intake: Intake): Quote[] {
  const { rows, columns } = rowsOfDay(table, asOf, options, intake);
  const labels = columns.find((column) => TENOR_HEADER.test(plainName(table.headers[column]))) ?? columns[0];
  const column = valueColumnOf(
    table,
    columns.filter((other) => other !== labels),
    options,
  );
  const unit = /month|maand|måned/i.test(table.headers[labels])
    ? 'M'
    : /day|dage/i.test(table.headers[labels])
      ? 'D'
      : 'Y';
  const tenorAt = (row: number): Tenor | undefined => {
    const label = table.columns[labels].at(row).replace(',', '.');
    return labelledTenor(label) ?? parseTenor(`${label}${unit}`);
  };
  const start = Math.max(indices(table.size).findIndex(tenorAt), 0);
  for (const row of indices(start)) {
    const label = table.columns[labels].at(row);
    if (!CURVE_FACTS.includes(plainName(label)))
      intake.warn(
        `${table.name}:${table.lineOf(row)}: passed over ${quoted(label)}, which is not a tenor such as 10Y.`,
      );
  }
  // The other dates help to show the unit.
  const cells = cellsDown(table, column).slice(start);
  const values = readRates(table, cells, options);
  const ofDay = new Set(rows);
  return cells.flatMap(({ row }, i) => {
    const tenor = tenorAt(row);
    if (!ofDay.has(row) || (!tenor && Number.isNaN(values[i]))) return [];
    if (tenor) return { tenor, value: values[i] };
    throw inputError(
      placeOfCell(table, { row, column: labels }),
      `found ${quoted(table.columns[labels].at(row))}, expected a tenor such as 10Y, or years`,
    );
  });
}

/** NaN for an empty cell. */
function quotedCells(table: Table, asOf: Day, options: FileOptions, intake: Intake): Quote[] {
  if (!hasTenorsAcross(table)) return quotesDown(table, asOf, options, intake);
  warnOfOtherColumns(table, dateColumnOf(table), intake);
  const { days, tenors, rows } = curveHistoryOf(table, asOf, options);
  const values = rows[days.indexOf(chooseDay(table, Float64Array.from(days), asOf, intake))];
  return tenors.map((tenor, i) => ({ tenor, value: values[i] }));
}

export function quotesOf(table: Table, asOf: Day, options: FileOptions, intake: Intake): Quote[] {
  const quotes = quotedCells(table, asOf, options, intake);
  const empty = quotes.filter(({ value }) => Number.isNaN(value)).map(({ tenor }) => formatTenor(tenor));
  if (empty.length > 0)
    intake.warn(`${table.name} has no quote at ${listOf(empty, 'or')}; the curve rests on the others.`);
  return quotes.filter(({ value }) => !Number.isNaN(value));
}

/** The six parameters by their plain names, whether they run down the file or across it. */
export function svenssonOf(table: Table, asOf: Day, options: FileOptions, intake: Intake): Map<string, number> {
  const { rows, columns } = rowsOfDay(table, asOf, options, intake);
  const isAcross = table.headers.some((header) => SVENSSON_PARAMETERS.includes(plainName(header)));
  const named = isAcross
    ? columns.flatMap((column) => rows.map((row) => ({ name: table.headers[column], row, column })))
    : cellsDown(table, valueColumnOf(table, columns.slice(1), options))
        .filter(({ row }) => rows.includes(row))
        .map((cell) => ({ ...cell, name: table.columns[columns[0]].at(cell.row) }));
  const cells = named.filter(({ name }) => SVENSSON_PARAMETERS.includes(plainName(name)));
  const repeat = cells.find(({ name }, i) => cells.findIndex((cell) => plainName(cell.name) === plainName(name)) < i);
  if (repeat)
    throw inputError(
      placeOfCell(table, repeat),
      `found ${repeat.name} a second time; keep one, or add a column of dates`,
    );
  const { values } = scanCells(table, cells);
  return new Map(cells.map(({ name }, i) => [plainName(name), values[i]]));
}
