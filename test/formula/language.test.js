import { expect, test } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { build } from '../../src/formula/build.ts';
import { evaluator } from '../../src/formula/evaluate.ts';
import { input, LOAN } from '../../src/formula/graph.ts';
import { parseFormula } from '../../src/formula/parse.ts';
import { expectNear } from '../support/fixtures.js';

function atTwo(text) {
  const node = build(parseFormula(text), { lookUp: (name) => input(name, LOAN), functions: new Map() });
  return evaluator([node], 1)(() => 2)[0][0];
}

// Worked by hand, for x = 2; the tolerance is a few roundings.
test.each([
  ['x + 1%', 2.01],
  ['x - 50bp', 1.995],
  ['-x ^ 2', -4],
  ['x ^ -2', 0.25],
  ['(-x) ^ 3', -8],
  ['4 ^ (x / 4)', 2],
  ['1 < x <= 2', 1],
  ['3 < x < 4', 0],
  ['x > 1 and not (x > 3) ? 5 : 6', 5],
  ['x == 1 or x != 2', 0],
  ['(x > 1) * x and x > 0', 1],
  ['x * (x > 1) or x < 0', 1],
  ['clamp(x, 0, 1.5) + min(x, 3, 1) + max(x, 3)', 5.5],
  ['min(x,0.05)', 0.05],
  ['ceil(x / 3) + floor(-x / 3)', 0],
  ['step(x, [1, 2], [10, 20, 30])', 30],
  ['interpolate(x, [1, 5], [10, 30])', 15],
  ['interpolate(x, [3, 5], [10, 30])', 10],
  ['table(x, [7, 8, 9]) + table(9 * x, [1, 2])', 10],
  ['(1 - monthly(3% * x)) ^ 12', 0.94],
  ['logistic(log(x))', 2 / 3],
])('%s is %s', (text, expected) => expectNear(atTwo(text), expected, 1e-14));

test.each([
  ['x # the base\n + 1', /comment/],
  ['not x < 5', /not \(a < b\)/],
  ['not x < 5 < 6', /not \(a < b\)/],
  ['min(x, 100,000)', /comma/],
  ['max(x, 0,05%)', /comma/],
  ['x % 3', /stray %/],
  ['2 x', /side by side/],
  ['x = 1', /==/],
  ['x.y', /one formula/],
  ['(x', /brackets/],
  ['logistc(x)', /logistic/],
  ['step(x, [2, 1], [1, 2, 3])', /rise/],
  [`${'('.repeat(200)}x${')'.repeat(200)}`, /deep/],
])('bad formula %# is refused', (text, message) => {
  expect(() => atTwo(text)).toThrow(InputError);
  expect(() => atTwo(text)).toThrow(message);
});
