/** Swaps and European swaptions, new or seasoned, valued in closed form. */
import { InputError } from '../base/errors.ts';
import { type Day, yearsBetween } from '../calendar/day.ts';
import { discount, presentValue } from '../market/curve.ts';
import type { Market } from '../market/market.ts';
import { parRate, receiverFlows, type SwapSchedule, swapSchedule } from '../market/swap.ts';
import { sum } from '../numerics/vectors.ts';
import { payerPrice, receiverPrice, swaptionOn } from '../rates/swaption.ts';

export const INSTRUMENTS = ['swap', 'receiver-swaption', 'payer-swaption'] as const;

export interface Instrument {
  readonly instrument: (typeof INSTRUMENTS)[number];
  /** Above zero, a swap pays fixed and a swaption is bought. */
  readonly notional: number;
  readonly rate: number;
  /** The swap's start, which is a swaption's expiry, and then each of its payments. */
  readonly days: readonly Day[];
  /** For a swap that has started: the mean overnight rate of its running period so far. */
  readonly fixing?: number;
}

/** From the start of the running period on. */
function scheduleOf(asOf: Day, days: readonly Day[]): SwapSchedule {
  return swapSchedule(
    asOf,
    days.slice(
      Math.max(
        days.findLastIndex((day) => day <= asOf),
        0,
      ),
    ),
  );
}

export function valueOfInstrument(
  { asOf, curve, rates }: Market,
  { instrument, notional, rate, days, fixing = 0 }: Instrument,
): number {
  const swap = scheduleOf(asOf, days);
  if (instrument === 'swap') {
    const { times, amounts } = receiverFlows(swap, rate);
    const floating = swap.start >= 0 ? discount(curve, swap.start) : 1 - (fixing * swap.start * 365) / 360;
    return notional * (floating - presentValue(curve, { times: times.slice(1), amounts: amounts.slice(1) }));
  }
  if (!rates)
    throw new InputError('a swaption needs a rate model, and the market has none; add rates to the market file');
  return (
    notional * (instrument === 'receiver-swaption' ? receiverPrice : payerPrice)(rates, swaptionOn(curve, swap, rate))
  );
}

export function valueOfAll(market: Market, instruments: readonly Instrument[]): number {
  return sum(instruments.map((each) => valueOfInstrument(market, each)));
}

/** Net interest over the next year along the forward curve. A swaption counts as its swap if it is in the money. */
export function incomeOfAll({ asOf, curve }: Market, instruments: readonly Instrument[]): number {
  const incomes = instruments.map(({ instrument, notional, rate, days }) => {
    const [from, to] = [days[0], days[days.length - 1]].map((day) => Math.min(Math.max(yearsBetween(asOf, day), 0), 1));
    const paying = discount(curve, from) / discount(curve, to) - 1 - (rate * (to - from) * 365) / 360;
    if (instrument === 'swap') return notional * paying;
    const side = instrument === 'payer-swaption' ? 1 : -1;
    return side * (parRate(curve, scheduleOf(asOf, days)) - rate) > 0 ? side * notional * paying : 0;
  });
  return sum(incomes);
}
