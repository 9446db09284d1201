/** The numbers of a column. Whether a comma or a point is the decimal mark is decided for the whole column. */
import { parseDeskPrice } from '../../base/prices.ts';
import { shiftDecimal } from '../../base/units.ts';
import type { CellBytes, TextColumn } from './text-column.ts';

export type DecimalMark = 'point' | 'comma';

/** What is known of a cell, as bits. A doubtful mark, as in 1.234, could also be a thousands separator. */
export const CELL = { point: 1, comma: 2, doubtful: 4, percent: 8, basisPoints: 16, bad: 32, currency: 64 } as const;

const MARKS = CELL.point | CELL.comma;

const BLANK = /^(|-|–|\.|n\/?a|null|nan|none|n\.?v\.?t\.?|nd[1-5](-[\d-]+)?)$/i;

/** An empty cell, or one of the ways that people and ESMA's templates say "no data". */
export function isBlank(text: string): boolean {
  const mayBe = text.length === 1 || text[0] === 'n' || text[0] === 'N';
  return text === '' || (mayBe && BLANK.test(text));
}

const CURRENCY = /^(?:[€$£]|us\$|eur|usd|dkk|gbp|kr\.?)\s*|\s*(?:[€$£]|eur|usd|dkk|gbp|kr\.?)$/i;
const NUMBER = /^([\d.,' ’]*\d[\d.,' ’]*?)(e[+-]?\d+)?\s*(%|bps?)?$/i;
const GROUPED = /^[1-9]\d{0,2}(?:([.,' ’])\d{3})(?:\1\d{3})*$/;

/** The sign or code of a currency that an amount is written with. */
export const currencySignIn = (text: string): string | undefined => /[€£]|(us)?\$|eur|usd|dkk|gbp|kr/i.exec(text)?.[0];

interface Cell {
  value: number;
  flags: number;
}

/** The digits as JavaScript writes them, and what they show of the decimal mark. */
function readDigits(digits: string): { plain: string; flags: number } | undefined {
  const markOf = (character: string): number => (character === '.' ? CELL.point : character === ',' ? CELL.comma : 0);
  const last = Math.max(digits.lastIndexOf('.'), digits.lastIndexOf(','));
  const before = digits.slice(0, last);
  const mark = digits[last];
  const after = digits.slice(last + 1);
  const separator = GROUPED.exec(digits)?.[1];
  if (separator && markOf(separator) && !before.includes(separator)) {
    return { plain: `${before}.${after}`, flags: markOf(mark) | CELL.doubtful };
  }
  if (separator)
    return { plain: digits.replace(/\D/g, ''), flags: markOf(separator) && markOf(separator === '.' ? ',' : '.') };
  if (last < 0) return /^\d+$/.test(digits) ? { plain: digits, flags: 0 } : undefined;
  const isWhole = /^\d*$/.test(before) || (GROUPED.test(before) && !before.includes(mark));
  return isWhole && /^\d*$/.test(after)
    ? { plain: `${before.replace(/\D/g, '')}.${after}`, flags: markOf(mark) }
    : undefined;
}

/** Currency signs, units, grouping, and the accountant's ways of writing a minus. */
function readFormatted(text: string): Cell {
  let body = text
    .replace(/[\u00a0\u202f\u2009]/g, ' ')
    .replace(/[\u2212\u2013]/g, '-')
    .replace(/[,.]-+$/, '');
  const bracketed = /^\((.*)\)$/.exec(body)?.[1];
  body = (bracketed ?? body).replace(CURRENCY, '');
  const isNegative = bracketed !== undefined || /^-|\d-$/.test(body);
  const [, digits, exponent = '', unit] =
    NUMBER.exec(body.replace(/^[+-]\s*|(?<=\d)-$/, '').replace(CURRENCY, '')) ?? [];
  const read = digits === undefined ? undefined : readDigits(digits.trim());
  const value = Number(`${read?.plain}${exponent}`);
  if (!read || !Number.isFinite(value)) return { value: NaN, flags: CELL.bad };
  const marks = exponent || unit === '%' ? read.flags & ~CELL.doubtful : read.flags;
  const sure = marks | (currencySignIn(text) ? CELL.currency : 0);
  return {
    value: isNegative ? -value : value,
    flags: sure | (!unit ? 0 : unit === '%' ? CELL.percent : CELL.basisPoints),
  };
}

/** Nearly every cell is a few digits with at most a decimal mark and a percent sign, and needs no pattern matching. */
function readPlain(bytes: Uint8Array, from: number, to: number, cell: Cell): boolean {
  const isPercent = bytes[to - 1] === 37;
  const start = from + Number(bytes[from] === 45);
  const end = to - Number(isPercent);
  if (end <= start || end - start > 15) return false;
  let digits = 0;
  let point = -1;
  for (let i = start; i < end; i++) {
    const digit = bytes[i] - 48;
    if (digit >= 0 && digit <= 9) digits = 10 * digits + digit;
    else if ((digit === -2 || digit === -4) && point < 0 && i > start) point = i;
    else return false;
  }
  const decimals = point < 0 ? 0 : end - point - 1;
  const isDoubtful = decimals === 3 && point - start <= 3 && bytes[start] !== 48 && !isPercent;
  cell.value = (start > from ? -digits : digits) / POWERS_OF_TEN[decimals];
  cell.flags =
    (point < 0 ? 0 : bytes[point] === 46 ? CELL.point : CELL.comma) |
    (isDoubtful ? CELL.doubtful : 0) |
    (isPercent ? CELL.percent : 0);
  return true;
}

const EMPTY: Cell = { value: NaN, flags: 0 };
const LONGEST_NUMBER = 60;

function readOther(text: string): Cell {
  if (text.length > LONGEST_NUMBER) return { value: NaN, flags: CELL.bad };
  return isBlank(text) ? EMPTY : readFormatted(text);
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, i) => Number(`1e${i}`));

export interface Scan {
  /** With any doubtful mark read as the decimal one, and units not yet applied. NaN where empty or bad. */
  readonly values: Float64Array;
  readonly flags: Uint8Array;
  /** Every flag that some cell had when it was read, which spares most columns a pass. */
  readonly allFlags: number;
  /** Whether any cell that leaves no doubt has a decimal comma. */
  readonly hasComma: boolean;
  /** The mark that most of the cells which leave no doubt have. */
  readonly mark?: DecimalMark;
  readonly firstDoubtful?: number;
}

/** What the cells that leave no doubt show of the decimal mark. A tie goes to the first of them. */
function marksIn(flags: Uint8Array, seen: number): Pick<Scan, 'hasComma' | 'mark'> {
  const hasComma = (seen & CELL.comma) !== 0;
  if (!hasComma || !(seen & CELL.point)) return { hasComma, mark: hasComma ? 'comma' : seen ? 'point' : undefined };
  let balance = 0;
  for (const cell of flags) {
    if (cell & CELL.doubtful || !(cell & MARKS)) continue;
    balance += (cell & CELL.point ? 1 : -1) * (balance === 0 ? 1.5 : 1);
  }
  return { hasComma, mark: balance > 0 ? 'point' : 'comma' };
}

type Cells = Pick<TextColumn, 'length' | 'at' | 'firstBatches' | 'spread'>;

/** A scan in the making. */
interface Findings extends Pick<Scan, 'values' | 'flags'> {
  allFlags: number;
  sureMarks: number;
  firstDoubtful?: number;
}

function readBatch(column: Cells, { bytes, rowOf }: CellBytes, found: Findings): void {
  const { values, flags } = found;
  const plain: Cell = { value: 0.5, flags: 0 };
  for (let i = 0, from = 0, to = 0; from <= bytes.length; i++, from = ++to) {
    while (to < bytes.length && bytes[to] !== 0) to++;
    const row = rowOf(i);
    const cell = to === from ? EMPTY : readPlain(bytes, from, to, plain) ? plain : readOther(column.at(row));
    values[row] = cell.value;
    found.allFlags |= flags[row] = cell.flags;
    if (cell.flags & CELL.doubtful) found.firstDoubtful ??= row;
    else found.sureMarks |= cell.flags & MARKS;
  }
}

export function scanNumbers(column: Cells): Scan {
  const values = new Float64Array(column.length);
  const flags = new Uint8Array(column.length);
  const found: Findings = { values, flags, allFlags: 0, sureMarks: 0, firstDoubtful: undefined };
  for (const batch of column.firstBatches()) readBatch(column, batch, found);
  const { allFlags, sureMarks, firstDoubtful } = found;
  column.spread(values);
  if (allFlags !== 0) column.spread(flags);
  return { values, flags, allFlags, firstDoubtful, ...marksIn(flags, sureMarks) };
}

/** The same for texts that are no table's, and so may hold NUL. The workbench runs this too, and has no Buffer. */
export function scanTexts(texts: readonly string[]): Scan {
  const bytes = new TextEncoder().encode(texts.map((text) => text.replaceAll('\0', '?')).join('\0'));
  const batches = texts.length > 0 ? [{ bytes, rowOf: (i: number) => i }] : [];
  return scanNumbers({
    length: texts.length,
    at: (i) => texts[i],
    firstBatches: () => batches,
    spread: () => undefined,
  });
}

/**
 * Reads doubtful marks as `mark` says, and marks as bad the cells that have the other decimal mark. Where the format has
 * true numbers, those have a point whatever the text beside them has.
 */
export function applyDecimalMark({ values, flags, allFlags }: Scan, mark: DecimalMark, hasTrueNumbers = false): void {
  const other = mark === 'point' ? CELL.comma : CELL.point;
  if (!(allFlags & other)) return;
  for (let row = 0; row < values.length; row++) {
    if (!(flags[row] & other)) continue;
    if (flags[row] & CELL.doubtful) values[row] = Math.round(values[row] * 1000);
    else if (!hasTrueNumbers || mark === 'point') [values[row], flags[row]] = [NaN, flags[row] | CELL.bad];
  }
}

export const hasUnit = (flags: number): boolean => (flags & (CELL.percent | CELL.basisPoints)) !== 0;

/** The power of ten that a cell's own unit gives, or else this one. */
export const powerOf = (flags: number, barePower: number): number =>
  flags & CELL.percent ? -2 : flags & CELL.basisPoints ? -4 : barePower;

/** Turns the values into decimals: by a cell's own unit, or else by this power of ten. */
export function applyUnits({ values, flags, allFlags }: Scan, barePower: number, column: TextColumn): void {
  if (barePower === 0 && !hasUnit(allFlags)) return;
  column.eachFirst((row) => (values[row] = shiftDecimal(values[row], powerOf(flags[row], barePower))));
  column.spread(values);
}

/** The first row from `from` on whose value is NaN or outside a range; the number of rows if there is none. */
export function nextOutside(values: Float64Array, from: number, low: number, high: number): number {
  let row = from;
  while (row < values.length && values[row] >= low && values[row] <= high) row++;
  return row;
}

/** The largest size among the cells with no unit. */
export function largestBare({ values, flags }: Scan): number {
  let largest = 0;
  for (let row = 0; row < values.length; row++) {
    if (!hasUnit(flags[row]) && Math.abs(values[row]) > largest) largest = Math.abs(values[row]);
  }
  return largest;
}

/** Reads the cells of a price column that are in 32nds or two-way. As a number, 101'162 would run into the thousands. */
export function readDeskPrices({ values, flags }: Scan, column: Pick<TextColumn, 'at'>): void {
  for (let row = 0; row < values.length; row++) {
    const price = flags[row] & CELL.bad || values[row] >= 1000 ? parseDeskPrice(column.at(row)) : undefined;
    if (price === undefined) continue;
    values[row] = price;
    flags[row] = 0;
  }
}
