import { InputError } from '../base/errors.ts';

/** An error loses its class between threads, so an input error travels as a value. */
export type Outcome = { readonly result: unknown } | { readonly refusal: string };

/** Throws any other error again. */
export function refusalOf(error: unknown): Outcome {
  if (error instanceof InputError) return { refusal: error.message };
  throw error;
}

export function outcomeOf(action: () => unknown): Outcome {
  try {
    return { result: action() };
  } catch (error) {
    return refusalOf(error);
  }
}

export function resultOf(outcome: Outcome): unknown {
  if ('refusal' in outcome) throw new InputError(outcome.refusal);
  return outcome.result;
}
