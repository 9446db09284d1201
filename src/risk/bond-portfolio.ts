import { yearsBetween } from '../calendar/day.ts';
import type { Executor } from '../compute/executor.ts';
import type { Market } from '../market/market.ts';
import { mortgageRateOn } from '../market/mortgage-rates.ts';
import { dot, indices, sum } from '../numerics/vectors.ts';
import { isPool } from '../products/bonds/bond.ts';
import { periodsOf, yieldBasis } from '../products/bonds/dates.ts';
import type { BondPlan } from '../valuation/bonds/bond-plan.ts';
import { atSpreads, type BondQuote, priceBonds, type PricedBond } from '../valuation/bonds/bond-task.ts';
import { principalOf } from '../valuation/bonds/key-figures.ts';
import { passCost } from '../valuation/loan-pass.ts';
import { adjustmentOf, type Change, type Figures, type Portfolio } from './portfolio.ts';

export interface Positions {
  readonly nominals: readonly number[];
  /** Each bond's subtotal, and their names. */
  readonly segments?: { readonly codes: ArrayLike<number>; readonly names: readonly string[] };
}

/** Today's longest mortgage rate, as a shift or a scenario has moved it. */
function lendingRate({ curve, mortgageRates }: Market): number {
  const { years, quote, tracks, margin } = mortgageRates[mortgageRates.length - 1];
  return quote + margin - mortgageRateOn(curve, years, quote, tracks).margin;
}

/** Values are nominal times the dirty price at settlement. Means are weighted by the size of the nominal, long or short. */
export async function bondPortfolio(
  plan: BondPlan,
  quotes: readonly BondQuote[],
  { nominals, segments }: Positions,
  executor: Executor,
): Promise<Portfolio> {
  const { bonds, settlement } = plan;
  const all = indices(bonds.length);
  const groups = [all, ...(segments?.names.map((_, group) => all.filter((i) => segments.codes[i] === group)) ?? [])];
  const total = (members: readonly number[], of: (i: number) => number): number =>
    sum(members.map((i) => nominals[i] * of(i)));
  const average = (members: readonly number[], of: (i: number) => number): number =>
    sum(members.map((i) => Math.abs(nominals[i]) * of(i))) / sum(members.map((i) => Math.abs(nominals[i]))) || 0;

  const figuresOf = (priced: readonly PricedBond[]): Figures[] => {
    const lives = priced.map(({ flows }, i) => dot(principalOf(flows), yieldBasis(bonds[i], settlement).years));
    const speeds = priced.map(({ flows }, i) => {
      const [bond, principal] = [bonds[i], principalOf(flows)];
      const year = flows.prepaid.subarray(0, isPool(bond) ? 12 : bond.frequency);
      return (
        1 -
        year.reduce((left, prepaid, k) => left * (1 - (prepaid / (prepaid + sum(principal.subarray(k + 1))) || 0)), 1)
      );
    });
    return groups.map((members) => ({
      value: total(members, (i) => priced[i].dirty / 100),
      averageLife: average(members, (i) => lives[i]),
      cpr: average(members, (i) => speeds[i]),
    }));
  };

  executor.expect(passCost(plan));
  const base = await priceBonds(plan, quotes, executor);
  const reprice = (change: Change): Promise<PricedBond[]> => {
    const changed = {
      ...plan,
      market: change.market ?? plan.market,
      model: change.model ?? plan.model,
      adjustment: adjustmentOf(change),
    };
    return priceBonds(changed, atSpreads(base, change.spread), executor);
  };
  // A spread solved round the par rule gives back its price only to within the rule's tolerance, so changes start from here.
  const today = quotes.every(({ kind }) => kind === 'spread') ? base : await reprice({});

  return {
    market: plan.market,
    sampling: plan.sampling,
    model: plan.model,
    groupNames: segments?.names ?? [],
    base: figuresOf(today).map((figures, group) => {
      const mean = (of: (bond: PricedBond) => number): number => average(groups[group], (i) => of(today[i]));
      return {
        balance: total(groups[group], () => 1),
        price: mean(({ dirty }) => dirty),
        priceError: mean(({ error }) => error),
        oas: mean(({ oas }) => oas),
        ...figures,
      };
    }),
    isSmooth: false,
    expect: (revaluations) => executor.expect(revaluations * passCost(plan)),
    revalue: async (change) => figuresOf(await reprice(change)),
    income: async (change) => {
      const [priced, rate] = [await reprice(change), lendingRate(change.market ?? plan.market)];
      return total(all, (i) => {
        const { interest, cash } = priced[i].flows;
        const earned = periodsOf(bonds[i], settlement).map(({ start, end }, k) => {
          const [from, to] = [start, end].map((day) => yearsBetween(settlement, day));
          const within = Math.max(Math.min(to, 1) - Math.max(from, 0), 0) / (to - from);
          return interest[k] * within + (cash[k] - interest[k]) * rate * Math.max(1 - to, 0);
        });
        return sum(earned);
      });
    },
  };
}
