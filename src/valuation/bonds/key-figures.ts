/** The figures that a desk works with. */
import { BASIS_POINT } from '../../base/units.ts';
import { formatDay } from '../../calendar/day.ts';
import type { Executor } from '../../compute/executor.ts';
import { parallel } from '../../market/curve.ts';
import { type Market, withShift, withVolatility } from '../../market/market.ts';
import { discountRate } from '../../numerics/roots.ts';
import { dot, sum } from '../../numerics/vectors.ts';
import { NO_PREPAYMENT } from '../../prepayment/model.ts';
import { type Bond, isPool } from '../../products/bonds/bond.ts';
import { accruedInterest, periodsOf, yieldBasis } from '../../products/bonds/dates.ts';
import { GREEK_SHIFT, greeksOf } from '../greeks.ts';
import { passCost } from '../loan-pass.ts';
import type { BondFlows, BondPlan } from './bond-plan.ts';
import { atSpreads, type BondQuote, priceBonds, type PricedBond } from './bond-task.ts';
import { gainsToday } from './danish-projection.ts';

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
  /** The model's `gain` by debtor group, at today's rates, for the first term still open to notice. */
  readonly gain?: readonly number[];
  /** For the next four payments: the expected share of what the schedule leaves, and their dates. */
  readonly prepayments: readonly number[];
  readonly prepaymentDates: readonly string[];
  /** The rest need shifted revaluations. */
  readonly duration?: number;
  readonly convexity?: number;
  /** Price points lost for each basis point that the curve rises. */
  readonly bpv?: number;
  /** Price points gained for each basis point on the model's volatility. */
  readonly vega?: number;
  readonly shiftedPrices?: readonly {
    readonly shift: number;
    readonly price: number;
    readonly nonCallablePrice: number;
  }[];
}

const SHIFTS = [-200, -100, -50, 50, 100, 200].map((size) => size / 1e4);
const VEGA_SHIFT = 5 * BASIS_POINT;

export function principalOf({ scheduled, prepaid }: BondFlows): Float64Array {
  return scheduled.map((amount, k) => amount + prepaid[k]);
}

function onExpectedFlows(bond: Bond, plan: BondPlan, { dirty, flows }: PricedBond) {
  const { years, perYear } = yieldBasis(bond, plan.settlement);
  const force = discountRate(flows.cash, years, dirty / 100) ?? NaN;
  const values = flows.cash.map((amount, k) => amount * Math.exp(-force * years[k]));
  const principal = principalOf(flows);
  const next = periodsOf(bond, plan.settlement).slice(0, 4);
  return {
    yield: perYear * Math.expm1(force / perYear),
    modifiedDuration: (dot(values, years) / sum(values)) * Math.exp(-force / perYear),
    averageLife: dot(principal, years) / sum(principal),
    prepayments: next.map((_, k) => flows.prepaid[k] / (flows.prepaid[k] + sum(principal.subarray(k + 1))) || 0),
    prepaymentDates: next.map(({ end }) => formatDay(end)),
  };
}

export async function keyFigures(
  plan: BondPlan,
  quotes: readonly BondQuote[],
  executor: Executor,
  greeks: boolean,
): Promise<KeyFigures[]> {
  const { market, sampling, bonds } = plan;
  const hasVega = greeks && sampling !== 'static';
  executor.expect(passCost(plan) * (2 + (greeks ? 2 + 2 * SHIFTS.length : 0) + (hasVega ? 2 : 0)));
  const base = await priceBonds(plan, quotes, executor);
  const accrued = bonds.map((bond) => accruedInterest(bond, plan.settlement));
  const dirtyOn = async (markets: readonly Market[], changed = plan): Promise<number[][]> => {
    const results: number[][] = [];
    for (const each of markets)
      results.push(
        (await priceBonds({ ...changed, market: each }, atSpreads(base), executor)).map(({ dirty }) => dirty),
      );
    return results;
  };
  const shiftedBy = (sizes: readonly number[]): Market[] =>
    greeks ? sizes.map((size) => withShift(market, parallel(size))) : [];

  const [up, down, ...ladder] = await dirtyOn(shiftedBy([GREEK_SHIFT, -GREEK_SHIFT, ...SHIFTS]));
  // Convexity magnifies the least gap between a quote and the price that its OAS gives back, so it starts from the latter.
  const [centre] =
    greeks && base.some(({ isSettled }) => !isSettled) ? await dirtyOn([market]) : [base.map(({ dirty }) => dirty)];
  const uncalled = {
    ...plan,
    model: NO_PREPAYMENT,
    bonds: bonds.map((bond) => (isPool(bond) ? bond : { ...bond, announced: undefined })),
  };
  const [plain, ...plainLadder] = await dirtyOn([market, ...shiftedBy(SHIFTS)], uncalled);
  const [wild, calm] = await dirtyOn(
    hasVega ? [VEGA_SHIFT, -VEGA_SHIFT].map((size) => withVolatility(market, size)) : [],
  );
  const prices = base.map(({ dirty }, i): BondQuote => ({ kind: 'price', value: dirty - accrued[i] }));
  const forward = sampling === 'static' ? base : await priceBonds({ ...plan, sampling: 'static' }, prices, executor);

  return bonds.map((bond, i) => {
    const { oas, dirty, error } = base[i];
    const risk = greeks ? greeksOf(centre[i], up[i], down[i]) : undefined;
    const shiftedPrice = (shift: number, s: number) => ({
      shift,
      price: ladder[s][i] - accrued[i],
      nonCallablePrice: plainLadder[s][i] - accrued[i],
    });
    return {
      id: bond.id,
      type: bond.type,
      price: prices[i].value,
      accrued: accrued[i],
      dirtyPrice: dirty,
      priceError: error,
      oas,
      zSpread: forward[i].oas,
      optionCost: forward[i].oas - oas,
      nonCallablePrice: plain[i] - accrued[i],
      ...onExpectedFlows(bond, plan, base[i]),
      gain: isPool(bond) ? undefined : gainsToday(plan, bond),
      ...(risk && {
        duration: risk.duration,
        convexity: risk.convexity,
        bpv: risk.dv01,
        shiftedPrices: SHIFTS.map(shiftedPrice),
      }),
      ...(hasVega && { vega: ((wild[i] - calm[i]) * BASIS_POINT) / (2 * VEGA_SHIFT) }),
    };
  });
}
