import { indices } from '../numerics/vectors.ts';
import type { Book } from '../products/book.ts';
import { SCRAMBLES } from '../rates/sampling.ts';
import type { LoanPlan } from './loan-plan.ts';

/** Some loans of a book. Where each loan has only a few of the paths, these all have the ones from `firstPath` on. */
export interface LoanBlock extends Book {
  readonly firstPath?: number;
}

/** The kernel holds one tile of the paths at a time. A tile is whole scrambles, or the few paths of one block. */
export interface Tiling {
  /** In one tile. */
  readonly groups: number;
  readonly groupSize: number;
  /** The first path of each tile that a block runs on. */
  readonly startsOf: (block: LoanBlock) => readonly number[];
}

/** Keeps a model's rows of path values to about a hundred megabytes. */
export const LARGEST_TILE = 2048;

export function tilingOf({ sampling, pathsPerLoan }: LoanPlan): Tiling {
  if (sampling === 'static') return { groups: 1, groupSize: 2, startsOf: () => [0] };
  if (pathsPerLoan) return { groups: 1, groupSize: pathsPerLoan, startsOf: ({ firstPath = 0 }) => [firstPath] };
  const groupSize = sampling.paths / SCRAMBLES;
  let groups = SCRAMBLES;
  while (groups > 1 && groups * groupSize > LARGEST_TILE) groups /= 2;
  return { groups, groupSize, startsOf: () => indices(SCRAMBLES / groups).map((tile) => tile * groups * groupSize) };
}
