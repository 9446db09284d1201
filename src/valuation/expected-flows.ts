/** A book's expected, undiscounted flows by month. */
import type { Task } from '../compute/task.ts';
import type { Node } from '../formula/graph.ts';
import { addTo, sum } from '../numerics/vectors.ts';
import type { Book } from '../products/book.ts';
import { type LoanRun, runLoans } from './loan-pass.ts';
import { horizonOf, type LoanPlan } from './loan-plan.ts';
import { addMeans, type Outputs, projector } from './projector.ts';
import type { Fault } from './value-task.ts';

const FLOW_KINDS = ['interest', 'scheduled', 'moved', 'refinanced', 'curtailed', 'penalty'] as const;
export type ExpectedFlows = Record<(typeof FLOW_KINDS)[number], Float64Array>;

interface Summed {
  readonly outputs: Float64Array[];
  readonly fault?: Fault;
}

/** A task that adds up the outputs' means over all loans, by month. */
export function summingTask(outputs: Outputs): Task<LoanPlan, Book, Summed> {
  const prepare = (plan: LoanPlan): ((book: Book) => Summed) => {
    const project = projector(plan, outputs);
    return (book) => {
      const totals: Float64Array[] = [];
      let fault: Fault | undefined;
      project(book, (loan, projection) => {
        projection.sums.forEach((_, n) => addMeans((totals[n] ??= new Float64Array(horizonOf(plan))), projection, n));
        if (!Number.isFinite(sum(totals.map(sum)))) fault ??= { loan, kind: 'flows' };
      });
      return { outputs: totals, fault };
    };
  };
  return { name: outputs.name, prepare };
}

export async function sumLoans(run: LoanRun, task: Task<LoanPlan, Book, Summed>): Promise<Float64Array[]> {
  const totals: Float64Array[] = [];
  await runLoans(run, task, run.plan, {
    blockOf: (book) => book,
    collect: ({ outputs }) =>
      outputs.forEach((values, n) => addTo((totals[n] ??= new Float64Array(values.length)), values)),
  });
  return totals;
}

export const flowsTask = summingTask({
  name: 'flows',
  of: ({ flows }): Node[] => FLOW_KINDS.map((kind) => flows[kind]),
});

export async function expectedFlows(run: LoanRun): Promise<ExpectedFlows> {
  const totals = await sumLoans(run, flowsTask);
  return Object.fromEntries(FLOW_KINDS.map((kind, n) => [kind, totals[n]])) as ExpectedFlows;
}
