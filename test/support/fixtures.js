/** Synthetic markets and loans that are simple enough to check by hand. */
import { expect } from 'vitest';

// Loaded on first use: it takes a second, and many tests need only the helpers.
const library = () => import('../../src/index.ts');

/** A flat, continuously compounded curve. Every mortgage rate stays at its quote along it. */
export function flatMarket(zero = 0.03, changes = {}) {
  return {
    asOf: '2024-06-10',
    currency: 'EUR',
    curve: { kind: 'zero', quotes: { '30Y': zero } },
    rates: hullWhite(),
    mortgageRates: { '5Y': 0.039, '10Y': 0.042, '30Y': 0.047 },
    ...changes,
  };
}

export const hullWhite = (volatility = 0.009, meanReversion = 0.03) => ({
  model: 'hull-white',
  meanReversion,
  volatility,
});

/** Loans, each a thirty-year annuity of 100,000 at 5% unless it says otherwise. */
export const tapeOf = (...loans) =>
  loans.map((loan, i) => ({ id: `L${i + 1}`, balance: 100_000, rate: '5%', age: 0, term: 360, ...loan }));

/** The date of payment k in `flatMarket`, and its ACT/365F time. */
export const dateOf = (k) => new Date(Date.UTC(2024, 5 + k, 10)).toISOString().slice(0, 10);
export const timeOf = (k) => (Date.UTC(2024, 5 + k, 10) - Date.UTC(2024, 5, 10)) / 86_400_000 / 365;

const usual = () => ({ tape: tapeOf({}), market: flatMarket(), model: 'none', threads: 1 });

export const valued = async (request, options) =>
  (await library()).value({ ...usual(), greeks: false, ...request }, options);
export const flowsOf = async (request) =>
  (await (await library()).cashflows({ ...usual(), static: true, ...request })).months;

/** A model's variables in each month of a one-loan tape. */
export const variablesOf = async (request) =>
  (await flowsOf({ variables: true, ...request })).map(({ variables }) => variables);

export const total = (items, of = (item) => item) => items.reduce((sum, item, i) => sum + of(item, i), 0);

/** Within an absolute tolerance. NaN fails. */
export function expectNear(actual, expected, tolerance) {
  if (!(Math.abs(actual - expected) <= tolerance)) expect.fail(`${actual} is not within ${tolerance} of ${expected}`);
}

/** B₀ … B_term by plain recursion, with the instalment from a plain sum: no closed form, so exact at any rate. */
export function scheduleOf({ type = 'annuity', balance, rate, term }) {
  const discounts = Array.from({ length: term }, (_, j) => (1 + rate / 12) ** -(j + 1));
  const instalment = balance / total(discounts);
  const balances = [0];
  for (let left = 1; left <= term; left++) {
    balances.unshift(type === 'linear' ? (balance * left) / term : (balances[0] + instalment) / (1 + rate / 12));
  }
  return type === 'interest-only' ? balances.fill(balance) : balances;
}
