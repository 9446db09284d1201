/** The model file that each method of fitting gives. */
import { formatDay } from '../calendar/day.ts';
import type { CoxFit } from '../estimation/cox.ts';
import type { KernelSurface } from '../estimation/kernel-regression.ts';
import type { ScoreFit } from '../estimation/likelihood.ts';
import { rangeOfColumn } from '../products/loan/book.ts';
import type { Intake } from '../io/intake.ts';
import { modelOf } from '../io/model-file.ts';
import type { ModelData } from '../io/model-schema.ts';
import { DEFAULT_CAUSE, ENDING_CAUSES, OPTION_CAUSE, PARTIAL_CAUSES } from '../prepayment/causes.ts';
import type { Model } from '../prepayment/model.ts';

export interface Candidate {
  readonly model: Model;
  /** Its file, with the request's overrides. */
  readonly data: ModelData;
}

const rounded = (value: number): number => Number(value.toPrecision(6));

/** A name that the file does not use yet. */
function freeName(name: string, data: ModelData): string {
  return [data.inputs, data.variables, data.scores, data.surfaces].some((section) => section && name in section)
    ? freeName(`${name}_`, data)
    : name;
}

/** A method that sees only prepayment keeps the file's cause if it has just one. */
export function soleCause({ smm = {} }: ModelData): string {
  const causes = ENDING_CAUSES.filter((cause) => smm[cause] !== undefined);
  return causes.length === 1 ? causes[0] : OPTION_CAUSE;
}

/** The file's partial prepayment and its defaults are no part of such a fit, and stay. */
function smmOf(data: ModelData, prepayment: string): ModelData['smm'] {
  const partial = Object.entries(data.smm ?? {}).filter(([name]) =>
    [...PARTIAL_CAUSES, DEFAULT_CAUSE].some((cause) => cause === name),
  );
  return { [soleCause(data)]: prepayment, ...Object.fromEntries(partial) };
}

export function withScores(data: ModelData, { design: { coefficients, ranges }, values }: ScoreFit): ModelData {
  const termsOf = (score: string) =>
    Object.fromEntries(
      coefficients.flatMap((each, j) => (each.score === score ? [[each.term, values[j]] as const] : [])),
    );
  return {
    ...data,
    scores: Object.fromEntries(Object.keys(data.scores ?? {}).map((score) => [score, termsOf(score)])),
    ranges: Object.fromEntries(ranges.map(({ name, low, high }) => [name, [low, high]])),
  };
}

export function withBaseline(data: ModelData, fit: CoxFit): ModelData {
  const name = freeName('baselineHazard', data);
  const hazards = fit.hazardsByAge.map(rounded);
  const { baselineScore } = fit;
  const shift = baselineScore === 0 ? '' : ` ${baselineScore > 0 ? '-' : '+'} ${Math.abs(baselineScore)}`;
  return {
    ...withScores(data, fit),
    variables: { ...data.variables, [name]: `table(age, [${hazards.join(', ')}])` },
    smm: smmOf(data, `min(${name} * exp(${fit.design.coefficients[0].score}${shift}), 1)`),
  };
}

export function withSurface(data: ModelData, { axes, filled }: KernelSurface): ModelData {
  const name = freeName('surface', data);
  const grid = axes.map(({ name: of, from, to, points }) => ({ of, range: [from, to] as [number, number], points }));
  return {
    ...data,
    surfaces: { ...data.surfaces, [name]: { axes: grid, values: Array.from(filled, rounded) } },
    smm: smmOf(data, name),
  };
}

/** The file's variables with these values. An input that is given one no longer comes from the tape. */
export function withValues(data: ModelData, values: Readonly<Record<string, string | number>>): ModelData {
  if (Object.keys(values).length === 0) return data;
  const inputs = Object.entries(data.inputs ?? {}).filter(([name]) => !(name in values));
  return {
    ...data,
    ...(data.inputs && { inputs: Object.fromEntries(inputs) }),
    variables: { ...data.variables, ...values },
  };
}

/** What a fitted file records of its data. */
export function sourceOf(
  { inputs }: Intake,
  method: string,
  rows: number,
  days?: Int32Array,
): Record<string, string | number> {
  const { name = '', sha256 = '' } = inputs.find(({ role }) => role === 'history' || role === 'quotes') ?? {};
  const { low, high } = rangeOfColumn(days ?? new Int32Array(1));
  return {
    method,
    history: name.replace(/.*[\\/]/, ''),
    sha256,
    rows,
    ...(days && { from: formatDay(low).slice(0, 7), to: formatDay(high).slice(0, 7) }),
  };
}

/** For a back-test of a model as it stands: a warning if its file records this very history. */
export function inSampleWarnings({ fitted }: ModelData, { inputs }: Intake): string[] {
  const history = inputs.find(({ role }) => role === 'history');
  return history && fitted?.sha256 === history.sha256
    ? ['The model was fitted on this very history, so no row is truly out of sample.']
    : [];
}

const TROUBLE = 'This model was fitted with trouble.';

/** Records what the model was fitted on. If that was every number, a warning about the old ones no longer holds. */
export function recorded(
  data: ModelData,
  fitted: Record<string, string | number>,
  problems: readonly string[],
  isWhole: boolean,
): ModelData {
  const { always, ...others } = data.cautions ?? {};
  const isOutdated = isWhole && (/illustrative/i.test(always ?? '') || always?.startsWith(TROUBLE));
  const caution = problems.length > 0 ? { always: [TROUBLE, ...problems].join(' ') } : isOutdated ? {} : { always };
  const cautions = Object.entries({ ...others, ...caution }).filter(([, text]) => text !== undefined);
  const name = data.name?.replace(/(-fitted)?$/, '-fitted') ?? 'fitted';
  const { name: _, description: __, fitted: ___, ...rest } = data;
  return {
    version: 1,
    name,
    fitted,
    ...rest,
    cautions: cautions.length > 0 ? Object.fromEntries(cautions) : undefined,
  };
}

export function runnable(data: ModelData): Model {
  return modelOf({
    data,
    placeOf: (...path) => `the fitted model ${path.join('.')}`.trim(),
    at: (_, action) => action(),
  });
}
