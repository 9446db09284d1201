/** The figures of each bond of a list that need it valued again: with the curve, the volatility or prepayment shifted. */
import { BASIS_POINT } from '../base/units.ts';
import { passCost } from '../engine/pass.ts';
import { type Position, withPlan } from '../engine/position.ts';
import { parallel } from '../market/curve.ts';
import { type Market, withShift, withVolatility } from '../market/market.ts';
import { sum } from '../numerics/vectors.ts';
import { byCause } from '../prepayment/causes.ts';
import type { Sampling } from '../rates/sampling.ts';
import type { Appraisal, Change } from './appraisal.ts';
import { oneIn } from './fewer-paths.ts';
import { greekChanges, steadyGreeks } from './greeks.ts';
import { type Ledger, netValue, valuePosition } from './ledger.ts';

interface RiskFigures {
  readonly duration: number;
  readonly convexity: number;
  readonly durationError: number;
  readonly convexityError: number;
  readonly bpv: number;
  readonly vega?: number;
  readonly prepayment10: number;
  readonly shiftedPrices: readonly Readonly<Record<'shift' | 'price' | 'nonCallablePrice', number>>[];
}

const SHIFTS = [-200, -100, -50, 50, 100, 200].map((size) => size * BASIS_POINT);
const VEGA_SHIFT = 5 * BASIS_POINT;
const TENTH_FASTER = byCause(() => 1.1);

/** Changes that are valued on the same paths. */
interface Series {
  readonly changes: readonly Change[];
  readonly sampling: Sampling;
}

const shiftedMarkets = (market: Market): Market[] => SHIFTS.map((size) => withShift(market, parallel(size)));

/**
 * A convexity needs all the paths, and a shifted price half. Faster prepayment is a small difference on the same paths,
 * which a quarter will do for; only under an exercise rule does that save more than it takes to simulate them.
 */
function seriesOf({ plan, hasExercise }: Position): [greeks: Series, ladder: Series, vega: Series, speed: Series] {
  const { market, sampling } = plan;
  const volatilities = sampling === 'static' ? [] : [VEGA_SHIFT, -VEGA_SHIFT];
  return [
    { sampling, changes: greekChanges(market) },
    { sampling: oneIn(2, sampling), changes: shiftedMarkets(market).map((shifted) => ({ market: shifted })) },
    { sampling: oneIn(2, sampling), changes: volatilities.map((size) => ({ market: withVolatility(market, size) })) },
    { sampling: oneIn(hasExercise ? 4 : 2, sampling), changes: [{}, { speeds: TENTH_FASTER }] },
  ];
}

/** For progress. */
export const riskFiguresCost = (position: Position): number =>
  sum(seriesOf(position).map(({ changes, sampling }) => changes.length * passCost({ sampling })));

/** For each series and each of its changes: every bond's ledger. */
async function revalueAll(appraisal: Appraisal, all: readonly Series[]): Promise<Ledger[][][]> {
  const passes = all.flatMap(({ changes, sampling }) =>
    changes.map((change) => async () => {
      const [position, spreads] = appraisal.changed(change);
      // It asks for today's outputs, so as to run on today's kernel.
      const { segments } = await valuePosition(withPlan(position, { sampling }), spreads, { withCash: true });
      return segments.map(([ledger]) => ledger);
    }),
  );
  const found = await appraisal.position.executor.runAll(passes);
  return all.map(({ changes }) => found.splice(0, changes.length));
}

export async function nonCallablePrices(appraisal: Appraisal, market: Market): Promise<number[]> {
  return (await appraisal.withoutPrepayment(market)).segments.map(netValue);
}

/** The position has 100 of each bond, and each is a subtotal of its own. */
export async function riskFigures(quoted: Appraisal): Promise<RiskFigures[]> {
  // Convexity magnifies the least gap between a quote and the price that its OAS gives back, so it starts from the latter.
  const appraisal = quoted.base.isUnsettled ? await quoted.atItsSpreads() : quoted;
  const { plan, accrued = [] } = appraisal.position;
  const [[up, down], ladder, [higher, lower], [usual, faster]] = await revalueAll(
    appraisal,
    seriesOf(appraisal.position),
  );
  const nonCallable: number[][] = [];
  for (const market of shiftedMarkets(plan.market)) nonCallable.push(await nonCallablePrices(appraisal, market));

  return appraisal.base.segments.map(([{ totals }], row) => {
    const priceIn = (ledgers: readonly Ledger[]): number => netValue([ledgers[row]]);
    const { dv01, ...greeks } = steadyGreeks(totals, up[row].totals, down[row].totals);
    return {
      ...greeks,
      bpv: dv01,
      prepayment10: priceIn(faster) - priceIn(usual),
      shiftedPrices: SHIFTS.map((shift, i) => ({
        shift,
        price: priceIn(ladder[i]) - accrued[row],
        nonCallablePrice: nonCallable[i][row] - accrued[row],
      })),
      ...(higher && { vega: ((priceIn(higher) - priceIn(lower)) * BASIS_POINT) / (2 * VEGA_SHIFT) }),
    };
  });
}
