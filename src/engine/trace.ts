/** One contract, payment by payment, through the plain evaluator on the graph as the model wrote it. */
import { InputError, inputError } from '../base/errors.ts';
import { formatDay } from '../calendar/day.ts';
import { evaluateMonths } from '../formula/evaluate.ts';
import { type Input, type Node, PATH } from '../formula/graph.ts';
import { type Carried, carriedFor } from '../formula/sweep.ts';
import { mean } from '../numerics/vectors.ts';
import type { BoundModel } from '../prepayment/bind.ts';
import { MODEL_CAUSES } from '../prepayment/causes.ts';
import { productOf } from '../products/catalogue.ts';
import { EXERCISED } from '../products/exercise.ts';
import type { Cohort, Step } from '../products/product.ts';
import { isMarketInput, isPathInput, marketValues, pathRow } from '../rates/inputs.ts';
import type { Paths, Timeline } from '../rates/paths.ts';
import { type Plan, stepsUnder } from './plan.ts';
import { pathsOf, rateModelOf, type Simulation } from './simulation.ts';

export interface Recurrence {
  readonly carried: readonly Carried[];
  readonly outputs: readonly Node[];
}

/** For each payment, each output's value on every path. What is not `given` comes from the market and the paths. */
export function traceOn(
  simulation: Simulation,
  timeline: Timeline,
  recurrence: Recurrence & { readonly payments: number },
  given: (input: Input) => ArrayLike<number> | undefined = () => undefined,
  paths = pathsOf(simulation, timeline),
): Iterable<Float64Array[]> {
  const fromMarket = marketValues(simulation.market, rateModelOf(simulation), timeline);
  const known = new Map<string, ArrayLike<number>>();
  const valuesOf = (input: Input): ArrayLike<number> => {
    const values = isMarketInput(input) ? fromMarket(input.market) : given(input);
    if (!values) throw new Error(`nothing gives the input ${input.name}`);
    known.set(input.name, values);
    return values;
  };
  const read = (input: Input, k: number): ArrayLike<number> | number => {
    if (isPathInput(input)) return pathRow(input.path, paths, k);
    const values = known.get(input.name) ?? valuesOf(input);
    if (input.varies & PATH && values instanceof Float64Array)
      return values.subarray(k * paths.count, (k + 1) * paths.count);
    return values[values.length === 1 ? 0 : k];
  };
  return evaluateMonths(recurrence, { months: recurrence.payments, paths: paths.count }, read);
}

/** One contract of a plan, as a cohort and a place in it. */
export interface Traced {
  readonly plan: Plan;
  readonly cohort: Cohort;
  readonly contract: number;
  /** An exercise rule's answer. With none, all that borrowers want goes ahead. */
  readonly exercised?: Float64Array;
  /** In place of the simulated ones. */
  readonly paths?: Paths;
}

export function stepOfContract({ plan, cohort, contract }: Traced): Step {
  return stepsUnder(plan, cohort)[cohort.contracts.steps[contract]];
}

export function traceContract(traced: Traced, { carried, outputs }: Recurrence): Iterable<Float64Array[]> {
  const { plan, cohort, contract, exercised = [1], paths } = traced;
  const { schedule, contracts } = cohort;
  const given = ({ name }: Input): ArrayLike<number> | undefined =>
    name === EXERCISED.name
      ? exercised
      : (contracts.ownInputs?.[contract].get(name) ??
        contracts.inputs.get(name)?.subarray(contract, contract + 1) ??
        schedule.inputs.get(name));
  const recurrence = { carried: carriedFor(carried, outputs), outputs, payments: contracts.payments[contract] };
  return traceOn(plan, schedule.timeline, recurrence, given, paths);
}

/** Every variable, score and cause of the model, by payment, as its mean over the paths. */
export function traceVariables(traced: Traced): Record<string, number>[] {
  const { borrowers, carried } = stepOfContract(traced);
  const named = borrowers.flatMap(({ model }, group) => {
    const causes = MODEL_CAUSES.filter((cause) => traced.plan.model.smm[cause] && !model.variables.has(cause));
    const own = [...model.variables, ...causes.map((cause) => [cause, model.causes[cause]] as const)];
    return own.map(([name, node]) => ({ name: borrowers.length > 1 ? `${name} (group ${group + 1})` : name, node }));
  });
  return Array.from(traceContract(traced, { carried, outputs: named.map(({ node }) => node) }), (values) =>
    Object.fromEntries(named.map(({ name }, i) => [name, mean(values[i])])),
  );
}

/** The first payment at which one of a model's shares is negative or not finite, as an error. */
function findFault(
  traced: Traced,
  carried: readonly Carried[],
  bound: BoundModel,
  contract: string,
): InputError | undefined {
  const { plan, cohort } = traced;
  const variables = [...bound.variables];
  const outputs = [...MODEL_CAUSES.map((cause) => bound.causes[cause]), ...variables.map(([, node]) => node)];
  let k = 0;
  for (const values of traceContract(traced, { carried, outputs })) {
    const day = cohort.schedule.days[k++];
    for (const [i, cause] of MODEL_CAUSES.entries()) {
      const path = values[i].findIndex((probability) => !(probability >= 0 && probability < Infinity));
      if (path < 0) continue;
      const found = values[i][path];
      const source = variables.find((_, j) => !Number.isFinite(values[MODEL_CAUSES.length + j][path]))?.[0];
      const what = Number.isNaN(found) ? 'is not a number' : `is ${Number(found.toPrecision(4))}`;
      const when = productOf(cohort).describePayment(k, formatDay(day));
      const cure =
        found < 0 && !source
          ? 'floor it with max(…, 0)'
          : `check ${source ?? 'it'} for a division by zero, or the log or sqrt of a negative number`;
      return new InputError(
        `${plan.model.smm[cause]?.place}: ${cause} ${what} for ${contract} ${when}, expected a probability; ${cure}`,
      );
    }
  }
  return undefined;
}

/** Why a contract's flows are not numbers. `contract` names it, as in "loan 17". */
export function diagnose(traced: Traced, contract: string): InputError {
  const { carried, borrowers } = stepOfContract(traced);
  const fault = borrowers.map(({ model }) => findFault(traced, carried, model, contract)).find(Boolean);
  if (fault) return fault;
  const exogenous = traced.plan.model.parRule?.exogenous;
  return exogenous
    ? inputError(
        exogenous.place,
        `the share is negative or not a number for ${contract}; give it a rate from 0% to 100%`,
      )
    : new InputError(`the flows of ${contract} overflow; check the market's volatility and the spread`);
}
