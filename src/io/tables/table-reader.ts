/** A table's fields as typed columns. Every guess about a column is made once for all its cells. */
import { at, inputError } from '../../base/errors.ts';
import { closest, listOf, plainName, quoted, suggest } from '../../base/words.ts';
import type { Intake } from '../intake.ts';
import { type DateColumn, readDateColumns } from './date-columns.ts';
import type { DateOrder } from './dates.ts';
import { Doubts } from './doubts.ts';
import {
  columnsCalled,
  type Fields,
  headerPower,
  matchHeaders,
  nearHeader,
  requiredField,
  rivalColumn,
} from './headers.ts';
import { withoutUtcTime } from './instants.ts';
import { defaultNumber, NumberColumns, type NumberOptions, type Unit } from './number-columns.ts';
import { isBlank, nextOutside } from './numbers.ts';
import { Problems } from './problems.ts';
import { placeOfHeader, placeOfRow, type Table } from './table.ts';
import type { TextColumn } from './text-column.ts';
import { type UnreadOptions, unreadWarning } from './unread.ts';
import { type Vocabulary, wordReader } from './words.ts';

/** What a file can leave open. */
export interface TableOptions extends NumberOptions {
  /** The header that holds a field, by the field's name. */
  readonly column?: Readonly<Record<string, string>>;
  /** The value of a field where its cell is empty or its column absent. */
  readonly default?: Readonly<Record<string, string | number>>;
  /** The headers of columns that are neither read nor warned of. */
  readonly ignore?: readonly string[];
  readonly dateOrder?: DateOrder;

  readonly sheet?: string;
}

/** The options that hold for every table of a run, such as its trades and schedules. */
export function secondaryOptions({ dateOrder, decimalMark, ignore }: TableOptions): TableOptions {
  return { dateOrder, decimalMark, ignore, isSecondary: true };
}

export class TableReader {
  readonly problems: Problems;
  /** How each field that has been read was understood. */
  readonly understood = new Map<string, string>();
  /** The fields whose unit a warning has questioned. */
  readonly questioned = new Set<string>();
  /** The fields that have been read as numbers, and whether any of their cells has a currency sign. */
  readonly hasCurrencySigns = new Map<string, boolean>();
  private readonly matched: Map<string, number>;
  private readonly defaults = new Map<string, string>();
  private readonly ignored: Set<number>;
  /** The spare columns that a warning has named already. */
  private readonly named = new Set<number>();
  /** The fields whose cells are not read as the file has them. */
  private readonly rewritten = new Map<string, TextColumn>();
  private readonly numberColumns: NumberColumns;

  constructor(
    readonly table: Table,
    readonly fields: Fields,
    private readonly options: TableOptions,
    private readonly intake: Intake,
  ) {
    this.ignored = columnsCalled(table, options.ignore ?? []);
    this.matched = matchHeaders(table, fields, options.column ?? {}, this.ignored);
    this.numberColumns = new NumberColumns(this, this.matched, options);
    this.problems = new Problems(table);
    for (const [given, value] of Object.entries(options.default ?? {}))
      this.defaults.set(requiredField(fields, given, '--default'), String(value));
    for (const row of table.overlong) {
      this.problems.add(
        row,
        () =>
          `row: found more cells than the header has; put quotes round a cell that holds ${quoted(table.form.delimiter ?? ',')}`,
      );
    }
    intake.warn(...table.notes);
    for (const name of options.ignore ?? []) this.warnOfMissedIgnore(name);
  }

  /** Whether the unit of a field's bare rates is a guess, and no warning has said so yet. */
  guessesRates(field: string): boolean {
    const isStated = this.options.ratesIn !== undefined || headerPower(this.headerOf(field) ?? '') !== undefined;
    return !isStated && !this.questioned.has(field);
  }

  /** A warning that points at a row. */
  warn(row: number, message: string): void {
    this.intake.warn(`${placeOfRow(this.table, row)}: ${message}`);
  }

  has(field: string): boolean {
    return this.matched.has(field) || this.defaults.has(field);
  }

  headerOf(field: string): string | undefined {
    return this.table.headers[this.matched.get(field) ?? -1];
  }

  /** A field as messages name it: by its header, if it has one. */
  shownHeader(field: string): string {
    return quoted(this.headerOf(field) ?? field);
  }

  /** Refuses a table that has none of these fields. */
  require(...alternatives: string[]): void {
    if (alternatives.some((field) => this.has(field))) return;
    const near = alternatives.map((field) => [field, this.nearHeader(field)]).find(([, header]) => header);
    const cure = this.options.isSecondary
      ? 'add or rename one'
      : near
        ? `is it ${quoted(near[1] ?? '')}? Rename it, or pass --column ${near[0]}=${quoted(near[1] ?? '')}`
        : `add one, or name its header with --column ${alternatives[0]}=HEADER`;
    const found = listOf(this.table.headers.filter(Boolean).map(quoted));
    throw inputError(
      placeOfHeader(this.table),
      `found the headers ${found}, expected a column for ${listOf(alternatives, 'or')}; ${cure}`,
    );
  }

  nearHeader(field: string): string | undefined {
    return nearHeader(
      this.spareColumns().map((i) => this.table.headers[i]),
      this.fields,
      field,
    );
  }

  /** Warns if another column could have been this field, and says something else. */
  warnOfRival(field: string): void {
    const own = this.matched.get(field);
    if (own === undefined) return;
    const rival = rivalColumn(this.table, [field, ...this.fields[field]], own, this.spareColumns());
    if (rival === undefined || Object.values(this.options.column ?? {}).includes(this.headerOf(field) ?? '')) return;
    this.named.add(rival);
    const used = quoted(this.table.headers[own]);
    const other = quoted(this.table.headers[rival]);
    const cure = this.options.isSecondary ? '--ignore HEADER' : `--column ${field}=HEADER`;
    this.intake.warn(`${this.table.name}: ${field} is read from ${used}, and ${other} differs; choose with ${cure}.`);
  }

  /** The columns that hold no field, and that the caller has not asked to ignore. */
  spareColumns(): number[] {
    const used = new Set(this.matched.values());
    return this.table.headers.flatMap((_, i) => (used.has(i) || this.ignored.has(i) ? [] : i));
  }

  /** One warning of the columns that hold something and are not read. */
  warnOfUnread(options: UnreadOptions = {}): void {
    const columns = this.spareColumns().filter((i) => !this.named.has(i));
    const open = Object.entries(this.fields).filter(([field]) => !this.matched.has(field));
    const warning = unreadWarning(this.table, columns, Object.fromEntries(open), {
      mustRename: this.options.isSecondary,
      ...options,
    });
    if (warning) this.intake.warn(warning);
  }

  /** From now on these codes, such as 999, count as empty cells of the field. 999.0 and 0999 are 999 too. */
  notAvailable(field: string, codes: readonly (string | number)[]): void {
    const keyOf = (text: string): string | number => (/\d/.test(text) ? Number(text.replace(',', '.')) : NaN) || text;
    const keys = new Set(codes.map((code) => keyOf(String(code).toUpperCase())));
    this.rewrite(field, (text) => (keys.has(keyOf(text.toUpperCase())) ? '' : text));
  }

  /** From now on the field's cells are read through `change`. */
  rewrite(field: string, change: (text: string) => string): void {
    const column = this.cells(field);
    if (column) this.rewritten.set(field, column.mapped(change));
  }

  cells(field: string): TextColumn | undefined {
    return this.rewritten.get(field) ?? this.table.columns[this.matched.get(field) ?? -1];
  }

  /** A cell's text, or the default; empty if it says "no data". */
  text(field: string, row: number): string {
    return orDefault(this.cells(field)?.at(row), this.defaults.get(field));
  }

  reject(row: number, field: string, expected: string | (() => string)): void {
    this.problems.add(row, () => {
      const header = this.headerOf(field) ?? field;
      const text = this.cells(field)?.at(row) || this.text(field, row);
      const column = plainName(header) === plainName(field) ? header : `${header} (${field})`;
      return `${column}: found ${text === '' ? 'nothing' : quoted(text)}, expected ${typeof expected === 'string' ? expected : expected()}`;
    });
  }

  /** Rejects the rows whose value fails a test, unless their cell has been rejected as unreadable. */
  check(field: string, values: Float64Array, isGood: (value: number, row: number) => boolean, expected: string): void {
    for (let row = 0; row < values.length; row++)
      if (!isGood(values[row], row)) this.rejectValue(row, field, values[row], expected);
  }

  /** The same, and far quicker where most values lie from `low` to `high`: those pass, and only the others are tested. */
  checkWithin(
    field: string,
    values: Float64Array,
    [low, high]: readonly [number, number],
    expected: string,
    isExcused: (value: number, row: number) => boolean = () => false,
  ): void {
    for (let row = -1; (row = nextOutside(values, row + 1, low, high)) < values.length;)
      if (!isExcused(values[row], row)) this.rejectValue(row, field, values[row], expected);
  }

  /** As decimals, NaN where empty. The first `rate` to be read is the file's main rate column. */
  numbers(field: string, unit: Unit): Float64Array {
    const column = this.cells(field);
    const values = column ? this.numberColumns.read(field, column, unit) : new Float64Array(this.table.size).fill(NaN);
    const given = this.defaults.get(field);
    if (given === undefined) return values;
    const fallback = at(`--default ${field}`, () => defaultNumber(given, field, unit));
    return values.map((value, row) => (Number.isNaN(value) && isBlank(column?.at(row) ?? '') ? fallback : value));
  }

  /** As days, NaN where empty. The columns settle each other's order. */
  dates(columns: readonly Omit<DateColumn, 'text' | 'cells'>[]): Float64Array[] {
    const present = columns.filter(({ field }) => this.has(field));
    if (this.table.form.format === 'text') for (const { field } of present) this.dropUtcTimes(field);
    const withText = present.map((column) => ({
      ...column,
      text: this.textsOf(column.field),
      cells: this.cells(column.field),
    }));
    const read = readDateColumns(withText, this.table, this.options.dateOrder);
    return columns.map(({ field }) => {
      const found = read[present.findIndex((column) => column.field === field)];
      if (!found) return new Float64Array(this.table.size).fill(NaN);
      this.understood.set(field, found.form);
      for (const row of found.unreadable)
        this.reject(row, field, `a date like the column's others (${found.form}), or YYYY-MM-DD`);
      return found.days;
    });
  }

  /** Each cell through `read`, which sees each distinct text once. NaN where empty, and bad where it gives nothing. */
  map(
    field: string,
    read: (text: string) => number | undefined,
    expected: (text: string) => string = () => 'another value',
  ): Float64Array {
    if (!this.understood.has(field)) this.understood.set(field, 'words');
    const seen = new Map<string, number | undefined>([['', NaN]]);
    const textAt = this.textsOf(field);
    const valueAt = (row: number): number | undefined => {
      const text = textAt(row);
      const value = seen.get(text) ?? read(text);
      if (seen.size < 100_000) seen.set(text, value);
      return value;
    };
    const column = this.cells(field);
    const values = new Float64Array(this.table.size).fill(NaN, column?.length);
    let isAllRead = column !== undefined;
    column?.eachFirst((row) => {
      const value = valueAt(row);
      if (value === undefined) isAllRead = false;
      values[row] = value ?? NaN;
    });
    column?.spread(values);
    for (let row = 0; !isAllRead && this.has(field) && row < values.length; row++) {
      if (!Number.isNaN(values[row])) continue;
      const value = valueAt(row);
      if (value === undefined) this.reject(row, field, () => expected(textAt(row)));
      else values[row] = value;
    }
    return values;
  }

  /** The position in the vocabulary of each cell's word. */
  choices(field: string, vocabulary: Vocabulary): Float64Array {
    const names = Object.keys(vocabulary);
    this.understood.set(field, listOf(names, 'or'));
    return this.map(field, wordReader(vocabulary), (text) => {
      const hint = suggest(text, names);
      return `${listOf(names, 'or')}${hint.startsWith('did') ? `; ${hint}` : ''}`;
    });
  }

  private rejectValue(row: number, field: string, value: number, expected: string): void {
    const isRejected = Number.isNaN(value) && this.text(field, row) !== '' && this.problems.bad[row];
    if (!isRejected) this.reject(row, field, expected);
  }

  /** A program that exports local midnight in UTC writes the day before. The typed formats settle this as they are read. */
  private dropUtcTimes(field: string): void {
    const column = this.cells(field);
    if (!column?.some((text) => text.endsWith('Z'))) return;
    const doubts = new Doubts(this.table.name);
    for (let row = 0; row < column.length; row++)
      withoutUtcTime(column.at(row), (doubt) => doubts.add(doubt, this.table.lineOf(row), this.headerOf(field)));
    doubts.report((message) => this.intake.warn(message));
    this.rewrite(field, (text) => withoutUtcTime(text, () => undefined));
  }

  /** A name to ignore may be meant for another table of the run, so only a near miss is told of. */
  private warnOfMissedIgnore(name: string): void {
    if (columnsCalled(this.table, [name]).size > 0) return;
    const read = [...this.matched.values()].map((i) => this.table.headers[i]);
    const meant = this.headerOf(name) ?? closest(name, read);
    if (meant === undefined) return;
    this.intake.warn(`${this.table.name} has no header ${quoted(name)} to ignore, and ${quoted(meant)} is still read.`);
  }

  private textsOf(field: string): (row: number) => string {
    const column = this.cells(field);
    const fallback = this.defaults.get(field);
    return (row) => orDefault(column?.at(row), fallback);
  }
}

const orDefault = (text = '', fallback = ''): string => (isBlank(text) && !/^none$/i.test(text) ? fallback : text);
