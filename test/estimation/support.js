/** Synthetic histories, drawn here and not by the product, so that a test of a fit does not lean on what it tests. */
import seedrandom from 'seedrandom';
import { expect } from 'vitest';
import { file } from '../support/cli.js';

export const logistic = (x) => 1 / (1 + Math.exp(-x));

/** YYYY-MM, n months after January 2010. */
export const monthAt = (n) => new Date(Date.UTC(2010, n)).toISOString().slice(0, 7);

export const csv = (rows, name = 'history.csv') =>
  file(name, `${[Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => cells.join()).join('\n')}\n`);

/** Loans with an x from -1 to 1 that changes every month, and a fixed dummy d. `chances` gives a row's probabilities. */
export function drawn({ loans, months, seed = 'history' }, chances) {
  const random = seedrandom(seed);
  const rows = [];
  for (let id = 1; id <= loans; id++) {
    const [d, balance] = [Number(random() < 0.4), 1000 * Math.ceil(300 * random())];
    for (let age = 1, event = ''; age <= months && !event; age++) {
      const row = { id, date: monthAt(age - 1), age, balance, d, x: Math.round(2000 * random() - 1000) / 1000 };
      const { move = 0, refinance = 0 } = chances(row);
      const draw = random();
      event = draw < move ? 'move' : draw < move + refinance ? 'refinance' : '';
      rows.push({ ...row, event });
    }
  }
  return rows;
}

/** The 400 loans that the figures from statsmodels were computed on. */
export const SMALL = drawn({ loans: 400, months: 12 }, ({ x, d }) => ({
  move: 0.03 + 0.02 * d,
  refinance: logistic(-3 + x - 0.5 * d),
}));

/** For each group, `size` loans of one row each, the first `events` of which prepay. */
export const grouped = (...groups) =>
  groups
    .flatMap(({ size, events, ...columns }) =>
      Array.from({ length: size }, (_, i) => ({ date: '2010-01', ...columns, event: i < events ? 'prepaid' : '' })),
    )
    .map((row, i) => ({ id: i + 1, ...row }));

export const zeros = (...terms) => Object.fromEntries(terms.map((term) => [term, 0]));

export const logit = (...terms) => ({
  name: terms.join('+') || 'constant',
  scores: { s: zeros('intercept', ...terms) },
  smm: { refinance: 'logistic(s)' },
});

/** Each estimate lies within four standard errors of the truth, which a right fit misses once in 16,000. */
export function expectRecovered(estimates, truth) {
  for (const [term, value] of Object.entries(truth)) {
    const { estimate, standardError } = estimates[term];
    expect(Math.abs(estimate - value) / standardError, term).toBeLessThan(4);
  }
}
