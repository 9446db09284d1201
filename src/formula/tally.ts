/**
 * Sums that are wanted over many loans together. With few paths, adding up each loan's paths is a large part of its
 * cost. A tally is a row of paths for each month, which every loan adds to and which is added up once.
 */
import { addRowSums } from '../numerics/vectors.ts';
import { constant, type Input, input, isConstant, MONTH, mul, type Node, PATH } from './graph.ts';
import type { Kernel } from './kernel/kernel.ts';
import { pathsIn } from './kernel/layout.ts';
import { factorSum, type Sweep } from './sweep.ts';

const tallyOf = (sum: number): Input => input(`tally:${sum}`, MONTH | PATH);

/** A hoisted sweep, with `weight` times each of its sums going to the tally of the same number. */
export function tallied(sweep: Sweep, weight: Node = constant(1)): Sweep {
  const added = sweep.sums.flatMap((sum, n) => {
    const { term, factor } = factorSum(sum);
    return isConstant(sum, 0) ? [] : { target: tallyOf(n), value: mul(term, mul(factor, weight)), adds: true };
  });
  return { ...sweep, sums: [], writes: [...sweep.writes, ...added] };
}

/** Adds a multiple of the n-th tally to the total of each of the first months, and clears it. */
export function takeTally(kernel: Kernel, n: number, totals: Float64Array, multiple = 1): void {
  const { name } = tallyOf(n);
  if (!kernel.has(name)) return;
  const rows = kernel.field(name);
  addRowSums(totals, rows, totals.length, pathsIn(kernel.extent), multiple);
  rows.fill(0);
}
