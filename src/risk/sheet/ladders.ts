/**
 * Each bond's own key rates and vegas. A ladder is of derivatives, while the BPV is a difference over ±25bp on more
 * paths. What the BPV exceeds the ladder's sum by is shared among the rungs by their size, so that the two agree:
 *
 *     rungᵢ = kᵢ + (BPV − Σ k) · |kᵢ| ÷ Σ |k|
 */
import { formatTenor, type Tenor, tenorYears } from '../../calendar/tenor.ts';
import { type Position, positionLike } from '../../engine/position.ts';
import type { SwaptionQuote } from '../../market/market.ts';
import { allRows, indices, sum } from '../../numerics/vectors.ts';
import type { Calibration } from '../../rates/calibrate.ts';
import { Appraisal } from '../../valuation/appraisal.ts';
import type { KeyFigures } from '../../valuation/key-figures.ts';
import { Portfolio } from '../../valuation/portfolio.ts';
import { Derivatives } from '../derivatives.ts';
import { keyRateDirections } from '../directions.ts';
import { vegasByPart } from '../vegas.ts';
import { oneIn } from '../../valuation/fewer-paths.ts';

export interface Ladder {
  /** Price points lost for each basis point that the curve rises round that tenor. */
  readonly keyRates: readonly { readonly tenor: string; readonly bpv: number }[];
  /** Price points gained for each basis point on one swaption quote, after recalibration. */
  readonly vegas?: readonly { readonly expiry: string; readonly tenor: string; readonly vega: number }[];
}

export interface LadderSetting {
  readonly tenors: readonly Tenor[];
  /** Where the rate model has parameters that were calibrated to swaptions. */
  readonly calibrated?: { readonly calibration: Calibration; readonly swaptions: readonly SwaptionQuote[] };
}

/** The BPV gives a ladder its size, so its shape takes only one in so many of the paths. */
const THINNED = 4;

/** A bond's derivatives hold a number for each path and payment, so only so many bonds have theirs at a time. */
const BONDS_AT_A_TIME = 32;

export function addingUpTo(rungs: readonly number[], total = sum(rungs)): number[] {
  const size = sum(rungs.map(Math.abs));
  return rungs.map((rung) =>
    size === 0 ? total / rungs.length : rung + ((total - sum(rungs)) * Math.abs(rung)) / size,
  );
}

/** Some rows at their OAS, each a part of its own. */
async function derivativesOfRows(position: Position, rows: readonly number[], figures: readonly KeyFigures[]) {
  const { sampling } = position.plan;
  const own = positionLike(position, position.holding.select(rows), {
    sampling: figures[0].bpv === undefined ? sampling : oneIn(THINNED, sampling),
    segments: allRows(rows.length),
  });
  const spreads = Float64Array.from(rows, (row) => figures[row].oas);
  const appraisal = await Appraisal.of(own, { kind: 'each', spreads }, { isBare: true });
  return Derivatives.of(new Portfolio([{ appraisal, groups: rows.map(String) }]));
}

/** `position` comes from `bondByBond`, and `figures` are its rows'. */
export async function laddersOf(
  position: Position,
  figures: readonly KeyFigures[],
  { tenors, calibrated }: LadderSetting,
): Promise<{ ladders: Ladder[]; warnings: string[] }> {
  const { market } = position.plan;
  const ladders: Ladder[] = [];
  const warnings: string[] = [];
  for (let first = 0; first < figures.length; first += BONDS_AT_A_TIME) {
    const rows = indices(figures.length).slice(first, first + BONDS_AT_A_TIME);
    const derivatives = await derivativesOfRows(position, rows, figures);
    warnings.push(...derivatives.warnings);
    const gains = await derivatives.along(keyRateDirections(market, tenors.map(tenorYears)));
    const vegas = calibrated && (await vegasByPart(market, calibrated.swaptions, calibrated.calibration, derivatives));
    for (const [i, row] of rows.entries()) {
      // The first part is the whole.
      const part = i + 1;
      const losses = gains.map((byPart) => 0 - byPart[part]);
      const rungs = addingUpTo(losses, figures[row].bpv);
      ladders.push({
        keyRates: tenors.map((tenor, key) => ({ tenor: formatTenor(tenor), bpv: rungs[key] })),
        vegas: calibrated?.swaptions.map(({ expiry, tenor }, quote) => ({
          expiry: formatTenor(expiry),
          tenor: formatTenor(tenor),
          vega: vegas?.[part]?.[quote] ?? 0,
        })),
      });
    }
  }
  return { ladders, warnings };
}
