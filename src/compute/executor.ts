import { setMaxListeners } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import type { BackendChoice } from '../formula/kernel/backend.ts';
import { planFingerprint } from './fingerprint.ts';
import { performer, type Runner, type Task } from './task.ts';

export interface Watching {
  /** Stops the work; the job then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called with the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

export interface Blocks<Block, Result> {
  readonly count: number;
  readonly at: (index: number) => Block;
  /** Called in block order wherever the blocks ran, so that sums are the same to the last bit. */
  readonly collect: (result: Result, index: number) => void;
  /** What all the blocks cost, in the units of `expect`. */
  readonly cost: number;
}

/** Pausing before each block lets timers and signals through. */
const INLINE: Runner = { width: 1, run: (_, runHere) => setImmediate().then(runHere), close: () => Promise.resolve() };

/** Runs the blocks of one job, on this thread or on a runner. */
export class Executor {
  private readonly stopper = new AbortController();
  private readonly signal: AbortSignal;
  private expected = 0;
  private done = 0;
  private shown = 0;
  /** Whether several passes are under way. */
  private isSideBySide = false;

  constructor(
    private readonly runner?: Runner,
    private readonly watching: Watching = {},
    private readonly backend?: BackendChoice,
  ) {
    this.signal = watching.signal ? AbortSignal.any([watching.signal, this.stopper.signal]) : this.stopper.signal;
    // Each of the passes that run side by side listens to it.
    setMaxListeners(0, this.signal);
  }

  /** For a job that will have several blocks: its threads then start while it reads its inputs. */
  warmUp(): void {
    this.runner?.warmUp?.();
  }

  /** Announces work to come, so that progress can be a share of it. */
  expect(cost: number): void {
    this.expected += cost;
  }

  async run<Plan, Block, Result>(
    task: Task<Plan, Block, Result>,
    plan: Plan,
    blocks: Blocks<Block, Result>,
  ): Promise<void> {
    const runner = this.runner && (blocks.count > 1 || this.isSideBySide) ? this.runner : INLINE;
    const planKey = runner === INLINE ? '' : planFingerprint(plan);
    const perform = performer([task]);
    // Side by side, a pass gives all its blocks at once, so that a thread is done with one plan before it meets the next.
    const width = runner !== INLINE && this.isSideBySide ? blocks.count : runner.width;
    const pending: Promise<unknown>[] = [];
    for (let index = 0; index < blocks.count; index++) {
      while (pending.length < width && index + pending.length < blocks.count) {
        this.signal.throwIfAborted();
        const assignment = {
          task: task.name,
          planKey,
          plan,
          block: blocks.at(index + pending.length),
          backend: this.backend,
        };
        const running = runner.run(assignment, () => perform(assignment));
        // A failure is raised when its block's turn comes, or not at all if an earlier one failed.
        running.catch(() => undefined);
        pending.push(running);
      }
      blocks.collect((await this.unlessStopped(pending.splice(0, 1)[0])) as Result, index);
      this.advance(blocks.cost / blocks.count);
    }
  }

  /**
   * Passes of small blocks that do not depend on one another. They run side by side if threads are at hand, so that none
   * waits at the end of a pass. A pass of one block would be over before a new thread had started.
   */
  async runAll<T>(passes: readonly (() => Promise<T>)[]): Promise<T[]> {
    const results: T[] = [];
    this.isSideBySide = this.runner?.isWarm?.() === true;
    try {
      const started = this.isSideBySide ? passes.map((pass) => pass()) : [];
      // As with blocks, the first failure in their order is the one that is raised.
      for (const running of started) running.catch(() => undefined);
      for (const [i, pass] of passes.entries()) results.push(await (started.at(i) ?? pass()));
      return results;
    } finally {
      this.isSideBySide = false;
    }
  }

  /** For work on this thread: counts some as done, and lets timers and signals through. */
  async pause(cost: number): Promise<void> {
    this.advance(cost);
    await setImmediate();
    this.signal.throwIfAborted();
  }

  async close(isFinished = true): Promise<void> {
    this.stopper.abort();
    await this.runner?.close(isFinished);
  }

  private advance(cost: number): void {
    this.done += cost;
    this.shown = Math.max(this.shown, Math.min(this.done / this.expected, 1));
    this.watching.onProgress?.(this.shown);
  }

  private unlessStopped(running: Promise<unknown>): Promise<unknown> {
    this.signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const stop = (): void => reject(this.signal.reason as Error);
      this.signal.addEventListener('abort', stop);
      void running.then(resolve, reject).finally(() => this.signal.removeEventListener('abort', stop));
    });
  }
}
