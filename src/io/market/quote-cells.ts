/** The numbers in a block of cells: one decimal mark, one unit, and the mid of a bid and an ask. */
import { inputError } from '../../base/errors.ts';
import { BASIS_POINT, LARGEST_DECIMAL_RATE, shiftDecimal } from '../../base/units.ts';
import { countOf, percent, quoted } from '../../base/words.ts';
import { headerPower } from '../tables/headers.ts';
import { applyDecimalMark, CELL, hasUnit, isBlank, largestBare, type Scan, scanTexts } from '../tables/numbers.ts';
import type { QuoteColumn } from './columns.ts';
import { type CellAt, placeOfCell, type QuoteTable, setting } from './quote-table.ts';
import type { Unit } from './schema.ts';

export type QuoteCell = CellAt & QuoteColumn;

/** The power of ten that turns a number in each unit into a decimal. */
export const POWERS: Record<Unit, number> = { decimal: 0, percent: -2, bp: -4 };

/** How the Federal Reserve, Bloomberg and spreadsheets say that there is no quote. */
const NO_QUOTE = /^(nd|nc|n\.a\.?|--+|#n\/a\b.*)$/i;

/** The numbers with which databases say it. */
const NO_QUOTE_CODE = /^(-?9{3,}([.,](9+|0+))?|-99[.,]9+)$/;

/** Cells of one number each, then those that complete a pair. `pairs` holds the positions of each bid and its ask. */
interface Sides {
  readonly cells: CellAt[];
  readonly texts: string[];
  readonly pairs: (readonly [number, number])[];
}

/** An ask stands in a column of its own, or after a slash: `3.69/3.71`. */
function sidesOf({ table }: QuoteTable, quotes: readonly QuoteCell[]): Sides {
  const texts = quotes.map(({ row, column }) => table.columns[column].at(row));
  const sides: Sides = { cells: [...quotes], texts, pairs: [] };
  for (const [i, { row, column, ask }] of quotes.entries()) {
    const slashed = texts[i].includes('/')
      ? /^([-\d.,]+) ?(%|bps?)? ?\/ ?([-\d.,]+ ?(%|bps?)?)$/i.exec(texts[i])
      : null;
    const askText = ask === undefined ? slashed?.[3] : table.columns[ask].at(row);
    if (askText === undefined) continue;
    if (slashed && ask === undefined) texts[i] = slashed[1] + (slashed[2] ?? slashed[4] ?? '');
    sides.pairs.push([i, texts.push(askText) - 1]);
    sides.cells.push({ row, column: ask ?? column });
  }
  return sides;
}

/** No quote runs into the thousands, so a lone mark is the decimal one. */
function scanSides({ table, intake }: QuoteTable, { cells, texts }: Sides): Scan {
  const code = texts.findIndex((text) => NO_QUOTE_CODE.test(text));
  if (code >= 0) intake.warn(`${placeOfCell(table, cells[code])}: ${texts[code]} is taken to mean "not available".`);
  const isMissing = (text: string): boolean => isBlank(text) || NO_QUOTE.test(text) || NO_QUOTE_CODE.test(text);
  const scan = scanTexts(texts.map((text) => (isMissing(text) ? '' : text)));
  const mark = scan.mark ?? (scan.flags[scan.firstDoubtful ?? 0] & CELL.comma ? 'comma' : 'point');
  applyDecimalMark(scan, mark, table.form.format !== 'text');
  const bad = scan.flags.findIndex((flags) => (flags & CELL.bad) !== 0);
  if (bad < 0) return scan;
  throw inputError(placeOfCell(table, cells[bad]), `found ${quoted(texts[bad])}, expected a number like the others`);
}

/** A bid and an ask are too far apart if the gap is above both of these. */
const WIDEST_GAP = { absolute: 25 * BASIS_POINT, relative: 0.1 };

/** Puts each pair's mid in the place of its bid. */
function takeMids({ table, intake }: QuoteTable, { cells, texts, pairs }: Sides, values: Float64Array): void {
  const lone = pairs.filter(([bid, ask]) => Number.isNaN(values[bid]) !== Number.isNaN(values[ask]));
  if (lone.length > 0) {
    intake.warn(
      `${placeOfCell(table, cells[lone[0][0]])}: ${countOf(lone.length, 'quote')} with only a bid or only an ask, which is used for the mid.`,
    );
  }
  const wide = pairs.find(([bid, ask]) => {
    const limit = Math.max(WIDEST_GAP.absolute, WIDEST_GAP.relative * Math.abs(values[bid]));
    return Math.abs(values[ask] - values[bid]) > limit;
  });
  if (wide) {
    const [bid, ask] = wide;
    intake.warn(
      `${placeOfCell(table, cells[bid])}: the bid of ${texts[bid]} and the ask of ${texts[ask]} lie far apart; check both.`,
    );
  }
  for (const [bid, ask] of pairs) {
    if (Number.isNaN(values[bid])) values[bid] = values[ask];
    else if (!Number.isNaN(values[ask])) values[bid] = (values[bid] + values[ask]) / 2;
  }
}

/** The power of ten for bare numbers, given the largest of them in size and what a header says. */
export type BarePower = (largest: number, inHeader?: number) => number;

/** The cells as decimals, NaN where empty. A cell's own unit holds, then its header's, then what `barePower` says. */
export function readCells(file: QuoteTable, quotes: readonly QuoteCell[], barePower: BarePower): Float64Array {
  const sides = sidesOf(file, quotes);
  const scan = scanSides(file, sides);
  const powers = file.table.headers.map(headerPower);
  const headed = sides.cells.find(({ column }) => powers[column] !== undefined);
  const usual = barePower(largestBare(scan), headed && powers[headed.column]);
  const values = scan.values.map((value, i) => {
    const own = scan.flags[i] & CELL.percent ? POWERS.percent : POWERS.bp;
    return shiftDecimal(value, hasUnit(scan.flags[i]) ? own : (powers[sides.cells[i].column] ?? usual));
  });
  takeMids(file, sides, values);
  return values.subarray(0, quotes.length);
}

/** The unit that a header or the user states. Where both do, the header's holds. */
export function statedPower({ table, options, intake }: QuoteTable, inHeader?: number): number | undefined {
  const given = options.unit && POWERS[options.unit];
  if (inHeader !== undefined && given !== undefined && inHeader !== given && !options.advice)
    intake.warn(`${table.name} has a unit in its header, which holds; unit: ${options.unit} has no effect.`);
  return inHeader ?? given;
}

/** No market has had a rate below this: Switzerland's lowest was −1.2%. */
export const LOWEST_RATE = -0.02;
export const LARGEST_RATE = 0.5;

/** Above these, bare numbers were more likely meant in the next smaller unit. */
export const HIGHEST_GUESSED = { decimal: 0.1, percent: 0.2 };

/** Under a header in percent, numbers that are all below this look like decimals. */
const LEAST_LARGEST_PERCENT = 0.1;

function questionGuess(
  file: QuoteTable,
  quotes: readonly QuoteCell[],
  rates: Float64Array,
  unit: 'decimal' | 'percent',
): void {
  const { table, options, intake } = file;
  const read = (i: number): string =>
    `${table.columns[quotes[i].column].at(quotes[i].row)} has no unit, and would be a rate of ${percent(rates[i], 1)}`;
  const smaller = unit === 'decimal' ? 'percent' : 'bp';
  const given = setting(options, 'unit', smaller);
  const cure = `if the file is in ${smaller}, ${given ? `give ${given}` : 'put that unit in its header'}`;
  const low = rates.findIndex((rate) => rate < LOWEST_RATE);
  if (low >= 0 && unit === 'decimal') throw inputError(placeOfCell(table, quotes[low]), `${read(low)}; ${cure}`);
  const odd = rates.findIndex((rate) => rate > HIGHEST_GUESSED[unit] || rate < LOWEST_RATE);
  if (odd >= 0) intake.warn(`${placeOfCell(table, quotes[odd])}: ${read(odd)}; check it, and ${cure}.`);
}

/** The cells as rates. With no unit stated or `published`, bare ones are percent if any exceeds 0.25 in size. */
export function readRates(file: QuoteTable, quotes: readonly QuoteCell[], published?: Unit): Float64Array {
  const { table, options, intake } = file;
  let guess: 'decimal' | 'percent' | undefined;
  const rates = readCells(file, quotes, (largest, inHeader) => {
    if (published) return POWERS[published];
    if (inHeader === POWERS.percent && !options.unit && largest > 0 && largest < LEAST_LARGEST_PERCENT)
      intake.warn(`${table.name} is in percent by its header, but no rate exceeds ${largest}; check the unit.`);
    const stated = statedPower(file, inHeader);
    if (stated !== undefined || largest === 0) return stated ?? 0;
    guess = largest > LARGEST_DECIMAL_RATE ? 'percent' : 'decimal';
    return POWERS[guess];
  });
  const absurd = rates.findIndex((rate) => Math.abs(rate) > LARGEST_RATE);
  if (absurd >= 0) {
    const text = table.columns[quotes[absurd].column].at(quotes[absurd].row);
    throw inputError(
      placeOfCell(table, quotes[absurd]),
      `found ${quoted(text)}, expected a rate of at most ${percent(LARGEST_RATE)}; check its unit`,
    );
  }
  if (guess) questionGuess(file, quotes, rates, guess);
  return rates;
}
