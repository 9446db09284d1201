import { expect, test } from 'vitest';
import { indices, mean } from '../../src/numerics/vectors.ts';
import { oncePerStretch, transition } from '../../src/rates/gaussian.ts';
import { simulate } from '../../src/rates/paths.ts';
import { drawsOf, SOBOL_MONTHS } from '../../src/rates/sampling.ts';
import { Walk } from '../../src/rates/walk.ts';
import { expectNear } from '../support/fixtures.js';

const monthEnds = (first) => indices(SOBOL_MONTHS).map((month) => first + month / 12);

test('the draws do not depend on what was drawn before', () => {
  const firstMonth = (seed, factors, first) => drawsOf({ paths: 16, seed }, factors, monthEnds(first))(0, 16).month();
  const alone = firstMonth(1, 1, 0.08);
  for (const [factors, first] of [
    [2, 0.08],
    [1, 0.09],
  ]) {
    firstMonth(2, 1, 0.08);
    firstMonth(1, factors, first);
    expect(firstMonth(1, 1, 0.08)).toEqual(alone);
  }
});

test('later paths do not repeat the plain draws of earlier ones', () => {
  const draws = drawsOf({ paths: 32, seed: 1 }, 1, monthEnds(0.08));
  const [early, late] = [draws(0, 16), draws(16, 16)];
  expect(late.detail()[0]).not.toEqual(early.detail()[0]);
  expect(late.month()[1]).not.toEqual(early.month()[1]);
});

// With no mean reversion the factor is a Brownian motion. The mean of n squared normals has an error of √(2 ÷ n).
test('between dates in one month, paths move with a variance of σ² a year', () => {
  const model = { meanReversion: [0], volatility: [[0.01]], correlation: 0, steps: [] };
  const times = [0.1, 0.14, 0.15, 0.5];
  const { count, factors } = simulate(model, 20_000, { observed: times, paid: times }, { paths: 384, seed: 1 });
  const at = (k, p) => factors.observed[0][k * count + p];
  for (const k of [1, 2, 3]) {
    const variance = mean(indices(count).map((p) => (at(k, p) - at(k - 1, p)) ** 2));
    expectNear(variance / (1e-4 * (times[k] - times[k - 1])), 1, 4 * Math.sqrt(2 / count));
  }
});

test('a walk of fewer paths than it has room for gives each its own normals', () => {
  const addsItsNormal = {
    startsMonth: true,
    weights: [
      [0, 0, 1, 0, 1, 0],
      [0, 0, 0, 0, 0, 0],
    ],
  };
  const walk = new Walk(1, Array(3).fill(addsItsNormal), 4);
  const normals = [
    [1, 2],
    [10, 20],
    [100, 200],
  ];
  walk.run(() => [Float64Array.from(normals.shift()), new Float64Array(2)]);
  expect([...walk.result(2, 0, 2)]).toEqual([111, 222]);
});

// With no mean reversion, the variance over a stretch is the integral of σ².
test('stretches of one length share their law only under one volatility', () => {
  const model = { meanReversion: [0], volatility: [[1, 2]], correlation: 0, steps: [2] };
  const over = oncePerStretch(model, transition);
  expect(over(1, 2)).toBe(over(0, 1));
  for (const [from, to, variance] of [
    [0, 1, 1],
    [0, 0.5, 0.5],
    [1.25, 2.25, 1.75],
    [1.5, 2.5, 2.5],
    [2, 3, 4],
  ])
    expectNear(over(from, to).noise[0][0], variance, 1e-14);
});

test('a change of volatility before the last of three times keeps a law from being shared', () => {
  const model = { meanReversion: [0], volatility: [[1, 2]], correlation: 0, steps: [2] };
  const over = oncePerStretch(model, (own, from, _, to) => transition(own, from, to));
  expectNear(over(0, 0.5, 1).noise[0][0], 1, 1e-14);
  expectNear(over(1.25, 1.75, 2.25).noise[0][0], 0.75 + 0.25 * 4, 1e-14);
});
