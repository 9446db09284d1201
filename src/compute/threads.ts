import { InputError } from '../base/errors.ts';
import { bundled } from '../base/package.ts';
import type { Runner } from './task.ts';

/** An error loses its class between threads, so an input error travels as a value. */
export type Outcome = { readonly result: unknown } | { readonly refusal: string };

export function outcomeOf(action: () => unknown): Outcome {
  try {
    return { result: action() };
  } catch (error) {
    if (error instanceof InputError) return { refusal: error.message };
    throw error;
  }
}

export function resultOf(outcome: Outcome): unknown {
  if ('refusal' in outcome) throw new InputError(outcome.refusal);
  return outcome.result;
}

/** Worker threads, started when the first block comes. */
export function threadRunner(threads: number): Runner {
  const start = async () => {
    const { Piscina } = await import('piscina');
    return new Piscina({
      filename: bundled('dist', 'worker.js'),
      minThreads: threads,
      maxThreads: threads,
      execArgv: [],
    });
  };
  let pool: ReturnType<typeof start> | undefined;
  return {
    width: 4 * threads,
    run: async (assignment) => resultOf((await (await (pool ??= start())).run(assignment)) as Outcome),
    close: async () => (await pool)?.destroy(),
  };
}
