import type * as z from 'zod';
import { inputError } from '../base/errors.ts';
import { suggest } from '../base/words.ts';
import { formatDay } from '../calendar/day.ts';
import { formatTenor, yearsTenor } from '../calendar/tenor.ts';
import { mapping } from '../io/validate.ts';
import type { Market } from '../market/market.ts';
import { sum } from '../numerics/vectors.ts';
import { KEY_RATES } from '../risk/directions.ts';
import {
  combine,
  type Exposure,
  exposureOf,
  gammaOf,
  portfolioExposure,
  PROOFS,
  sizeHedge,
  type Trade,
} from '../risk/hedge.ts';
import { type Instrument, valueOfInstrument } from '../risk/instruments.ts';
import type { Holding } from '../risk/portfolio.ts';
import { slopesOf } from '../risk/slopes.ts';
import { defineJob, type Job, type Recorded } from './job.ts';
import { existingField, loadHedges, loadPositions, methodField, methodOf, positionFields } from './positions.ts';
import { list, numberBetween } from './request.ts';
import { type KeyRate, tenorsOf } from './risk.ts';

const schema = mapping({
  ...positionFields,
  with: list.optional(),
  tenors: list.optional(),
  lot: numberBetween(0.01, 1e15, 'an amount such as 100000').optional(),
  existing: existingField,
  method: methodField,
});

export type HedgeRequest = z.input<typeof schema>;

export interface HedgeTrade {
  readonly instrument: Instrument['instrument'];
  readonly expiry?: string;
  readonly tenor: string;
  /** Above zero, a swap pays fixed and a swaption is bought. */
  readonly notional: number;
  /** The fixed rate, or the strike. */
  readonly rate: number;
  readonly start: string;
  readonly maturity: string;
  /** What a swaption costs. */
  readonly premium: number;
}

export interface Position {
  readonly dv01: number;
  readonly keyRates: readonly KeyRate[];
  /** At ±25 bp, over the book's value. */
  readonly convexity: number;
  readonly volatility01: number;
  /** The most that any parallel shift of the proof loses. */
  readonly worstLoss: number;
}

export interface HedgeResult extends Recorded {
  readonly book: Holding;
  /** The trades still to do: swaps by tenor, then swaptions. */
  readonly hedges: readonly HedgeTrade[];
  /** Both include the existing hedges. */
  readonly before: Position;
  readonly after: Position;
  /** The change in value by full revaluation: of the book alone, with the existing hedges, and with the new ones too. */
  readonly proof: readonly {
    readonly name: string;
    readonly shift?: number;
    readonly unhedged: number;
    readonly before: number;
    readonly hedged: number;
  }[];
}

function tradeOf(market: Market, trade: Trade): HedgeTrade {
  const { instrument, expiry, tenor, notional, rate, days } = trade;
  const [start, maturity] = [days[0], days[days.length - 1]].map(formatDay);
  const premium = instrument === 'swap' ? 0 : valueOfInstrument(market, trade);
  return {
    instrument,
    ...(expiry && { expiry: formatTenor(expiry) }),
    tenor: formatTenor(tenor),
    notional,
    rate,
    start,
    maturity,
    premium,
  };
}

function positionOf(exposure: Exposure, value: number): Position {
  return {
    dv01: sum(exposure.keyRates),
    keyRates: exposure.keyRates.map((dv01, i) => ({ tenor: formatTenor(yearsTenor(KEY_RATES[i])), dv01 })),
    convexity: gammaOf(exposure) / value,
    volatility01: exposure.vega,
    worstLoss: Math.max(0, ...exposure.changes.filter((_, i) => PROOFS[i].size).map((change) => -change)),
  };
}

export const hedgeJob: Job<HedgeRequest, HedgeResult> = defineJob(schema, async (request, context) => {
  const { with: kinds = ['swaps'], lot } = request;
  const unknown = kinds.find((kind) => kind !== 'swaps' && kind !== 'swaptions');
  if (unknown !== undefined)
    throw inputError('--with', `found ${unknown}; ${suggest(unknown, ['swaps', 'swaptions'])}`);
  if (!kinds.includes('swaps'))
    throw inputError('--with', "swaps hedge the swaptions' own delta; pass --with swaps,swaptions");
  const withSwaptions = kinds.includes('swaptions');
  if (withSwaptions && request.static)
    throw inputError('--with', 'along the forward curve the book has no option to hedge; leave --static out');
  const tenors = tenorsOf(request.tenors);

  const positions = await loadPositions(request, context, PROOFS.length);
  const { portfolio, settings } = positions;
  const { instruments, market } = await loadHedges(request, positions, context);
  if (portfolio.model.cautions.hedging) context.intake.warn(portfolio.model.cautions.hedging);
  const method = methodOf(portfolio, request.method, context);
  const alone = await portfolioExposure(portfolio, await slopesOf(portfolio, method));
  const before = combine(alone, [exposureOf(market, instruments)], [1]);
  const [book] = portfolio.base;
  const { trades, after } = sizeHedge(market, before, {
    tenors,
    withSwaptions,
    lot,
    balance: Math.abs(book.balance) || 1e6,
  });
  return {
    book,
    hedges: trades.map((trade) => tradeOf(market, trade)),
    before: positionOf(before, book.value),
    after: positionOf(after, book.value),
    proof: PROOFS.map(({ name, size }, i) => ({
      name,
      shift: size,
      unhedged: alone.changes[i],
      before: before.changes[i],
      hedged: after.changes[i],
    })),
    settings: { ...settings, with: kinds.join(), lot, method },
  };
});
