import { normalCdf } from '../numerics/normal.ts';
import { ANYTHING, between, corners, holdsZero, magnitude, type Range, rising, union } from './range.ts';

/** What an operation means: the reference that every back end must match. */
interface Meaning {
  readonly apply: (a: number, b: number, c: number) => number;
  readonly range: (a: Range, b: Range, c: Range) => Range;
}

const monotone = (apply: (a: number, b: number) => number): Meaning => ({
  apply,
  range: (a, b) => corners(apply, a, b),
});

const increasing = (apply: (x: number) => number, from?: number): Meaning => ({ apply, range: rising(apply, from) });

/** A comparison is 1 or 0, and 0 if either side is NaN. */
const truth = (always: boolean, never: boolean, a: Range, b: Range): Range =>
  between(Number(always && !a.nan && !b.nan), Number(!never));

const times = (a: number, b: number): number => a * b;
const over = (a: number, b: number): number => a / b;
const zeroTimesInfinity = (a: Range, b: Range): boolean => holdsZero(a) && magnitude(b) === Infinity;

export const OPERATIONS = {
  add: monotone((a, b) => a + b),
  sub: monotone((a, b) => a - b),
  mul: {
    apply: times,
    range: (a, b) => {
      const range = corners(times, a, b);
      return { ...range, nan: range.nan || zeroTimesInfinity(a, b) || zeroTimesInfinity(b, a) };
    },
  },
  div: { apply: over, range: (a, b) => (holdsZero(b) ? ANYTHING : corners(over, a, b)) },
  min: monotone((a, b) => Math.min(a, b)),
  max: monotone((a, b) => Math.max(a, b)),
  abs: { apply: Math.abs, range: (a) => between(Math.max(a.low, -a.high, 0), magnitude(a), a.nan) },
  floor: increasing(Math.floor),
  sqrt: increasing(Math.sqrt, 0),
  exp: increasing(Math.exp),
  expm1: increasing(Math.expm1),
  log: increasing(Math.log, 0),
  log1p: increasing(Math.log1p, -1),
  logistic: increasing((x) => 1 / (1 + Math.exp(-x))),
  normalCdf: increasing(normalCdf),
  less: { apply: (a, b) => Number(a < b), range: (a, b) => truth(a.high < b.low, a.low >= b.high, a, b) },
  atMost: { apply: (a, b) => Number(a <= b), range: (a, b) => truth(a.high <= b.low, a.low > b.high, a, b) },
  equal: {
    apply: (a, b) => Number(a === b),
    range: (a, b) => truth(a.low === b.high && a.high === b.low, a.high < b.low || b.high < a.low, a, b),
  },
  select: { apply: (condition, yes, no) => (condition !== 0 ? yes : no), range: (_, yes, no) => union(yes, no) },
} satisfies Record<string, Meaning>;

export type Operation = keyof typeof OPERATIONS;

export function meaningOf(operation: Operation): Meaning {
  return OPERATIONS[operation];
}

export function isComparison(op: string): op is 'less' | 'atMost' | 'equal' {
  return op === 'less' || op === 'atMost' || op === 'equal';
}
