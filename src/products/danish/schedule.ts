/** Danish bonds as the numbers that their steps read. */
import { type Day, yearsBetween } from '../../calendar/day.ts';
import type { Input } from '../../formula/graph.ts';
import { rangeOf } from '../../formula/range.ts';
import type { Model } from '../../prepayment/model.ts';
import type { Circumstances, Resolved } from '../holding.ts';
import { type Cohort, inputValues, type Schedule } from '../product.ts';
import { alike, type Held, incomeValues, type Period, timelineOf, USUAL_YEARS } from '../security.ts';
import { type DanishBond, isFloater } from './bond.ts';
import { danishPeriods } from './dates.ts';
import { debtorValues } from './debtors.ts';
import { noticeValues } from './flows.ts';
import { noticeOf } from './notices.ts';
import { DANISH_PRODUCT } from './step.ts';
import { type DanishKind, danishKindOf, termValues } from './term.ts';
import { danishWarnings } from './warnings.ts';

/** The numbers behind all of a step's inputs that come from the bond. */
export function danishValues(
  bond: DanishBond,
  periods: readonly Period[],
  model: Model,
  asOf: Day,
): [Input, number[]][] {
  return [...termValues(bond, periods, asOf), ...noticeValues(bond, periods, asOf), ...debtorValues(bond, model)];
}

/** A Danish yield compounds yearly, on ACT/365. */
function danishSchedule(bond: DanishBond, asOf: Day, settlement: Day): Schedule {
  const periods = danishPeriods(bond, settlement, USUAL_YEARS);
  return {
    days: periods.map(({ paid }) => paid),
    timeline: timelineOf(periods, asOf, settlement, isFloater(bond)),
    paymentsPerYear: bond.frequency,
    years: periods.map(({ paid }) => yearsBetween(settlement, paid)),
    yieldsPerYear: 1,
    compoundsSpeed: true,
    inputs: incomeValues(periods, settlement),
  };
}

function cohortOf(members: readonly Held<DanishBond>[], settlement: Day, { market, model }: Circumstances): Cohort {
  const [first] = members;
  const periods = members.map(({ bond }) => danishPeriods(bond, settlement));
  const payments = Int32Array.from(periods, ({ length }) => length);
  const lacks = {
    notices: members.every(({ bond }, i) => !noticeOf(bond, periods[i][0], market.asOf)),
    interestOnly: members.every(({ bond }) => (bond.interestOnlyUntil ?? -Infinity) < settlement),
  };
  return {
    product: DANISH_PRODUCT.name,
    shape: { ...danishKindOf(first.bond), lacks } satisfies DanishKind,
    schedule: danishSchedule(first.bond, market.asOf, settlement),
    horizon: rangeOf(payments).high,
    isShort: first.nominal < 0,
    rows: Int32Array.from(members, ({ row }) => row),
    contracts: {
      size: members.length,
      steps: new Uint8Array(members.length),
      payments,
      units: new Uint8Array(members.length).fill(1),
      balances: Float64Array.from(members, ({ nominal }) => Math.abs(nominal)),
      inputs: new Map(),
      ownInputs: members.map(({ bond }, i) => inputValues(danishValues(bond, periods[i], model, market.asOf))),
    },
  };
}

export function resolveDanish(
  held: readonly Held<DanishBond>[],
  settlement: Day,
  circumstances: Circumstances,
): Pick<Resolved, 'cohorts' | 'warnings'> {
  const termDates = (bond: DanishBond): Day[] => danishPeriods(bond, settlement, USUAL_YEARS).map(({ end }) => end);
  const sets = alike(held, ({ bond }) => [danishKindOf(bond), termDates(bond)]);
  return {
    cohorts: sets.map((members) => cohortOf(members, settlement, circumstances)),
    warnings: danishWarnings(
      held.map(({ bond }) => bond),
      settlement,
      circumstances,
    ),
  };
}
