import type { AnyTask } from '../compute/task.ts';
import { firstMonthTask } from '../risk/first-month.ts';
import { incomeTask } from '../risk/loan-portfolio.ts';
import { bondTask } from '../valuation/bonds/bond-task.ts';
import { clampTask } from '../valuation/clamps.ts';
import { flowsTask } from '../valuation/expected-flows.ts';
import { gradientTask } from '../valuation/gradient-task.ts';
import { valueTask } from '../valuation/value-task.ts';

/** All that a worker can be asked to do. It is sent a task's name and data, never code. */
export const TASKS: readonly AnyTask[] = [
  valueTask,
  flowsTask,
  clampTask,
  bondTask,
  gradientTask,
  incomeTask,
  firstMonthTask,
];
