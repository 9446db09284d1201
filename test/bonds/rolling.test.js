import { expect, test } from 'vitest';
import { danishMarket, listOf, run } from './support.js';

/** Denmark has no holiday from July to early October. */
const WEEKDAYS = Array.from({ length: 97 }, (_, i) => new Date(Date.UTC(2026, 6, 1 + i)))
  .filter((date) => date.getUTCDay() % 6 !== 0)
  .map((date) => date.toISOString().slice(0, 10));

/*
 * At a fixed clean price above par, the OAS drifts from day to day, and jumps on two days alone:
 * - 3 August, the first after notice closes. The 1% that was announced replaces the model's faster share, so the holder
 *   loses less of the premium at par, and the same price earns a wider spread.
 * - 29 September, the first to settle on the term of 1 October. The buyer no longer bears that term's drawing at par.
 * A jump is a move of over five times the largest on any other day. The forward path keeps sampling noise out of it.
 */
test('through a quarter, the OAS jumps only at notice and at payment', async () => {
  const spreads = [];
  for (const asOf of WEEKDAYS) {
    const announced = asOf < '2026-09-29' ? '1%' : '';
    const bonds = listOf({ coupon: '6%', maturity: '2036-10-01', announced, price: 104 });
    spreads.push((await run({ bonds, market: danishMarket({ asOf }) })).bonds[0].oas);
  }
  const moves = spreads.slice(1).map((oas, i) => ({ day: WEEKDAYS[i + 1], size: oas - spreads[i] }));
  const [first, second, third] = moves.toSorted((a, b) => Math.abs(b.size) - Math.abs(a.size));
  expect([first.day, second.day].sort()).toEqual(['2026-08-03', '2026-09-29']);
  expect(Math.min(first.size, second.size)).toBeGreaterThan(5 * Math.abs(third.size));
});
