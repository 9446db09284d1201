// Expected values are plain sums over the short bond's terms, least squares by hand, or another command's figure.
import { describe, expect, test } from 'vitest';
import { risk } from '../../src/index.ts';
import { rowsAs } from '../../src/io/output/write-file.ts';
import { addingUpTo } from '../../src/risk/sheet/ladders.ts';
import { oneIn } from '../../src/valuation/fewer-paths.ts';
import { smoothed } from '../../src/risk/sheet/relative-value.ts';
import { viewOf } from '../../src/views/catalogue.ts';
import { rowsOf } from '../../src/views/view.ts';
import { rowsToWrite } from '../../src/views/workbook.ts';
import { pageOf } from '../../src/web/pages.ts';
import { file } from '../support/cli.js';
import { expectNear, flatMarket, total } from '../support/fixtures.js';
import { AS_OF, danishMarket, dirtyOf, listOf, PAID, priced, redemptionsOf, ROUNDING, run } from './support.js';
import { SETTLEMENT, SHORT, yearsFrom, ZERO } from './support.js';

const BULLET = { ...SHORT, type: 'non-callable', amortisation: 'bullet' };
const bulletAt = (coupon, spread) => dirtyOf(coupon, redemptionsOf('bullet', 0, 9), { spread });

describe('key rates', () => {
  test('share each payment between the tenors round it, and add up to the BPV', async () => {
    const request = { spread: 0, keyRates: true, tenors: '1Y,2Y,5Y' };
    const [[, bare], [, whole]] = [
      await priced([{}, BULLET], request),
      await priced([{}, BULLET], { ...request, greeks: true }),
    ];
    const weight = [
      (t) => Math.min(Math.max(2 - t, 0), 1),
      (t) => Math.max(Math.min(t - 1, (5 - t) / 3), 0),
      (t) => Math.max(t - 2, 0) / 3,
    ];
    const start = yearsFrom(AS_OF, SETTLEMENT);
    const expected = weight.map((at) =>
      total(PAID, (day, k) => {
        const t = yearsFrom(AS_OF, day);
        return 1e-4 * (k < 8 ? 1 : 101) * Math.exp(-ZERO * (t - start)) * (t * at(t) - start * at(start));
      }),
    );
    expect(bare.keyRates).toEqual(
      ['1Y', '2Y', '5Y'].map((tenor, i) => ({ tenor, bpv: expect.closeTo(expected[i], 7) })),
    );
    expectNear(
      total(whole.keyRates, ({ bpv }) => bpv),
      whole.bpv,
      1e-15,
    );
  });

  test('take what the BPV differs by in proportion to their size', () => {
    expect(addingUpTo([3, -1, 0], 4)).toEqual([4.5, -0.5, 0]);
    expect(addingUpTo([0, 0], 1)).toEqual([0.5, 0.5]);
  });

  test("are each bond's own in a list that is cut in parts", async () => {
    const bonds = Array.from({ length: 34 }, (_, i) => ({ ...BULLET, spread: `${10 * i}bp` }));
    const found = await priced(bonds, { keyRates: true, tenors: '2Y' });
    for (const { keyRates, spreadBpv } of found) expectNear(keyRates[0].bpv, spreadBpv, 1e-8);
  });

  test('and vegas are those that risk gives for 100 of the bond alone', async () => {
    const market = danishMarket({
      rates: { model: 'hull-white', meanReversion: 0.03, volatility: 'calibrate' },
      swaptions: { '1Y': { '2Y': '80bp' }, '2Y': { '3Y': '90bp' } },
    });
    const bonds = listOf(BULLET, { coupon: '3.5%', maturity: '2031-10-01' });
    const common = { market, paths: 32, threads: 1, spread: '20bp', tenors: '2Y,5Y' };
    const [plain, callable] = (await run({ ...common, bonds, keyRates: true })).bonds;
    const alone = await risk({ ...common, tape: [{ ...bonds[1], nominal: 100 }] });
    expect(alone.vegas[0].vega).toBeLessThan(-1e-4);
    expect(callable.vegas).toEqual(alone.vegas.map((quote) => ({ ...quote, vega: expect.closeTo(quote.vega, 9) })));
    alone.keyRates.forEach(({ dv01 }, i) => expectNear(callable.keyRates[i].bpv, dv01, ROUNDING));
    expectNear(plain.vegas[0].vega, 0, 1e-7);
  });

  test('fewer paths are a share of the default or of more, and never more than the run has', () => {
    const thinned = [256, 2048, 4096, 16_384].map((paths) => oneIn(4, { paths, seed: 1 }).paths);
    expect(thinned).toEqual([256, 1024, 1024, 4096]);
  });
});

test('spread risk is the slope of the price, and prepayment10 the price at 1.1 times the share', async () => {
  const [bond] = await priced([SHORT], { model: { smm: { refinance: 0.1 } }, spread: '20bp', greeks: true });
  const at = (spread, share) =>
    dirtyOf(0.04, redemptionsOf('annuity', 0.01, 9), { spread, shares: Array(8).fill(share) });
  const slope = (at(0.0019, 0.1) - at(0.0021, 0.1)) / 2;
  expectNear(bond.spreadBpv, slope, ROUNDING);
  expectNear(bond.spreadDuration, (1e4 * slope) / at(0.002, 0.1), 1e-7);
  expectNear(bond.prepayment10, at(0.002, 0.11) - at(0.002, 0.1), ROUNDING);
});

describe('relative value', () => {
  const quoted = (coupon, spread, more) => ({ ...BULLET, coupon: `${coupon}%`, spread: `${spread}bp`, ...more });

  // The line through (1, 10), (2, 50) and (3, 30) is 10 + 10 × the coupon.
  test('is the distance from a line through the peers, in spread and in price', async () => {
    const others = [{ amortisation: 'serial' }, { maturity: '2046-10-01' }, { type: 'callable' }, { spread: '' }];
    const bonds = await priced([
      quoted(1, 10),
      quoted(2, 50),
      quoted(3, 30),
      ...others.map((more) => quoted(2, 90, more)),
    ]);
    expect(bonds.map(({ relativeValue }) => relativeValue?.cheapness)).toEqual([
      ...[-0.001, 0.002, -0.001].map((cheapness) => expect.closeTo(cheapness, 12)),
      ...others.map(() => undefined),
    ]);
    expect(bonds[1].relativeValue).toMatchObject({
      peers: '10Y non-callable bullet',
      fairOas: expect.closeTo(0.003, 12),
    });
    expectNear(bonds[1].relativeValue.cheapnessInPoints, bulletAt(0.02, 0.003) - bulletAt(0.02, 0.005), ROUNDING);
  });

  test('keeps apart the series with and without interest-only years', async () => {
    const series = ['', '2036-07-01', '2056-07-01'].flatMap((interestOnlyUntil) =>
      [1, 2, 3].map((coupon) =>
        quoted(coupon, 10, { maturity: '2056-10-01', amortisation: 'annuity', interestOnlyUntil }),
      ),
    );
    const peers = new Set((await priced(series)).map(({ relativeValue }) => relativeValue.peers));
    expect([...peers]).toEqual(['', ', IO', ', long IO'].map((start) => `30Y non-callable annuity${start}`));
  });

  // Each is a thirty-year pool, at 0, 12 and 22 years of age. The line is the one above, two points of coupon further on.
  test("takes a pool's peers by its first term, however old it is", async () => {
    const pool = (coupon, spread, age) => ({
      ...{ id: `P${coupon}`, type: 'pass-through', coupon: `${coupon}%`, wac: '6%', spread: `${spread}bp` },
      ...{ age, term: 360 - age, delay: 24 },
    });
    const pools = [pool(3, 10, 0), pool(4, 50, 144), pool(5, 30, 264)];
    const { bonds } = await run({ bonds: pools, market: flatMarket(ZERO, { currency: 'USD' }), model: 'none' });
    expect(bonds.map(({ relativeValue }) => relativeValue)).toMatchObject(
      [0.002, 0.003, 0.004].map((oas) => ({ peers: '30Y pass-through, delay 24', fairOas: expect.closeTo(oas, 12) })),
    );
  });

  test.each([
    ['a parabola from six bonds on', [1, 2, 3, 4, 5, 6], [1, 4, 9, 16, 25, 36], [1, 4, 9, 16, 25, 36]],
    ['a line for five', [1, 2, 3, 4, 5], [1, 4, 9, 16, 25], [-1, 5, 11, 17, 23]],
    ['a line for three coupons', [1, 1, 2, 2, 3, 3], [0, 0, 3, 3, 0, 0], [1, 1, 1, 1, 1, 1]],
    ['the mean for one', [0.1, 0.1, 0.1], [1, 2, 6], [3, 3, 3]],
  ])('the curve is %s', (_, coupons, spreads, expected) => {
    expect(smoothed(coupons, spreads)).toEqual(expected.map((value) => expect.closeTo(value, 10)));
  });
});

describe('a switch', () => {
  const bonds = [
    { ...BULLET, id: 'a=1', spread: '10bp' },
    { ...BULLET, coupon: '1%', spread: '40bp' },
  ];

  test('buys the ratio of the BPVs', async () => {
    const [sold, bought] = await priced(bonds, { greeks: true, switch: 'a=1=B2' });
    const loss = (coupon, spread) => bulletAt(coupon, spread - 0.0025) - bulletAt(coupon, spread + 0.0025);
    const ratio = loss(0.04, 0.001) / loss(0.01, 0.004);
    const cash = bulletAt(0.04, 0.001) - ratio * bulletAt(0.01, 0.004);
    expect(sold.switches).toEqual([
      {
        buy: 'B2',
        ratio: expect.closeTo(ratio, 9),
        oasPickUp: expect.closeTo(0.003, 12),
        cash: expect.closeTo(cash, 7),
      },
    ]);
    expect(bought.switches).toBeUndefined();
  });

  test.each([
    [{ switch: 'B2' }, /expected two ids/],
    [{ switch: 'B2=B3' }, /no bond .B3. is priced/],
    [{ switch: 'B2=B2' }, /on both sides/],
    [{ switch: 'B2=a=1', greeks: false }, /leave out --no-greeks/],
  ])('%j is refused', async (request, message) => {
    await expect(priced(bonds, { greeks: true, ...request })).rejects.toThrow(message);
  });
});

describe('the change since an earlier result', () => {
  const ids = ['=B1', 'B2', 'B3'];
  const listAt = (spread, chosen) =>
    listOf(...chosen.map((id) => ({ ...BULLET, id, coupon: id === 'B2' ? '1%' : '4%', spread })));
  const saved = async (ending, result) =>
    file(
      `old${ending}`,
      Buffer.concat([...(await rowsAs(ending, rowsToWrite('price', result)))].map((part) => Buffer.from(part))),
    );

  test.each([
    ['the result itself', (result) => result, AS_OF],
    ['its JSON', (result) => file('old.json', `\ufeff${JSON.stringify(result)}`), AS_OF],
    ...['.csv', '.xlsx'].map((ending) => [ending, (result) => saved(ending, result), undefined]),
  ])('is found by id in %s', async (_, save, date) => {
    const old = await run({ bonds: listAt('10bp', [ids[1], ids[0]]), greeks: true });
    const { bonds, warnings } = await run({ bonds: listAt('30bp', ids), greeks: true, since: await save(old) });
    expect(bonds[0].change).toEqual({
      since: date,
      price: expect.closeTo(bulletAt(0.04, 0.003) - bulletAt(0.04, 0.001), 9),
      oas: expect.closeTo(0.002, 12),
      duration: expect.closeTo(bonds[0].duration - old.bonds[1].duration, 12),
    });
    expect(bonds[2].change).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/lacks 1 bond of the list, such as B3/)]);
  });

  test('says where the runs differ in more than the market', async () => {
    const since = { bonds: [{ id: 'B2', price: 90, oas: 0 }], settings: { asOf: '2026-07-01', model: 'fipam' } };
    const { bonds, warnings } = await run({ bonds: listAt('30bp', ['B2']), greeks: true, since });
    expect(bonds[0].change.duration).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/after the market's date/), expect.stringMatching(/model: fipam/)]);
  });

  test.each([
    [{ book: {} }, /found no bonds/],
    [{ bonds: [{ id: 'other', price: 90, oas: 0 }], settings: {} }, /found none of the list's bonds/],
    [file('old.json', '{"bonds": ['), /^old.json: the JSON cannot be read/],
    [file('old.csv', 'id,price,oas\nB2,99,45'), /old.csv:2.*expected a decimal/s],
  ])('fault %# is refused', async (since, message) => {
    await expect(run({ bonds: listAt('30bp', ['B2']), since })).rejects.toThrow(message);
  });
});

test('every part of the sheet reaches the tables, the spreadsheet and the charts', async () => {
  const bonds = listOf(
    ...[1, 2, 3].map((coupon) => ({ ...SHORT, coupon: `${coupon}%`, price: 96 + coupon, preliminary: '2%' })),
  );
  const request = { bonds, model: 'none', greeks: true, keyRates: true, horizon: '3M', switch: ['B1=B2', 'B1=B3'] };
  const result = await run({ ...request, since: { bonds: [{ id: 'B1', price: 96.5, oas: 0 }], settings: {} } });
  const view = viewOf('price', result);
  const { fields, cells } = rowsOf(view, result);
  const [values] = cells;
  const [bond] = result.bonds;
  expect(Object.fromEntries(fields.map(({ key }, i) => [key, values[i]]))).toMatchObject({
    'change.price': expect.closeTo(0.5, 9),
    'notices.share': 0.02,
    'relativeValue.cheapness': bond.relativeValue.cheapness,
    'switches.1.buy': 'B3',
    'keyRate.2Y': bond.keyRates[1].bpv,
    'horizonAt.-50bp.return': bond.horizon.returns[1].return,
    'horizon.breakEvenWidening': bond.horizon.breakEvenWidening,
    spreadBpv: bond.spreadBpv,
    prepayment10: 0,
  });
  const titles = (items) => items.map(({ title }) => title).join('\n');
  expect(titles(view.tables)).toMatch(
    /Spread and.*Change since.*notices.*Relative.*Switches.*Key rates.*Return to.*by source/s,
  );
  expect(titles(pageOf('price', result).figures)).toMatch(/^Relative value.*Return to.*Key rates/s);
});
