/** A pass-through is a loan at the pool's mean rate, whose fee is what the coupon leaves. */
import { add, mul } from '../../formula/graph.ts';
import { sum } from '../../numerics/vectors.ts';
import { annuityShare } from '../../products/annuity.ts';
import { isPool, type PoolBond } from '../../products/bonds/bond.ts';
import { monthStart } from '../../products/bonds/dates.ts';
import { type Book, kindCode, mapTerms, selectLoans, shapeOf, type Term } from '../../products/book.ts';
import type { LoanPlan } from '../loan-plan.ts';
import { addMeans, type Outputs, projector } from '../projector.ts';
import { diagnose } from '../trace.ts';
import type { BondFlows, BondPlan, BondTimelines, Projected } from './bond-plan.ts';

const OUTPUTS: Outputs = {
  name: 'pool',
  of: ({ flows }, { discount }) => {
    const prepaid = add(flows.moved, flows.refinanced, flows.curtailed);
    return [
      mul(flows.interest, discount),
      mul(add(flows.scheduled, prepaid), discount),
      flows.interest,
      flows.scheduled,
      prepaid,
    ];
  },
};

/** What a model that reads `balance` sees: a pool does not say how large its loans are. */
const LOAN_SIZE = 250_000;

export function poolBook(pools: readonly PoolBond[], columns: Book['columns'] = new Map()): Book {
  const rows = pools.map(({ coupon, wac, age, term }): Record<Term, number> => {
    const amounts = {
      balance: LOAN_SIZE,
      principal: LOAN_SIZE,
      originalBalance: LOAN_SIZE / annuityShare(wac, age, term),
    };
    return {
      ...amounts,
      rate: wac,
      fee: wac - coupon,
      age,
      term,
      monthsToReset: term,
      freeFraction: 0,
      penaltyShare: 0,
    };
  });
  return {
    size: rows.length,
    kinds: new Uint8Array(rows.length).fill(kindCode({ type: 'annuity', penalty: 'none' })),
    terms: mapTerms((term) => Float64Array.from(rows, (row) => row[term])),
    columns,
  };
}

export function poolPlan({ market, sampling, model, adjustment }: BondPlan, book: Book): LoanPlan {
  return { market, sampling, model, adjustment, shape: shapeOf(book), compounding: 'continuous' };
}

export function projectPool(plan: BondPlan, bond: PoolBond, { decisions }: BondTimelines): Projected {
  const pools = plan.bonds.filter(isPool);
  const all = poolBook(pools, plan.poolMemories);
  const book = selectLoans(all, [pools.indexOf(bond)]);
  const loans = { ...poolPlan(plan, all), dates: { start: monthStart(plan.settlement), timeline: decisions } };
  const [ofInterest, ofPrincipal] = [bond.type !== 'principal-only-strip', bond.type !== 'interest-only-strip'].map(
    Number,
  );

  let flows: BondFlows | undefined;
  projector(loans, OUTPUTS)(book, (_, projection) => {
    const { months, groups, groupSize, sums } = projection;
    const discounted = sums[0]
      .slice(0, months * groups)
      .map((value, i) => (ofInterest * value + ofPrincipal * sums[1][i]) / groupSize / LOAN_SIZE);
    const [interest, scheduled, prepaid] = [2, 3, 4].map((n) => {
      const means = new Float64Array(months);
      addMeans(means, projection, n);
      return means.map((amount) => amount / LOAN_SIZE);
    });
    const cash = interest.map((amount, k) => ofInterest * amount + ofPrincipal * (scheduled[k] + prepaid[k]));
    flows = { discounted, groups, cash, interest: interest.map((amount) => ofInterest * amount), scheduled, prepaid };
  });
  const found = flows;
  if (!found || !Number.isFinite(sum(found.discounted))) throw diagnose(loans, book, 0, bond.id);
  return { readsSpread: false, flowsAt: () => found };
}
