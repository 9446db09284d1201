import { on } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import { expect, onTestFinished, test, vi } from 'vitest';
import { InputError } from '../../src/base/errors.ts';
import { ThreadPool } from '../../src/compute/thread-pool.ts';
import { answerOrders, claims, newClaim, Thread } from '../../src/compute/thread.ts';

const UNKNOWN = { task: 'unknown', planKey: 'key', plan: {}, block: 0 };

test('a worker keeps the last plan, skips what is claimed, and tells a refusal from a failure', async () => {
  const { port1, port2 } = new MessageChannel();
  answerOrders(port2, ({ plan, block }) => {
    if (block === 'refused') throw new InputError('no such rate');
    return plan.rate * block.balance;
  });
  const taken = newClaim();
  expect([claims(taken), claims(taken)]).toEqual([true, false]);
  port1.postMessage({ assignment: { plan: { rate: 2 }, block: { balance: 1 } }, claim: taken });
  for (const assignment of [
    { block: { balance: 3 } },
    { plan: { rate: 5 }, block: { balance: 3 } },
    { block: 'refused' },
    {},
  ])
    port1.postMessage({ assignment, claim: newClaim() });
  const answers = [];
  for await (const [answer] of on(port1, 'message')) if (answers.push(answer) === 5) break;
  port1.close();
  expect(answers).toMatchObject([
    {},
    { outcome: { result: 6 } },
    { outcome: { result: 15 } },
    { outcome: { refusal: 'no such rate' } },
    { failure: { name: 'TypeError' } },
  ]);
  expect(answers[0]).toEqual({});
});

test('a block that waits can be taken back, and a pool deals the others as its thread comes free', async () => {
  const pool = new ThreadPool(1);
  const settled = [0, 1, 2].map(
    (block) => new Promise((resolve, reject) => pool.add({ assignment: { ...UNKNOWN, block }, resolve, reject })),
  );
  expect(pool.takeBack().assignment.block).toBe(1);
  for (const block of [0, 2]) await expect(settled[block]).rejects.toThrow('there is no task called unknown');
  expect(pool.takeBack()).toBeUndefined();
  await pool.close();
});

test('a thread that is released serves the next job, and one that is stopped fails its blocks', async () => {
  const thread = Thread.take();
  thread.release();
  expect(Thread.take()).toBe(thread);
  const answer = new Promise((resolve) => thread.send(UNKNOWN, newClaim(), resolve));
  await thread.stop();
  expect((await answer).failure).toBeInstanceOf(Error);
  thread.release();
  const next = Thread.take();
  expect(next).not.toBe(thread);
  await next.stop();
});

function spyOnWorkers(method) {
  const spy = vi.spyOn(Worker.prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

test('a thread is sent the plan whenever it changes, even back to an earlier one', async () => {
  const posted = spyOnWorkers('postMessage');
  const thread = Thread.take();
  for (const name of 'aabba') thread.send({ ...UNKNOWN, planKey: name, plan: name }, newClaim(), () => {});
  await thread.stop();
  expect(posted.mock.calls.map(([{ assignment }]) => assignment.plan)).toEqual(['a', undefined, 'b', undefined, 'a']);
});

test('a thread keeps the process running while it is taken, and not while it is spare', async () => {
  const thread = Thread.take();
  const [held, freed] = [spyOnWorkers('ref'), spyOnWorkers('unref')];
  thread.release();
  expect([held.mock.calls.length, freed.mock.calls.length]).toEqual([0, 1]);
  const next = Thread.take();
  expect([held.mock.calls.length, freed.mock.calls.length]).toEqual([1, 1]);
  await next.stop();
});
