import type { Random } from './random.ts';
import { DIRECTIONS } from './sobol-directions.ts';

export const SOBOL_DIMENSIONS = DIRECTIONS.length + 1;
const BITS = 32;

/** The generating matrix of one dimension (from 0), a column a word. */
function directionNumbers(dimension: number): number[] {
  if (dimension === 0) return Array.from({ length: BITS }, (_, i) => 1 << (BITS - 1 - i));
  const [coefficients, ...initial] = DIRECTIONS[dimension - 1];
  const degree = initial.length;
  const numbers = initial.map((m, i) => m << (BITS - 1 - i));
  for (let i = degree; i < BITS; i++) {
    let next = numbers[i - degree] ^ (numbers[i - degree] >>> degree);
    for (let j = 1; j < degree; j++) if ((coefficients >>> (degree - 1 - j)) & 1) next ^= numbers[i - j];
    numbers.push(next);
  }
  return numbers;
}

/** Matoušek's scramble: each digit is added to a random choice of the less significant ones. */
function scramble(numbers: readonly number[], random: Random): Int32Array {
  const scrambled = new Int32Array(numbers.length);
  for (let bit = 0; bit < BITS; bit++) {
    const column = (1 << bit) | (random.bits() & ((1 << bit) - 1));
    for (let i = 0; i < numbers.length; i++) if ((numbers[i] >>> bit) & 1) scrambled[i] ^= column;
  }
  return scrambled;
}

/**
 * One coordinate of the first `count` Sobol points, randomly scrambled and shifted, so that each is uniform. Of 2^`digits`
 * equal cells of (0, 1), it gives the one that each point falls in.
 */
export function scrambledSobol(dimension: number, count: number, digits: number, random: Random): Int32Array {
  const columnsUsed = BITS - Math.clz32(count);
  const numbers = scramble(directionNumbers(dimension).slice(0, columnsUsed), random);
  return cellsFrom(random.bits(), numbers, count, digits);
}

function cellsFrom(word: number, numbers: Int32Array, count: number, digits: number): Int32Array {
  const cells = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    cells[i] = word >>> (BITS - digits);
    // Gray-code order: the next point differs by the column of the lowest zero bit of i.
    word ^= numbers[31 - Math.clz32(~i & (i + 1))];
  }
  return cells;
}
