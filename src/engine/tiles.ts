import type { Extent } from '../formula/sweep.ts';
import { indices } from '../numerics/vectors.ts';
import { productOf } from '../products/catalogue.ts';
import type { CohortTerms } from '../products/product.ts';
import { BATCHES } from '../rates/sampling.ts';
import { type Block, horizonOf, type Plan } from './plan.ts';

/** The kernel holds one tile of the paths at a time. A tile is whole batches, or the few paths of one block. */
export interface Tiling extends Extent {
  /** The first path of each tile that a block runs on. */
  readonly startsOf: (block: Block) => readonly number[];
}

/** Keeps a model's rows of path values to about a hundred megabytes. */
export const LARGEST_TILE = 2048;

/** So few contracts are one block, which reads each tile once. Smaller tiles then spare the time that memory takes to get. */
const SHORT_LIST = { contracts: 16, tile: 1024 };

export function tilingOf(plan: Plan, cohort: CohortTerms, largestTile = LARGEST_TILE): Tiling {
  const { sampling, pathsPerLoan } = plan;
  const months = horizonOf(plan, cohort);
  if (sampling === 'static') return { months, groups: 1, groupSize: 2, startsOf: () => [0] };
  if (pathsPerLoan) return { months, groups: 1, groupSize: pathsPerLoan, startsOf: ({ firstPath }) => [firstPath] };
  const groupSize = sampling.paths / BATCHES;
  const isShortList = (plan.rows ?? Infinity) <= SHORT_LIST.contracts;
  const preferred = isShortList ? Math.min(largestTile, SHORT_LIST.tile) : largestTile;
  const largest = productOf(cohort).needsAllPaths ? Infinity : preferred;
  let groups = BATCHES;
  while (groups > 1 && groups * groupSize > largest) groups /= 2;
  const starts = indices(BATCHES / groups).map((tile) => tile * groups * groupSize);
  return { months, groups, groupSize, startsOf: () => starts };
}
