import { type Day, monthNumber, rollMonths, yearsBetween } from '../calendar/day.ts';
import type { Input } from '../formula/graph.ts';
import { indices } from '../numerics/vectors.ts';
import type { Model } from '../prepayment/model.ts';
import type { Book, BookShape, Numbers, Term } from '../products/book.ts';
import { observedRates } from '../rates/observed.ts';
import { type Adjustment, CALENDAR_MONTH, paymentNumber, type StepSetting } from './loan-step.ts';
import { type PartOfTimeline, rateStructureOf, type World } from './world.ts';

/** Everything but the loans themselves that decides a book's flows. It is plain data, so any worker can run it. */
export interface LoanPlan extends World {
  readonly model: Model;
  readonly shape: BookShape;
  readonly adjustment?: Adjustment;
  /** How a spread compounds. */
  readonly compounding: 'continuous' | 'annual';
  /** If each loan runs on only so many of the paths. */
  readonly pathsPerLoan?: number;
  /** Where to stop, if only the first months are wanted. */
  readonly lastMonth?: number;
  /** For loans whose months do not run from the market's date: the day that they run from, and their own times. */
  readonly dates?: { readonly start: Day; readonly timeline: PartOfTimeline };
}

/** How many months are projected: unless the plan stops sooner, up to the book's last reset. */
export function horizonOf({ shape, lastMonth = Infinity }: LoanPlan): number {
  return Math.min(shape.terms.monthsToReset.high, lastMonth);
}

/** Paths run at least this long whatever the book, so that a loan meets the same paths alone and among others. */
const USUAL_HORIZON = 360;

/** Month k's rates are those of date k − 1, and its cash comes on date k. */
export function timelineOf(plan: LoanPlan): PartOfTimeline {
  if (plan.dates) return plan.dates.timeline;
  const { asOf } = plan.market;
  const times = indices(Math.max(plan.shape.terms.monthsToReset.high, USUAL_HORIZON) + 1).map((k) =>
    yearsBetween(asOf, rollMonths(asOf, k)),
  );
  return { observed: times.slice(0, -1), paid: times.slice(1) };
}

export function stepSettingOf(plan: LoanPlan): StepSetting {
  const { model, shape, adjustment } = plan;
  return {
    model,
    shape,
    adjustment,
    rates: observedRates(rateStructureOf(plan)),
    k: paymentNumber(1, horizonOf(plan)),
  };
}

/** The payment's number and its month of the year, for each payment from `first` to `last`. */
export function clockValues(asOf: Day, first: number, last: number): [Input, number[]][] {
  const numbers = indices(last - first + 1).map((i) => first + i);
  return [
    [paymentNumber(first, last), numbers],
    [CALENDAR_MONTH, numbers.map((k) => ((monthNumber(asOf) + k) % 12) + 1)],
  ];
}

export const clockOf = (plan: LoanPlan): [Input, number[]][] =>
  clockValues(plan.dates?.start ?? plan.market.asOf, 1, horizonOf(plan));

/** The column behind an input that varies with the loan, if it is one. */
export function loanValues({ name }: Input, book: Book): Numbers | undefined {
  const [, source, key] = /^(loan|column):(.*)$/s.exec(name) ?? [];
  if (!source) return undefined;
  return source === 'loan' ? book.terms[key as Term] : book.columns.get(key)?.values;
}

/** A function that puts one loan of the book into the kernel's fields. */
export function loanLoader(
  inputs: readonly Input[],
  field: (name: string) => Float64Array,
  book: Book,
): (loan: number) => void {
  const slots = inputs.flatMap((input) => {
    const values = loanValues(input, book);
    return values ? { values, slot: field(input.name) } : [];
  });
  return (loan) => {
    for (const { values, slot } of slots) slot[0] = values[loan];
  };
}
