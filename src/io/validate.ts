/** Checks plain data against a schema, and says what is wrong in a user's terms. */
import * as z from 'zod';
import { InputError } from '../base/errors.ts';
import { listOf, quoted, suggest } from '../base/words.ts';

export type Path = readonly PropertyKey[];

function shown(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  if (typeof value === 'string') return quoted(value);
  return typeof value === 'number' || typeof value === 'boolean' ? String(value) : `a ${typeof value}`;
}

/** The error option for a schema: `expected` goes after the word "expected". */
export function expecting(expected: string): { error: (issue: { input?: unknown }) => string } {
  return { error: ({ input }) => `found ${shown(input)}, expected ${expected}` };
}

/** An object with no other keys: a misspelt one is an error, never ignored. */
export function mapping<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const keys = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `found the key ${quoted(issue.keys[0])}; ${suggest(issue.keys[0], keys)}`
        : `found ${shown(issue.input)}, expected a mapping with ${listOf(keys)}`,
  });
}

export function oneOf<const Values extends readonly [string, ...string[]]>(
  values: Values,
): z.ZodEnum<{ [V in Values[number]]: V }> {
  return z.enum(values, {
    error: ({ input }) => `found ${shown(input)}; ${suggest(typeof input === 'string' ? input : '', values)}`,
  });
}

/** A number, or text that the reader will turn into one. */
export const quantity = (expected: string): z.ZodUnion<[z.ZodNumber, z.ZodString]> =>
  z.union([z.number(), z.string()], expecting(expected));

export const rate = quantity('a rate such as 4.5%, 45bp or 0.045');

export const version = z
  .literal(1, expecting('the number 1; a later format needs a later pathwise'))
  .optional()
  .describe('The version of this file format.');

const TYPE_NAMES: Partial<Record<string, string>> = {
  string: 'text',
  record: 'a mapping',
  array: 'a list',
  boolean: 'true or false',
};

/** Of a choice between forms, the problem inside the one that the value was meant to have. */
function innermost(issue: z.core.$ZodIssue): { path: Path; message: string } {
  const inner =
    issue.code === 'invalid_union'
      ? issue.errors.flat().find((each) => each.path.length > 0 || each.code === 'unrecognized_keys')
      : undefined;
  const { path, message } = inner
    ? innermost(inner)
    : { path: issue.code === 'unrecognized_keys' ? issue.keys.slice(0, 1) : [], message: issue.message };
  return { path: [...issue.path, ...path], message };
}

export function validate<T>(schema: z.ZodType<T>, data: unknown, placeOf: (path: Path) => string): T {
  const result = schema.safeParse(data, {
    error: (issue) =>
      issue.code === 'invalid_type'
        ? `found ${shown(issue.input)}, expected ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`
        : undefined,
  });
  if (result.success) return result.data;
  // A misspelt key also leaves the right one missing; the first is the better clue.
  const issues = result.error.issues.toSorted(
    (a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'),
  );
  throw new InputError(
    issues
      .slice(0, 10)
      .map(innermost)
      .map(({ path, message }) => `${placeOf(path)}: ${message}`)
      .join('\n'),
  );
}
