import { recentCache } from '../base/cache.ts';
import type { SpreadCompounding } from '../base/units.ts';
import { lastingFingerprint } from '../compute/fingerprint.ts';
import { gatherColumn, type Numbers } from '../numerics/vectors.ts';
import type { Model } from '../prepayment/model.ts';
import type { Adjustment } from '../prepayment/probabilities.ts';
import { productOf, stepsOf } from '../products/catalogue.ts';
import type { CohortTerms, Contracts, Step, StepSetting } from '../products/product.ts';
import { observedRates } from '../rates/observed.ts';
import { rateStructureOf, type Simulation } from './simulation.ts';

/** Everything but the contracts' own numbers that decides a position's flows. It is plain data, so any worker can run it. */
export interface Plan extends Simulation {
  readonly model: Model;
  readonly cohorts: readonly CohortTerms[];
  /** How many rows the holding has. It bears on the speed alone. */
  readonly rows?: number;
  readonly adjustment?: Adjustment;
  /** How a spread compounds. */
  readonly compounding: SpreadCompounding;
  /** If each contract runs on only so many of the paths. */
  readonly pathsPerLoan?: number;
  /** Stops after the payments that touch the next twelve months, unless an exercise rule needs the rest. */
  readonly firstYearOnly?: boolean;
  /** Whether a valuation values the servicer's fee too. */
  readonly withServicing?: boolean;
}

/** Some contracts of one cohort. Where each has only a few of the paths, these all have the ones from `firstPath` on. */
export interface Block {
  readonly cohort: number;
  readonly contracts: Contracts;
  readonly firstPath: number;
}

/** How many payments are projected. */
export function horizonOf({ firstYearOnly }: Plan, cohort: CohortTerms): number {
  const stopsEarly = firstYearOnly && !productOf(cohort).needsAllPaths;
  return stopsEarly ? Math.min(cohort.horizon, cohort.schedule.paymentsPerYear + 1) : cohort.horizon;
}

const builtSteps = recentCache<Step[]>();
const STEPS_KEPT = 16;

/** A cohort's steps, which are built once for all who ask. */
export function stepsUnder(plan: Plan, cohort: CohortTerms): readonly Step[] {
  const model = lastingFingerprint(plan.model);
  const key = JSON.stringify([cohort.product, cohort.shape, model, plan.adjustment, rateStructureOf(plan)]);
  return builtSteps(key, STEPS_KEPT, () => stepsOf(cohort, stepSettingOf(plan)));
}

export function stepSettingOf(plan: Plan): StepSetting {
  return { model: plan.model, adjustment: plan.adjustment, rates: observedRates(rateStructureOf(plan)) };
}

/** The same numbers gathered once, however many columns they stand for. */
export function selectContracts(contracts: Contracts, rows: Int32Array): Contracts {
  const gathered = new Map<Numbers, Float64Array>();
  const select = (column: Numbers): Float64Array => {
    const values = gathered.get(column) ?? gatherColumn(column, rows);
    gathered.set(column, values);
    return values;
  };
  const { steps, payments, units, balances, lags, inputs, ownInputs } = contracts;
  return {
    size: rows.length,
    steps: new Uint8Array(gatherColumn(steps, rows)),
    payments: select(payments),
    units: select(units),
    balances: select(balances),
    lags: lags && select(lags),
    inputs: new Map([...inputs].map(([name, column]) => [name, select(column)])),
    ownInputs: ownInputs && Array.from(rows, (row) => ownInputs[row]),
  };
}
