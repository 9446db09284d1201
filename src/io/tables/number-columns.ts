/** A column as numbers: its decimal mark, the unit of its bare cells, and the cells that are no number. */
import { InputError, inputError } from '../../base/errors.ts';
import { parseDeskPrice } from '../../base/prices.ts';
import { parseQuantity, parseRate, parseSpread, shiftDecimal } from '../../base/units.ts';
import { quoted } from '../../base/words.ts';
import { BareUnits } from './bare-units.ts';
import { decimalMarkOf } from './decimal-mark.ts';
import { headerPower } from './headers.ts';
import {
  applyDecimalMark,
  applyUnits,
  CELL,
  type DecimalMark,
  hasUnit,
  readDeskPrices,
  type Scan,
  scanNumbers,
} from './numbers.ts';
import { placeOfRow, type Table } from './table.ts';
import type { TextColumn } from './text-column.ts';

/**
 * A `rate` follows the file's main rate column; a `share` is in percent if any exceeds 1; a `price` may be in 32nds; a
 * `number` is as written, or in the % or bp that it states; an `amount` takes no such unit.
 */
export type Unit = 'amount' | 'number' | 'price' | 'rate' | 'share';

/** What the user can say of a table's numbers. */
export interface NumberOptions {
  readonly ratesIn?: 'percent' | 'decimal';
  readonly decimalMark?: DecimalMark;
  /** Set for a table beside the run's main one, which `--column` and `--rates-in` do not reach. */
  readonly isSecondary?: boolean;
}

/** What the numbers are read from, and where the findings go. */
interface Reader {
  readonly table: Table;
  readonly understood: Map<string, string>;
  readonly questioned: Set<string>;
  readonly hasCurrencySigns: Map<string, boolean>;
  headerOf(field: string): string | undefined;
  text(field: string, row: number): string;
  reject(row: number, field: string, expected: string): void;
  warn(row: number, message: string): void;
}

const MONEY = /^(balance|originalBalance|nominal|notional|face)$/;

export class NumberColumns {
  private readonly bareUnits: BareUnits;

  /** `matched` has each field's column. */
  constructor(
    private readonly reader: Reader,
    private readonly matched: ReadonlyMap<string, number>,
    private readonly options: NumberOptions,
  ) {
    this.bareUnits = new BareUnits(options.ratesIn, reader.table.form.format === 'text');
  }

  read(field: string, column: TextColumn, unit: Unit): Float64Array {
    const scan = scanNumbers(column);
    const mark = this.markOf(field, scan, unit);
    applyDecimalMark(scan, mark, this.reader.table.form.format !== 'text');
    if (unit === 'price') readDeskPrices(scan, column);
    const power = this.powerOf(field, scan, unit);
    applyUnits(scan, power, column);
    const isPlain = (scan.allFlags & ~CELL[mark] & ~CELL.doubtful) === 0;
    let allFlags = 0;
    for (let row = 0; !isPlain && row < column.length; row++) {
      const flags = scan.flags[row];
      allFlags |= flags;
      if (flags & CELL.bad) {
        const isOtherMark = flags & (CELL.point | CELL.comma);
        this.reader.reject(
          row,
          field,
          isOtherMark ? `a number with a decimal ${mark}, like the column's others` : 'a number',
        );
      } else if ((unit === 'amount' || unit === 'price') && hasUnit(flags))
        this.reader.reject(row, field, 'a plain number, with no % or bp');
    }
    const bare =
      unit === 'rate' || unit === 'share' ? { 0: 'decimals', '-2': 'percent', '-4': 'basis points' }[power] : 'numbers';
    this.reader.hasCurrencySigns.set(field, (allFlags & CELL.currency) !== 0);
    this.reader.understood.set(
      field,
      `${hasUnit(allFlags) ? 'units in the cells' : bare}${mark === 'comma' ? ', decimal comma' : ''}`,
    );
    return scan.values;
  }

  private markOf(field: string, scan: Scan, unit: Unit): DecimalMark {
    // No rate, share or price runs into the thousands.
    const isSmall = unit !== 'amount' && unit !== 'number';
    const mark = this.options.decimalMark ?? decimalMarkOf(scan, isSmall, this.reader.table, this.matched);
    if (mark && !this.options.decimalMark && MONEY.test(field)) this.questionThreeDecimals(field, scan, mark);
    if (mark) return mark;
    const row = scan.firstDoubtful ?? 0;
    throw inputError(
      `${placeOfRow(this.reader.table, row)} ${this.reader.headerOf(field)}`,
      `found ${quoted(this.reader.text(field, row))}, which could have decimals or thousands; pass --decimal-mark point or --decimal-mark comma`,
    );
  }

  /** Money seldom has three decimals, so the other columns' mark is weak evidence that 250.000 is 250. */
  private questionThreeDecimals(
    field: string,
    { firstDoubtful: row, mark: own, flags, values }: Scan,
    mark: DecimalMark,
  ): void {
    if (row === undefined || own !== undefined || !(flags[row] & CELL[mark])) return;
    const header = this.reader.headerOf(field);
    this.reader.warn(
      row,
      `the ${header} ${this.reader.text(field, row)} is read as ${values[row]}, with a decimal ${mark}; remove it if it parts thousands, or confirm it with --decimal-mark ${mark}.`,
    );
  }

  /** The power of ten of a column's bare numbers. A doubtful guess is warned of, or refused. */
  private powerOf(field: string, scan: Scan, unit: Unit): number {
    const header = this.reader.headerOf(field) ?? '';
    if (unit === 'amount' || unit === 'price') return 0;
    const stated = headerPower(header);
    if (unit === 'number') return stated ?? 0;
    const { power, doubt } = this.bareUnits[unit === 'rate' ? 'ofRates' : 'ofShares'](field, scan, stated);
    if (!doubt) return power;

    const { row, reason, isFatal } = doubt;
    const inPercent = Number(shiftDecimal(scan.values[row], power + 2).toPrecision(6));
    const flag = unit === 'rate' && !this.options.isSecondary ? ', or pass --rates-in' : '';
    const cure =
      unit === 'rate' ? `write % or bp in the cells or the header${flag}` : 'write % in the cells or the header';
    const message = `the ${header} ${this.reader.text(field, row)} is read as ${inPercent}%, ${reason}; ${cure}`;
    if (isFatal) throw inputError(placeOfRow(this.reader.table, row), message);
    this.reader.warn(row, `${message}.`);
    this.reader.questioned.add(field);
    return power;
  }
}

/** The value of a `--default`. */
export function defaultNumber(given: string, field: string, unit: Unit): number {
  if (unit === 'rate') return field === 'spread' ? parseSpread(given) : parseRate(given);
  const price = unit === 'price' ? parseDeskPrice(given) : undefined;
  if (price !== undefined) return price;
  const quantity = parseQuantity(given);
  if (!quantity) throw new InputError(`found ${quoted(given)}, expected a number`);
  return unit === 'share' && quantity.bare && quantity.value > 1 ? quantity.value / 100 : quantity.value;
}
