import { expect, test } from 'vitest';
import { Executor } from '../../src/compute/executor.ts';
import { planFingerprint } from '../../src/compute/fingerprint.ts';

const TASK = { name: 'double', prepare: (plan) => (block) => plan.times * block };

/** Runs three passes of one block, and gives their results and the most blocks that the runner had at once. */
async function threePasses({ isWarm, failing = [] }) {
  let [held, most] = [0, 0];
  const run = async ({ block }, runHere) => {
    most = Math.max(most, ++held);
    await new Promise((resolve) => setTimeout(resolve, 4 - block));
    held--;
    if (failing.includes(block)) throw new Error(`block ${block}`);
    return runHere();
  };
  const executor = new Executor({ width: 4, isWarm: () => isWarm, run, close: async () => {} });
  const pass = (block) => async () => {
    let found;
    await executor.run(TASK, { times: 2 }, { count: 1, cost: 1, at: () => block, collect: (own) => (found = own) });
    return found;
  };
  const results = await executor.runAll([1, 2, 3].map(pass));
  const sideBySide = most;
  most = 0;
  await pass(1)();
  return { results, sideBySide, afterwards: most };
}

test.each([
  [true, 3],
  [false, 0],
])('with threads at hand %s, the runner gets %i blocks at once', async (isWarm, sideBySide) => {
  expect(await threePasses({ isWarm })).toEqual({ results: [2, 4, 6], sideBySide, afterwards: 0 });
});

test('of passes side by side, the first failure in their order is raised', async () => {
  await expect(threePasses({ isWarm: true, failing: [2, 3] })).rejects.toThrow('block 2');
});

test('plans have the same fingerprint if they are equal, and only then', () => {
  const plan = { market: { rate: 0.03 }, model: { cap: Infinity }, paths: 16 };
  const others = [{ market: { rate: 0.04 } }, { model: { cap: -Infinity } }, { paths: 32 }, { perRow: true }];
  const all = [plan, ...others.map((change) => ({ ...plan, ...change }))].map(planFingerprint);
  expect(new Set(all).size).toBe(5);
  expect(planFingerprint(structuredClone(plan))).toBe(all[0]);
});
