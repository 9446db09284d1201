/** The series that a report draws beside a result. None of them grows with the book. */
import { type CurvePoint, curvePoints } from '../market/curve-points.ts';
import { parallel } from '../market/curve.ts';
import { withShift } from '../market/market.ts';
import { indices, quantile } from '../numerics/vectors.ts';
import { NO_PREPAYMENT } from '../prepayment/model.ts';
import { observedRates } from '../rates/observed.ts';
import { type LoanRun, passCost, valueLoans, withPlan } from '../valuation/loan-pass.ts';
import type { Measured } from '../valuation/measures.ts';
import type { MonthlyFlows } from '../valuation/monthly-flows.ts';
import { speedBand } from '../valuation/speed-band.ts';
import { valueOf } from '../valuation/totals.ts';
import { traceOn } from '../valuation/trace.ts';
import { rateStructureOf, type World } from '../valuation/world.ts';

export interface Charts {
  readonly curve?: readonly CurvePoint[];
  /** The ten-year par rate over the paths: its 5th, 25th, 50th, 75th and 95th percentile. */
  readonly fan?: readonly { readonly years: number; readonly percentiles: readonly number[] }[];
  readonly months?: readonly MonthlyFlows[];
  /** The expected CPR, and its 5th and 95th percentile over the paths. */
  readonly speeds?: readonly {
    readonly date: string;
    readonly cpr: number;
    readonly low: number;
    readonly high: number;
  }[];
  /** After a parallel shift, at the same OAS. */
  readonly prices?: readonly { readonly shift: number; readonly price: number; readonly nonCallablePrice: number }[];
}

const CURVE_TENORS = indices(120).map((quarter) => ({ months: 3 * (quarter + 1), days: 0 }));
const FAN_YEARS = [0, 0.25, 0.5, ...indices(30).map((year) => year + 1)];
const FAN_PATHS = 8192;
const SHIFTS = [-200, -100, -50, 0, 50, 100, 200].map((size) => size / 1e4);

export function marketCharts({ market, sampling }: World): Charts {
  const curve = curvePoints(market, CURVE_TENORS);
  if (sampling === 'static') return { curve };
  const world = { market, sampling: { ...sampling, paths: FAN_PATHS } };
  const outputs = [observedRates(rateStructureOf(world)).swapRate(10)];
  const timeline = { observed: FAN_YEARS, paid: FAN_YEARS.map((years) => years + 0.25) };
  const rates = traceOn(world, timeline, FAN_YEARS.length, () => undefined, { carried: [], outputs });
  const fan = Array.from(rates, ([onPaths], k) => {
    const sorted = onPaths.toSorted();
    return { years: FAN_YEARS[k], percentiles: [0.05, 0.25, 0.5, 0.75, 0.95].map((level) => quantile(sorted, level)) };
  });
  return { curve, fan };
}

export function flowCharts({ plan, book }: LoanRun, months: readonly MonthlyFlows[]): Charts {
  const band = speedBand(plan, book, [0.05, 0.95]);
  // In the last month all that is left falls due, so there is no speed to show.
  const speeds = months.slice(0, -1).map(({ date, smm, cpr }, k) => {
    const [low, high] = band[k].map((multiple) => 1 - (1 - Math.min(multiple * smm, 1)) ** 12);
    return { date, cpr, low, high };
  });
  return { months, speeds };
}

export async function priceCharts(run: LoanRun, { book, base }: Measured): Promise<Charts> {
  const uncalled = {
    ...withPlan(run, { model: NO_PREPAYMENT, sampling: 'static', pathsPerLoan: undefined }),
    hands: undefined,
  };
  run.executor.expect((SHIFTS.length - 1) * passCost(run.plan) + SHIFTS.length * passCost(uncalled.plan));
  const priceOf = async (each: LoanRun, shift: number): Promise<number> => {
    const market = withShift(run.plan.market, parallel(shift));
    const { totals } = await valueLoans({ ...withPlan(each, { market }), segments: undefined }, base.spreads);
    return (100 * valueOf(totals)) / book.balance;
  };
  const prices = [];
  for (const shift of SHIFTS) {
    const price = shift === 0 ? book.price : await priceOf(run, shift);
    prices.push({ shift, price, nonCallablePrice: await priceOf(uncalled, shift) });
  }
  return { prices };
}
