/** One machine's part in a cluster. It is sent the name of a task and plain data, and builds paths and kernel itself. */
import { randomUUID } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import { type Job, UnrecoverableError, Worker } from 'bullmq';
import { InputError } from '../../base/errors.ts';
import { VERSION } from '../../base/package.ts';
import type { Assignment } from '../task.ts';
import { ThreadPool } from '../thread-pool.ts';
import { connect, type Connection, type Heartbeat, KEPT, KEYS, PREFIX, QUEUE, type Ticket } from './redis.ts';
import { redisRefusalOf } from './refusal.ts';

/** A worker that has not renewed its hold on a block for this many milliseconds is taken for dead. */
const LOCK = 5000;

export interface RunningWorker {
  readonly address: string;
  /** Finishes the blocks in hand first. */
  readonly stop: () => Promise<void>;
}

/** Milliseconds between heartbeats. */
const BEAT = 1000;

/** A refusal that has not come again for this many milliseconds is taken to have passed. */
const REFUSAL_LASTS = 3000;

/** What Redis refuses a worker goes to its log, once, and by its heartbeat to the runs that wait for it. */
class Refusals {
  private readonly lastSeen = new Map<string, number>();

  constructor(private readonly connection: Connection) {}

  readonly note = (error: unknown): void => {
    if (!redisRefusalOf(error)) return;
    const problem = this.connection.explain(error);
    if (!this.current().includes(problem)) process.stderr.write(`${problem}\n`);
    this.lastSeen.set(problem, performance.now());
  };

  current(): string[] {
    return [...this.lastSeen].flatMap(([problem, time]) => (performance.now() - time < REFUSAL_LASTS ? problem : []));
  }
}

async function runBlock({ redis }: Connection, pool: ThreadPool, { id = '', data }: Job<Ticket>): Promise<void> {
  if (data.version !== VERSION)
    throw new UnrecoverableError(`this worker runs pathwise ${VERSION}, and refuses a block of ${data.version}`);
  const block = await redis.getBuffer(KEYS.block(id));
  // With no block, the run has ended or already has this result.
  if (!block) return;
  const assignment = deserialize(block) as Assignment;
  const outcome = serialize(await new Promise((resolve, reject) => pool.add({ assignment, resolve, reject })));
  // A block that ran twice writes the same bytes twice. One whose run is gone writes nothing.
  if (await redis.exists(KEYS.block(id)))
    await redis.multi().set(KEYS.result(data.content), outcome, 'EX', KEPT.result).del(KEYS.block(id)).exec();
}

/** Returns the function that stops it. */
async function startHeartbeat(
  { redis }: Connection,
  threads: number,
  refusals: Refusals,
): Promise<() => Promise<void>> {
  const id = randomUUID();
  const beat = async (): Promise<void> => {
    if (redis.status !== 'ready') return;
    const heartbeat: Heartbeat = { version: VERSION, threads, problem: refusals.current()[0] };
    await redis
      .multi()
      .sadd(KEYS.workers, id)
      .set(KEYS.worker(id), JSON.stringify(heartbeat), 'EX', KEPT.worker)
      .exec();
  };
  await beat();
  const timer = setInterval(() => void beat().catch(refusals.note), BEAT);
  return async () => {
    clearInterval(timer);
    await redis.del(KEYS.worker(id)).catch(refusals.note);
  };
}

/** Fails unless Redis lets this user do what the queue does: read its version and run scripts. */
async function checkQueueAllowed({ redis }: Connection): Promise<void> {
  await redis.info();
  await redis.eval('return 0', 1, `${PREFIX}:${QUEUE}:wait`);
}

export async function startWorker(url: string | true, threads: number): Promise<RunningWorker> {
  const connection = await connect(url, true);
  const { redis, address, explain } = connection;
  const refusals = new Refusals(connection);
  redis.on('error', refusals.note);
  const stopHeartbeat = await checkQueueAllowed(connection)
    .then(() => startHeartbeat(connection, threads, refusals))
    .catch((error: unknown) => {
      redis.disconnect();
      throw new InputError(explain(error));
    });
  const pool = new ThreadPool(threads);
  pool.start();
  const work = (job: Job<Ticket>): Promise<void> =>
    runBlock(connection, pool, job).catch((error: unknown) => {
      refusals.note(error);
      throw redisRefusalOf(error) ? new Error(explain(error)) : error;
    });
  const worker = new Worker<Ticket>(QUEUE, work, {
    connection: redis,
    prefix: PREFIX,
    // One block more than there are threads is in hand, so that no thread waits for Redis.
    concurrency: threads + 1,
    lockDuration: LOCK,
    stalledInterval: LOCK / 4,
    maxStalledCount: 5,
    drainDelay: 1,
    runRetryDelay: 500,
  }).on('error', refusals.note);
  return {
    address,
    stop: async () => {
      await stopHeartbeat();
      await worker.close();
      await pool.close();
      redis.disconnect();
    },
  };
}
