import { indices } from '../numerics/vectors.ts';
import { type Sampling, SCRAMBLES } from '../rates/sampling.ts';

/** The kernel holds one tile of the paths at a time. A tile is whole groups, and a group is a scramble. */
export interface Tiling {
  /** In one tile. */
  readonly groups: number;
  readonly groupSize: number;
  /** Each tile's first path. */
  readonly starts: readonly number[];
}

/** Keeps a model's rows of path values to about a hundred megabytes. */
const LARGEST_TILE = 2048;

export function tilingOf(sampling: Sampling): Tiling {
  if (sampling === 'static') return { groups: 1, groupSize: 2, starts: [0] };
  const groupSize = sampling.paths / SCRAMBLES;
  let groups = SCRAMBLES;
  while (groups > 1 && groups * groupSize > LARGEST_TILE) groups /= 2;
  return { groups, groupSize, starts: indices(SCRAMBLES / groups).map((tile) => tile * groups * groupSize) };
}
