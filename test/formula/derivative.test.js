import fc from 'fast-check';
import { expect, test } from 'vitest';
import { adjointSweeps, sharedAdjoint } from '../../src/formula/adjoint.ts';
import { gradient } from '../../src/formula/derivative.ts';
import { evaluator } from '../../src/formula/evaluate.ts';
import * as g from '../../src/formula/graph.ts';
import { hoist } from '../../src/formula/hoist.ts';
import { Kernel } from '../../src/formula/kernel/kernel.ts';
import { randomStream } from '../../src/numerics/random.ts';
import { total } from '../support/fixtures.js';
import { byEvaluator, EXTENT, graphOf, recurrences, valuesOf } from './random-formulas.js';

/** The derivative of the first output's sum over months and paths, by each entry of the path inputs x and y. */
function byAdjoint({ carried, outputs }, values) {
  const { sweeps, shared } = hoist([{ carried, sums: outputs, writes: [] }]);
  const { forwards, backwards } = adjointSweeps(sweeps[0], []);
  const kernel = new Kernel(
    [{ carried: [], sums: [], writes: shared }, forwards, backwards, sharedAdjoint(shared, [])],
    EXTENT,
  );
  for (const [name, given] of Object.entries(values)) if (kernel.has(name)) kernel.field(name).set(given);
  kernel.runByMonth(0, EXTENT.months);
  kernel.run(1, 0, EXTENT.months);
  kernel.run(2, 0, EXTENT.months);
  kernel.runByMonth(3, EXTENT.months);
  return (name, i) => (kernel.has(`adjoint:${name}`) ? kernel.field(`adjoint:${name}`)[i] : 0);
}

// The reference is differences of the plain evaluator along a random direction. A case counts only where the steps up
// and down agree, which leaves out kinks, jumps and poles; a step of 1e-6 is then good to 1e-5.
test.each([
  ['smooth formulas', true],
  ['formulas with kinks, choices and tables', false],
])('the compiled adjoint equals finite differences on random %s', (_, smooth) => {
  let sloped = 0;
  const property = fc.property(recurrences({ smooth, draws: ['positive', 'narrow'], outputs: 1 }), (recurrence) => {
    const values = valuesOf(recurrence);
    const random = randomStream(recurrence.seed, 'direction');
    // The two paths of a pair move alike, as the evaluator reports one of them.
    const along = ['x', 'y'].map((name) => [
      name,
      values[name].filter((__, i) => i % 2 === 0).map(() => random.normal()),
    ]);
    const graph = graphOf(recurrence);
    const at = (step) => {
      const moved = along.map(([name, by]) => [name, values[name].map((value, i) => value + step * by[i >> 1])]);
      return 2 * total(byEvaluator(graph, { ...values, ...Object.fromEntries(moved) }).flat(2));
    };
    const [up, down] = [1e-6, -1e-6].map((step) => (at(step) - at(0)) / step);
    const tolerance = 1e-5 * Math.max(1, Math.abs(up));
    if (!(Math.abs(at(0)) < 1e4 && Math.abs(up - down) < tolerance)) return;

    const slope = byAdjoint(graph, values);
    const found = total(along, ([name, by]) => total(values[name], (__, i) => slope(name, i) * by[i >> 1]));
    // An infinite slope times zero is no number, which the product reports; it is never a wrong one.
    if (Number.isNaN(found)) return;
    sloped += Number(Math.abs(up) > 1e-3);
    expect(Math.abs(found - (up + down) / 2)).toBeLessThan(tolerance);
  });
  fc.assert(property, { numRuns: Number(process.env.FORMULAS ?? 80) });
  expect(sloped).toBeGreaterThan(15);
});

test('a branch that is not taken adds nothing, even where its slope is no number', () => {
  const x = g.input('x', g.EVERY_AXIS);
  const output = g.select(g.less(x, 0), g.mul(x, 3), g.sqrt(x));
  const slope = gradient([{ output, adjoint: g.constant(1) }], (node) => node === x).get(x);
  expect([...evaluator([slope], 2)(() => [-4, 4])[0]]).toEqual([3, 0.25]);
});
