/** The unit of the rates and shares that a table writes with none, and the doubts that a guess at it leaves. */
import { LARGEST_DECIMAL_RATE, shiftDecimal, WIDEST_BARE_SPREAD } from '../../base/units.ts';
import { hasUnit, powerOf, type Scan } from './numbers.ts';

/** The powers of ten that turn a bare number into a decimal. */
const DECIMAL = 0;
const PERCENT = -2;

/** Rates that are added to another, and so say nothing by being far smaller than the main one. */
const MARGINS = /^(fee|spread|floor|lifeRise|(first|period)Cap(Down)?|(revised|second|third)?margin)$/i;
/** Market rates, which have stood at a few hundredths of a percent. */
const MAY_BE_NEAR_ZERO = /^(swapRate|zeroRate|fixing|yield)/;
/** Shares that are often below 1%. */
const SMALL_SHARES = ['announced', 'preliminary', 'prepaid'];

/** What a guess may give with no question asked, as decimals. */
const USUAL = {
  lowestRate: -0.02,
  highestRateInDecimals: 0.15,
  highestRateInPercent: 0.25,
  lowestLoanRate: 0.001,
  nearZero: 0.005,
  narrowestMargin: 0.0002,
  widestMargin: 0.05,
  widestSpread: 0.025,
  meanSmallShare: 0.25,
};

/** Two rates of one row, such as a coupon and a market rate, are within this factor of each other. */
const LIKE_RATES = 5;

export interface UnitDoubt {
  /** A row that shows it. */
  readonly row: number;
  /** What is odd about the reading. */
  readonly reason: string;
  /** Set where the reading is too unlikely to go on with. */
  readonly isFatal?: boolean;
}

export interface BareUnit {
  readonly power: number;
  readonly doubt?: UnitDoubt;
}

/** The cells of a column that have no unit and are not zero. */
class BareCells {
  count = 0;
  lowest = Infinity;
  /** Of their sizes. */
  largest = 0;
  mean = 0;

  constructor(private readonly scan: Scan) {
    const { values, flags } = scan;
    let { count, lowest, largest } = this;
    let total = 0;
    for (let row = 0; row < values.length; row++) {
      const size = Math.abs(values[row]);
      if (!(size > 0) || hasUnit(flags[row])) continue;
      count++;
      total += size;
      if (values[row] < lowest) lowest = values[row];
      if (size > largest) largest = size;
    }
    Object.assign(this, { count, lowest, largest, mean: total / count });
  }

  /** The first row whose number, as written, passes the test. */
  find(test: (value: number) => boolean): number | undefined {
    const { values, flags } = this.scan;
    for (let row = 0; row < values.length; row++) {
      if (Math.abs(values[row]) > 0 && !hasUnit(flags[row]) && test(values[row])) return row;
    }
    return undefined;
  }

  /** A doubt about the first number outside a range. Most columns have none, and need no second pass. */
  outside(low: number, high: number, reason: string, isFatal = false): UnitDoubt | undefined {
    if (this.lowest >= low && this.largest <= high) return undefined;
    return this.doubt((value) => value < low || value > high, reason, isFatal);
  }

  doubt(test: (value: number) => boolean, reason: string, isFatal = false): UnitDoubt | undefined {
    const row = this.find(test);
    return row === undefined ? undefined : { row, reason, isFatal };
  }
}

const always = (): boolean => true;

/** A decimal as the column would write it. */
const asWritten = (rate: number, power: number): number => shiftDecimal(rate, -power);

function widerThan(cells: BareCells, widest: number, reason: string, isFatal = false): UnitDoubt | undefined {
  return cells.outside(-widest, widest, reason, isFatal);
}

function spreadDoubt(cells: BareCells, power: number): UnitDoubt | undefined {
  // Basis points are taken for percent far more often than percent for decimals.
  const refusedAbove = power === PERCENT ? WIDEST_BARE_SPREAD : 2 * WIDEST_BARE_SPREAD;
  const questionedAbove = power === PERCENT ? USUAL.widestSpread : WIDEST_BARE_SPREAD;
  const areWhole = cells.find((value) => !Number.isInteger(value)) === undefined;
  return (
    widerThan(cells, asWritten(refusedAbove, power), 'too wide a spread to be guessed at', true) ??
    widerThan(cells, asWritten(questionedAbove, power), 'a wide spread') ??
    (areWhole ? cells.doubt(always, 'though whole numbers are often basis points') : undefined)
  );
}

function marginDoubt(field: string, cells: BareCells, power: number): UnitDoubt | undefined {
  if (power === PERCENT && cells.largest < asWritten(USUAL.narrowestMargin, PERCENT))
    return cells.doubt(always, 'though the column looks like decimals');
  if (field === 'spread') return spreadDoubt(cells, power);
  return widerThan(cells, asWritten(USUAL.widestMargin, power), 'which is unusually wide');
}

/** A decimal among percentages. A market that was near zero shows itself by rates below zero, or a little above. */
function decimalAmongPercent(field: string, cells: BareCells): UnitDoubt | undefined {
  const lowestUsual = asWritten(USUAL.lowestLoanRate, PERCENT);
  if (cells.lowest >= lowestUsual) return undefined;
  const nearZero = asWritten(USUAL.nearZero, PERCENT);
  const isTiny = (value: number): boolean => value > 0 && value < lowestUsual;
  const isLow = (value: number): boolean => !isTiny(value) && value < nearZero;
  if (MAY_BE_NEAR_ZERO.test(field) && cells.find(isLow) !== undefined) return undefined;
  return cells.doubt(isTiny, 'though it looks like a decimal');
}

function levelDoubt(field: string, cells: BareCells, power: number): UnitDoubt | undefined {
  const highest = power === PERCENT ? USUAL.highestRateInPercent : USUAL.highestRateInDecimals;
  return (
    cells.outside(asWritten(USUAL.lowestRate, power), asWritten(highest, power), 'an unusual rate') ??
    (power === PERCENT ? decimalAmongPercent(field, cells) : undefined)
  );
}

/** Shares in percent with a gap above 1, as in 0.85 beside 90, or just over it, as in 0.9 beside 1.01, may be decimals. */
function decimalAmongShares(cells: BareCells): UnitDoubt | undefined {
  const hasGap = cells.largest < 2 || cells.find((value) => value > 1 && value < 5) === undefined;
  return hasGap ? cells.doubt((value) => value <= 1, 'as others in the column exceed 1') : undefined;
}

/** The mean size of a column's rates as a decimal, from a sample of its rows. */
function meanRate({ values, flags }: Scan, power: number): number {
  let total = 0;
  let count = 0;
  const step = Math.ceil(values.length / 10_000);
  for (let row = 0; row < values.length; row += step) {
    if (Number.isNaN(values[row])) continue;
    total += Math.abs(values[row]) * 10 ** powerOf(flags[row], power);
    count++;
  }
  return total / count;
}

interface MainColumn {
  /** What the other rate columns follow. */
  readonly power: number;
  /** Whether all its cells have their own unit, which leaves that of the other columns open. */
  readonly isMarked: boolean;
  readonly mean: number;
}

/** Decides for each column of one table. The first rate column to be read is the main one, and the others follow it. */
export class BareUnits {
  private main?: MainColumn;
  private readonly given?: number;

  /** A workbook's percent cell holds a decimal, as a bare one beside it then does; so `isText` counts. */
  constructor(
    ratesIn: 'percent' | 'decimal' | undefined,
    private readonly isText: boolean,
  ) {
    this.given = ratesIn && (ratesIn === 'percent' ? PERCENT : DECIMAL);
  }

  /** `stated` is the power that the header gives. */
  ofRates(field: string, scan: Scan, stated: number | undefined): BareUnit {
    const cells = new BareCells(scan);
    const isMain = this.main === undefined;
    const main = (this.main ??= this.mainColumn(scan, cells, stated));
    const bySize = cells.largest > LARGEST_DECIMAL_RATE ? PERCENT : DECIMAL;
    const power = stated ?? this.given ?? (main.isMarked ? Math.min(main.power, bySize) : main.power);
    const isMargin = MARGINS.test(field);
    if (cells.count === 0) return { power };
    if (stated !== undefined || this.given !== undefined)
      return { power, doubt: power === PERCENT && !isMargin ? decimalAmongPercent(field, cells) : undefined };

    if (!isMain && !isMargin && power === PERCENT && this.areDecimals(field, cells, main))
      return { power: DECIMAL, doubt: cells.doubt(always, 'as decimals, though the other rates are in percent') };
    const doubt = isMargin ? marginDoubt(field, cells, power) : levelDoubt(field, cells, power);
    return { power, doubt: doubt ?? (main.isMarked ? cells.doubt(always, 'though it has no unit') : undefined) };
  }

  /** A column of shares is in percent if any exceeds 1. */
  ofShares(field: string, scan: Scan, stated: number | undefined): BareUnit {
    if (stated !== undefined) return { power: stated };
    const cells = new BareCells(scan);
    const power = cells.largest > 1 ? PERCENT : DECIMAL;
    if (!SMALL_SHARES.includes(field))
      return { power, doubt: power === PERCENT ? decimalAmongShares(cells) : undefined };
    const besidePercent = field !== 'prepaid' && this.main?.power === PERCENT && !this.main.isMarked;
    const isOdd = power === DECIMAL && (besidePercent || cells.mean > USUAL.meanSmallShare);
    return { power, doubt: isOdd ? cells.doubt(always, 'as nothing in the column exceeds 1') : undefined };
  }

  private mainColumn(scan: Scan, cells: BareCells, stated: number | undefined): MainColumn {
    const isMarked = cells.count === 0 && stated === undefined && this.given === undefined && scan.flags.some(hasUnit);
    const isPercent = stated === PERCENT || (isMarked ? this.isText : cells.largest > LARGEST_DECIMAL_RATE);
    const power = this.given ?? (isPercent ? PERCENT : DECIMAL);
    return { power, isMarked, mean: meanRate(scan, stated ?? power) };
  }

  /** Whether a column that would follow the main one into percent is like it only as decimals. */
  private areDecimals(field: string, cells: BareCells, main: MainColumn): boolean {
    if (MAY_BE_NEAR_ZERO.test(field) || cells.largest > LARGEST_DECIMAL_RATE) return false;
    return cells.mean < LIKE_RATES * main.mean && cells.mean > main.mean / LIKE_RATES;
  }
}
