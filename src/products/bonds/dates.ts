/** When bonds pay, accrue and can be called. */
import { calendarOf, following, preceding } from '../../calendar/business-days.ts';
import { addMonths, type Day, dayOf, monthNumber, partsOf, rollMonths, yearsBetween } from '../../calendar/day.ts';
import { indices } from '../../numerics/vectors.ts';
import { type Bond, type DanishBond, isPool, type PoolBond } from './bond.ts';

const DANISH_CALENDAR = calendarOf('DKK');

/** One payment of a bond. */
export interface Period {
  /** Interest accrues from `start` to `end`. */
  readonly start: Day;
  readonly end: Day;
  /** When borrowers decide whether to prepay. */
  readonly decided: Day;
  readonly paid: Day;
}

/** Notice is given by the last business day before the day two months ahead of the term. */
export function noticeDay(term: Day): Day {
  return preceding(DANISH_CALENDAR, addMonths(term, -2) - 1);
}

function danishPeriods({ maturity, frequency }: DanishBond, settlement: Day, extraYears: number): Period[] {
  const termAt = (fromMaturity: number): Day => rollMonths(maturity, (12 / frequency) * fromMaturity);
  let first = 0;
  while (termAt(first - 1) > settlement) first--;
  return indices(Math.max(1 - first, frequency * extraYears)).map((i) => {
    const end = termAt(first + i);
    return { start: termAt(first + i - 1), end, decided: noticeDay(end), paid: following(DANISH_CALENDAR, end) };
  });
}

export function monthStart(day: Day): Day {
  const { year, month } = partsOf(day);
  return dayOf(year, month, 1);
}

function poolPeriods({ term, delay }: PoolBond, settlement: Day, extraYears: number): Period[] {
  const after = (months: number): Day => addMonths(monthStart(settlement), months);
  return indices(Math.max(term, 12 * extraYears)).map((k) => {
    return {
      start: after(k),
      end: after(k + 1),
      decided: after(k),
      paid: after(k + 1 + Math.floor(delay / 30)) + (delay % 30),
    };
  });
}

/** The payments that a buyer gets, continued past maturity to at least `extraYears` of them. */
export function periodsOf(bond: Bond, settlement: Day, extraYears = 0): Period[] {
  return isPool(bond) ? poolPeriods(bond, settlement, extraYears) : danishPeriods(bond, settlement, extraYears);
}

const daysIntoMonth = (settlement: Day): number => Math.min(partsOf(settlement).day - 1, 30);

/** Per 100. Danish bonds count actual days in the term, and pools count 30/360. */
export function accruedInterest(bond: Bond, settlement: Day): number {
  if (isPool(bond))
    return bond.type === 'principal-only-strip' ? 0 : (100 * bond.coupon * daysIntoMonth(settlement)) / 360;
  const [{ start, end }] = periodsOf(bond, settlement);
  return (((100 * bond.coupon) / bond.frequency) * (settlement - start)) / (end - start);
}

/** The years from settlement to each payment, and how often a year the yield compounds, as each market counts them. */
export function yieldBasis(bond: Bond, settlement: Day): { years: number[]; perYear: number } {
  if (!isPool(bond))
    return { years: periodsOf(bond, settlement).map(({ paid }) => yearsBetween(settlement, paid)), perYear: 1 };
  return {
    years: indices(bond.term).map((k) => (30 * (k + 1) + bond.delay - daysIntoMonth(settlement)) / 360),
    perYear: 2,
  };
}

/** A floater's coupon is fixed for each half of the calendar year. */
export function resetsAt({ start, end }: Period): boolean {
  return monthNumber(start) % 6 < monthNumber(end) - monthNumber(start);
}
