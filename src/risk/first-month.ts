/** What each loan is expected to pay next month. That month's rates are today's, so it needs no paths. */
import type { Task } from '../compute/task.ts';
import { add } from '../formula/graph.ts';
import type { Book } from '../products/book.ts';
import { type LoanRun, runLoans } from '../valuation/loan-pass.ts';
import type { LoanPlan } from '../valuation/loan-plan.ts';
import { type Outputs, projector } from '../valuation/projector.ts';

const KINDS = ['interest', 'scheduled', 'prepaid', 'penalty'] as const;

export type FirstMonth = Record<(typeof KINDS)[number], Float64Array>;

const OUTPUTS: Outputs = {
  name: 'firstMonth',
  of: ({ flows }) => [
    flows.interest,
    flows.scheduled,
    add(flows.moved, flows.refinanced, flows.curtailed),
    flows.penalty,
  ],
};

const emptyMonth = (size: number): FirstMonth =>
  Object.fromEntries(KINDS.map((kind) => [kind, new Float64Array(size)])) as FirstMonth;

export const firstMonthTask: Task<LoanPlan, Book, FirstMonth> = {
  name: OUTPUTS.name,
  prepare: (plan) => {
    const project = projector(plan, OUTPUTS);
    return (book) => {
      const month = emptyMonth(book.size);
      project(book, (loan, { sums, groupSize }) =>
        KINDS.forEach((kind, n) => (month[kind][loan] = sums[n][0] / groupSize)),
      );
      return month;
    };
  },
};

export async function firstMonth(run: LoanRun): Promise<FirstMonth> {
  const month = emptyMonth(run.book.size);
  await runLoans(
    run,
    firstMonthTask,
    { ...run.plan, sampling: 'static', lastMonth: 1 },
    {
      blockOf: (book) => book,
      collect: (block, { rows }) =>
        KINDS.forEach((kind) => rows.forEach((loan, i) => (month[kind][loan] = block[kind][i]))),
    },
  );
  return month;
}
