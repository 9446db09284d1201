// The reference is a kernel that was made for the smaller number of paths.
import { describe, expect, test } from 'vitest';
import * as g from '../../src/formula/graph.ts';
import { BACKEND_NAMES } from '../../src/formula/kernel/backend.ts';
import { findBackend } from '../../src/formula/kernel/choice.ts';
import { Kernel } from '../../src/formula/kernel/kernel.ts';

const [rate, weight] = [g.input('rate', g.MONTH | g.PATH), g.input('weight', g.MONTH)];
const [left, out] = [g.input('left', g.EVERY_AXIS), g.input('out', g.EVERY_AXIS)];
const paid = g.mul(left, g.exp(g.mul(g.log1p(g.abs(rate)), g.exp(weight))), g.expm1(rate));
const sweep = {
  carried: [{ state: left, start: g.constant(1), next: g.mul(left, g.sub(1, rate)) }],
  sums: [paid, left],
  writes: [{ target: out, value: paid }],
};
const SWEEPS = [sweep, { ...sweep, isUngrouped: true }];
const WIDEST = { months: 3, groups: 4, groupSize: 272 };

function resultsOf(kernel) {
  for (const name of ['rate', 'weight']) kernel.field(name).forEach((_, i, all) => (all[i] = Math.sin(i + 1) / 3));
  return SWEEPS.map(({ isUngrouped }, i) => {
    kernel.run(i, 0, WIDEST.months);
    const sums = kernel.sums.map((all) => (isUngrouped ? all.subarray(0, WIDEST.months) : all));
    return [...sums, kernel.field('out'), kernel.field('left')].map((values) => [...values]);
  });
}

describe.each(BACKEND_NAMES.map(findBackend).filter((found) => found.name))('on $name', (backend) => {
  test('a kernel gives the same bits on fewer paths as one made for them, and can go back', () => {
    const kernel = new Kernel(SWEEPS, WIDEST, backend);
    resultsOf(kernel);
    for (const change of [{ groups: 8, groupSize: 134 }, { groupSize: 48 }, { groups: 1, groupSize: 6 }, {}]) {
      const extent = { ...WIDEST, ...change };
      expect(kernel.reshape(extent)).toBe(true);
      expect(resultsOf(kernel)).toEqual(resultsOf(new Kernel(SWEEPS, extent, backend)));
    }
  });
});

test('it stays as it is where it has no room', () => {
  const kernel = new Kernel(SWEEPS, WIDEST);
  for (const change of [{ groupSize: 274 }, { groups: 16, groupSize: 2 }, { months: 2 }])
    expect(kernel.reshape({ ...WIDEST, ...change })).toBe(false);
  expect(kernel.extent).toEqual(WIDEST);
  expect(
    new Kernel(SWEEPS, { months: 3, groups: 1, groupSize: 64 }).reshape({ months: 3, groups: 2, groupSize: 2 }),
  ).toBe(false);
  expect(() => kernel.reshape({ ...WIDEST, groupSize: 3 })).toThrow('an even number');
});
