/** A worker thread, from both ends: it is sent blocks, and answers each in turn. */
import { type MessagePort, Worker } from 'node:worker_threads';
import { bundled } from '../base/package.ts';
import { type Outcome, outcomeOf } from './outcome.ts';
import type { Assignment } from './task.ts';

/** A flag that threads share. A block is run by the first to raise it. */
export type Claim = Int32Array;

export const newClaim = (): Claim => new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
export const claims = (claim: Claim): boolean => Atomics.exchange(claim, 0, 1) === 0;

interface Order {
  /** Without its plan, if that is the same as the last order's. */
  readonly assignment: Assignment;
  readonly claim: Claim;
}

/** Empty if another thread had claimed the block. */
export interface Answer {
  readonly outcome?: Outcome;
  readonly failure?: unknown;
}

/** The worker's end. */
export function answerOrders(port: MessagePort, perform: (assignment: Assignment) => unknown): void {
  let plan: unknown;
  port.on('message', ({ assignment, claim }: Order) => {
    plan = assignment.plan ?? plan;
    try {
      port.postMessage(claims(claim) ? { outcome: outcomeOf(() => perform({ ...assignment, plan })) } : {});
    } catch (failure) {
      port.postMessage({ failure });
    }
  });
}

/** A thread that no job needs is kept for so long, with its paths and its compiled code, in case another job comes. */
const SPARE_MILLISECONDS = 60_000;

export class Thread {
  private static readonly spare = new Set<Thread>();

  private readonly worker = new Worker(bundled('dist', 'worker.cjs'), { execArgv: [] });
  private readonly awaited: ((answer: Answer) => void)[] = [];
  private planKey?: string;
  private expiry?: NodeJS.Timeout;
  isAlive = true;

  private constructor() {
    this.worker.on('message', (answer: Answer) => this.awaited.shift()?.(answer));
    this.worker.on('error', (error) => this.end(error));
    this.worker.on('exit', () => this.end(new Error('a worker thread stopped before its work was done')));
  }

  static get hasSpare(): boolean {
    return Thread.spare.size > 0;
  }

  /** A spare one, or else a new one. */
  static take(): Thread {
    const [thread = new Thread()] = Thread.spare;
    Thread.spare.delete(thread);
    clearTimeout(thread.expiry);
    thread.worker.ref();
    return thread;
  }

  /** How many blocks it has yet to answer. */
  get backlog(): number {
    return this.awaited.length;
  }

  send(assignment: Assignment, claim: Claim, onAnswer: (answer: Answer) => void): void {
    const plan = assignment.planKey === this.planKey ? undefined : assignment.plan;
    this.worker.postMessage({ assignment: { ...assignment, plan }, claim } satisfies Order);
    this.planKey = assignment.planKey;
    this.awaited.push(onAnswer);
  }

  /** Leaves it as a spare, which does not keep the process running. */
  release(): void {
    if (!this.isAlive) return;
    this.worker.unref();
    this.expiry = setTimeout(() => void this.stop(), SPARE_MILLISECONDS).unref();
    Thread.spare.add(this);
  }

  async stop(): Promise<void> {
    Thread.spare.delete(this);
    await this.worker.terminate();
  }

  private end(failure: unknown): void {
    this.isAlive = false;
    Thread.spare.delete(this);
    for (const onAnswer of this.awaited.splice(0)) onAnswer({ failure });
  }
}
