/** Prices one bond of a list, from its spread, its price or its yield. */
import { InputError } from '../../base/errors.ts';
import { yearsBetween } from '../../calendar/day.ts';
import type { Executor } from '../../compute/executor.ts';
import type { Task } from '../../compute/task.ts';
import { discount } from '../../market/curve.ts';
import { discountRate } from '../../numerics/roots.ts';
import { indices, mean, standardError, sum } from '../../numerics/vectors.ts';
import { type Bond, isPool } from '../../products/bonds/bond.ts';
import { danishKindOf } from '../../products/bonds/danish-term.ts';
import { accruedInterest, yieldBasis } from '../../products/bonds/dates.ts';
import { passCost } from '../loan-pass.ts';
import { type BondFlows, type BondPlan, type Projected, timelinesOf } from './bond-plan.ts';
import { projectDanish } from './danish-projection.ts';
import { projectPool } from './pool-projection.ts';

/** A price is clean, per 100. */
export interface BondQuote {
  readonly kind: 'spread' | 'price' | 'yield';
  readonly value: number;
}

export interface PricedBond {
  readonly oas: number;
  /** Per 100, at settlement. */
  readonly dirty: number;
  readonly error: number;
  readonly flows: BondFlows;
  /** False if the flows are those of a spread that is near `oas` but not within the tolerance of it. */
  readonly isSettled: boolean;
}

/** The par rule is settled again at each new spread until that moves by less than this. */
const SPREAD_TOLERANCE = 1e-7;
const MOST_ROUNDS = 6;

function price(
  plan: BondPlan,
  bond: Bond,
  paid: readonly number[],
  { readsSpread, flowsAt }: Projected,
  quote: BondQuote,
): PricedBond {
  const settles = yearsBetween(plan.market.asOf, plan.settlement);
  const times = paid.map((t) => t - settles);
  const perHundred = 100 / discount(plan.market.curve, settles);
  const at = (oas: number, flows: BondFlows, isSettled = true): PricedBond => {
    const { discounted, groups } = flows;
    const values = new Float64Array(groups);
    discounted.forEach(
      (flow, i) => (values[i % groups] += perHundred * flow * Math.exp(-oas * times[Math.floor(i / groups)])),
    );
    return { oas, dirty: mean(values), error: standardError(values), flows, isSettled };
  };
  if (quote.kind === 'spread') return at(quote.value, flowsAt(quote.value));

  const { years, perYear } = yieldBasis(bond, plan.settlement);
  const solve = ({ discounted, groups, cash }: BondFlows): number => {
    const atYield = (): number =>
      100 * sum(cash.map((amount, k) => amount * (1 + quote.value / perYear) ** (-perYear * years[k])));
    const dirty = quote.kind === 'price' ? quote.value + accruedInterest(bond, plan.settlement) : atYield();
    const means = cash.map((_, k) => mean(discounted.subarray(k * groups, (k + 1) * groups)));
    const spread = discountRate(means, times, dirty / perHundred);
    if (spread !== undefined) return spread;
    throw new InputError(
      `no spread gives bond ${bond.id} a ${quote.kind} of ${quote.value}; check the quote and its unit`,
    );
  };

  // Each round solves for the spread with the flows held. Where the rule is in doubt prepaying costs the holder next to
  // nothing, so for a price this converges as Newton's method does. For a yield, a secant through two rounds helps it.
  // A sharp rule moves the flows in steps, a path at a time, so the rounds may never settle: the closest one then holds.
  let closest: { spread: number; move: number; flows: BondFlows } | undefined;
  let [spread, before]: [number, { spread: number; move: number }?] = [0];
  for (let round = 1; ; round++) {
    const flows = flowsAt(spread);
    const move = solve(flows) - spread;
    const isLast = round === (quote.kind === 'price' ? MOST_ROUNDS : 3 * MOST_ROUNDS);
    if (!readsSpread || Math.abs(move) < SPREAD_TOLERANCE) return at(spread + move, flows);
    if (!closest || Math.abs(move) < Math.abs(closest.move)) closest = { spread, move, flows };
    if (isLast) return at(closest.spread + closest.move, closest.flows, false);
    const secant = before && quote.kind === 'yield' ? (spread - before.spread) / (before.move - move) : 1;
    before = { spread, move };
    spread += move * Math.min(Math.max(secant, 0.2), 5);
  }
}

export const bondTask: Task<BondPlan, { index: number; quote: BondQuote }, PricedBond> = {
  name: 'bond',
  prepare: (plan) => {
    const timelines = timelinesOf(plan);
    return ({ index, quote }) => {
      const bond = plan.bonds[index];
      const projected = isPool(bond)
        ? projectPool(plan, bond, timelines[index])
        : projectDanish(plan, bond, timelines[index]);
      return price(plan, bond, timelines[index].decisions.paid, projected, quote);
    };
  },
};

/** One pass over the list, a bond to a block. */
export async function priceBonds(
  plan: BondPlan,
  quotes: readonly BondQuote[],
  executor: Executor,
): Promise<PricedBond[]> {
  const priced: PricedBond[] = [];
  // Bonds that share a compiled step follow each other, as a worker keeps only a few.
  const kinds = plan.bonds.map((bond) => (isPool(bond) ? '' : JSON.stringify(danishKindOf(bond))));
  const order = indices(kinds.length).sort((a, b) => kinds[a].localeCompare(kinds[b]));
  await executor.run(bondTask, plan, {
    count: order.length,
    cost: passCost(plan),
    at: (i) => ({ index: order[i], quote: quotes[order[i]] }),
    collect: (result, i) => (priced[order[i]] = result),
  });
  return priced;
}

export const atSpreads = (priced: readonly PricedBond[], shift = 0): BondQuote[] =>
  priced.map(({ oas }) => ({ kind: 'spread', value: oas + shift }));
