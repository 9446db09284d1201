/** From the adjoint pass to the first-order change in a book's value for any change in the market. */
import { InputError } from '../base/errors.ts';
import { input, MONTH, PATH } from '../formula/graph.ts';
import type { Market } from '../market/market.ts';
import { addTo, dot, sum } from '../numerics/vectors.ts';
import { type Cause, CAUSES } from '../prepayment/model.ts';
import { isMarketInput, marketValues, pathValues } from '../rates/inputs.ts';
import { type Paths, simulate } from '../rates/paths.ts';
import { type Gradient, gradientTask, SPEEDS, SPREAD } from './gradient-task.ts';
import { type LoanRun, runLoans, type Spreads, spreadsAt } from './loan-pass.ts';
import { type LoanPlan, timelineOf } from './loan-plan.ts';
import { pathsOf, rateModelOf } from './world.ts';

/** About what the adjoint pass costs, in valuations. */
export const ADJOINT_WEIGHT = 4;

function addGradient(total: Gradient, { byMonth, byPath }: Gradient): void {
  for (const [name, values] of byMonth) {
    const into = total.byMonth.get(name);
    if (into) addTo(into, values);
    else total.byMonth.set(name, values);
  }
  for (const tile of byPath) {
    const into = total.byPath.find(({ name, first }) => name === tile.name && first === tile.first);
    if (into) addTo(into.rows, tile.rows);
    else total.byPath.push(tile);
  }
}

export async function gradientOf(run: LoanRun, spreads: Spreads, weight = ADJOINT_WEIGHT): Promise<Gradient> {
  const total: Gradient = { byMonth: new Map(), byPath: [] };
  await runLoans(run, gradientTask, run.plan, {
    weight,
    blockOf: (book, { rows }) => ({ book, spreads: spreadsAt(spreads, rows) }),
    collect: (gradient) => addGradient(total, gradient),
  });
  if ([...total.byMonth.values()].every((values) => Number.isFinite(sum(values)))) return total;
  throw new InputError(
    `${run.plan.model.name} has no finite slope on some path, as sqrt has none at zero; pass --method bump`,
  );
}

/** A small step away from a plan. */
export interface Step {
  readonly market?: Market;
  readonly spread?: number;
  readonly speeds?: Readonly<Partial<Record<Cause, number>>>;
}

function alongPaths({ byPath }: Gradient, from: Paths, to: Paths): number {
  let change = 0;
  for (const { name, first, width, rows } of byPath) {
    const [before, after] = [from, to].map((paths) => pathValues(input(name, MONTH | PATH), paths));
    for (let row = 0; row * width < rows.length; row++) {
      const at = row * from.count + first;
      for (let p = 0; p < width; p++) change += rows[row * width + p] * (after[at + p] - before[at + p]);
    }
  }
  return change;
}

/**
 * A function that gives each gradient's change in value for a step. It computes the kernel's inputs again, and for a
 * new rate model the paths, but no loan.
 */
export function lineariser(plan: LoanPlan, gradients: readonly Gradient[]): (step: Step) => number[] {
  const timeline = timelineOf(plan);
  const inputs = [...gradients[0].byMonth.keys()].map((name) => input(name, MONTH)).filter(isMarketInput);
  const valuesOn = (market: Market): number[][] =>
    inputs.map(marketValues(market, rateModelOf({ ...plan, market }), timeline));
  const today = valuesOn(plan.market);

  return ({ market = plan.market, spread = 0, speeds = {} }) => {
    const moves =
      market === plan.market ? [] : valuesOn(market).map((values, i) => values.map((value, k) => value - today[i][k]));
    const model = rateModelOf({ ...plan, market });
    const paths = model === rateModelOf(plan) ? undefined : simulate(model, timeline, plan.sampling);
    return gradients.map((gradient) => {
      const by = ({ name }: { name: string }): Float64Array => gradient.byMonth.get(name) ?? new Float64Array();
      return sum([
        ...moves.map((move, i) => dot(by(inputs[i]), move)),
        paths ? alongPaths(gradient, pathsOf(plan, timeline), paths) : 0,
        sum(by(SPREAD)) * spread,
        ...CAUSES.map((cause, i) => sum(by(SPEEDS[i])) * ((speeds[cause] ?? 1) - 1)),
      ]);
    });
  };
}
