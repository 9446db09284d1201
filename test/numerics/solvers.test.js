import { expect, test } from 'vitest';
import { leastSquares } from '../../src/numerics/least-squares.ts';
import { discountRate, findRoot } from '../../src/numerics/roots.ts';
import { expectNear } from '../support/fixtures.js';

// Every solution here is worked by hand. Forward differences leave an optimum good to about 1e-7.
const within = (start, low = -10, high = 10) => ({ start, low, high, scale: 1 });
const rosenbrock = ([x, y]) => [10 * (y - x * x), 1 - x];

test("least squares follows Rosenbrock's valley to (1, 1)", () => {
  const { values, converged } = leastSquares(rosenbrock, [within(-1.2), within(1)]);
  expect(converged).toBe(true);
  values.forEach((value) => expectNear(value, 1, 1e-7));
});

test('on an active bound the other parameter is at its best given it, not where clipping would leave it', () => {
  // Unbounded, the optimum is (2, 1). With x = 1, (y − 2)² + (y − 1)² is least at y = 1.5.
  const fit = leastSquares(([x, y]) => [x + y - 3, y - 1], [within(0, -1, 1), within(0)]);
  expect(fit.converged).toBe(true);
  expect(fit.values[0]).toBe(1);
  expectNear(fit.values[1], 1.5, 1e-7);
});

test('it leaves a bound that it starts on, and never looks outside', () => {
  const fit = leastSquares(([x]) => [x > 1 ? NaN : x - 0.25], [within(1, 0, 1)]);
  expectNear(fit.values[0], 0.25, 1e-7);
});

test.each([
  ['it runs out of steps', rosenbrock, 2],
  ['the residuals are not numbers', () => [NaN], 200],
  ['the slopes are not numbers', ([x, y]) => [1 + Math.sqrt(-1.2 - x), y], 200],
])('least squares says that it did not converge when %s', (_, residuals, steps) => {
  expect(leastSquares(residuals, [within(-1.2), within(1)], steps).converged).toBe(false);
});

test('roots are found to the last digits, at any scale', () => {
  for (const scale of [1, 1e-200, 1e200])
    expectNear(
      findRoot((x) => scale * (x ** 3 - 2), 0, 5),
      Math.cbrt(2),
      1e-14,
    );
  expectNear(discountRate([5, 105], [1, 2], 100), Math.log(1.05), 1e-14);
});

test('where there is no root, none is reported', () => {
  expect(findRoot((x) => 1e-200 * (1 + x * x), -1, 1)).toBeUndefined();
  expect(findRoot((x) => (Math.abs(x) < 0.9 ? NaN : x), -1, 1)).toBeUndefined();
  expect(discountRate([5, 105], [1, 2], -1)).toBeUndefined();
});
