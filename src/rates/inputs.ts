/** The inputs through which the market and the paths enter a graph. Each carries a key that says what it holds. */
import { recentCache } from '../base/cache.ts';
import { type Input, input, MONTH, PATH } from '../formula/graph.ts';
import { logDiscount } from '../market/curve.ts';
import { type IndexName, periodBasis } from '../market/indices.ts';
import type { Market, RateModel } from '../market/market.ts';
import { rateToday, rolloverGains } from '../market/mortgage-rates.ts';
import { convexities, loading, type Matrix, stateCovariances } from './gaussian.ts';
import type { Observation, Paths, Timeline } from './paths.ts';

/** With `ahead`, an input holds at each payment the value of so many payments later. */
export type PathKey =
  | { readonly kind: 'factor'; readonly factor: number; readonly on: Observation }
  | { readonly kind: 'deflator'; readonly ahead?: number };

export type MarketKey =
  /** From the payment to the day that the value is for. */
  | { readonly kind: 'discount'; readonly ahead?: number }
  | { readonly kind: 'years'; readonly ahead: number }
  /** The yearly compounded zero rate to the payment, plus 1. */
  | { readonly kind: 'growth'; readonly ahead?: number }
  /** log P(t, t + τ) at the observation, where all factors are zero. */
  | { readonly kind: 'logBond'; readonly tau: number; readonly on: Observation }
  | { readonly kind: 'loading'; readonly tau: number; readonly factor: number }
  /** Over the index's period from the observation. Zero where the market has no curve for it. */
  | { readonly kind: 'basis'; readonly index: IndexName }
  /** Of one of the quoted mortgage rates, over its benchmark. */
  | { readonly kind: 'margin'; readonly quote: number }
  /** Today's mortgage rate for the longest quoted period. */
  | { readonly kind: 'lendingRate' }
  /** What a loan that is made at the payment, and resets every so many months, gains by that within the first year. */
  | { readonly kind: 'rollover'; readonly months: number };

export type PathInput = Input & { readonly path: PathKey };
export type MarketInput = Input & { readonly market: MarketKey };

const nameFor = (key: PathKey | MarketKey): string => Object.values(key).join(':');
const onPaths = (path: PathKey): PathInput => ({ ...input(`paths:${nameFor(path)}`, MONTH | PATH), path });
const ofMarket = (market: MarketKey): MarketInput => ({ ...input(`market:${nameFor(market)}`, MONTH), market });

export const rateInputs = {
  factor: (factor: number, on: Observation): PathInput => onPaths({ kind: 'factor', factor, on }),
  deflator: onPaths({ kind: 'deflator' }),
  discount: ofMarket({ kind: 'discount' }),
  growth: ofMarket({ kind: 'growth' }),
  logBond: (tau: number, on: Observation): MarketInput => ofMarket({ kind: 'logBond', tau, on }),
  loading: (factor: number, tau: number): MarketInput => ofMarket({ kind: 'loading', tau, factor }),
  basis: (index: IndexName): MarketInput => ofMarket({ kind: 'basis', index }),
  margin: (quote: number): MarketInput => ofMarket({ kind: 'margin', quote }),
  lendingRate: ofMarket({ kind: 'lendingRate' }),
  rollover: (months: number): MarketInput => ofMarket({ kind: 'rollover', months }),
  ahead: (ahead: number): Record<'deflator' | 'discount' | 'growth' | 'years', Input> => ({
    deflator: onPaths({ kind: 'deflator', ahead }),
    discount: ofMarket({ kind: 'discount', ahead }),
    growth: ofMarket({ kind: 'growth', ahead }),
    years: ofMarket({ kind: 'years', ahead }),
  }),
};

export const isMarketInput = (given: Input): given is MarketInput => 'market' in given;
export const isPathInput = (given: Input): given is PathInput => 'path' in given;
export const isRateInput = (given: Input): boolean => isMarketInput(given) || isPathInput(given);

/** A path input's value on every path at one payment. What lies beyond the last payment is taken at this one. */
export function pathRow(key: PathKey, { count, factors, deflators }: Paths, payment: number): Float64Array {
  const rowOf = (rows: Float64Array, row: number): Float64Array => rows.subarray(row * count, (row + 1) * count);
  if (key.kind === 'factor') return rowOf(factors[key.on][key.factor], payment);
  const ahead = payment + (key.ahead ?? 0);
  return rowOf(deflators, ahead * count < deflators.length ? ahead : payment);
}

/** They do not depend on the curve, so all its shifts share them. */
const knownCovariances = recentCache<Matrix[]>();
const COVARIANCES_KEPT = 16;

/** A function that gives a market input's value at every payment. */
export function marketValues(market: Market, model: RateModel, timeline: Timeline): (key: MarketKey) => number[] {
  const { curve, mortgageRates } = market;
  const { paid, settled = 0 } = timeline;
  const starts: Partial<Record<Observation, { covariances: Matrix[]; logs: number[] }>> = {};
  const covariancesAt = (times: readonly number[]): Matrix[] =>
    knownCovariances(JSON.stringify([model, times]), COVARIANCES_KEPT, () => stateCovariances(model, times));
  const logBonds = (tau: number, on: Observation): number[] => {
    const times = timeline[on] ?? [];
    const start = (starts[on] ??= { covariances: covariancesAt(times), logs: times.map((t) => logDiscount(curve, t)) });
    return convexities(model, start.covariances, tau).map(
      (convexity, k) => logDiscount(curve, times[k] + tau) - start.logs[k] - convexity,
    );
  };
  const always = (value: number): number[] => paid.map(() => value);
  const paidAhead = (ahead = 0): number[] => paid.map((t, k) => paid[k + ahead] ?? t);
  return (key) => {
    switch (key.kind) {
      case 'discount':
        return paidAhead(key.ahead).map((t) => Math.exp(logDiscount(curve, t) - logDiscount(curve, settled)));
      case 'years':
        return paidAhead(key.ahead).map((t) => t - settled);
      case 'growth':
        return paidAhead(key.ahead).map((t) => Math.exp(-logDiscount(curve, t) / t));
      case 'logBond':
        return logBonds(key.tau, key.on);
      case 'loading':
        return always(loading(model.meanReversion[key.factor], key.tau));
      case 'basis':
        return timeline.observed.map((t) => periodBasis(market, key.index, t));
      case 'margin':
        return always(mortgageRates[key.quote].margin);
      case 'lendingRate':
        return always(rateToday(curve, mortgageRates[mortgageRates.length - 1]));
      case 'rollover':
        return rolloverGains(curve, mortgageRates, key.months, timeline.observed);
    }
  };
}
