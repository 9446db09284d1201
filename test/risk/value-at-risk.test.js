import { expect, test } from 'vitest';
import { bundled } from '../../src/base/package.ts';
import { valueAtRisk } from '../../src/index.ts';
import { file } from '../support/cli.js';
import { expectNear, total } from '../support/fixtures.js';
import { BULLET, bulletValue, US } from './support.js';

/** A flat synthetic curve for each of these rates in percent, on successive days from `first` of June 2024. */
const historyOf = (rates, first = 11 - rates.length, header = 'Date,1Y,10Y') => {
  const rows = rates.map(
    (rate, i) => `${new Date(Date.UTC(2024, 5, first + i)).toISOString().slice(0, 10)},${rate},${rate}`,
  );
  return file('history.csv', [header, ...rows].join('\n'));
};
const lossOn = (shift) => bulletValue(() => 0.03) - bulletValue(() => 0.03 + shift);
const RATES = [3, 3.1, 3.05, 3.35, 3.3, 3.5, 3.2, 3.25, 3.2, 3.1, 3.15];

// By a plain sum, so only rounding differs. The largest daily rises are 30 and 20 bp, and over two days 25 bp twice.
test('value at risk is the least loss of the tail, and the shortfall its mean', async () => {
  const request = { ...BULLET, history: historyOf(RATES), window: 10, confidence: '80%' };
  const found = await valueAtRisk(request);
  expectNear(found.valueAtRisk, lossOn(0.002), 1e-6);
  expectNear(found.expectedShortfall, (lossOn(0.003) + lossOn(0.002)) / 2, 1e-6);
  expect(found.worst[0]).toMatchObject({ from: '2024-06-02', date: '2024-06-03' });
  expect(total(found.distribution, ({ count }) => count)).toBe(10);
  expectNear((await valueAtRisk({ ...request, horizon: 2 })).valueAtRisk, lossOn(0.0025), 1e-6);
});

test('the window ends on the market’s date, whatever follows it', async () => {
  const found = await valueAtRisk({ ...BULLET, history: historyOf([...RATES, 4.2], 0), window: 4 });
  expectNear(found.valueAtRisk, lossOn(0.0005), 1e-6);
});

// A flat par yield y with half-yearly coupons is the zero rate 2·ln(1 + y/2). Periods of 181 to 184 days bend that by
// under 0.3%, and reading the quotes as zero rates would be 4% off.
test('the Treasury’s headers mean par yields', async () => {
  const { worst } = await valueAtRisk({ ...BULLET, history: historyOf([8, 9, 9], 8, 'Date,1 Yr,10 Yr') });
  expectNear(worst[0].shift10Y, 2 * Math.log(1.045 / 1.04), 3e-5);
});

test('a quote that leaps is called out', async () => {
  const { warnings } = await valueAtRisk({ ...BULLET, history: historyOf([3.1, 0, 3.2, 3.1]) });
  expect(warnings.join()).toMatch(/moves by 310bp from 2024-06-07 to 2024-06-08/);
});

test.each([
  ['alone', undefined],
  ['hedged', [{ notional: 6e5, rate: '4%', tenor: '10Y' }]],
])('revaluing the tail gives what revaluing every move gives: %s', async (_, existing) => {
  const history = bundled('examples', 'curve-history.csv');
  const request = { ...US, history, existing, horizon: 10, window: 40, confidence: 95 };
  const [tail, full] = [await valueAtRisk(request), await valueAtRisk({ ...request, full: true })];
  expect(full.revalued).toBe(40);
  expect(tail.revalued).toBeLessThan(30);
  expect([tail.valueAtRisk, tail.expectedShortfall]).toEqual([full.valueAtRisk, full.expectedShortfall]);
});

// Parallel moves of ±10 bp have one component, whose 95% point is 1.645 × 10 bp. Of 4,000 draws that quantile has a
// standard error of 2%, and three are allowed.
test('Monte Carlo gives the normal quantile of the history’s components', async () => {
  const history = historyOf([3, 3.1, 3, 3.1, 3]);
  const found = await valueAtRisk({ ...BULLET, history, method: 'monte-carlo', draws: 4000, confidence: 0.95 });
  expectNear(found.explained[0], 1, 1e-12);
  expectNear(found.valueAtRisk / lossOn(0.001645), 1, 0.06);
});
