/**
 * The normal draws behind the paths. All paths come from one scrambled Sobol sequence, on a grid of months from today
 * that is the same whatever is valued.
 */
import { recentCache } from '../base/cache.ts';
import { brownianBridge, mainShapes } from '../numerics/bridge.ts';
import { normalStrata } from '../numerics/normal.ts';
import { coarseNormals, randomStream } from '../numerics/random.ts';
import { scrambledSobol, SOBOL_DIMENSIONS } from '../numerics/sobol.ts';
import { gatherColumn, indices } from '../numerics/vectors.ts';
import { imposeShapes } from './shapes.ts';

/** The paths fall into this many consecutive batches, whose spread gives the standard error. */
export const BATCHES = 8;

/** A number of paths is a multiple of this: the kernel takes a batch's paths two at a time. */
export const PATH_MULTIPLE = 2 * BATCHES;

export interface MonteCarlo {
  readonly paths: number;
  readonly seed: number;
}

/** Monte Carlo, or one path along the forward curve. */
export type Sampling = MonteCarlo | 'static';

/** The Sobol points shape a path over this many months. Later months take plain draws, and so change no earlier one. */
export const SOBOL_MONTHS = 360;

/** The first Sobol dimensions go to this many shapes of a path, which favour the years in which a mortgage is alive. */
const SHAPES = 8;
const FADE_YEARS = 8;

/**
 * Every path's normal in each dimension. The Sobol point picks a stratum, and the path takes that stratum's mean: where
 * in the far tail the one extreme path happens to fall would otherwise be a third of a mortgage's variance.
 */
function sobolNormals({ paths, seed }: MonteCarlo): Float64Array[] {
  const scrambling = randomStream(seed, 'paths');
  const digits = Math.ceil(Math.log2(paths));
  const strata = normalStrata(2 ** digits);
  return indices(SOBOL_DIMENSIONS).map((dimension) =>
    gatherColumn(strata, scrambledSobol(dimension, paths, digits, scrambling)),
  );
}

/** Gives the standard normals of one step after another: a row of paths for each factor, then the integral's. */
type Draw = () => Float64Array[];

/** For some consecutive paths: the draws of each month, and of each date within a month. */
export type Draws = (first: number, count: number) => Readonly<Record<'month' | 'detail', Draw>>;

/** For some consecutive paths: each factor's standard normals, a row for each of the first `SOBOL_MONTHS` months. */
type Increments = (first: number, count: number) => Float64Array[][];

/** The factors take turns at the Sobol dimensions: first for a path's main shapes, then for a Brownian bridge that fills in the rest. */
function incrementsOf(sampling: MonteCarlo, factors: number, monthEnds: readonly number[]): Increments {
  const sobol = sobolNormals(sampling);
  const shapes = mainShapes(monthEnds, SHAPES, FADE_YEARS);
  return (first, count) => {
    const random = randomStream(sampling.seed, `bridges from ${first}`);
    return indices(factors).map((factor) => {
      const coordinate = (turn: number): Float64Array =>
        sobol[turn * factors + factor]?.subarray(first, first + count) ?? coarseNormals(count, random);
      const bridged = brownianBridge(
        monthEnds,
        monthEnds.map((_, step) => coordinate(shapes.length + step)),
      );
      imposeShapes(bridged, shapes, indices(shapes.length).map(coordinate));
      return bridged;
    });
  };
}

function remembered(increments: Increments): Increments {
  const known: Float64Array[][][] = [];
  return (first, count) => (known[first] ??= increments(first, count));
}

/** Up to so many paths keep their increments, at 3 kB for each factor, for other dates and other volatilities. */
const MOST_PATHS_KEPT = 4096;
const kept = recentCache<Increments>();

/**
 * `monthEnds` are the times of the first `SOBOL_MONTHS` months. What the factors leave open of the integrated rate is
 * tiny, and takes plain draws, as dates within a month do.
 */
export function drawsOf(sampling: MonteCarlo, factors: number, monthEnds: readonly number[]): Draws {
  const fresh = (): Increments => incrementsOf(sampling, factors, monthEnds);
  const increments =
    sampling.paths > MOST_PATHS_KEPT
      ? fresh()
      : kept(JSON.stringify([sampling, factors, monthEnds]), 1, () => remembered(fresh()));
  return (first, count) => {
    const byFactor = increments(first, count);
    const ofMonths = randomStream(sampling.seed, `months from ${first}`);
    const within = randomStream(sampling.seed, `within months from ${first}`);
    let months = 0;
    const month = (): Float64Array[] => {
      const drawn = byFactor.map((rows) => rows[months] ?? coarseNormals(count, ofMonths));
      drawn.push(coarseNormals(count, ofMonths));
      months++;
      return drawn;
    };
    return { month, detail: () => indices(factors + 1).map(() => coarseNormals(count, within)) };
  };
}
