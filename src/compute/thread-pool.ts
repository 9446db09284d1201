import type { Outcome } from './outcome.ts';
import type { Assignment } from './task.ts';
import { type Answer, type Claim, claims, newClaim, Thread } from './thread.ts';

/** A block that is not done yet. */
export interface Errand {
  readonly assignment: Assignment;
  readonly resolve: (outcome: Outcome) => void;
  readonly reject: (failure: unknown) => void;
}

/** Deals blocks to worker threads, which start as they are needed. */
export class ThreadPool<Own extends Errand = Errand> {
  private threads: Thread[] = [];
  private readonly waiting: Own[] = [];
  private readonly dealt = new Map<Own, Claim>();

  /** Each of up to `size` threads holds up to `backlog` blocks. */
  constructor(
    private readonly size: number,
    private readonly backlog = 1,
  ) {}

  /** Starts so many threads ahead of their blocks. */
  start(count = this.size): void {
    while (this.threads.length < Math.min(count, this.size)) this.threads.push(Thread.take());
  }

  get isStarted(): boolean {
    return this.threads.length > 0 || Thread.hasSpare;
  }

  add(errand: Own): void {
    this.waiting.push(errand);
    this.deal();
  }

  /** A block for the caller to run itself: one that waits, or else one that its thread has not begun. */
  takeBack(): Own | undefined {
    if (this.waiting.length > 0) return this.waiting.shift();
    for (const [errand, claim] of this.dealt) {
      if (!claims(claim)) continue;
      this.dealt.delete(errand);
      return errand;
    }
    return undefined;
  }

  /** Threads that may be at work are stopped. After finished work they are left for the next job. */
  async close(isFinished = false): Promise<void> {
    const threads = this.threads.splice(0);
    this.waiting.length = 0;
    this.dealt.clear();
    if (isFinished) for (const thread of threads) thread.release();
    else await Promise.all(threads.map((thread) => thread.stop()));
  }

  private deal(): void {
    this.threads = this.threads.filter(({ isAlive }) => isAlive);
    while (this.waiting.length > 0) {
      if (this.threads.every(({ backlog }) => backlog > 0)) this.start(this.threads.length + 1);
      const thread = this.threads.reduce((best, each) => (each.backlog < best.backlog ? each : best));
      if (thread.backlog >= this.backlog) return;
      const [errand] = this.waiting.splice(0, 1);
      const claim = newClaim();
      thread.send(errand.assignment, claim, (answer) => this.settle(errand, answer));
      this.dealt.set(errand, claim);
    }
  }

  private settle(errand: Own, { outcome, failure }: Answer): void {
    if (this.dealt.delete(errand)) {
      if (outcome) errand.resolve(outcome);
      else errand.reject(failure);
    }
    this.deal();
  }
}
