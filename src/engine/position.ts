/** A holding that is ready to run: resolved, on a market, under a model. */
import type { SpreadCompounding } from '../base/units.ts';
import type { Executor } from '../compute/executor.ts';
import type { History } from '../market/market.ts';
import type { Numbers } from '../numerics/vectors.ts';
import { type Model, NO_PREPAYMENT } from '../prepayment/model.ts';
import type { Holding, Resolved } from '../products/holding.ts';
import { allocate } from './allocation.ts';
import { type Plan, stepsUnder } from './plan.ts';
import type { Simulation } from './simulation.ts';
import type { Traced } from './trace.ts';

export interface PositionSetting extends Simulation {
  readonly model: Model;
  readonly compounding: SpreadCompounding;
  readonly history?: History;
  readonly executor: Executor;
  /** The subtotal, from 0, that each row counts towards. */
  readonly segments?: Numbers;
}

export interface Position extends Resolved, Pick<PositionSetting, 'history' | 'executor' | 'segments'> {
  readonly holding: Holding;
  readonly plan: Plan;
  /** With few paths a loan: the rows that run on each successive slice of the paths. */
  readonly slices?: readonly Int32Array[];
  /** Whether an exercise rule makes the flows depend on the spread. */
  readonly hasExercise: boolean;
}

export function positionOf(holding: Holding, setting: PositionSetting): Position {
  const { market, sampling, model, compounding, history, executor, segments } = setting;
  const resolved = holding.resolve({ market, model, history });
  const cohorts = resolved.cohorts.map(({ contracts, rows, coupons, ...terms }) => terms);
  const plan: Plan = { market, sampling, model, compounding, cohorts, rows: holding.size };
  // Building the steps here shows a fault in the model before any worker starts.
  const steps = cohorts.flatMap((cohort) => stepsUnder(plan, cohort));
  return {
    ...resolved,
    holding,
    plan,
    history,
    executor,
    segments,
    hasExercise: steps.some(({ exercise }) => exercise),
  };
}

/** Other contracts in the same circumstances, each on all the paths and in no subtotal. */
export function positionLike(
  { plan, history, executor }: Position,
  holding: Holding,
  changes: Partial<PositionSetting> = {},
): Position {
  return positionOf(holding, { ...plan, history, executor, ...changes });
}

export function withPlan(position: Position, changes: Partial<Plan>): Position {
  return { ...position, plan: { ...position.plan, ...changes } };
}

/** The same contracts by their schedules alone: nobody prepays, not even those who have given notice. */
export function onSchedule(position: Position, changes: Partial<Simulation>): Position {
  return withPlan(position, { ...changes, model: NO_PREPAYMENT, adjustment: { ignoresNotices: true } });
}

/** The same position under another model, whose memories are replayed anew. */
export function withModel(position: Position, model: Model): Position {
  if (model === position.plan.model) return position;
  const { holding, segments, slices, plan } = position;
  return {
    ...withPlan(positionLike(position, holding, { model, segments }), { pathsPerLoan: plan.pathsPerLoan }),
    slices,
  };
}

/** Runs each contract on so many of the paths, if they are of one cohort that allows it. */
export function withFewPaths(position: Position, pathsPerLoan: number): Position | undefined {
  const { cohorts, plan, segments } = position;
  if (cohorts.length !== 1 || !cohorts[0].coupons || plan.sampling === 'static') return undefined;
  const slices = allocate(cohorts[0].contracts, cohorts[0].coupons, plan.sampling.paths / pathsPerLoan, segments);
  return { ...withPlan(position, { pathsPerLoan }), slices };
}

/** One of its rows, ready to trace, unless it has a closed form. */
export function tracedOf({ plan, cohorts }: Position, row: number): Traced | undefined {
  const cohort = cohorts.find(({ rows }) => rows.includes(row));
  return cohort && { plan, cohort, contract: cohort.rows.indexOf(row) };
}

/** As in "loan 17". */
export const nameOfRow = ({ holding }: Position, row: number): string => `${holding.noun} ${holding.idOf(row)}`;
