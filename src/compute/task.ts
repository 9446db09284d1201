import type { BackendChoice } from '../formula/kernel/backend.ts';
import { chooseBackend } from '../formula/kernel/choice.ts';

/** Work that splits into independent blocks. The plan, the blocks and the results are all plain data. */
export interface Task<Plan, Block, Result> {
  readonly name: string;
  /** Does what all blocks share, once on each worker. */
  readonly prepare: (plan: Plan) => (block: Block) => Result;
}

export type AnyTask = Task<never, never, unknown>;

/** One block, with all that a worker needs to run it. */
export interface Assignment {
  readonly task: string;
  /** Equal for equal plans. */
  readonly planKey: string;
  readonly plan: unknown;
  readonly block: unknown;
  readonly backend?: BackendChoice;
}

/** Somewhere that blocks can run. */
export interface Runner {
  /** How many blocks it should be given at once. */
  readonly width: number;
  /** Begins what takes time before the first block can run. */
  warmUp?(): void;
  /** Whether that has been done, for this job or an earlier one. */
  isWarm?(): boolean;
  /** `runHere` runs the same block on the calling thread. */
  run(assignment: Assignment, runHere: () => unknown): Promise<unknown>;
  /** Stops whatever is still running or queued. */
  close(isFinished: boolean): Promise<void>;
}

/** A function that runs an assignment on this thread, preparing again only when the plan changes. */
export function performer(tasks: readonly AnyTask[]): (assignment: Assignment) => unknown {
  let current: { key: string; perform: (block: never) => unknown } | undefined;
  return ({ task, planKey, plan, block, backend }) => {
    chooseBackend(backend);
    const key = `${task} ${planKey} ${backend}`;
    if (current?.key !== key) {
      current = undefined;
      const found = tasks.find(({ name }) => name === task);
      if (!found) throw new Error(`there is no task called ${task}`);
      current = { key, perform: found.prepare(plan as never) };
    }
    return current.perform(block as never);
  };
}
