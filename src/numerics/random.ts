import seedrandom from 'seedrandom';
import { normalQuantile } from './normal.ts';

export interface Random {
  bits(): number;
  /** Strictly between 0 and 1. */
  uniform(): number;
  normal(): number;
}

/** The middle of the cell of (0, 1) that 32 bits pick. */
export function bitsToUniform(bits: number): number {
  return ((bits >>> 0) + 0.5) / 2 ** 32;
}

/** A repeatable stream. Streams with different names are independent. */
export function randomStream(seed: number, name: string): Random {
  const source = seedrandom.xor4096(`${seed}/${name}`);
  const uniform = (): number => bitsToUniform(source.int32());
  return { bits: () => source.int32(), uniform, normal: () => normalQuantile(uniform()) };
}
