import * as z from 'zod';
import { at } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { parseDay } from '../io/market/read-market.ts';
import { mapping, oneOf, validate } from '../io/validate.ts';
import { type SyntheticLoan, syntheticLoans } from '../products/synthetic.ts';
import { flagOf } from './job.ts';
import { seed, wholeNumber } from './request.ts';

const schema = mapping({
  kind: oneOf(['dutch', 'us']).default('dutch'),
  loans: wholeNumber(1, LIMITS.rows).default(1000),
  seed,
  /** The date of the bundled euro and dollar markets. */
  asOf: z.string().default('2024-06-10'),
});

export type SampleRequest = z.input<typeof schema>;

/** A seeded synthetic tape, a row at a time. Spread into an array, it is a `tape` for any job. */
export function sample(request: SampleRequest = {}): Iterable<SyntheticLoan> {
  const { kind, loans, seed, asOf } = validate(schema, request, flagOf);
  const day = at('--as-of', () => parseDay(asOf));
  return { [Symbol.iterator]: () => syntheticLoans(kind, loans, seed, day) };
}
