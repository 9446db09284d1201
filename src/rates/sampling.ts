import { brownianBridge, imposeShape, mainShapes } from '../numerics/bridge.ts';
import { normalQuantile } from '../numerics/normal.ts';
import { type Random, randomStream } from '../numerics/random.ts';
import { scrambledSobol, SOBOL_DIMENSIONS } from '../numerics/sobol.ts';
import { indices } from '../numerics/vectors.ts';

/** The paths come in this many independent scrambles, whose spread gives the standard error. */
export const SCRAMBLES = 8;

/** A number of paths is a multiple of this: the kernel takes them two at a time. */
export const PATH_MULTIPLE = 2 * SCRAMBLES;

/** Monte Carlo, or one path along the forward curve. */
export type Sampling = { readonly paths: number; readonly seed: number } | 'static';

/** The first Sobol dimensions go to this many shapes of a path, which favour the years in which a mortgage is alive. */
const SHAPES = 8;
const FADE_YEARS = 8;

function plainNormals(count: number, random: Random): Float64Array {
  const normals = new Float64Array(count);
  for (let p = 0; p < count; p++) normals[p] = random.normal();
  return normals;
}

/**
 * One scramble's standard normals, by state variable, step and path. The factors take turns at the Sobol dimensions:
 * first for a path's main shapes, then for a Brownian bridge that fills in the rest.
 * What the factors leave open of the integrated rate is tiny, and takes plain draws.
 */
export function scrambleNormals(
  { paths, seed }: Exclude<Sampling, 'static'>,
  scramble: number,
  factors: number,
  times: readonly number[],
): Float64Array[][] {
  const count = paths / SCRAMBLES;
  const random = randomStream(seed, `paths ${scramble}`);
  const coordinate = (dimension: number): Float64Array =>
    dimension < SOBOL_DIMENSIONS
      ? scrambledSobol(dimension, count, random).map(normalQuantile)
      : plainNormals(count, random);
  const shapes = mainShapes(times, SHAPES, FADE_YEARS);
  const bridged = (factor: number): Float64Array[] => {
    const draws = times.map((_, step) => coordinate((shapes.length + step) * factors + factor));
    const increments = brownianBridge(times, draws);
    shapes.forEach((shape, i) => imposeShape(increments, shape, coordinate(i * factors + factor)));
    return increments;
  };
  return [...indices(factors).map(bridged), times.map(() => plainNormals(count, random))];
}
