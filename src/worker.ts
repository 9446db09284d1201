/** What each worker thread runs. */
import { type Assignment, performer } from './compute/task.ts';
import { type Outcome, outcomeOf } from './compute/threads.ts';
import { TASKS } from './jobs/tasks.ts';

const perform = performer(TASKS);

export default function work(assignment: Assignment): Outcome {
  return outcomeOf(() => perform(assignment));
}
