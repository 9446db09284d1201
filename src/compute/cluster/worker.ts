/** One machine's part in a cluster. It is sent the name of a task and plain data, and builds paths and kernel itself. */
import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { type Job, UnrecoverableError, Worker } from 'bullmq';
import { VERSION } from '../../base/package.ts';
import type { Assignment } from '../task.ts';
import { threadPool } from '../threads.ts';
import { connect, type Heartbeat, KEPT, KEYS, PREFIX, QUEUE, type Ticket } from './redis.ts';

/** A worker that has not renewed its hold on a block for this many milliseconds is taken for dead. */
const LOCK = 5000;

export interface RunningWorker {
  readonly address: string;
  /** Finishes the blocks in hand first. */
  readonly stop: () => Promise<void>;
}

export async function startWorker(url: string | true, threads: number): Promise<RunningWorker> {
  const { redis, address } = await connect(url, true);
  const pool = await threadPool(threads);

  const work = async ({ id = '', data: { version, content } }: Job<Ticket>): Promise<void> => {
    if (version !== VERSION)
      throw new UnrecoverableError(`this worker runs pathwise ${VERSION}, and refuses a block of ${version}`);
    const block = await redis.getBuffer(KEYS.block(id));
    // With no block, the run has ended or already has this result.
    if (!block) return;
    const outcome = await pool.perform(deserialize(block) as Assignment);
    // A block that ran twice writes the same bytes twice. One whose run is gone writes nothing.
    if (await redis.exists(KEYS.block(id)))
      await redis.multi().set(KEYS.result(content), serialize(outcome), 'EX', KEPT.result).del(KEYS.block(id)).exec();
  };
  // One block more than there are threads is in hand, so that no thread waits for Redis.
  const options = {
    connection: redis,
    prefix: PREFIX,
    concurrency: threads + 1,
    lockDuration: LOCK,
    stalledInterval: LOCK / 4,
    maxStalledCount: 5,
  };
  const worker = new Worker<Ticket>(QUEUE, work, { ...options, drainDelay: 1, runRetryDelay: 500 }).on(
    'error',
    () => undefined,
  );

  const id = randomUUID();
  const heartbeat: Heartbeat = { version: VERSION, threads };
  const beat = async (): Promise<void> => {
    if (redis.status === 'ready')
      await redis
        .multi()
        .sadd(KEYS.workers, id)
        .set(KEYS.worker(id), JSON.stringify(heartbeat), 'EX', KEPT.worker)
        .exec();
  };
  await beat();
  const timer = setInterval(() => void beat().catch(() => undefined), 1000);
  return {
    address,
    stop: async () => {
      clearInterval(timer);
      await redis.del(KEYS.worker(id));
      await worker.close();
      await pool.close();
      redis.disconnect();
    },
  };
}
