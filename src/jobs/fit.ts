import * as z from 'zod';
import { inputError } from '../base/errors.ts';
import { formatDay } from '../calendar/day.ts';
import { countsLoans, EVENT, EVERY_ROW, type LoanHistory } from '../estimation/history.ts';
import { holdsTerms } from '../io/history/holds-terms.ts';
import { readTerms } from '../io/history/read-terms.ts';
import { mapping, oneOf, rate } from '../io/validate.ts';
import { requiredConstants } from './constants.ts';
import { estimate, exposureOf, selectedRows } from './estimate.ts';
import {
  checkMethod,
  estimationFields,
  estimationSettings,
  type LoanMethod,
  readCandidates,
} from './estimation-request.ts';
import { fitPrices, pricingFields } from './fit-prices.ts';
import { compare, criteriaOf, estimated, estimatesOf, type FitResult, pointsOf } from './fit-result.ts';
import { type Candidate, recorded, sourceOf, withValues } from './fitted-model.ts';
import { type Context, defineJob, type Job, type Recorded } from './job.ts';
import { levelTo } from './level.ts';
import { loadHistory } from './load-history.ts';
import { DANISH_MODEL } from './models.ts';
import type { FitRequest } from './requests/estimation.ts';
import { modelSources } from './request.ts';
import { checkedFit, NOT_FOR_TERMS, ROWS_HAVE_THEIR_RATES, warnOfColumns } from './term-history.ts';

const schema = mapping({
  ...estimationFields,
  model: modelSources.optional(),
  method: oneOf(['likelihood', 'cox', 'kernel', 'least-squares', 'prices']).default('likelihood'),
  ...pricingFields,
  levelTo: rate.optional(),
});

export type { FitResult };
type Request = z.output<typeof schema>;
type Fitted = Omit<FitResult, keyof Recorded>;

function countsOf(history: LoanHistory): { rows: number } & Partial<Record<'loans' | 'pools' | 'events', number>> {
  const { size, events, pools, isOdd } = history;
  if (!pools) return { rows: size, loans: isOdd.length, events: size - countEqual(events, EVENT.none) };
  const rows = selectedRows(history, EVERY_ROW);
  return {
    rows: rows.length,
    pools: isOdd.length,
    ...(countsLoans(history) && { events: Math.round(exposureOf(history, rows).prepaid) }),
  };
}

function countEqual(codes: Uint8Array, code: number): number {
  let count = 0;
  for (let row = 0; row < codes.length; row++) if (codes[row] === code) count++;
  return count;
}

async function fitLoans(
  candidates: readonly Candidate[],
  method: LoanMethod,
  request: Request,
  context: Context,
): Promise<Fitted> {
  const { intake } = context;
  const history = await loadHistory(
    { ...request, needsPools: request.model === undefined },
    candidates.map(({ model }) => model),
    context,
  );
  const estimates = [];
  for (const candidate of candidates) {
    const found = await estimate(history, candidate, method, request, EVERY_ROW, context);
    intake.warn(
      ...(found.scores?.problems ?? []).map((problem) =>
        candidates.length > 1 ? `${candidate.model.name}: ${problem}` : problem,
      ),
    );
    estimates.push(found);
  }
  const fits = estimates.flatMap(({ scores }, i) => (scores ? { model: candidates[i].model, fit: scores } : []));
  if (new Set(fits.map(({ fit }) => fit.byCause)).size > 1) {
    intake.warn(
      'Some of these models tell the causes apart and some do not, so their likelihoods cannot be compared; pass --pool-causes.',
    );
  }

  const [{ data, scores, surface }] = estimates;
  const counts = countsOf(history);
  const converged = surface !== undefined || (scores?.converged ?? true);
  const record = { ...sourceOf(intake, method, history.size, history.stretches ? undefined : history.days), ...counts };
  return {
    ...(scores && { ...estimatesOf(scores), ...criteriaOf(scores) }),
    converged,
    ...counts,
    ...(fits.length > 1 && compare(fits, !history.pools)),
    ...(scores && 'baseline' in scores && { baseline: scores.baseline, baselineScore: scores.baselineScore }),
    ...(surface && { surface: { axes: surface.axes, points: pointsOf(surface) } }),
    model: recorded(
      data,
      record,
      converged ? [] : (scores?.problems ?? []),
      (scores?.constants?.length ?? 0) === (candidates[0].model.bounds?.length ?? 0),
    ),
  };
}

async function fitBonds(candidate: Candidate, request: Request, { intake, unused }: Context): Promise<Fitted> {
  const { model, data } = candidate;
  unused(NOT_FOR_TERMS, ROWS_HAVE_THEIR_RATES);
  const unknowns = requiredConstants(candidate, request);
  const names = unknowns.map(({ name }) => name);
  const rows = (await readTerms(request.history, [model], { ...request, parameters: names }, intake)).termsFor(model);
  warnOfColumns(model, rows[0], request, intake);
  const { fit, problems, doubts } = checkedFit(rows, model, unknowns);
  const { values, errors, fitted, converged, ...regression } = fit;
  intake.warn(...problems, ...doubts);
  const record = {
    ...sourceOf(
      intake,
      'least-squares',
      rows.length,
      Int32Array.from(rows, ({ day }) => day),
    ),
    parameters: names.join(', '),
  };
  return {
    parameters: Object.fromEntries(names.map((name, j) => [name, estimated(values[j], errors[j])])),
    regression,
    converged,
    rows: rows.length,
    observations: rows.map(({ bond, day, prepaid }, row) => ({
      id: bond.id,
      date: formatDay(day),
      actual: prepaid,
      fitted: fitted[row],
    })),
    model: recorded(
      withValues(data, Object.fromEntries(names.map((name, j) => [name, values[j]]))),
      record,
      problems,
      names.length === model.bounds?.length,
    ),
  };
}

export const fitJob: Job<FitRequest, FitResult> = defineJob(schema, async (request, context) => {
  const { levelTo: level } = request;
  const mayBeTerms = request.method === 'likelihood' && level === undefined;
  const isTerms = mayBeTerms && (await holdsTerms(request.history, request, context.intake));
  const method = isTerms ? 'least-squares' : request.method;
  checkMethod(method, request);
  if (level !== undefined && (method !== 'likelihood' || request.parameters))
    throw inputError(
      '--level-to',
      `this shifts intercepts and fits nothing; leave out ${request.parameters ? '--parameters' : '--method'}`,
    );
  const isSeveral = Array.isArray(request.model) && request.model.length > 1;
  if (isSeveral && (level !== undefined || (method !== 'likelihood' && method !== 'cox')))
    throw inputError('--model', 'only likelihood and cox compare several models; give one');
  if (method === 'prices') return fitPrices(request, context);
  context.unused(Object.keys(pricingFields), 'only --method prices prices anything');
  if (request.model === undefined && level !== undefined)
    throw inputError('--model', 'this is required; name the model to start from');

  const candidates = await readCandidates(
    request,
    context.intake,
    method === 'least-squares' ? DANISH_MODEL : undefined,
  );
  const [first] = candidates;
  if (level !== undefined) return levelTo(first, level, request, context);
  const fitted =
    method === 'least-squares'
      ? await fitBonds(first, request, context)
      : await fitLoans(candidates, method, request, context);
  return { ...fitted, settings: { model: first.model.name, ...estimationSettings(request, method) } };
});
