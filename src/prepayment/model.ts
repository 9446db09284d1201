/** A prepayment model as its file defines it. It is plain data. */
import { type Expression, type Formula, partsOf } from '../formula/expression.ts';

export const CAUSES = ['move', 'refinance', 'curtail'] as const;
export type Cause = (typeof CAUSES)[number];

export interface Named {
  readonly name: string;
  readonly formula: Formula;
}

/** A weighted sum of terms. A term's name is its text in the file. */
export interface Score {
  readonly name: string;
  readonly terms: readonly (Named & { readonly coefficient: number })[];
}

export interface Model {
  readonly name: string;
  readonly description?: string;
  /** Tape columns, each with its default. */
  readonly inputs: readonly Named[];
  readonly variables: readonly Named[];
  readonly scores: readonly Score[];
  /** Monthly probabilities by cause. A missing cause is zero. */
  readonly smm: Readonly<Partial<Record<Cause, Formula>>>;
  /** For bonds: prepayment waits for the price to pass the call price, except for an `exogenous` share. */
  readonly parRule?: { readonly width: Formula; readonly exogenous?: Formula };
  /** For bonds: the debtor groups that the formulas run for, where no debtor file gives them. */
  readonly debtors?: readonly { readonly weight: number; readonly meanLoan: number }[];
  /** Warnings that the model asks for, by occasion. */
  readonly cautions: { readonly always?: string; readonly withoutPenalties?: string; readonly hedging?: string };
}

/** Every part of every formula. */
function allParts({ inputs, variables, scores, smm, parRule }: Model): Expression[] {
  const named = [...inputs, ...variables, ...scores.flatMap(({ terms }) => terms)];
  return [...named.map(({ formula }) => formula), ...Object.values({ ...smm, ...parRule })].flatMap(({ expression }) =>
    partsOf(expression),
  );
}

/** The names that formulas use and the model does not define: built-in ones, and tape columns with no default. */
export function freeNames(model: Model): string[] {
  const parts = allParts(model);
  const defined = new Set([...model.inputs, ...model.variables, ...model.scores].map(({ name }) => name));
  return [...new Set(parts.flatMap((part) => (part.kind === 'name' && !defined.has(part.name) ? part.name : [])))];
}

/** The names x in `previous(x, start)`. */
export function rememberedNames(model: Model): string[] {
  const parts = allParts(model);
  const firsts = parts.flatMap((part) =>
    part.kind === 'call' && part.name === 'previous' ? part.args.slice(0, 1) : [],
  );
  return [...new Set(firsts.flatMap((first) => (first.kind === 'name' ? first.name : [])))];
}

/** Whether prepayment depends on where rates go. */
export function usesRates(model: Model): boolean {
  return allParts(model).some(
    (part) => part.kind === 'call' && ['mortgageRate', 'swapRate', 'zeroRate'].includes(part.name),
  );
}

export const NO_PREPAYMENT: Model = { name: 'none', inputs: [], variables: [], scores: [], smm: {}, cautions: {} };
