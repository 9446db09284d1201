import { add, div, max, mul, sub } from '../formula/graph.ts';
import { indices, sum } from '../numerics/vectors.ts';
import { gather, selectLoans } from '../products/book.ts';
import { summingTask, sumLoans } from '../valuation/expected-flows.ts';
import { ADJOINT_WEIGHT, gradientOf, lineariser, type Step } from '../valuation/linearise.ts';
import { type LoanRun, passCost, type Spreads, valueLoans, withPlan } from '../valuation/loan-pass.ts';
import { stepSettingOf } from '../valuation/loan-plan.ts';
import { loanStep } from '../valuation/loan-step.ts';
import type { Measured } from '../valuation/measures.ts';
import { spreadingOf } from '../valuation/spread.ts';
import { averageLife, reweighted, speedsOf, type Totals, valueOf } from '../valuation/totals.ts';
import { adjustmentOf, type Change, type Figures, type Portfolio } from './portfolio.ts';

/** What is repaid is lent again for the loan's own fixed period, at the same fee, and earns until the year is out. */
export const incomeTask = summingTask({
  name: 'income',
  of: ({ flows, contract: { terms, age } }, rates) => {
    const repaid = add(flows.scheduled, flows.moved, flows.refinanced, flows.curtailed);
    const rate = sub(rates.mortgageRate(div(add(terms.age, terms.monthsToReset), 12)), terms.fee);
    const monthsLeft = max(sub(12, sub(age, terms.age)), 0);
    return [add(flows.interest, flows.penalty, mul(repaid, rate, div(monthsLeft, 12)))];
  },
});

const figuresOf = (totals: Totals): Figures => ({
  value: valueOf(totals),
  averageLife: averageLife(totals.principal, totals.balance),
  cpr: speedsOf(totals, 12).total,
});

/** One subtotal's loans, each on the paths that it has in the whole book. */
function partOf(run: LoanRun, spreads: Spreads, segment: number): [LoanRun, Spreads] {
  const isIn = (loan: number): boolean => run.segments?.[loan] === segment;
  const rows = indices(run.book.size).filter(isIn);
  const position = new Map(rows.map((loan, i) => [loan, i]));
  const hands = run.hands?.map((hand) => hand.filter(isIn).map((loan) => position.get(loan) ?? 0));
  const part = {
    ...run,
    book: selectLoans(run.book, rows),
    idOf: (loan: number) => run.idOf(rows[loan]),
    segments: undefined,
    hands,
  };
  return [part, typeof spreads === 'number' ? spreads : gather(spreads, rows)];
}

/** `isAtPrice` says that one spread was solved from the book's price. */
export function loanPortfolio(
  run: LoanRun,
  { book, segments, base }: Measured,
  groupNames: readonly string[],
  isAtPrice = false,
): Portfolio {
  const { plan, executor } = run;
  const changed = (change: Change): LoanRun =>
    withPlan(run, {
      market: change.market ?? plan.market,
      model: change.model ?? plan.model,
      adjustment: adjustmentOf(change),
    });

  /** Sums in the order that today's value was summed in, so that no change gives today's bits. */
  const totalsOf = async (changedRun: LoanRun, spreads: Spreads): Promise<Totals[]> => {
    const weights = isAtPrice && typeof spreads === 'number' && spreadingOf(changedRun.plan).weights(spreads);
    const valued = await valueLoans(changedRun, weights ? 0 : spreads);
    return [valued.totals, ...valued.segments].map((totals) => (weights ? reweighted(totals, weights) : totals));
  };

  const linearise = async (): Promise<(step: Step) => number[]> => {
    executor.expect(ADJOINT_WEIGHT * passCost(plan) * Math.max(segments.length, 1));
    const gradients = [];
    for (const segment of indices(segments.length))
      gradients.push(await gradientOf(...partOf(run, base.spreads, segment)));
    const changes = lineariser(plan, gradients.length > 0 ? gradients : [await gradientOf(run, base.spreads)]);
    return (step) => {
      const parts = changes(step);
      return segments.length > 0 ? [sum(parts), ...parts] : parts;
    };
  };
  return {
    market: plan.market,
    sampling: plan.sampling,
    model: plan.model,
    groupNames,
    base: [book, ...segments].map(({ balance, value, price, priceError, oas, averageLife: life, cpr }) => {
      return { balance, value, price, priceError, oas, averageLife: life, cpr: cpr.total };
    }),
    isSmooth: !plan.shape.kinds.some((kind) => loanStep(kind, stepSettingOf(plan)).bound.hasJumps),
    expect: (revaluations) => executor.expect(revaluations * passCost(plan)),
    revalue: async (change) => {
      const { spread = 0 } = change;
      const spreads =
        typeof base.spreads === 'number' ? base.spreads + spread : base.spreads.map((own) => own + spread);
      return (await totalsOf(changed(change), spreads)).map(figuresOf);
    },
    linearise,
    income: async (change) => sum((await sumLoans(withPlan(changed(change), { lastMonth: 12 }), incomeTask))[0]),
  };
}
