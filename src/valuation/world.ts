import { recentCache } from '../base/cache.ts';
import { InputError } from '../base/errors.ts';
import { type Market, NO_VOLATILITY, type RateModel } from '../market/market.ts';
import type { RateStructure } from '../rates/observed.ts';
import { type Paths, simulate, type Timeline } from '../rates/paths.ts';
import type { Sampling } from '../rates/sampling.ts';

/** A market, and how its future is sampled. */
export interface World {
  readonly market: Market;
  readonly sampling: Sampling;
}

export function rateModelOf({ market, sampling }: World): RateModel {
  if (sampling === 'static') return NO_VOLATILITY;
  if (market.rates) return market.rates;
  throw new InputError(
    'the market has no rate model to simulate; add rates: { model: hull-white, meanReversion: 0.03, volatility: 90bp }, or use --static',
  );
}

export function rateStructureOf(world: World): RateStructure {
  return {
    factors: rateModelOf(world).meanReversion.length,
    mortgageRates: world.market.mortgageRates.map(({ years, quote, tracks }) => ({ years, quote, tracks })),
  };
}

const simulated = recentCache<Paths>(1);

/** Some rows of a longer timeline, whose paths they share. */
export interface PartOfTimeline extends Timeline {
  readonly whole?: { readonly timeline: Timeline; readonly firstRow: number };
}

/** Remembers the last simulation, which every shift of the curve reuses. */
export function pathsOf(world: World, { whole, ...own }: PartOfTimeline): Paths {
  const model = rateModelOf(world);
  if (world.sampling === 'static') return simulate(model, own, 'static');
  const { timeline, firstRow } = whole ?? { timeline: own, firstRow: 0 };
  const key = JSON.stringify([model, timeline, world.sampling]);
  const { count, factors, deflators } = simulated(key, () => simulate(model, timeline, world.sampling));
  const part = (rows: Float64Array): Float64Array =>
    rows.subarray(firstRow * count, (firstRow + own.paid.length) * count);
  return { count, factors: factors.map(part), deflators: part(deflators) };
}
