/** What a user should know of how a model meets a book of loans, before trusting a number. */
import { countOf, listOf } from '../../base/words.ts';
import { namesIn } from '../../formula/expression.ts';
import { hasDefaults } from '../../prepayment/credit.ts';
import { labelWarnings } from '../../prepayment/labels.ts';
import { type Model, namesInUse, rememberedNames } from '../../prepayment/model.ts';
import type { Circumstances } from '../holding.ts';
import { type Book, type BookShape, formOf, kindOf } from './book.ts';
import { missingCurveWarning } from './index-curves.ts';
import { LOAN_NAMES } from './step.ts';

function defaultsUsed({ inputs }: Model, book: Book): string[] {
  return inputs.flatMap(({ name, formula }) => {
    const values = book.columns.get(name)?.values;
    const empty =
      values instanceof Float64Array && values.includes(NaN)
        ? values.reduce((count, value) => count + Number(Number.isNaN(value)), 0)
        : 0;
    if (LOAN_NAMES.some((builtIn) => builtIn === name) || (values && empty === 0)) return [];
    const { expression } = formula;
    const value = expression.kind === 'name' ? expression.name : 'value' in expression ? expression.value : 'derived';
    return `${name} (${value}${values ? `, for ${countOf(empty, 'loan')}` : ''})`;
  });
}

/** For a tape. A severity alone makes no loan default. */
export function creditWarnings({ clauses, kinds }: Book, model: Model): string[] {
  const statesLosses = [clauses.severity, clauses.recoveryLag, model.severity, model.recoveryLag].some(
    (own) => own !== undefined,
  );
  if (!statesLosses || hasDefaults(model) || kinds.some((kind) => formOf(kind) === 'defaulted')) return [];
  return [
    `No loan defaults under ${model.name}, so severity and the recovery lag are not used; --credit sda:100 adds defaults.`,
  ];
}

/** A memory that reads `elapsed` counts from today, and has no past to miss. */
function startsToday({ variables }: Model, memory: string): boolean {
  const own = variables.find(({ name }) => name === memory);
  return own !== undefined && namesIn(own.formula.expression).includes('elapsed');
}

export function setupWarnings(book: Book, shape: BookShape, { model, history, market }: Circumstances): string[] {
  const defaults = defaultsUsed(model, book);
  const used = namesInUse(model);
  const unreplayed =
    history || shape.terms.age.high < 12
      ? []
      : rememberedNames(model).filter((name) => used.has(name) && !book.columns.has(name) && !startsToday(model, name));
  const hasPenalties = shape.kinds.some((kind) => kindOf(kind).penalty !== 'none');
  return [
    model.cautions.always,
    hasPenalties ? undefined : model.cautions.withoutPenalties,
    defaults.length > 0 ? `The tape leaves inputs of ${model.name} to their defaults: ${listOf(defaults)}.` : undefined,
    unreplayed.length > 0
      ? `Seasoned loans start with no memory of ${listOf(unreplayed)}; mortgageRateHistory in the market file replays their past.`
      : undefined,
    missingCurveWarning(shape, market),
    ...labelWarnings(model, book.columns),
  ].filter((warning) => warning !== undefined);
}
