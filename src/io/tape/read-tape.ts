/** A loan tape as a book. No row is dropped without a word. */
import { inputError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { countOf, plainName, quoted, suggest } from '../../base/words.ts';
import type { Day } from '../../calendar/day.ts';
import { sum } from '../../numerics/vectors.ts';
import { type Book, type Column, gather, kindOf, LOAN_TYPES, type Numbers, selectLoans } from '../../products/book.ts';
import type { Intake } from '../intake.ts';
import { type Fields, scoreBy } from '../tables/headers.ts';
import { readIds } from '../tables/ids.ts';
import { readTable, type TableSource } from '../tables/read-table.ts';
import { TOTAL_LABEL } from '../tables/table.ts';
import { type TableOptions, TableReader } from '../tables/table-reader.ts';
import { readBalances, readContracts } from './contracts.ts';
import { labelColumn, readModelColumn, type Wanted } from './model-columns.ts';
import { TAPE_FIELDS } from './vocabulary.ts';

export interface TapeOptions extends TableOptions {
  /** Leaves bad rows out, and says how much that is, instead of refusing the tape. */
  readonly skipInvalid?: boolean;
  /** The column to make subtotals by. */
  readonly by?: string;
}

/** The rows that are not in the book. */
export interface LeftOut {
  /** Rows with a zero balance. */
  readonly repaid: number;
  readonly invalid: number;
  /** Of the invalid rows, as far as it could be read. */
  readonly invalidBalance: number;
}

export interface Segments {
  readonly codes: Numbers;
  readonly names: readonly string[];
}

export interface Tape {
  readonly name: string;
  readonly book: Book;
  readonly idOf: (loan: number) => string;
  /** The loans' own quotes, NaN where one has none. */
  readonly prices?: Float64Array;
  readonly spreads?: Float64Array;
  readonly segments?: Segments;
  readonly leftOut: LeftOut;
}

export function tapeFields(wanted: readonly Wanted[], { by }: TapeOptions): Fields {
  const known = new Set(Object.keys(TAPE_FIELDS).map(plainName));
  const further = [...wanted.map(({ name }) => name), ...(by === undefined || known.has(plainName(by)) ? [] : [by])];
  return { ...Object.fromEntries(further.map((name) => [name, []])), ...TAPE_FIELDS };
}

/** A row's own price or spread. */
export function readQuotes(
  reader: TableReader,
  mayBeCheap: (row: number) => boolean = () => false,
): { prices?: Float64Array; spreads?: Float64Array } {
  const prices = reader.has('price') ? reader.numbers('price', 'amount') : undefined;
  const spreads = reader.has('spread') ? reader.numbers('spread', 'rate') : undefined;
  if (prices)
    reader.check(
      'price',
      prices,
      (price, row) => !(price <= (mayBeCheap(row) ? 0 : 2) || price > 1000),
      'a price per 100, such as 98.5',
    );
  if (spreads)
    reader.check(
      'spread',
      spreads,
      (spread) => !(Math.abs(spread) > 0.2),
      'a spread of at most 20%; write bp after basis points',
    );
  return { prices, spreads };
}

/** Subtotals in the order of their names, numbers by size. */
export function segmentsOf(column: Column, rows: ArrayLike<number>, by: string): Segments {
  const values = gather(column.values, rows);
  const nameOf = (code: number): string => column.labels?.[code] ?? '(empty)';
  const codes = [...new Set(values)].sort((a, b) => nameOf(a).localeCompare(nameOf(b), 'en', { numeric: true }));
  if (codes.length > LIMITS.groups) {
    throw inputError(
      '--by',
      `${by} has ${codes.length} different values, more than ${LIMITS.groups}; use --per-loan, or a coarser column`,
    );
  }
  const position = new Map(codes.map((code, i) => [code, i]));
  return { codes: values.map((code) => position.get(code) ?? 0), names: codes.map(nameOf) };
}

export function groupingColumn(reader: TableReader, by: string): Column {
  const field = Object.keys(reader.fields).find((name) => plainName(name) === plainName(by)) ?? by;
  if (reader.has(field)) return labelColumn(reader, field);
  throw inputError(
    '--by',
    `${reader.table.name} has no column ${quoted(by)}; ${suggest(by, reader.table.headers.filter(Boolean))}`,
  );
}

function loanGroups(reader: TableReader, book: Book, by: string): Column {
  if (plainName(by) === 'type')
    return { values: book.kinds.map((kind) => LOAN_TYPES.indexOf(kindOf(kind).type)), labels: LOAN_TYPES };
  const byPostcode = plainName(by) === 'region' && reader.has('postcode') && !reader.has('region');
  const regions = byPostcode
    ? readModelColumn(reader, { name: 'region', hasDefault: true, isNumber: false, isRegion: true })
    : undefined;
  return regions ?? groupingColumn(reader, by);
}

/** The rows to keep. A last row that only adds up the others is no loan. */
function triage(
  reader: TableReader,
  { terms }: Book,
  skipInvalid: boolean,
  intake: Intake,
): { rows: Int32Array; leftOut: LeftOut } {
  const { table, problems } = reader;
  const [{ principal, balance }, last] = [terms, table.size - 1];
  const lastId = last > 0 ? reader.text('id', last) : undefined;
  const hasTotal =
    lastId !== undefined &&
    (lastId === '' || TOTAL_LABEL.test(lastId)) &&
    Math.abs(sum(principal) / principal[last] - 2) < 1e-6;
  if (hasTotal) {
    problems.excuse(last);
    intake.warn(`${table.name}:${table.lineOf(last)}: passed over a totals row.`);
  }
  const rows = new Int32Array(table.size);
  let [kept, repaid, invalidBalance] = [0, 0, 0];
  for (let row = 0; row < table.size - Number(hasTotal); row++) {
    if (problems.bad[row]) invalidBalance += Math.abs(principal[row]) || 0;
    else if (principal[row] === 0 || balance[row] === 0) repaid++;
    else rows[kept++] = row;
  }

  if (!skipInvalid || kept === 0) {
    problems.throwIfAny(
      kept === 0
        ? undefined
        : `Nothing was valued. Mend ${countOf(problems.count, 'row')}, or pass --skip-invalid to go on without.`,
    );
  }
  if (kept === 0)
    throw inputError(table.name, 'found no loan with a balance; expected a row for each loan below the header');
  if (repaid > 0) intake.warn(`${table.name}: passed over ${countOf(repaid, 'repaid loan')} with a zero balance.`);
  if (problems.count > 0) {
    const amount = invalidBalance.toLocaleString('en-US', { maximumFractionDigits: 2 });
    intake.warn(
      [
        `${table.name}: left out ${countOf(problems.count, 'invalid loan')} with a balance of ${amount}:`,
        ...problems.report(),
      ].join('\n  '),
    );
  }
  return { rows: rows.subarray(0, kept), leftOut: { repaid, invalid: problems.count, invalidBalance } };
}

/** An optional column that is absent changes the result without a word, so a near miss gets one. */
const OPTIONAL = [
  'type',
  'reset',
  'originalBalance',
  'fee',
  'savingsBalance',
  'penalty',
  'freeFraction',
  'price',
  'spread',
];

export function tapeOf(
  reader: TableReader,
  asOf: Day,
  wanted: readonly Wanted[],
  options: TapeOptions,
  intake: Intake,
): Tape {
  const { table } = reader;
  for (const either of [['id'], ['balance'], ['rate'], ['age', 'origination'], ['term', 'maturity']])
    reader.require(...either);
  for (const field of [...OPTIONAL, ...wanted.map(({ name }) => name)].filter((name) => !reader.has(name))) {
    const near = reader.nearHeader(field);
    if (near)
      intake.warn(
        `${table.name}: the column ${quoted(near)} is not read; if it is ${field}, pass --column ${field}=${quoted(near)}.`,
      );
  }
  for (const field of ['balance', 'rate', 'age', 'term', 'origination', 'maturity', ...OPTIONAL])
    reader.warnOfRival(field);

  const principal = readBalances(reader);
  const ids = readIds(reader);
  const contracts = readContracts(reader, principal, asOf, (message) => intake.warn(message));
  const columns = new Map<string, Column>();
  for (const each of wanted) {
    const column = readModelColumn(reader, each);
    if (!column) continue;
    columns.set(each.name, column);
    const cure = `a value, as the model has no default; fill it, or pass --default ${each.name}=VALUE`;
    if (!each.hasDefault)
      reader.check(each.name, new Float64Array(column.values), (value) => !Number.isNaN(value), cure);
  }
  const all: Book = { size: table.size, ...contracts, columns };
  const { prices, spreads } = readQuotes(reader);
  const groups = options.by === undefined ? undefined : loanGroups(reader, all, options.by);

  const { rows, leftOut } = triage(reader, all, options.skipInvalid ?? false, intake);
  return {
    name: table.name,
    book: rows.length === table.size ? all : selectLoans(all, rows),
    idOf: idLookUp(ids, rows),
    prices: prices && gather(prices, rows),
    spreads: spreads && gather(spreads, rows),
    segments: groups && segmentsOf(groups, rows, options.by ?? ''),
    leftOut,
  };
}

/** Made apart from the reader, so that it keeps the ids in memory and none of the other text. */
function idLookUp(ids: { at(row: number): string }, rows: Int32Array): (loan: number) => string {
  return (loan) => ids.at(rows[loan]);
}

export async function openTape(
  source: TableSource,
  wanted: readonly Wanted[],
  options: TapeOptions,
  intake: Intake,
  role = 'tape',
): Promise<TableReader> {
  const fields = tapeFields(wanted, options);
  const table = await readTable(source, { role, score: scoreBy(fields, options.column), sheet: options.sheet }, intake);
  return new TableReader(table, fields, options, intake);
}
