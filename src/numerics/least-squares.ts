/**
 * Least squares within bounds: Levenberg-Marquardt with an active set. A parameter that sits on a bound, and that the
 * gradient pushes against it, is taken out of the step, so the others move to their best values given it.
 */
import { dot, indices } from './vectors.ts';
import { solveSymmetric } from './cholesky.ts';

export interface Parameter {
  readonly start: number;
  readonly low: number;
  readonly high: number;
  /** A typical size, for finite differences and for judging a step small. */
  readonly scale: number;
}

export interface LeastSquaresFit {
  readonly values: number[];
  readonly residuals: ArrayLike<number>;
  readonly sumOfSquares: number;
  readonly converged: boolean;
}

export type Residuals = (values: readonly number[]) => ArrayLike<number>;

/** The residuals' slope along each parameter, by a small step that stays inside the bounds. */
export function slopes(
  residuals: Residuals,
  parameters: readonly Parameter[],
  values: readonly number[],
  base = residuals(values),
): Float64Array[] {
  return parameters.map(({ high, scale }, j) => {
    const step = (values[j] + 1e-7 * scale > high ? -1e-7 : 1e-7) * scale;
    return Float64Array.from(residuals(values.with(j, values[j] + step)), (moved, i) => (moved - base[i]) / step);
  });
}

export function leastSquares(residuals: Residuals, parameters: readonly Parameter[], mostSteps = 200): LeastSquaresFit {
  const inside = (value: number, j: number): number => Math.min(Math.max(value, parameters[j].low), parameters[j].high);
  const at = (values: number[]): Omit<LeastSquaresFit, 'converged'> => {
    const found = residuals(values);
    return { values, residuals: found, sumOfSquares: dot(found, found) };
  };
  let best = at(parameters.map(({ start }, j) => inside(start, j)));
  let damping = 1e-3;

  for (let step = 0; step < mostSteps && Number.isFinite(best.sumOfSquares); step++) {
    const { values, sumOfSquares } = best;
    const columns = slopes(residuals, parameters, values, best.residuals).map((column, j) =>
      column.map((s) => s * parameters[j].scale),
    );
    const downhill = columns.map((column) => -dot(column, best.residuals));
    if (!downhill.every(Number.isFinite)) break;
    const free = indices(values.length).filter((j) =>
      downhill[j] > 0 ? values[j] < parameters[j].high : values[j] > parameters[j].low,
    );
    const curvature = free.map((i) => free.map((j) => dot(columns[i], columns[j])));
    const size = Math.max(...curvature.map((row, i) => row[i]));
    if (free.length === 0 || size === 0) return { ...best, converged: true };

    for (; damping < 1e12; damping *= 4) {
      const damped = curvature.map((row, i) => row.with(i, row[i] + damping * size));
      const move = solveSymmetric(
        damped,
        free.map((j) => downhill[j]),
      );
      const tried = at(
        values.map((value, j) =>
          free.includes(j) ? inside(value + move[free.indexOf(j)] * parameters[j].scale, j) : value,
        ),
      );
      if (tried.sumOfSquares < sumOfSquares) {
        best = tried;
        break;
      }
    }
    // Either no step, however short, goes downhill, or one that the damping did not hold back gained next to nothing.
    const isFlat = sumOfSquares - best.sumOfSquares <= 1e-10 * sumOfSquares && damping < 1e-2;
    const isStill = best.values.every((value, j) => Math.abs(value - values[j]) <= 1e-11 * parameters[j].scale);
    if (isFlat || isStill) return { ...best, converged: true };
    damping = Math.max(damping / 8, 1e-14);
  }
  return { ...best, converged: false };
}
