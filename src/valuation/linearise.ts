/** From the adjoint pass to the first-order change in a position's value for any small move. */
import { InputError } from '../base/errors.ts';
import { addGradient, type Gradient, gradientTask } from '../engine/gradient.ts';
import { passCost, runPass } from '../engine/pass.ts';
import type { Plan } from '../engine/plan.ts';
import type { Position } from '../engine/position.ts';
import { pathsOf, rateModelOf, type Simulation } from '../engine/simulation.ts';
import type { Market } from '../market/market.ts';
import { dot, indices, sum } from '../numerics/vectors.ts';
import { MODEL_CAUSES, type ModelCause } from '../prepayment/causes.ts';
import { type MarketKey, marketValues, pathRow } from '../rates/inputs.ts';
import { type Paths, simulate, type Timeline } from '../rates/paths.ts';
import { spreadAt, type Spreads, type Valued } from './ledger.ts';

/** About what the adjoint pass costs, in valuations. */
const ADJOINT_WEIGHT = 4;

/** A move away from today. */
export interface Move {
  readonly market?: Market;
  /** Added to every OAS. */
  readonly spread?: number;
  /** Multiplies each cause's probability. */
  readonly speeds?: Partial<Record<ModelCause, number>>;
  /** Added to the share of a default that is lost. */
  readonly severityShift?: number;
}

/** By cohort. */
type Gradients = Map<number, Gradient>;

/** For each of so many subtotals; with none, for the whole. */
async function gradientsOf(position: Position, spreads: Spreads, subtotals: number): Promise<Gradients[]> {
  const sets = indices(Math.max(subtotals, 1)).map((): Gradients => new Map());
  await runPass(position, gradientTask, {
    weight: ADJOINT_WEIGHT,
    keepsSegmentsApart: subtotals > 0,
    extraFor: (rows) => ({ spreads: Float64Array.from(rows, (row) => spreadAt(spreads, row)) }),
    collect: (gradient, { cohort, rows }) => {
      const gradients = sets[position.segments?.[rows[0]] ?? 0];
      const total = gradients.get(cohort);
      if (total) addGradient(total, gradient);
      else gradients.set(cohort, gradient);
    },
  });
  const isFinite = ({ byParameter, byMarket }: Gradient): boolean =>
    Number.isFinite(sum(byParameter) + sum(byMarket.map(({ values }) => sum(values))));
  if (sets.every((gradients) => [...gradients.values()].every(isFinite))) return sets;
  throw new InputError(
    `${position.plan.model.name} has no finite slope on some path, as sqrt has none at zero; pass --method bump`,
  );
}

/** All that the kernel reads from one market on one timeline. Each part is computed when it is first asked for. */
class MarketInputs {
  private readonly known = new Map<string, number[]>();
  private readonly compute: (key: MarketKey) => number[];
  private drawn?: Paths;

  constructor(
    private readonly simulation: Simulation,
    private readonly timeline: Timeline,
  ) {
    this.compute = marketValues(simulation.market, rateModelOf(simulation), timeline);
  }

  valuesOf(key: MarketKey): number[] {
    const name = JSON.stringify(key);
    const values = this.known.get(name) ?? this.compute(key);
    this.known.set(name, values);
    return values;
  }

  /** Drawn apart from today's, which stay in the engine's cache. */
  get paths(): Paths {
    const { simulation, timeline } = this;
    return (this.drawn ??= simulate(rateModelOf(simulation), simulation.market.asOf, timeline, simulation.sampling));
  }
}

/** A function that gives the inputs for each timeline, made once for equal ones. */
function inputsOn(simulation: Simulation): (timeline: Timeline) => MarketInputs {
  const known = new Map<string, MarketInputs>();
  return (timeline) => {
    const name = JSON.stringify(timeline);
    const inputs = known.get(name) ?? new MarketInputs(simulation, timeline);
    known.set(name, inputs);
    return inputs;
  };
}

function alongMarket({ byMarket }: Gradient, from: MarketInputs, to: MarketInputs): number {
  const changes = byMarket.map(({ key, values }) => {
    const before = from.valuesOf(key);
    return dot(
      values,
      to.valuesOf(key).map((value, k) => value - before[k]),
    );
  });
  return sum(changes);
}

function alongPaths({ byPaths }: Gradient, from: Paths, to: Paths): number {
  let change = 0;
  for (const { key, first, width, rows } of byPaths.values()) {
    for (let row = 0; row * width < rows.length; row++) {
      const before = pathRow(key, from, row);
      const after = pathRow(key, to, row);
      for (let p = 0; p < width; p++) change += rows[row * width + p] * (after[first + p] - before[first + p]);
    }
  }
  return change;
}

/** A function that gives each set of gradients' change in value. It computes the kernel's inputs again, but no contract. */
function lineariser(plan: Plan, sets: readonly Gradients[]): (move: Move) => number[] {
  const today = inputsOn(plan);
  return ({ market = plan.market, spread = 0, severityShift = 0, speeds = {} }) => {
    const moved = inputsOn({ ...plan, market });
    const parameters = [spread, severityShift, ...MODEL_CAUSES.map((cause) => (speeds[cause] ?? 1) - 1)];
    const changeOf = ([cohort, gradient]: [number, Gradient]): number => {
      const { timeline } = plan.cohorts[cohort].schedule;
      const hasNewPaths = rateModelOf({ ...plan, market }) !== rateModelOf(plan);
      return (
        dot(parameters, gradient.byParameter) +
        (market === plan.market ? 0 : alongMarket(gradient, today(timeline), moved(timeline))) +
        (hasNewPaths ? alongPaths(gradient, pathsOf(plan, timeline), moved(timeline).paths) : 0)
      );
    };
    return sets.map((gradients) => sum([...gradients].map(changeOf)));
  };
}

/** Runs the adjoint pass. The function that it gives has the change in value for all of the position, and then for each subtotal. */
export async function linearise(position: Position, { spreads, segments }: Valued): Promise<(move: Move) => number[]> {
  const { plan, executor, closedForms } = position;
  executor.expect(ADJOINT_WEIGHT * passCost(plan));
  const ofCohorts = lineariser(plan, await gradientsOf(position, spreads, segments.length));

  // A closed form is cheap enough to be valued again.
  const valuesOn = (market: Market): number[] => closedForms.map(({ valueOn }) => valueOn(market));
  const today = valuesOn(plan.market);
  return (move) => {
    const parts = ofCohorts(move);
    const values = move.market ? valuesOn(move.market) : today;
    closedForms.forEach(({ row }, i) => (parts[position.segments?.[row] ?? 0] += values[i] - today[i]));
    return segments.length > 0 ? [sum(parts), ...parts] : parts;
  };
}
