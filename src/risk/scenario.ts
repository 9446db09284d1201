import type { Shift } from '../market/curve.ts';
import { type Market, withMortgageSpread, withShift, withVolatility } from '../market/market.ts';
import { type Cause, type Model, usesRates } from '../prepayment/model.ts';
import type { Change, Portfolio } from './portfolio.ts';

/** Shocks that happen together, at once. Whatever is absent stays as it is today. */
export interface Scenario {
  readonly name: string;
  readonly curve?: Shift;
  readonly volatility?: number;
  readonly spread?: number;
  readonly mortgageSpread?: number;
  /** Multiplies each cause's monthly probability. */
  readonly speeds?: Readonly<Partial<Record<Cause, number>>>;
  readonly penaltyMultiple?: number;
  /** Multiplies the CPR, but only of a model that ignores rates: any other responds by itself. */
  readonly standardPrepayment?: number;
  /** The model with the scenario's overrides. */
  readonly model?: Model;
  /** Whether to report the change in a year's income. */
  readonly income?: boolean;
}

export function shockedMarket(market: Market, { curve, volatility, mortgageSpread }: Scenario): Market {
  const shifted = curve ? withShift(market, curve) : market;
  const stirred = volatility ? withVolatility(shifted, volatility) : shifted;
  return mortgageSpread ? withMortgageSpread(stirred, mortgageSpread) : stirred;
}

export function changeOf(portfolio: Portfolio, scenario: Scenario): Change {
  const { spread, speeds, penaltyMultiple, standardPrepayment, model = portfolio.model } = scenario;
  const cprMultiple = usesRates(model) || model.parRule ? undefined : standardPrepayment;
  return { market: shockedMarket(portfolio.market, scenario), spread, speeds, penaltyMultiple, cprMultiple, model };
}
