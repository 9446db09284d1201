/** Values one block of loans, on whichever thread or machine it lands. */
import type { Task } from '../compute/task.ts';
import { mul } from '../formula/graph.ts';
import { dot, mean, standardError } from '../numerics/vectors.ts';
import { horizonOf, type LoanPlan } from './loan-plan.ts';
import { addMeans, type Outputs, type Projection, projector } from './projector.ts';
import { spreadingOf } from './spread.ts';
import type { LoanBlock } from './tiles.ts';
import { averageLife, emptyTotals, PRINCIPAL, type Totals } from './totals.ts';

export interface ValuePlan extends LoanPlan {
  readonly perLoan: boolean;
}

export interface ValueBlock {
  readonly book: LoanBlock;
  /** A loan with a price (not NaN) has its spread solved for; any other is discounted at its spread. */
  readonly prices?: Float64Array;
  readonly spreads: Float64Array;
  /** The subtotal that each loan counts towards. */
  readonly segments?: Float64Array;
}

export const LOAN_FIGURES = ['value', 'error', 'penaltyValue', 'averageLife'] as const;
export type LoanFigures = Record<(typeof LOAN_FIGURES)[number], Float64Array>;

/** The first loan of a block that could not be valued. */
export interface Fault {
  readonly loan: number;
  readonly kind: 'flows' | 'price';
}

export interface ValuedBlock {
  readonly totals: Totals;
  readonly segments: ReadonlyMap<number, Totals>;
  readonly spreads: Float64Array;
  readonly loans?: LoanFigures;
  readonly fault?: Fault;
}

const OUTPUTS: Outputs = {
  name: 'value',
  of: ({ flows }, { discount }) => [
    mul(flows.total, discount),
    mul(flows.penalty, discount),
    ...PRINCIPAL.map((kind) => flows[kind]),
  ],
};
const [TOTAL, PENALTY, FIRST_PRINCIPAL] = [0, 1, 2];

export function emptyFigures(size: number): LoanFigures {
  return Object.fromEntries(LOAN_FIGURES.map((name) => [name, new Float64Array(size)])) as LoanFigures;
}

/** Adds a loan's flows to the totals, and its value at these weights. */
function addLoan(totals: Totals, projection: Projection, weights: Float64Array, balance: number): void {
  const { months, groups, groupSize, sums } = projection;
  const [flows, penalties, scale] = [sums[TOTAL], sums[PENALTY], 1 / groupSize];
  for (let group = 0; group < groups; group++) {
    let [value, penalty] = [0, 0];
    for (let k = 0, at = group; k < months; k++, at += groups) {
      totals.flows[at] += flows[at] * scale;
      value += flows[at] * weights[k];
      penalty += penalties[at] * weights[k];
    }
    totals.values[group] += value * scale;
    totals.penaltyValue += (penalty * scale) / groups;
  }
  addMeans(totals.penalties, projection, PENALTY);
  totals.principal.forEach((amounts, kind) => addMeans(amounts, projection, FIRST_PRINCIPAL + kind));
  totals.loans += 1;
  totals.balance += balance;
}

function prepare(plan: ValuePlan): (block: ValueBlock) => ValuedBlock {
  const project = projector(plan, OUTPUTS);
  const spreading = spreadingOf(plan);
  const horizon = horizonOf(plan);

  return ({ book, prices, spreads: given, segments: segmentOf }) => {
    const spreads = given.slice();
    const segments = new Map<number, Totals>();
    const loans = plan.perLoan ? emptyFigures(book.size) : undefined;
    let totals: Totals | undefined;
    let fault: Fault | undefined;

    project(book, (loan, projection) => {
      const { months, groups } = projection;
      const balance = book.terms.balance[loan];
      if (prices && !Number.isNaN(prices[loan])) {
        const flows = new Float64Array(months);
        addMeans(flows, projection, TOTAL);
        spreads[loan] = spreading.solve(flows, (prices[loan] * balance) / 100) ?? NaN;
        if (Number.isNaN(spreads[loan]) && Number.isFinite(dot(flows, flows))) fault ??= { loan, kind: 'price' };
      }
      const weights = spreading.weights(spreads[loan]);
      addLoan((totals ??= emptyTotals(horizon, groups)), projection, weights, balance);
      if (!Number.isFinite(mean(totals.values))) fault ??= { loan, kind: 'flows' };

      if (segmentOf) {
        const segment = segments.get(segmentOf[loan]) ?? emptyTotals(horizon, groups);
        segments.set(segmentOf[loan], segment);
        addLoan(segment, projection, weights, balance);
      }
      if (loans) {
        const alone = emptyTotals(months, groups);
        addLoan(alone, projection, weights, balance);
        loans.value[loan] = mean(alone.values);
        loans.error[loan] = standardError(alone.values);
        loans.penaltyValue[loan] = alone.penaltyValue;
        loans.averageLife[loan] = averageLife(alone.principal, balance);
      }
    });
    return { totals: totals ?? emptyTotals(horizon, 1), segments, spreads, loans, fault };
  };
}

export const valueTask: Task<ValuePlan, ValueBlock, ValuedBlock> = { name: 'value', prepare };
