import { formatDay, yearsBetween } from '../calendar/day.ts';
import { addTenor, formatTenor, type Tenor } from '../calendar/tenor.ts';
import { discount, logDiscount, zeroRate } from './curve.ts';
import type { Market } from './market.ts';

export interface CurvePoint {
  readonly tenor: string;
  readonly date: string;
  /** ACT/365F. */
  readonly years: number;
  /** Continuously compounded. */
  readonly zero: number;
  /** Continuously compounded, over the next day. */
  readonly forward: number;
  readonly discount: number;
}

export function curvePoints({ asOf, curve }: Market, tenors: readonly Tenor[]): CurvePoint[] {
  return tenors.map((tenor) => {
    const day = addTenor(asOf, tenor);
    const years = yearsBetween(asOf, day);
    const forward = 365 * (logDiscount(curve, years) - logDiscount(curve, years + 1 / 365));
    return {
      tenor: formatTenor(tenor),
      date: formatDay(day),
      years,
      zero: zeroRate(curve, years),
      forward,
      discount: discount(curve, years),
    };
  });
}
