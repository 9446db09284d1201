/** What one swaption quote does to the value, through the parameters that are calibrated to it. */
import { BASIS_POINT } from '../base/units.ts';
import type { Market, SwaptionQuote } from '../market/market.ts';
import { solveSymmetric } from '../numerics/cholesky.ts';
import { dot, indices } from '../numerics/vectors.ts';
import { type Calibration, modelVolatilities } from '../rates/calibrate.ts';
import { modelOfSpec } from '../rates/specification.ts';
import { type Slopes, WIDEST_BUMP } from './slopes.ts';

/** As a share of each parameter's typical size: small against its curvature, and large against rounding. */
const STEP = 1e-4;

/**
 * At the optimum the gradient of ½|r|² is zero, and stays so as a quote moves: the parameters move by H⁻¹ Jᵀ for each
 * unit of the quotes, H being the full Hessian. A parameter on a bound stays there.
 */
export async function vegasOf(
  market: Market,
  quotes: readonly SwaptionQuote[],
  { unknowns, values }: Calibration,
  slopes: Slopes,
): Promise<number[]> {
  const { parameters } = unknowns;
  const free = indices(values.length).filter((j) => values[j] > parameters[j].low && values[j] < parameters[j].high);
  const modelAt = (...moves: [j: number, steps: number][]) => {
    const moved = moves.reduce((at, [j, steps]) => at.with(j, at[j] + steps * STEP * parameters[j].scale), [...values]);
    return modelOfSpec(market.asOf, unknowns.fill(moved));
  };
  const volatilitiesIn = modelVolatilities(market, quotes);
  const fitted = volatilitiesIn(modelAt());
  const errors = fitted.map((volatility, i) => volatility - quotes[i].volatility);

  const moved = free.map((j) => [1, -1].map((steps) => volatilitiesIn(modelAt([j, steps]))));
  const jacobian = moved.map(([up, down]) => up.map((value, i) => (value - down[i]) / 2));
  const alone = moved.map(([up, down]) => up.map((value, i) => value + down[i] - 2 * fitted[i]));
  const bend = (a: number, b: number): number => {
    if (a === b) return dot(errors, alone[a]);
    const [up, down] = [1, -1].map((steps) => volatilitiesIn(modelAt([free[a], steps], [free[b], steps])));
    const mixed = up.map((value, i) => (value + down[i] - 2 * fitted[i] - alone[a][i] - alone[b][i]) / 2);
    return dot(errors, mixed);
  };
  const hessian = jacobian.map((row, a) => jacobian.map((other, b) => (b <= a ? dot(row, other) + bend(a, b) : 0)));

  // A hundred steps of a volatility are a basis point, and so the unit of a direction; fewer where a bump would cross a bound.
  const units = free.map((j) => {
    const { low, high, scale } = parameters[j];
    return Math.min(100, Math.min(values[j] - low, high - values[j]) / (WIDEST_BUMP * STEP * scale));
  });
  const byParameter = await slopes(
    free.map((j, a) => (size) => ({ market: { ...market, rates: modelAt([j, units[a] * size]) } })),
  );
  const weights = solveSymmetric(
    hessian,
    byParameter.map(([whole], a) => whole / units[a]),
  );
  return quotes.map(
    (_, i) =>
      BASIS_POINT *
      dot(
        weights,
        jacobian.map((row) => row[i]),
      ),
  );
}
