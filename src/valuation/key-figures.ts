/** The figures that a desk works with, for each bond of a list. */
import { BASIS_POINT } from '../base/units.ts';
import { type Day, formatDay } from '../calendar/day.ts';
import { type Position, positionOf, type PositionSetting, tracedOf, withPlan } from '../engine/position.ts';
import { stepOfContract, traceContract } from '../engine/trace.ts';
import { allRows } from '../numerics/vectors.ts';
import { accruedInterest, type Bond, isPool, periodsOf } from '../products/bond-list/bond.ts';
import { BondHolding } from '../products/bond-list/holding.ts';
import { withCouponHeld } from '../products/danish/term.ts';
import type { Period } from '../products/security.ts';
import { Appraisal } from './appraisal.ts';
import type { Ledger } from './ledger.ts';
import { yieldAndLife } from './measures.ts';
import type { Quote } from './quote.ts';
import { nonCallablePrices, riskFigures, riskFiguresCost } from './risk-figures.ts';
import { sharesPrepaid, speedsOf } from './speeds.ts';
import { spreadRiskOf } from './spread-risk.ts';
import { valueOfTotals } from './totals.ts';
import { modelWarnings } from './warnings.ts';

/** Prices are per 100 at settlement, and clean unless they say otherwise. */
export interface KeyFigures {
  readonly id: string;
  readonly type: Bond['type'];
  readonly price: number;
  readonly accrued: number;
  readonly dirtyPrice: number;
  readonly priceError: number;
  readonly oas: number;
  readonly zSpread: number;
  readonly optionCost: number;
  /** At the same OAS, with no prepayment. */
  readonly nonCallablePrice: number;
  /** On the expected flows: compounded yearly for Danish bonds, half-yearly for pools. */
  readonly yield: number;
  readonly modifiedDuration: number;
  readonly averageLife: number;
  /** Over the next year. */
  readonly cpr: number;
  /** The model's `gain` by debtor group, at today's rates, for the first term still open to notice. */
  readonly gain?: readonly number[];
  /** For the next four payments: the expected share of what the schedule leaves, and their dates. */
  readonly prepayments: readonly number[];
  readonly prepaymentDates: readonly string[];
  /** Price points lost for each basis point on the OAS, and that as a duration. The flows are held. */
  readonly spreadBpv: number;
  readonly spreadDuration: number;
  /** The rest need shifted revaluations. */
  readonly duration?: number;
  readonly convexity?: number;
  /** Their Monte Carlo standard errors. */
  readonly durationError?: number;
  readonly convexityError?: number;
  /** Price points lost for each basis point that the curve rises. */
  readonly bpv?: number;
  /** Price points gained for each basis point on the model's volatility. */
  readonly vega?: number;
  /** Price points gained if the model's prepayment is 10% faster. */
  readonly prepayment10?: number;
  readonly shiftedPrices?: readonly {
    readonly shift: number;
    readonly price: number;
    readonly nonCallablePrice: number;
  }[];
}

const PAYMENTS_SHOWN = 4;

/** The list with 100 of each bond, and each a subtotal of its own: a subtotal's value is then a dirty price. */
export function bondByBond(bonds: readonly Bond[], settlement: Day, setting: PositionSetting): Position {
  const holding = new BondHolding(
    bonds,
    bonds.map(() => 100),
    settlement,
  );
  return positionOf(holding, { ...setting, segments: allRows(bonds.length) });
}

/** The model's `gain` for each debtor group, with every rate and the coupon as they are today. */
function gainsToday(position: Position, row: number, periods: readonly Period[]): number[] | undefined {
  const traced = tracedOf(withPlan(position, { sampling: 'static' }), row);
  const open = periods.findIndex(({ decided }) => decided >= position.plan.market.asOf);
  if (!traced || open < 0 || open === periods.length - 1) return undefined;
  const { borrowers, carried } = stepOfContract(traced);
  const outputs = borrowers.flatMap(({ model }) => model.variables.get('gain') ?? []);
  if (outputs.length === 0) return undefined;
  const today = periods.slice(0, open + 1).map(() => 0);
  const schedule = {
    ...traced.cohort.schedule,
    timeline: { observed: today, fixed: today, paid: today.map(() => 1) },
  };
  const { contracts } = traced.cohort;
  const cohort = {
    ...traced.cohort,
    schedule,
    contracts: { ...contracts, ownInputs: contracts.ownInputs?.map(withCouponHeld) },
  };
  let k = 0;
  for (const values of traceContract({ ...traced, cohort }, { carried, outputs }))
    if (k++ === open) return values.map(([gain]) => gain);
  return undefined;
}

function onExpectedFlows(ledger: Ledger, periods: readonly Period[]) {
  const { totals } = ledger;
  const next = periods.slice(0, PAYMENTS_SHOWN);
  const spreadBpv = spreadRiskOf(ledger);
  return {
    ...yieldAndLife(ledger, valueOfTotals(totals)),
    spreadBpv,
    spreadDuration: spreadBpv / BASIS_POINT / valueOfTotals(totals),
    cpr: speedsOf(ledger).total,
    prepayments: [...sharesPrepaid(totals).subarray(0, next.length)],
    prepaymentDates: next.map(({ end }) => formatDay(end)),
  };
}

/** `position` comes from `bondByBond`. */
export async function keyFigures(
  position: Position,
  quote: Quote,
  greeks: boolean,
): Promise<{ figures: KeyFigures[]; ledgers: Ledger[]; warnings: string[] }> {
  const { bonds, settlement } = position.holding as BondHolding;
  const { plan, executor } = position;
  if (greeks) executor.expect(riskFiguresCost(position));
  const appraisal = await Appraisal.of(position, quote, { perRow: true, zSpreads: true, withCash: true });
  const risks = greeks ? await riskFigures(appraisal) : [];
  const nonCallable = await nonCallablePrices(appraisal, plan.market);

  const figures = bonds.map((bond, row): KeyFigures => {
    const { value, priceError, oas, zSpread, optionCost } = appraisal.measuresOfRow(row, []);
    const accrued = accruedInterest(bond, settlement);
    const periods = periodsOf(bond, settlement);
    return {
      id: bond.id,
      type: bond.type,
      price: value - accrued,
      accrued,
      dirtyPrice: value,
      priceError,
      oas,
      zSpread,
      optionCost,
      nonCallablePrice: nonCallable[row] - accrued,
      ...onExpectedFlows(appraisal.base.segments[row][0], periods),
      gain: isPool(bond) ? undefined : gainsToday(position, row, periods),
      ...risks[row],
    };
  });
  const ledgers = appraisal.base.segments.map(([ledger]) => ledger);
  return { figures, ledgers, warnings: await modelWarnings(appraisal, true) };
}
