import type * as z from 'zod';
import { at } from '../base/errors.ts';
import { formatDay, yearsBetween } from '../calendar/day.ts';
import { addTenor, formatTenor } from '../calendar/tenor.ts';
import { tenorOf } from '../io/market/quote-table.ts';
import { readMarket } from '../io/market/read-market.ts';
import { mapping } from '../io/validate.ts';
import { discount, logDiscount, zeroRate } from '../market/curve.ts';
import type { Market } from '../market/market.ts';
import { defineJob, type Job, type Recorded } from './job.ts';
import { list, marketSource } from './request.ts';

const schema = mapping({ market: marketSource, at: list.optional() });

export type CurveRequest = z.input<typeof schema>;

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

export interface CurveResult extends Recorded {
  readonly points: readonly CurvePoint[];
}

const USUAL_TENORS = ['3M', '6M', '1Y', '2Y', '3Y', '5Y', '7Y', '10Y', '15Y', '20Y', '25Y', '30Y'];

export function curvePoints({ asOf, curve }: Market, labels: readonly string[] = USUAL_TENORS): CurvePoint[] {
  return labels.map(tenorOf).map((tenor) => {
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

export const curveJob: Job<CurveRequest, CurveResult> = defineJob(schema, async (request, { intake }) => {
  const { market } = await readMarket(request.market, intake);
  return {
    points: at('--at', () => curvePoints(market, request.at)),
    settings: { asOf: formatDay(market.asOf), currency: market.currency },
  };
});
