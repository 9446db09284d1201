import seedrandom from 'seedrandom';
import { normalQuantile, normalStrata } from './normal.ts';

export interface Random {
  bits(): number;
  /** Strictly between 0 and 1. */
  uniform(): number;
  normal(): number;
}

/** The middle of the cell of (0, 1) that 32 bits pick. */
function bitsToUniform(bits: number): number {
  return ((bits >>> 0) + 0.5) / 2 ** 32;
}

/** A repeatable stream. Streams with different names are independent. */
export function randomStream(seed: number, name: string): Random {
  const source = seedrandom.xor4096(`${seed}/${name}`);
  const uniform = (): number => bitsToUniform(source.int32());
  return { bits: () => source.int32(), uniform, normal: () => normalQuantile(uniform()) };
}

const LEVELS = 2 ** 14;

/** The most normals that `coarseNormals` gives at once. */
export const LONGEST_DRAW = 256;

let deck: Float64Array | undefined;

/** The normal distribution's strata, shuffled. The first come again at the end, so that a run can start anywhere. */
function shuffledStrata(): Float64Array {
  const strata = normalStrata(LEVELS);
  const random = randomStream(0, 'deck');
  const shuffled = new Float64Array(LEVELS + LONGEST_DRAW);
  for (let i = 0; i < LEVELS; i++) {
    const other = Math.floor(random.uniform() * (i + 1));
    shuffled[i] = shuffled[other];
    shuffled[other] = strata[i];
  }
  return shuffled.copyWithin(LEVELS, 0, LONGEST_DRAW);
}

/**
 * Quick standard normals for fine detail, to be read only: a run from a random place in a shuffled deck of 16,384
 * values, none beyond 4.1. Each is independent of those that other calls give.
 */
export function coarseNormals(count: number, random: Random): Float64Array {
  const first = random.bits() & (LEVELS - 1);
  return (deck ??= shuffledStrata()).subarray(first, first + count);
}
