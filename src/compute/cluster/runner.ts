/**
 * Runs blocks on the workers of a cluster. Nothing here trusts that Redis has kept anything: whatever is still wanted
 * and is neither finished nor queued is sent again. That one rule covers a restart of Redis and a lost job alike.
 */
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { deserialize, serialize } from 'node:v8';
import { Queue } from 'bullmq';
import { InputError } from '../../base/errors.ts';
import { VERSION } from '../../base/package.ts';
import { listOf } from '../../base/words.ts';
import { fingerprint } from '../fingerprint.ts';
import type { Assignment, Runner } from '../task.ts';
import { type Outcome, resultOf } from '../outcome.ts';
import {
  checkWritable,
  connect,
  type Connection,
  type Heartbeat,
  KEPT,
  KEYS,
  PREFIX,
  QUEUE,
  type Ticket,
} from './redis.ts';
import { redisRefusalOf } from './refusal.ts';

/** In milliseconds. */
const POLL = 10;
const AUDIT = 1000;
const FIRST_WAIT = 3000;
const PATIENCE = 20_000;

interface Waiting {
  readonly job: string;
  readonly content: string;
  readonly assignment: Assignment;
  readonly settle: (outcome: Outcome | Error) => void;
  isSent: boolean;
}

async function workersOn({ redis }: Connection): Promise<Heartbeat[]> {
  const ids = await redis.smembers(KEYS.workers);
  const beats = ids.length > 0 ? await redis.mget(ids.map(KEYS.worker)) : [];
  const gone = ids.filter((_, i) => beats[i] === null);
  if (gone.length > 0) await redis.srem(KEYS.workers, gone);
  return beats.flatMap((beat) => (beat === null ? [] : (JSON.parse(beat) as Heartbeat)));
}

const threadsOf = (workers: readonly Heartbeat[]): number =>
  workers.reduce((total, { version, threads, problem }) => total + (version === VERSION && !problem ? threads : 0), 0);

function noWorkers({ address }: Connection, workers: readonly Heartbeat[]): string {
  const hindered = workers.find(({ version, problem }) => version === VERSION && problem);
  if (hindered) return `the workers cannot work: ${hindered.problem}`;
  const others = listOf([...new Set(workers.map(({ version }) => version))]);
  return others
    ? `the workers at ${address} run pathwise ${others}, and refuse the blocks of ${VERSION}; install one version everywhere`
    : `no worker is connected to ${address}; start one on each machine with pathwise worker --redis URL`;
}

class ClusterRunner implements Runner {
  private readonly id = randomUUID();
  private readonly queue: Queue<Ticket>;
  private readonly waiting = new Set<Waiting>();
  private readonly finished = new Set<string>();
  private readonly watching: Promise<void>;
  private count = 0;
  private isClosed = false;
  private failure?: Error;
  /** When the cluster was last seen to work. */
  private healthy = performance.now();

  constructor(
    private readonly connection: Connection,
    private threads: number,
  ) {
    this.queue = new Queue<Ticket>(QUEUE, { connection: connection.redis, prefix: PREFIX }).on(
      'error',
      () => undefined,
    );
    this.watching = this.watch();
  }

  get width(): number {
    return 4 * this.threads;
  }

  async run(assignment: Assignment): Promise<unknown> {
    const content = fingerprint([VERSION, assignment.task, assignment.planKey, assignment.block]);
    const outcome =
      this.failure ??
      (await new Promise<Outcome | Error>((settle) => {
        this.waiting.add({ job: `${this.id}-${this.count++}`, content, assignment, settle, isSent: false });
      }));
    if (outcome instanceof Error) throw outcome;
    return resultOf(outcome);
  }

  /** An unfinished run leaves its results, but no loans, for the next to resume from. */
  async close(isFinished: boolean): Promise<void> {
    this.isClosed = true;
    const { redis } = this.connection;
    const tidy = async (): Promise<void> => {
      await this.watching;
      const jobs = [...this.waiting].map(({ job }) => job);
      const keys = [...jobs.map(KEYS.block), ...(isFinished ? [...this.finished].map(KEYS.result) : [])];
      for (let first = 0; first < keys.length; first += 1000) await redis.del(keys.slice(first, first + 1000));
      await Promise.all(jobs.map((job) => this.queue.remove(job)));
    };
    // If Redis is away, what is left there expires.
    await Promise.race([tidy().catch(() => undefined), sleep(isFinished ? PATIENCE : 1500, undefined, { ref: false })]);
    redis.disconnect();
  }

  private async watch(): Promise<void> {
    let audited = performance.now();
    let problem = '';
    while (!this.isClosed) {
      try {
        await this.exchange();
        if (performance.now() - audited > AUDIT) {
          audited = performance.now();
          problem = await this.countWorkers();
          await this.audit();
        }
      } catch (error) {
        problem = this.connection.explain(error);
        if (redisRefusalOf(error)?.mayPass === false) this.failure ??= new InputError(problem);
      }
      // Time in which this thread was busy with other work, and nothing was wanted, does not count against the cluster.
      if (this.waiting.size === 0) this.healthy = performance.now();
      if (performance.now() - this.healthy > PATIENCE)
        this.failure ??= new Error(`${problem}. Run the same command again to resume.`);
      if (this.failure) for (const { settle } of this.waiting) settle(this.failure);
      await sleep(POLL);
    }
  }

  /** Returns what to say if none of them is left. */
  private async countWorkers(): Promise<string> {
    const workers = await workersOn(this.connection);
    if (threadsOf(workers) > 0) {
      this.threads = threadsOf(workers);
      this.healthy = performance.now();
    } else await checkWritable(this.connection.redis);
    return noWorkers(this.connection, workers);
  }

  /** Takes in the results that are there, and sends the blocks that have none and are not yet sent. */
  private async exchange(): Promise<void> {
    const { redis } = this.connection;
    const wanted = [...this.waiting];
    const results = wanted.length > 0 ? await redis.mgetBuffer(wanted.map(({ content }) => KEYS.result(content))) : [];
    // All at once, so that a block costs no round trip of its own.
    const steps = await Promise.allSettled(
      wanted.map((each, i) => {
        const result = results[i];
        return result ? this.receive(each, result) : this.send(each);
      }),
    );
    for (const step of steps) if (step.status === 'rejected') throw step.reason;
  }

  private async receive(each: Waiting, result: Buffer): Promise<void> {
    // Another run with the same block may have got there first.
    if (each.isSent) await this.connection.redis.del(KEYS.block(each.job));
    this.waiting.delete(each);
    this.finished.add(each.content);
    this.healthy = performance.now();
    each.settle(deserialize(result) as Outcome);
  }

  private async send(each: Waiting): Promise<void> {
    if (each.isSent || this.isClosed) return;
    await this.connection.redis.set(KEYS.block(each.job), serialize(each.assignment), 'EX', KEPT.block);
    await this.queue.add(
      'block',
      { version: VERSION, content: each.content },
      { jobId: each.job, removeOnComplete: true, removeOnFail: { age: KEPT.block } },
    );
    each.isSent = true;
  }

  private async audit(): Promise<void> {
    for (const each of [...this.waiting].filter(({ isSent }) => isSent)) {
      const job = await this.queue.getJob(each.job);
      if (!job) each.isSent = false;
      else if (await job.isFailed()) this.failure ??= new Error(`a worker failed: ${job.failedReason}`);
    }
  }
}

export async function clusterRunner(url: string | true): Promise<Runner> {
  const connection = await connect(url, false);
  try {
    for (const began = performance.now(); ; await sleep(200)) {
      const workers = await workersOn(connection);
      if (threadsOf(workers) > 0) return new ClusterRunner(connection, threadsOf(workers));
      if (performance.now() - began > FIRST_WAIT) throw new InputError(noWorkers(connection, workers));
    }
  } catch (error) {
    connection.redis.disconnect();
    throw error instanceof InputError ? error : new InputError(connection.explain(error));
  }
}
