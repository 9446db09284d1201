// The reference is the same book valued loan by loan, as it is when each loan's figures are asked for. It is synthetic.
import { expect, test } from 'vitest';
import { withFewPaths, withPlan } from '../../src/engine/position.ts';
import { mul } from '../../src/formula/graph.ts';
import { value } from '../../src/index.ts';
import { valuePosition } from '../../src/valuation/ledger.ts';
import { sumByRow, summingTask, sumOverPosition } from '../../src/valuation/sums.ts';
import { incomeTask } from '../../src/valuation/income.ts';
import { flatMarket, hullWhite, total } from '../support/fixtures.js';
import { positionFor } from '../support/positions.js';

const tape = Array.from({ length: 24 }, (_, i) => ({
  id: `L${i}`,
  type: i % 2 ? 'annuity' : 'linear',
  balance: 1e5 + 7000 * i,
  rate: 0.03 + 0.001 * i,
  age: 5,
  term: 6 + 2 * i,
  fee: 0.002,
  severity: '30%',
  recoveryLag: [0, 3, 15][i % 3],
  status: i === 10 ? 'default' : 'current',
  penalty: i % 3 ? 'none' : '2%',
}));
const model = {
  name: 'own',
  smm: { move: 0.004, default: 0.003, refinance: '0.05 * logistic(100 * (rate - swapRate(2)))' },
};
const request = { tape, market: flatMarket(0.03, { rates: hullWhite() }), model, paths: 32, pathsPerLoan: 4 };

const toTwelveDigits = (part) =>
  typeof part === 'number'
    ? expect.closeTo(part, 11 - Math.ceil(Math.log10(Math.abs(part) || 1)))
    : ArrayBuffer.isView(part)
      ? [...part].map(toTwelveDigits)
      : Object.fromEntries(Object.entries(part).flatMap(([key, each]) => (each ? [[key, toTwelveDigits(each)]] : [])));
const plain = (totals) =>
  JSON.parse(JSON.stringify(totals, (_, part) => (ArrayBuffer.isView(part) ? [...part] : part)));

test.each([
  ['one spread', 0.005, {}],
  ['a spread for each loan', Float64Array.from(tape, (_, i) => 0.0005 * i - 0.002), {}],
  [
    'the same along the forward curve, compounded yearly',
    Float64Array.from(tape, (_, i) => 0.001 * i),
    { sampling: 'static', compounding: 'annual' },
  ],
])('at %s, loans that are added up in the kernel come to the same totals', async (_, spreads, changes) => {
  const position = withPlan(await positionFor(request), { withServicing: true, ...changes });
  const totalsWith = async (perRow) =>
    (await valuePosition(position, spreads, { perRow, withCash: true })).whole[0].totals;
  const expected = await totalsWith(true);
  expect(Math.min(expected.penaltyValue, expected.servicingValue)).toBeGreaterThan(100);
  expect(total([...expected.defaults.lost])).toBeGreaterThan(0.3 * tape[10].balance);
  expect(plain(await totalsWith(false))).toMatchObject(toTwelveDigits(expected));
});

test("so do a year's amounts", async () => {
  const position = await positionFor(request);
  const byRow = await sumByRow(position, 0, incomeTask);
  expect(await sumOverPosition(position, 0, incomeTask)).toEqual(
    byRow.map((amounts) => toTwelveDigits(total(amounts))),
  );
});

// A linear loan of five years redeems a fifth in each.
test('a total for the first year stops after twelve payments', async () => {
  const loans = tape.map(({ id, balance, rate }) => ({ id, balance, rate, type: 'linear', age: 0, term: 60 }));
  const position = await positionFor({ ...request, tape: loans, model: 'none' });
  const task = summingTask({ name: 'scheduled', of: ({ flows }) => [flows.scheduled] }, { firstYear: true });
  const fifth = total(loans.map(({ balance }) => balance)) / 5;
  expect(await sumOverPosition(withFewPaths(position, 4), 0, task)).toEqual([toTwelveDigits(fifth)]);
});

// They are squared, as their mean over the paths is the curve's whichever month's paths are read.
test('discount factors three payments ahead are those of the fourth payment on', async () => {
  const position = await positionFor({ ...request, tape: tape.slice(-1), pathsPerLoan: undefined });
  const of = (_, { discount, discountAhead }) => [discount, discountAhead(3)].map((factor) => mul(factor, factor));
  const over = (payments) => sumByRow(position, 0, summingTask({ name: 'squared discounts', of }), () => payments);
  const [[[toThird]], [[toTwelfth]], [, [ahead]]] = [await over(3), await over(12), await over(9)];
  expect(ahead).toEqual(toTwelveDigits(toTwelfth - toThird));
});

test('a loan on few paths has the same value after a run on all of them, which leaves its kernel wider', async () => {
  const given = { ...request, tape: tape.slice(-1), spread: 0, threads: 1 };
  const onAll = await positionFor({ ...given, pathsPerLoan: undefined });
  const totalsOf = async (position) => plain((await valuePosition(position, 0, { perRow: true })).whole[0].totals);
  const onFew = withFewPaths(onAll, 2);
  const expected = await totalsOf(onFew);
  expect(await totalsOf(onAll)).not.toEqual(expected);
  expect(await totalsOf(onFew)).toEqual(expected);
});

test('a loan whose flows are no numbers is named', async () => {
  const given = { ...request, model: { name: 'own', smm: { move: '0.01 * sqrt(score - 1)' } }, spread: 0, threads: 1 };
  const withScore = (score) =>
    value({ ...given, tape: tape.map((loan, i) => ({ ...loan, score: i === 7 ? score : 2 })) });
  await expect(withScore(0)).rejects.toThrow(/move is not a number for loan L7 in month 1/);
});
