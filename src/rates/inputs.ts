/** The inputs through which the market and the paths enter a graph. An input's name says what it holds. */
import { type Input, input, MONTH, PATH } from '../formula/graph.ts';
import { discount, logDiscount } from '../market/curve.ts';
import type { Market, RateModel } from '../market/market.ts';
import { convexity, loading, type Matrix, stateCovariances } from './gaussian.ts';
import type { Paths, Timeline } from './paths.ts';

export const rateInputs = {
  factor: (i: number): Input => input(`paths:factor:${i}`, MONTH | PATH),
  deflator: input('paths:deflator', MONTH | PATH),
  /** P(0, t) at the payment. */
  discount: input('market:discount', MONTH),
  /** The yearly compounded zero rate to the payment, plus 1. */
  growth: input('market:growth', MONTH),
  /** log P(t, t + τ) at the observation, where all factors are zero. */
  logBond: (tau: number): Input => input(`market:logBond:${tau}`, MONTH),
  loading: (i: number, tau: number): Input => input(`market:loading:${tau}:${i}`, MONTH),
  /** Of the i-th quoted mortgage rate. */
  margin: (i: number): Input => input(`market:margin:${i}`, MONTH),
};

export const isMarketInput = ({ name }: Input): boolean => name.startsWith('market:');
export const isPathInput = ({ name }: Input): boolean => name.startsWith('paths:');

export function pathValues({ name }: Input, paths: Paths): Float64Array {
  const [, kind, i] = name.split(':');
  return kind === 'factor' ? paths.factors[Number(i)] : paths.deflators;
}

/** A function that gives a market input's value at every step. */
export function marketValues(market: Market, model: RateModel, { observed, paid }: Timeline): (of: Input) => number[] {
  const { curve } = market;
  let covariances: Matrix[] | undefined;
  return ({ name }) => {
    const [, kind, first, second] = name.split(':');
    const tau = Number(first);
    switch (kind) {
      case 'discount':
        return paid.map((t) => discount(curve, t));
      case 'growth':
        return paid.map((t) => Math.exp(-logDiscount(curve, t) / t));
      case 'loading':
        return observed.map(() => loading(model.meanReversion[Number(second)], tau));
      case 'margin':
        return observed.map(() => market.mortgageRates[Number(first)].margin);
      default:
        return (covariances ??= stateCovariances(model, observed)).map(
          (covariance, k) =>
            logDiscount(curve, observed[k] + tau) - logDiscount(curve, observed[k]) - convexity(model, covariance, tau),
        );
    }
  };
}
