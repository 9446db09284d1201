import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as g from '../../src/formula/graph.ts';
import { hoist } from '../../src/formula/hoist.ts';
import { Kernel } from '../../src/formula/kernel/kernel.ts';
import { OPERATIONS } from '../../src/formula/operations.ts';
import { isInner } from '../../src/formula/optimise.ts';
import { between } from '../../src/formula/range.ts';
import { inOrder } from '../../src/formula/traverse.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { expectNear } from '../support/fixtures.js';
import { byEvaluator, byKernel, graphOf, recurrences, valuesOf } from './random-formulas.js';

const agree = (a, b, tolerance) =>
  Object.is(a, b) || (Number.isFinite(b) && Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(b)));

// The reference is the evaluator on a graph that knows no ranges, so a wrong range shows too. The two round differently,
// so a point counts only if errors of 1e-13 in every node move it by under 1e-9; the kernel must then be within 1e-9.
test('the kernel equals the evaluator on random formulas, NaN and infinity included', () => {
  const seen = { all: 0, compared: 0, nan: 0 };
  const property = fc.property(recurrences(), (recurrence) => {
    const values = valuesOf(recurrence);
    const random = randomStream(recurrence.seed, 'rounding');
    // The detour loses the very ends of the doubles' range, as the kernel's exp does: it has no subnormal numbers.
    const touch = (node) => g.mul(node, 1e-20, 1e21, 0.1 + 1e-14 * random.normal());
    const expected = byEvaluator(graphOf(recurrence), values).flat(2);
    const found = byKernel(graphOf(recurrence, { values }), values).flat(2);
    const shaken = Array.from({ length: 8 }, () => byEvaluator(graphOf(recurrence, { touch }), values).flat(2));
    for (const [i, value] of expected.entries()) {
      seen.all++;
      if (!shaken.every((other) => agree(other[i], value, 1e-9))) continue;
      seen.compared++;
      seen.nan += Number(Number.isNaN(value));
      if (!agree(found[i], value, 1e-9)) expect.fail(`point ${i}: the kernel gives ${found[i]}, not ${value}`);
    }
  });
  fc.assert(property, { numRuns: Number(process.env.FORMULAS ?? 150) });
  expect(seen.compared / seen.all).toBeGreaterThan(0.8);
  expect(seen.nan).toBeGreaterThan(100);
});

/** A formula of one input that varies with everything, at each of the points. */
function atPoints(formula, points, range) {
  const x = g.input('x', g.EVERY_AXIS, range);
  const target = g.input('out', g.EVERY_AXIS);
  const { sweeps } = hoist([{ carried: [], sums: [], writes: [{ target, value: formula(x) }] }]);
  const kernel = new Kernel(sweeps, { months: 1, groups: 1, groupSize: 2 * points.length });
  kernel.field('x').set(points);
  kernel.run(0, 0, 1);
  return [...kernel.field('out').subarray(0, points.length)];
}

const SIZES = Array.from({ length: 400 }, (_, i) => 700 * 0.92 ** i);

// The reference is JavaScript's Math. Reducing the argument by one rounded ln 2 costs about |x| × 1e-16.
test.each([
  ['exp', 700],
  ['expm1', 700],
  ['logistic', 700],
  ['normalCdf', 8],
  ['log', 0],
  ['log1p', 0.999],
])('%s keeps its relative accuracy from 1e-12 up', (op, lowest) => {
  const points = [...SIZES, ...SIZES.filter((x) => x < lowest).map((x) => -x)];
  atPoints((x) => g.operate(op, x), points).forEach((found, i) => {
    const expected = OPERATIONS[op].apply(points[i]);
    expectNear(found, expected, (5e-15 + 2e-16 * Math.abs(points[i])) * Math.abs(expected));
  });
});

test.each([0.03, 0.004, 1e-6])('log1p is as accurate where its argument is known to be within %d of zero', (reach) => {
  const points = [-reach, -reach / 3, reach / 3, reach];
  atPoints(g.log1p, points, between(-reach, reach)).forEach((found, i) =>
    expectNear(found / Math.log1p(points[i]), 1, 1e-15),
  );
});

test('arithmetic that lands on an edge decides as it is written', () => {
  const counts = [49, 98, 147];
  expect(atPoints((x) => g.floor(g.div(x, 49)), counts)).toEqual([1, 2, 3]);
  expect(atPoints((x) => g.table(g.div(x, 49), [0, 10, 20, 30]), counts)).toEqual([10, 20, 30]);
  expect(atPoints((x) => g.atMost(g.div(x, 10), 0.3), [3, 4])).toEqual([1, 0]);
});

test('no exponential or logarithm of a separable logit stays in the inner loop', () => {
  const coupon = g.input('coupon', g.LOAN, between(0.01, 0.1));
  const market = g.input('market', g.MONTH | g.PATH, between(0.001, 1));
  const smm = g.operate('logistic', g.add(-5, g.mul(g.clamp(g.log(g.div(coupon, market)), -0.7, 0.4), 3)));
  const { sweeps } = hoist([{ carried: [], sums: [smm], writes: [] }]);
  const inner = inOrder(sweeps[0].sums)
    .filter(isInner)
    .map(({ op }) => op);
  expect(inner).toContain('div');
  expect(inner.filter((op) => ['exp', 'log', 'logistic'].includes(op))).toEqual([]);
});

// The reference is the formula in JavaScript.
test('a score with hinges keeps its value, and has no subtraction left in the inner loop', () => {
  const hinge = (x, knot) => g.max(g.sub(x, knot), 0);
  const score = (x) => g.operate('logistic', g.add(-2, x, g.mul(hinge(x, 0.5), 3), g.mul(hinge(x, -1), -0.7)));
  const points = [-3, -1, 0, 0.5, 2];
  const expected = points.map((x) => 1 / (1 + Math.exp(2 - x - 3 * Math.max(x - 0.5, 0) + 0.7 * Math.max(x + 1, 0))));
  expect(atPoints(score, points)).toEqual(expected.map((share) => expect.closeTo(share, 14)));
  const { sweeps } = hoist([{ carried: [], sums: [score(g.input('x', g.EVERY_AXIS))], writes: [] }]);
  expect(inOrder(sweeps[0].sums).filter((node) => isInner(node) && node.op === 'sub')).toEqual([]);
  const far = (x) => g.operate('logistic', g.add(x, hinge(x, 1e17)));
  expect(atPoints(far, [1])).toEqual([expect.closeTo(1 / (1 + Math.exp(-1)), 14)]);
});
