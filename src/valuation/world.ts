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

/** Remembers the last simulation, which every shift of the curve reuses. */
export function pathsOf(world: World, timeline: Timeline): Paths {
  const model = rateModelOf(world);
  const run = (): Paths => simulate(model, timeline, world.sampling);
  return world.sampling === 'static' ? run() : simulated(JSON.stringify([model, timeline, world.sampling]), run);
}
