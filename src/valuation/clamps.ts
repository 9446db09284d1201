/** How much of a book a model's clamps hold back: there the model is outside the data that it was fitted on. */
import { mul } from '../formula/graph.ts';
import { sum } from '../numerics/vectors.ts';
import { SURVIVAL } from '../products/flows.ts';
import { summingTask, sumLoans } from './expected-flows.ts';
import { type LoanRun, withPlan } from './loan-pass.ts';
import { stepSettingOf } from './loan-plan.ts';
import { loanStep } from './loan-step.ts';

const MONTHS_WATCHED = 12;

export const clampTask = summingTask({
  name: 'clamps',
  of: ({ bound, contract }) => [1, ...bound.clamps.values()].map((held) => mul(mul(SURVIVAL, held), contract.opening)),
});

/** For each variable with a clamp, the share of the balance that sits on it in the next year on the forward curve. */
export async function clampedShares(run: LoanRun): Promise<Map<string, number>> {
  const forward = withPlan(run, { sampling: 'static', lastMonth: MONTHS_WATCHED });
  const names = [...loanStep(run.plan.shape.kinds[0], stepSettingOf(forward.plan)).bound.clamps.keys()];
  if (names.length === 0) return new Map();
  const [balance, ...held] = (await sumLoans(forward, clampTask)).map(sum);
  return new Map(names.map((name, i) => [name, held[i] / balance]));
}
