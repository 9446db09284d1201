/** Small synthetic books and requests that the tests of risk share. */
import { sample } from '../../src/index.ts';
import { flatMarket } from '../support/fixtures.js';

export const loans = (kind, count) => [...sample({ kind, loans: count })];

export const QUICK = { threads: 1, paths: 16, spread: '50bp' };

/** One loan that pays 5% on 1,000,000 for ten years and never prepays, on a flat 3% curve. */
export const BULLET = {
  tape: [{ id: 'bullet', type: 'interest-only', balance: 1e6, rate: '5%', age: 0, term: 120 }],
  market: flatMarket(),
  model: 'none',
  spread: 0,
  static: true,
  threads: 1,
};

/** That loan's value by a plain sum, given the zero rate at each time. */
export function bulletValue(zeroAt, { month = 0, payments = 120 } = {}) {
  let value = 0;
  for (let k = 1; k <= payments; k++) {
    const t = (Date.UTC(2024, 5 + month + k, 10) - Date.UTC(2024, 5 + month, 10)) / 86_400_000 / 365;
    value += 1e6 * (0.05 / 12 + Number(k === payments)) * Math.exp(-zeroAt(t) * t);
  }
  return value;
}

/** A smooth, illustrative model with all three causes and a memory. */
export const SMOOTH_MODEL = {
  name: 'smooth',
  variables: {
    incentive: '100 * (rate - mortgageRate(10))',
    memory: '0.9 * previous(memory, 0) + logistic(incentive)',
  },
  smm: {
    move: 0.004,
    refinance: '0.05 * logistic(incentive - 1 - 0.1 * memory)',
    curtail: '0.002 * logistic(100 * (zeroRate(1) - swapRate(5)))',
  },
};

/** No loan pays exactly the quoted rate: that is a kink of the built-in models, where the two one-sided slopes differ. */
export const US = {
  ...QUICK,
  tape: loans('us', 4),
  market: flatMarket(0.04, { mortgageRates: { '30Y': 0.0601 } }),
  model: 'lacour-little',
};
