/** Fits what a specification leaves open to at-the-money normal volatilities, by least squares in those volatilities. */
import { InputError } from '../base/errors.ts';
import { countOf } from '../base/words.ts';
import type { Market, RateModel, SwaptionQuote } from '../market/market.ts';
import { leastSquares } from '../numerics/least-squares.ts';
import { mean } from '../numerics/vectors.ts';
import { type FixedSpec, type Guess, modelOfSpec, type RateSpec, type Unknowns, unknownsOf } from './specification.ts';
import { impliedVolatility } from './swaption.ts';

export interface Calibration {
  readonly spec: FixedSpec;
  readonly model: RateModel;
  /** What was fitted, and to which values. Both are empty if the specification left nothing open. */
  readonly unknowns: Unknowns;
  readonly values: readonly number[];
  readonly converged: boolean;
}

/** Two factors have local minima, so the search sets out from each of these and goes on from the best. */
const TWO_FACTOR_STARTS = [
  { meanReversion: [0.5, 0.03], correlation: -0.6 },
  { meanReversion: [0.15, 0.01], correlation: -0.3 },
  { meanReversion: [1.5, 0.05], correlation: 0 },
];
const SCOUTING_STEPS = 12;

/** Where the factors are specified differently, either may be the fast one. */
function startsOf({ meanReversion, volatility }: RateSpec): Omit<Guess, 'volatility'>[] {
  if (meanReversion.length === 1) return [{ meanReversion: [0.03], correlation: 0 }];
  const areAlike = meanReversion[0] === meanReversion[1] && volatility[0] === volatility[1];
  if (areAlike || !meanReversion.includes('calibrate')) return TWO_FACTOR_STARTS;
  return TWO_FACTOR_STARTS.flatMap((start) => [start, { ...start, meanReversion: start.meanReversion.toReversed() }]);
}

/** A function that gives each quote's volatility in a model. */
export function modelVolatilities(market: Market, quotes: readonly SwaptionQuote[]): (model: RateModel) => number[] {
  const pricers = quotes.map((quote) => impliedVolatility(market, quote));
  return (model) => pricers.map((price) => price(model));
}

export function calibrate(market: Market, spec: RateSpec, quotes: readonly SwaptionQuote[]): Calibration {
  const volatility = mean(quotes.map((quote) => quote.volatility));
  const expiries = quotes.map(({ expiry }) => expiry);
  const candidates = startsOf(spec)
    .map((start): Guess => ({ ...start, volatility }))
    .map((guess) => unknownsOf(spec, expiries, guess));
  const [unknowns] = candidates;
  const calibrated = (values: readonly number[], converged: boolean): Calibration => {
    const fixed = unknowns.fill(values);
    return { spec: fixed, model: modelOfSpec(market.asOf, fixed), unknowns, values, converged };
  };

  const open = unknowns.parameters.length;
  if (quotes.length === 0 && (open > 0 || spec.volatility.includes('piecewise'))) {
    throw new InputError(
      'there are no swaptions to calibrate to; add swaptions: { 5Y: { 10Y: 81bp } }, or give numbers',
    );
  }
  if (open === 0) return calibrated([], true);
  if (open > quotes.length) {
    throw new InputError(
      `${countOf(quotes.length, 'swaption')} cannot settle ${open} parameters; add quotes, or give a number for meanReversion`,
    );
  }

  const volatilitiesIn = modelVolatilities(market, quotes);
  const residuals = (values: readonly number[]): number[] =>
    volatilitiesIn(modelOfSpec(market.asOf, unknowns.fill(values))).map((fitted, i) => fitted - quotes[i].volatility);
  const scouted = candidates.map(({ parameters }) => leastSquares(residuals, parameters, SCOUTING_STEPS));
  const [best] = scouted.sort((a, b) => a.sumOfSquares - b.sumOfSquares);
  const onward = unknowns.parameters.map((parameter, i) => ({ ...parameter, start: best.values[i] }));
  const { values, converged } = best.converged ? best : leastSquares(residuals, onward);
  return calibrated(values, converged);
}
