import { PATH_MULTIPLE, type Sampling } from '../rates/sampling.ts';

/** The paths that bonds have by default. A run with fewer is not thinned below what this many would be. */
const USUAL_PATHS = 4096;

/** About one in `count` of the paths, for figures that need less precision than a price or a convexity. */
export function oneIn(count: number, sampling: Sampling): Sampling {
  if (sampling === 'static') return sampling;
  const thinned = PATH_MULTIPLE * Math.ceil(Math.max(sampling.paths, USUAL_PATHS) / count / PATH_MULTIPLE);
  return { ...sampling, paths: Math.min(sampling.paths, thinned) };
}
