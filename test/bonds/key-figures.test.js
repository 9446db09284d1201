import { expect, test } from 'vitest';
import { value } from '../../src/index.ts';
import { expectNear, hullWhite } from '../support/fixtures.js';
import { danishMarket, dirtyOf, listOf, priced, redemptionsOf, ROUNDING, SHORT } from './support.js';

const MODEL = {
  name: 'own',
  variables: { gain: 'rate - mortgageRate(30)' },
  smm: { refinance: 'logistic(100 * gain)' },
};

test('vega is the price gained for each basis point of volatility, as two markets that are typed in give it', async () => {
  const at = async (volatility, greeks) => {
    const market = danishMarket({ rates: hullWhite(volatility) });
    return (await priced([SHORT], { market, model: MODEL, spread: 0, paths: 16, greeks }))[0];
  };
  const expected = ((await at(0.0085, false)).price - (await at(0.0075, false)).price) / 10;
  expect(Math.abs(expected)).toBeGreaterThan(1e-5);
  expectNear((await at(0.008, true)).vega, expected, 1e-10);
});

test('a model with no debtor groups shows its one gain, unless the bond has only its last term left', async () => {
  const [open, last] = await priced([SHORT, { maturity: '2026-10-01' }], { model: MODEL, spread: 0 });
  expect([open.gain, last.gain]).toEqual([[expect.closeTo(0.04 - 0.0415, 12)], undefined]);
});

test('under the par rule, a price gives back an OAS that is below zero too', async () => {
  const bond = { ...SHORT, coupon: '2.5%' };
  const model = { name: 'own', smm: { refinance: 0.3 }, parRule: { width: 0.5 } };
  const [{ price }] = await priced([bond], { model, spread: '-80bp' });
  expectNear((await priced([bond], { model, price }))[0].oas, -0.008, 1e-6);
});

test('a row with no nominal is worth nothing, and has no price or spread', async () => {
  const tape = listOf({ ...SHORT, nominal: 0, spread: '20bp' });
  const { loans } = await value({ tape, market: danishMarket(), model: 'none', static: true, perLoan: true });
  expect(loans[0]).toMatchObject({ value: 0, price: NaN, oas: NaN });
});

test('a shifted price is clean, and is the plain sum on the shifted curve', async () => {
  const [{ shiftedPrices }] = await priced([SHORT], { model: 'none', spread: 0, greeks: true });
  // Settlement is one day into a term of 92.
  const at = (spread) => dirtyOf(0.04, redemptionsOf('annuity', 0.01, 9), { spread }) - 1 / 92;
  expect(shiftedPrices).toHaveLength(6);
  for (const { shift, price, nonCallablePrice } of shiftedPrices) {
    expectNear(price, at(shift), ROUNDING);
    expectNear(nonCallablePrice, at(shift), ROUNDING);
  }
});

test.each([
  [4096, 2048],
  [2048, 2048],
])('at %i paths, shifted prices and vega are those of %i', async (paths, fewer) => {
  const model = { name: 'keen', smm: { refinance: '0.2 * logistic(100 * (rate - mortgageRate(10)))' } };
  const figuresOn = async (request) =>
    (await priced([{ maturity: '2027-07-01' }], { model, spread: 0, ...request }))[0];
  const bond = await figuresOn({ paths, greeks: true });
  const atVolatility = (volatility) =>
    figuresOn({
      paths: fewer,
      market: danishMarket({ rates: { model: 'hull-white', meanReversion: 0.03, volatility } }),
    });
  expectNear(bond.vega, ((await atVolatility(0.0085)).price - (await atVolatility(0.0075)).price) / 10, 1e-12);
});

test('a bond has the same figures beside one with a notice and interest-only terms, and so has that one', async () => {
  const options = { market: danishMarket({ rates: hullWhite() }), model: 'fipam', spread: 0, paths: 32, greeks: false };
  const other = { ...SHORT, announced: '30%', interestOnlyUntil: '2027-10-01' };
  const together = await priced([SHORT, other], options);
  for (const [i, bond] of [SHORT, other].entries())
    expectNear((await priced([bond], options))[0].price, together[i].price, 1e-11);
});
