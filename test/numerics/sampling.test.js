import { expect, test } from 'vitest';
import { brownianBridge, mainShapes } from '../../src/numerics/bridge.ts';
import { imposeShapes } from '../../src/rates/shapes.ts';
import { normalCdf, normalQuantile } from '../../src/numerics/normal.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { scrambledSobol, SOBOL_DIMENSIONS } from '../../src/numerics/sobol.ts';
import { dot, indices } from '../../src/numerics/vectors.ts';
import { expectNear } from '../support/fixtures.js';

// From scipy.stats.norm. The tolerances are the published bounds of Hart's and Acklam's approximations.
test('the normal distribution and its inverse match SciPy', () => {
  expectNear(normalCdf(-8), 6.22096057427174e-16, 1e-15);
  expectNear(normalCdf(-3), 0.0013498980316300933, 1e-15);
  expectNear(normalCdf(-0.5), 0.3085375387259869, 1e-15);
  expectNear(normalCdf(1.96), 0.9750021048517795, 1e-15);
  expectNear(normalQuantile(1e-10) / -6.361340902404056, 1, 1.2e-9);
  expectNear(normalQuantile(0.01) / -2.3263478740408408, 1, 1.2e-9);
  expectNear(normalQuantile(0.975) / 1.959963984540054, 1, 1.2e-9);
});

// Points 100 and 1,000 of scipy.stats.qmc.Sobol(128, scramble=False), times 1,024.
test.each([
  [0, 424, 225],
  [1, 264, 99],
  [2, 792, 531],
  [20, 776, 535],
  [127, 472, 557],
])("unscrambled, Sobol dimension %i is SciPy's", (dimension, ...expected) => {
  const points = scrambledSobol(dimension, 1024, 10, { bits: () => 0 });
  expect([100, 1000].map((i) => points[i])).toEqual(expected);
});

test('scrambled, 64 points still fall one in each 64th of every dimension', () => {
  const random = randomStream(1, 'test');
  for (const dimension of indices(SOBOL_DIMENSIONS)) {
    expect(new Set(scrambledSobol(dimension, 64, 6, random)).size).toBe(64);
  }
});

test('the bridge is an orthogonal map on an uneven grid, so its increments are independent standard normals', () => {
  const times = [0.1, 0.5, 0.6, 2, 2.01, 7, 30];
  const rows = brownianBridge(
    times,
    times.map((_, i) => Float64Array.from(times, (_, j) => Number(i === j))),
  );
  rows.forEach((a, i) => rows.forEach((b, j) => expectNear(dot(a, b), Number(i === j), 1e-13)));
});

test.each([[[5]], [[0.01, 0.02, 30]], [indices(40).map((k) => 0.1 + k)], [[1, 400, 401, 402]]])(
  'imposing the main shapes keeps the increments independent standard normals, on grid %#',
  (times) => {
    const shapes = mainShapes(times, 8, 8);
    const unit = (i) =>
      Float64Array.from(indices(2 * Math.ceil((times.length + shapes.length) / 2)), (j) => Number(i === j));
    const rows = times.map((_, k) => unit(k));
    imposeShapes(
      rows,
      shapes,
      shapes.map((_, i) => unit(times.length + i)),
    );
    expect(rows[0][times.length]).toBeGreaterThan(0);
    rows.forEach((a, i) => rows.forEach((b, j) => expectNear(dot(a, b), Number(i === j), 1e-13)));
  },
);
