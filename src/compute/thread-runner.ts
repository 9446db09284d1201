/** Runs a job's blocks on several threads, of which the calling one is the first. */
import { type Outcome, outcomeOf, resultOf } from './outcome.ts';
import type { Runner } from './task.ts';
import { type Errand, ThreadPool } from './thread-pool.ts';

/** A worker gets no more while the calling thread is in a block of its own, so it holds some in reserve. */
const BACKLOG = 3;

/** Results are collected in order. With so many blocks under way for each thread, a slow one seldom holds up the others. */
const BLOCKS_AHEAD = 8;

interface Shared extends Errand {
  readonly runHere: () => unknown;
}

export function threadRunner(threads: number): Runner {
  const pool = new ThreadPool<Shared>(threads - 1, BACKLOG);
  let turn: NodeJS.Immediate | undefined;

  // Between two of its blocks this thread hears from the workers, and lets timers and signals through.
  const takeTurn = (): void => {
    const errand = pool.takeBack();
    turn = errand && setImmediate(takeTurn);
    try {
      errand?.resolve(outcomeOf(errand.runHere));
    } catch (failure) {
      errand?.reject(failure);
    }
  };

  return {
    width: BLOCKS_AHEAD * threads,
    warmUp: () => pool.start(),
    isWarm: () => pool.isStarted,
    run: (assignment, runHere) =>
      new Promise<Outcome>((resolve, reject) => {
        pool.add({ assignment, runHere, resolve, reject });
        turn ??= setImmediate(takeTurn);
      }).then(resultOf),
    close: (isFinished) => pool.close(isFinished),
  };
}
