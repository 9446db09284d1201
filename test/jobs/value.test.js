import { expect, test } from 'vitest';
import { sample } from '../../src/index.ts';
import { expectNear, flatMarket, tapeOf, total, valued } from '../support/fixtures.js';

// Both sides are the same sums in another order, so they agree to rounding.
test('subtotals by a column, and single loans, are those of the loans valued apart', async () => {
  const tape = tapeOf({ desk: 'a' }, { desk: 'b', rate: '3%' }, { desk: 'a', term: 100 });
  const request = { model: 'lacour-little', paths: 32, spread: '50bp', greeks: true };
  const { book, groups, loans } = await valued({ ...request, tape, by: 'desk', perLoan: true });
  expect(groups.map(({ group, loans }) => [group, loans])).toEqual([
    ['a', 2],
    ['b', 1],
  ]);
  expectNear(
    total(groups, ({ value }) => value),
    book.value,
    1e-7,
  );
  const alone = (await valued({ ...request, tape: [tape[1]] })).book;
  for (const key of ['price', 'priceError', 'zSpread', 'duration', 'averageLife']) {
    expectNear(groups[1][key], alone[key], 1e-10);
    expectNear(loans[1][key], alone[key], 1e-10);
  }
});

test("each row's own price or spread is used", async () => {
  const { loans } = await valued({
    tape: tapeOf({ price: 97, spread: '' }, { price: '', spread: '80bp' }),
    static: true,
    perLoan: true,
  });
  expectNear(loans[0].price, 97, 1e-10);
  expect(loans[1].oas).toBe(0.008);
});

const quiet = { model: 'lacour-little', static: true, spread: 0 };

test('an ordinary book draws no warning', async () => expect((await valued(quiet)).warnings).toEqual([]));

test.each([
  [{ spread: undefined }, /spread is zero/],
  [{ model: 'vasconcelos' }, /no penalty terms/],
  [{ model: 'charlier-bussel' }, /defaults: borrowerAge \(35\)/],
  [{ tape: tapeOf({ rate: '9%' }) }, /sits on the clamp in incentive/],
  [{ tape: tapeOf({ rate: '2.35%' }) }, /overstates its duration; --set minimumCpr/],
  [{ tape: tapeOf({ age: 24 }) }, /no memory of burnout/],
  [{ static: false, paths: 20 }, /32 paths/],
])('warning %# is given', async (change, warning) => {
  expect((await valued({ ...quiet, ...change })).warnings.join('\n')).toMatch(warning);
});

test.each([
  [{ price: 99, spread: 0 }, /give one of them/],
  [{ spread: 50 }, /50%/],
  [{ set: { minimumCrp: 1 } }, /minimumCpr/],
  [{ static: false, market: flatMarket(0.03, { rates: undefined }) }, /no rate model/],
  [{ model: 'none', spread: 'par', market: flatMarket(0.03, { mortgageRates: {} }) }, /needs mortgage rates/],
])('request %# is refused', (change, message) => expect(valued({ ...quiet, ...change })).rejects.toThrow(message));

const threeBlocks = { tape: [...sample({ kind: 'us', loans: 130 })], model: 'cpr:6%', spread: 0 };

test('progress rises to 1', async () => {
  const shares = [];
  await valued(threeBlocks, { onProgress: (share) => shares.push(share) });
  expect(shares[0]).toBeLessThan(0.5);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});

test('a signal stops the job after the block in hand, with its reason', async () => {
  const [stopper, reason, shares] = [new AbortController(), new Error('enough'), []];
  const onProgress = (share) => shares.push(share) && stopper.abort(reason);
  await expect(valued(threeBlocks, { signal: stopper.signal, onProgress })).rejects.toBe(reason);
  expect(shares).toHaveLength(1);
});

test('very few paths come with a warning', async () => {
  const warningsOf = async (paths) => (await valued({ spread: 0, paths })).warnings.join();
  expect(await warningsOf(32)).toContain('can be biased');
  expect(await warningsOf(64)).not.toContain('can be biased');
});
