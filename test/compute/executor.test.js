import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Executor } from '../../src/compute/executor.ts';

/** Runs four blocks on a runner that finishes the later ones first. */
async function collected(perform) {
  const runner = { width: 4, run: ({ block }) => setTimeout(20 - 5 * block).then(() => perform(block)) };
  const results = [];
  await new Executor(runner).run(
    { name: 'test' },
    {},
    { count: 4, cost: 1, at: (i) => i, collect: (result) => results.push(result) },
  );
  return results;
}

test('results are collected in block order', async () =>
  expect(await collected((block) => block)).toEqual([0, 1, 2, 3]));

test('of several failures, the first in block order is raised', async () => {
  await expect(collected((block) => (block > 0 ? Promise.reject(new Error(`block ${block}`)) : 0))).rejects.toThrow(
    'block 1',
  );
});
