/** One loan, month by month, through the plain evaluator on the graph as the model wrote it. */
import { InputError } from '../base/errors.ts';
import { formatDay, rollMonths } from '../calendar/day.ts';
import { evaluateMonths } from '../formula/evaluate.ts';
import type { Input, Node } from '../formula/graph.ts';
import type { Carried } from '../formula/sweep.ts';
import { mean } from '../numerics/vectors.ts';
import { CAUSES } from '../prepayment/model.ts';
import type { Book } from '../products/book.ts';
import { isPathInput, marketValues, pathValues } from '../rates/inputs.ts';
import { clockValues, horizonOf, type LoanPlan, loanValues, stepSettingOf, timelineOf } from './loan-plan.ts';
import { loanStep } from './loan-step.ts';
import { pathsOf, rateModelOf } from './world.ts';

/** For each month, each output's value on every path. */
export function traceNodes(
  plan: LoanPlan,
  book: Book,
  loan: number,
  carried: readonly Carried[],
  outputs: Node[],
): Iterable<Float64Array[]> {
  const timeline = timelineOf(plan);
  const paths = pathsOf(plan, timeline);
  const fromMarket = marketValues(plan.market, rateModelOf(plan), timeline);
  const byMonth = new Map(
    clockValues(plan.market.asOf, 1, horizonOf(plan)).map(([{ name }, values]) => [name, values]),
  );

  const read = (input: Input, month: number): Float64Array | number => {
    if (isPathInput(input)) return pathValues(input, paths).subarray(month * paths.count, (month + 1) * paths.count);
    const column = loanValues(input, book);
    if (column) return column[loan];
    const values = byMonth.get(input.name) ?? fromMarket(input);
    byMonth.set(input.name, values);
    return values[month];
  };
  const months = Math.min(book.terms.monthsToReset[loan], horizonOf(plan));
  return evaluateMonths({ carried, outputs }, { months, paths: paths.count }, read);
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

/** Why a loan's flows are not numbers: the first month and cause that is negative or not finite. */
export function diagnose(plan: LoanPlan, book: Book, loan: number, id: string): InputError {
  const step = loanStep(book.kinds[loan], stepSettingOf(plan));
  const variables = [...step.bound.variables];
  const outputs = [...CAUSES.map((cause) => step.bound.causes[cause]), ...variables.map(([, node]) => node)];
  let k = 0;
  for (const values of traceNodes(plan, book, loan, step.carried, outputs)) {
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
      const date = formatDay(rollMonths(plan.market.asOf, k));
      return new InputError(
        `${plan.model.smm[cause]?.place}: ${cause} ${what} for loan ${id} in month ${k} (${date}), expected a probability; ${cure}`,
      );
    }
  }
  return new InputError(`the flows of loan ${id} overflow; check the market's volatility and the spread`);
}
