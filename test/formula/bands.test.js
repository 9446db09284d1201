// Each expected range is the least and the most of the sum over all values of its subjects, worked out by hand.
import { expect, test } from 'vitest';
import { weightedSum } from '../../src/formula/bands.ts';
import { evaluator } from '../../src/formula/evaluate.ts';
import { add, assume, atMost, equal, input, less, LOAN, MONTH, mul, sub } from '../../src/formula/graph.ts';
import { between } from '../../src/formula/range.ts';
import { inOrder } from '../../src/formula/traverse.ts';

const [x, y] = [input('x', MONTH), input('y', MONTH, between(-1, 2))];
const from = (low, high) => mul(atMost(low, x), less(x, high));
const sumOf = (...terms) => weightedSum(terms.map(([node, weight]) => ({ node, weight })));

test.each([
  [
    'dummies of single values',
    [
      [equal(x, 1), 2],
      [equal(x, 2), 3],
      [equal(3, x), -1],
    ],
    -1,
    3,
  ],
  [
    'bands that touch',
    [
      [from(0, 5), 2],
      [from(5, 9), 3],
    ],
    0,
    3,
  ],
  [
    'bands that share only an edge',
    [
      [atMost(x, 5), 2],
      [atMost(5, x), 3],
    ],
    0,
    5,
  ],
  [
    'bands that overlap only between their edges',
    [
      [less(1, x), -2],
      [less(x, 2), -3],
    ],
    -5,
    0,
  ],
  [
    'a band beyond the last edge',
    [
      [less(7, x), 4],
      [equal(x, 7), 1],
    ],
    0,
    4,
  ],
  [
    'a band below the first edge',
    [
      [less(x, -7), 4],
      [equal(x, -7), 1],
    ],
    0,
    4,
  ],
  [
    'dummies of two quantities',
    [
      [equal(x, 1), 2],
      [equal(y, 2), 3],
    ],
    0,
    5,
  ],
  [
    'a product of dummies of two quantities',
    [
      [mul(equal(x, 1), equal(y, 2)), 2],
      [equal(x, 1), 3],
    ],
    0,
    5,
  ],
  [
    'a dummy beside a plain term',
    [
      [equal(y, 1), 2],
      [y, 10],
    ],
    -10,
    22,
  ],
])('the range of %s', (_, terms, low, high) => {
  expect(sumOf(...terms).range).toEqual({ low, high, nan: false });
});

test('the sum has the value of its terms, and an empty cell is in no band', () => {
  const evaluate = evaluator([sumOf([from(0, 5), 2], [y, 10], [from(4, 9), 3], [equal(y, 2), 100])], 1);
  const at = (values) => evaluate(({ name }) => values[name])[0][0];
  expect([-1, 0, 4, 5, 9, NaN].map((value) => at({ x: value, y: 2 }))).toEqual([120, 122, 125, 123, 120, 120]);
});

test('many dummies of whole values are one look-up, which is zero between them', () => {
  const month = input('month', MONTH, between(0.5, 12, true));
  const sum = sumOf(...[2, 3, 4, 5, 6, 7, 8, 12, 12].map((value) => [equal(month, value), 10 * value]));
  const evaluate = evaluator([sum], 1);
  expect([0.5, 1, 2, 2.5, 8, 9, 12, NaN].map((value) => evaluate(() => value)[0][0])).toEqual([
    0, 0, 20, 0, 80, 0, 240, 0,
  ]);
  expect(inOrder([sum]).filter(({ op }) => op === 'equal')).toHaveLength(1);
});

test('among many dummies, one of a value that is not whole still counts', () => {
  const month = input('month', MONTH, between(1, 12));
  const evaluate = evaluator(
    [sumOf(...[1, 2, 2.5, 3, 4, 5, 6, 7, 8].map((value) => [equal(month, value), 10 * value]))],
    1,
  );
  expect([2, 2.5, 3, 3.5].map((value) => evaluate(() => value)[0][0])).toEqual([20, 25, 30, 0]);
});

test('an age and the months left add up to what does not vary with the month', () => {
  const [age, term] = ['age', 'term'].map((name) => input(name, LOAN));
  const [k, other] = ['k', 'other'].map((name) => input(name, MONTH, between(1, 360)));
  const now = assume(add(age, k), 1, Infinity);
  const sums = [add(now, sub(term, k)), add(sub(term, k), now), add(now, sub(term, other)), add(now, sub(k, term))];
  expect(sums.map(({ varies }) => varies)).toEqual([LOAN, LOAN, LOAN | MONTH, LOAN | MONTH]);
  const values = evaluator(sums, 1)(({ name }) => ({ age: 20, term: 100, k: 7, other: 3 })[name]);
  expect(values.map(([value]) => value)).toEqual([120, 120, 124, -66]);
});
