import type { RateModel } from '../market/market.ts';
import { cholesky } from '../numerics/cholesky.ts';
import { addTo, mean } from '../numerics/vectors.ts';
import { transition } from './gaussian.ts';
import { type Sampling, scrambleNormals, SCRAMBLES } from './sampling.ts';

/** For each step, when its rates are observed and when its cash is paid, in ascending years from today. */
export interface Timeline {
  readonly observed: readonly number[];
  readonly paid: readonly number[];
}

/**
 * The random part of the rates: a row of `count` paths for each step, scramble after scramble.
 * It does not depend on the curve, so every shift of the curve reuses it.
 */
export interface Paths {
  readonly count: number;
  /** Each factor when the step is observed. */
  readonly factors: readonly Float64Array[];
  /** The path's discount factor over the curve's when the step is paid. Its mean is 1 within each scramble. */
  readonly deflators: Float64Array;
}

/** The kernel takes paths in pairs, so the one forward path comes twice. */
function forwardPath(factors: number, steps: number): Paths {
  const row = (value: number): Float64Array => new Float64Array(2 * steps).fill(value);
  return { count: 2, factors: Array.from({ length: factors }, () => row(0)), deflators: row(1) };
}

function deflatorsOf(integrals: Float64Array): Float64Array {
  const deflators = new Float64Array(integrals.length);
  for (let p = 0; p < deflators.length; p++) deflators[p] = Math.exp(-integrals[p]);
  const scale = 1 / mean(deflators);
  for (let p = 0; p < deflators.length; p++) deflators[p] *= scale;
  return deflators;
}

function rowsAt(times: readonly number[], t: number): number[] {
  const rows: number[] = [];
  for (let row = times.indexOf(t); row >= 0; row = times.indexOf(t, row + 1)) rows.push(row);
  return rows;
}

/** Steps the model exactly, so the grid leaves no bias. */
export function simulate(model: RateModel, { observed, paid }: Timeline, sampling: Sampling): Paths {
  const n = model.meanReversion.length;
  if (sampling === 'static') return forwardPath(n, paid.length);
  const count = sampling.paths;
  const size = count / SCRAMBLES;
  const factors = model.meanReversion.map(() => new Float64Array(count * paid.length));
  const deflators = new Float64Array(count * paid.length).fill(1);

  const grid = [...new Set([...observed, ...paid])].filter((t) => t > 0).sort((a, b) => a - b);
  const steps = grid.map((t, k) => {
    const { carry, noise } = transition(model, grid[k - 1] ?? 0, t);
    return { carry, root: cholesky(noise), observes: rowsAt(observed, t), pays: rowsAt(paid, t) };
  });

  for (let scramble = 0; scramble < SCRAMBLES; scramble++) {
    const normals = scrambleNormals(sampling, scramble, n, grid);
    let state = normals.map(() => new Float64Array(size));
    for (const [k, { carry, root, observes, pays }] of steps.entries()) {
      const before = state;
      state = carry.map((weights, i) => {
        const next = new Float64Array(size);
        for (let j = 0; j <= i; j++) {
          addTo(next, before[j], weights[j]);
          addTo(next, normals[j][k], root[i][j]);
        }
        return next;
      });
      for (const row of observes) factors.forEach((factor, i) => factor.set(state[i], row * count + scramble * size));
      for (const row of pays) deflators.set(deflatorsOf(state[n]), row * count + scramble * size);
    }
  }
  return { count, factors, deflators };
}
