import * as z from 'zod';
import type { LeftOut } from '../io/tape/read-tape.ts';
import { mapping } from '../io/validate.ts';
import { indices } from '../numerics/vectors.ts';
import { passCost } from '../valuation/loan-pass.ts';
import { type BookMeasures, measureLoans, type Measures } from '../valuation/measures.ts';
import { monthlyFlows } from '../valuation/monthly-flows.ts';
import { flowCharts, marketCharts, priceCharts } from './charts.ts';
import { defineJob, type Job, type Recorded } from './job.ts';
import { clampWarnings, slownessWarnings } from './loan-warnings.ts';
import { loadLoans, quoteOf } from './loans.ts';
import { flag, loanFields, quoteFields } from './request.ts';

const schema = mapping({ ...loanFields, ...quoteFields, by: z.string().optional(), greeks: flag, perLoan: flag });

export type ValueRequest = z.input<typeof schema>;

export interface ValueResult extends Recorded {
  readonly book: BookMeasures;
  /** With `by`. */
  readonly groups?: readonly (BookMeasures & { readonly group: string })[];
  /** With `perLoan`, in tape order. */
  readonly loans?: readonly (Measures & { readonly id: string })[];
  readonly leftOut: LeftOut;
}

export const valueJob: Job<ValueRequest, ValueResult> = defineJob(schema, async (request, context) => {
  const { intake } = context;
  const { run, tape, settings } = await loadLoans(request, context);
  const { perLoan = false, greeks = true } = request;
  const measured = await measureLoans(run, quoteOf(request, tape, intake), { perLoan, greeks });
  const { book, segments, loanAt, forward } = measured;
  await context.illustrate(async () => {
    context.executor.expect(passCost(run.plan));
    const prices = await priceCharts(run, measured);
    return { ...prices, ...flowCharts(run, await monthlyFlows(run)), ...marketCharts(run.plan) };
  });
  intake.warn(...(await clampWarnings(run)), ...slownessWarnings(run.plan.model, forward));
  return {
    book,
    ...(tape.segments && { groups: tape.segments.names.map((group, i) => ({ group, ...segments[i] })) }),
    ...(loanAt && { loans: indices(run.book.size).map((loan) => ({ id: tape.idOf(loan), ...loanAt(loan) })) }),
    leftOut: tape.leftOut,
    settings: { ...settings, greeks },
  };
});
