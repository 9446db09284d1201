/** One loan, month by month, through the plain evaluator on the graph as the model wrote it. */
import { InputError } from '../base/errors.ts';
import { formatDay, rollMonths } from '../calendar/day.ts';
import { evaluateMonths } from '../formula/evaluate.ts';
import type { Input, Node } from '../formula/graph.ts';
import type { Carried } from '../formula/sweep.ts';
import { mean } from '../numerics/vectors.ts';
import type { BoundModel } from '../prepayment/bind.ts';
import { CAUSES, type Model } from '../prepayment/model.ts';
import type { Book } from '../products/book.ts';
import { isPathInput, marketValues, pathValues } from '../rates/inputs.ts';
import { clockOf, horizonOf, type LoanPlan, loanValues, stepSettingOf, timelineOf } from './loan-plan.ts';
import { loanStep } from './loan-step.ts';
import { type PartOfTimeline, pathsOf, rateModelOf, type World } from './world.ts';

/** An input's one number, or its number for each month. */
export type Given = (input: Input) => ArrayLike<number> | undefined;

/** For each month, each output's value on every path. What is not `given` comes from the market and the paths. */
export function traceOn(
  world: World,
  timeline: PartOfTimeline,
  months: number,
  given: Given,
  recurrence: { carried: readonly Carried[]; outputs: readonly Node[] },
): Iterable<Float64Array[]> {
  const paths = pathsOf(world, timeline);
  const fromMarket = marketValues(world.market, rateModelOf(world), timeline);
  const known = new Map<string, ArrayLike<number>>();
  const read = (input: Input, month: number): Float64Array | number => {
    if (isPathInput(input)) return pathValues(input, paths).subarray(month * paths.count, (month + 1) * paths.count);
    const values = known.get(input.name) ?? given(input) ?? fromMarket(input);
    known.set(input.name, values);
    return values[values.length === 1 ? 0 : month];
  };
  return evaluateMonths(recurrence, { months, paths: paths.count }, read);
}

export function traceNodes(
  plan: LoanPlan,
  book: Book,
  loan: number,
  carried: readonly Carried[],
  outputs: Node[],
): Iterable<Float64Array[]> {
  const clock = new Map(clockOf(plan).map(([{ name }, values]) => [name, values]));
  const given: Given = (input) => clock.get(input.name) ?? loanValues(input, book)?.subarray(loan, loan + 1);
  const months = Math.min(book.terms.monthsToReset[loan], horizonOf(plan));
  return traceOn(plan, timelineOf(plan), months, given, { carried, outputs });
}

/** Every variable, score and cause of the model, by month, as its mean over the paths. */
export function traceVariables(plan: LoanPlan, book: Book, loan: number): Record<string, number>[] {
  const step = loanStep(book.kinds[loan], stepSettingOf(plan));
  const causes = CAUSES.filter((cause) => plan.model.smm[cause]).map(
    (cause) => [cause, step.bound.causes[cause]] as const,
  );
  const named = [...new Map([...causes, ...step.bound.variables])].sort(([a], [b]) => isCause(a) - isCause(b));
  const nodes = named.map(([, node]) => node);
  return Array.from(traceNodes(plan, book, loan, step.carried, nodes), (values) =>
    Object.fromEntries(named.map(([name], i) => [name, mean(values[i])])),
  );
}

const isCause = (name: string): number => Number(CAUSES.some((cause) => cause === name));

/** The first step at which a cause is negative or not finite, as an error. `describe` names the item and the step. */
export function findFault(
  model: Model,
  bound: BoundModel,
  trace: (outputs: Node[]) => Iterable<Float64Array[]>,
  describe: (step: number) => string,
): InputError | undefined {
  const variables = [...bound.variables];
  let k = 0;
  for (const values of trace([...CAUSES.map((cause) => bound.causes[cause]), ...variables.map(([, node]) => node)])) {
    k++;
    for (const [i, cause] of CAUSES.entries()) {
      const path = values[i].findIndex((probability) => !(probability >= 0 && probability < Infinity));
      if (path < 0) continue;
      const found = values[i][path];
      const source = variables.find((_, j) => !Number.isFinite(values[CAUSES.length + j][path]))?.[0];
      const what = Number.isNaN(found) ? 'is not a number' : `is ${Number(found.toPrecision(4))}`;
      const cure =
        found < 0 && !source
          ? 'floor it with max(…, 0)'
          : `check ${source ?? 'it'} for a division by zero, or the log or sqrt of a negative number`;
      return new InputError(
        `${model.smm[cause]?.place}: ${cause} ${what} for ${describe(k)}, expected a probability; ${cure}`,
      );
    }
  }
  return undefined;
}

/** Why a loan's flows are not numbers. */
export function diagnose(plan: LoanPlan, book: Book, loan: number, id: string): InputError {
  const { bound, carried } = loanStep(book.kinds[loan], stepSettingOf(plan));
  const describe = (k: number): string => `loan ${id} in month ${k} (${formatDay(rollMonths(plan.market.asOf, k))})`;
  return (
    findFault(plan.model, bound, (outputs) => traceNodes(plan, book, loan, carried, outputs), describe) ??
    new InputError(`the flows of loan ${id} overflow; check the market's volatility and the spread`)
  );
}
