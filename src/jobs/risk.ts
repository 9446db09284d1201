import type * as z from 'zod';
import { at, InputError } from '../base/errors.ts';
import { BASIS_POINT } from '../base/units.ts';
import { formatTenor, type Tenor, tenorYears, yearsTenor } from '../calendar/tenor.ts';
import { tenorOf } from '../io/market/quote-table.ts';
import { mapping } from '../io/validate.ts';
import { withMortgageSpread } from '../market/market.ts';
import { sum } from '../numerics/vectors.ts';
import { type Cause, CAUSES } from '../prepayment/model.ts';
import { KEY_RATES, keyRateDirections, quoteDirections, volatilityDirection } from '../risk/directions.ts';
import type { Holding } from '../risk/portfolio.ts';
import { type Direction, inBasisPoints, slopesOf } from '../risk/slopes.ts';
import { vegasOf } from '../risk/vegas.ts';
import { defineJob, type Job, type Recorded } from './job.ts';
import { byField, loadPositions, methodField, methodOf, positionFields } from './positions.ts';
import { list } from './request.ts';

const schema = mapping({ ...positionFields, by: byField, tenors: list.optional(), method: methodField });

export type RiskRequest = z.input<typeof schema>;

/** The value lost for each basis point of rise. */
export interface KeyRate {
  readonly tenor: string;
  readonly dv01: number;
}

export interface Sensitivities {
  /** `dv01` is the sum of the key rates, and `duration` that over the value. */
  readonly book: Holding & { readonly dv01: number; readonly duration: number };
  readonly keyRates: readonly KeyRate[];
  /** The same ladder against the quotes that the curve was built from. */
  readonly parRates: readonly KeyRate[];
  /** The value gained for each basis point on every volatility of the model. */
  readonly volatility01: number;
  /** The value lost for each basis point on the OAS, and on every mortgage rate. */
  readonly spread01: number;
  readonly mortgageSpread01: number;
  /** The value gained, to first order, if prepayment is 10% faster. */
  readonly prepayment10: Readonly<Record<Cause | 'total', number>>;
}

export interface RiskResult extends Sensitivities, Recorded {
  /** The value gained for each basis point on one swaption quote, after recalibration. */
  readonly vegas: readonly { readonly expiry: string; readonly tenor: string; readonly vega: number }[];
  readonly groups?: readonly (Sensitivities & { readonly group: string })[];
}

/** In ascending order; by default the key rates. */
export function tenorsOf(labels?: readonly string[]): Tenor[] {
  return at('--tenors', () => {
    const tenors = labels?.map(tenorOf).sort((a, b) => tenorYears(a) - tenorYears(b)) ?? KEY_RATES.map(yearsTenor);
    if (tenors.length > 0 && new Set(tenors.map(tenorYears)).size === tenors.length) return tenors;
    throw new InputError('expected each tenor once, as in 2Y,5Y,10Y');
  });
}

export const riskJob: Job<RiskRequest, RiskResult> = defineJob(schema, async (request, context) => {
  const tenors = tenorsOf(request.tenors);
  const { portfolio, loaded, settings } = await loadPositions(request, context, 0);
  const { market, model, sampling } = portfolio;
  if (model.cautions.hedging) context.intake.warn(model.cautions.hedging);
  const method = methodOf(portfolio, request.method, context);
  const slopes = await slopesOf(portfolio, method);

  const causes = CAUSES.filter((cause) => model.smm[cause]);
  // A hundred basis points along one of these are 10% of the speed.
  const faster = causes.map((cause): Direction => (size) => ({ speeds: { [cause]: 1 + size / 1000 } }));
  const groups = [
    keyRateDirections(market, tenors.map(tenorYears)),
    quoteDirections(market),
    sampling === 'static' ? [] : [volatilityDirection(market)],
    [inBasisPoints((spread) => ({ spread })), inBasisPoints((size) => ({ market: withMortgageSpread(market, size) }))],
    faster,
  ];
  const found = await slopes(groups.flat());
  const [keyRates, parRates, [volatility], [spread, mortgageSpread], speeds] = groups.map(({ length }) =>
    found.splice(0, length),
  );

  const [whole, ...parts] = portfolio.base.map((holding, group): Sensitivities => {
    const ladder = (rises: typeof keyRates, labels: readonly Tenor[]): KeyRate[] =>
      rises.map((rise, i) => ({ tenor: formatTenor(labels[i]), dv01: 0 - rise[group] }));
    const dv01 = 0 - sum(keyRates.map((rise) => rise[group]));
    const [move, refinance, curtail] = CAUSES.map((cause) => 100 * (speeds[causes.indexOf(cause)]?.[group] ?? 0));
    return {
      book: { ...holding, dv01, duration: dv01 / BASIS_POINT / holding.value },
      keyRates: ladder(keyRates, tenors),
      parRates: ladder(parRates, market.curveQuotes?.quotes.map(({ tenor }) => tenor) ?? []),
      volatility01: volatility?.[group] ?? 0,
      spread01: 0 - spread[group],
      mortgageSpread01: 0 - mortgageSpread[group],
      prepayment10: { total: move + refinance + curtail, move, refinance, curtail },
    };
  });

  const { calibration, swaptions } = loaded;
  const isFitted = calibration !== undefined && calibration.values.length > 0;
  if (calibration && !isFitted && swaptions.length > 0) {
    context.intake.warn(
      'The rate model is given, not calibrated, so no swaption quote moves it; write volatility: calibrate for vegas.',
    );
  }
  const vegas = isFitted ? await vegasOf(market, swaptions, calibration, slopes) : [];
  return {
    ...whole,
    vegas: vegas.map((vega, i) => ({
      expiry: formatTenor(swaptions[i].expiry),
      tenor: formatTenor(swaptions[i].tenor),
      vega,
    })),
    ...(parts.length > 0 && { groups: parts.map((part, i) => ({ group: portfolio.groupNames[i], ...part })) }),
    settings: { ...settings, method },
  };
});
