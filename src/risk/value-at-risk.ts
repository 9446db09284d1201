/** The tail of the changes in value: ranked by sensitivities, and then revalued in full. */
import { BASIS_POINT } from '../base/units.ts';
import { parallel, type Shift, shiftAt } from '../market/curve.ts';
import { type Market, withShift } from '../market/market.ts';
import { dot, indices, mean, sum } from '../numerics/vectors.ts';
import type { Moves } from './curve-moves.ts';
import { KEY_RATES, keyRateDirections } from './directions.ts';
import { type Instrument, valueOfAll } from './instruments.ts';
import type { Portfolio } from './portfolio.ts';
import type { Slopes } from './slopes.ts';

export interface Outcome {
  readonly move: number;
  readonly estimate: number;
  /** By full revaluation. */
  readonly change: number;
}

export interface Tail {
  readonly valueAtRisk: number;
  readonly expectedShortfall: number;
  /** How many of the worst moves those two are made of. */
  readonly size: number;
  /** Worst first. */
  readonly revalued: readonly Outcome[];
  /** For every move: the full change where there is one, else the estimate. */
  readonly changes: readonly number[];
}

export interface Exposed {
  readonly portfolio: Portfolio;
  readonly hedges: { readonly market: Market; readonly instruments: readonly Instrument[] };
}

const bookChange = async (portfolio: Portfolio, shift: Shift): Promise<number> =>
  (await portfolio.revalue({ market: withShift(portfolio.market, shift) }))[0].value - portfolio.base[0].value;

/** The book's key rates, and its curvature along a parallel shift of a large move's size. */
async function estimator(
  portfolio: Portfolio,
  slopes: Slopes,
  { times, moves }: Moves,
  isCheap: boolean,
): Promise<(shift: Shift) => number> {
  const keys = isCheap ? times : KEY_RATES;
  const rises = (await slopes(keyRateDirections(portfolio.market, keys))).map(([slope]) => slope / BASIS_POINT);
  const weights = rises.map((rise) => Math.abs(rise) / sum(rises.map(Math.abs)) || 0);
  const sizesOf = (shift: Shift): number[] => keys.map((t) => shiftAt(shift, t));
  const typical = Math.sqrt(mean(moves.map(({ sizes }) => dot(weights, sizesOf({ times, sizes })) ** 2)));
  const large = Math.max(2.5 * typical, 10 * BASIS_POINT);
  portfolio.expect(2);
  const curvature =
    ((await bookChange(portfolio, parallel(large))) + (await bookChange(portfolio, parallel(-large)))) /
    (2 * large ** 2);
  return (shift) => dot(rises, sizesOf(shift)) + curvature * dot(weights, sizesOf(shift)) ** 2;
}

export interface TailWish {
  readonly confidence: number;
  /** Revalues every move. */
  readonly full: boolean;
  /** Whether a key rate costs next to nothing, so that there can be one for each of the history's tenors. */
  readonly hasAdjoint: boolean;
}

/** Revaluing stops once no move left could reach the tail, even if its estimate were off by twice the largest miss yet. */
export async function tailOf(
  { portfolio, hedges }: Exposed,
  slopes: Slopes,
  given: Moves,
  { confidence, full, hasAdjoint }: TailWish,
): Promise<Tail> {
  const shifts = given.moves.map(({ sizes }): Shift => ({ times: given.times, sizes }));
  const hedgesToday = valueOfAll(hedges.market, hedges.instruments);
  const ofHedges = shifts.map((shift) => valueOfAll(withShift(hedges.market, shift), hedges.instruments) - hedgesToday);
  const estimate = await estimator(portfolio, slopes, given, hasAdjoint);
  const changes = shifts.map((shift, move) => estimate(shift) + ofHedges[move]);

  const size = Math.max(Math.ceil(shifts.length * (1 - confidence) - 1e-9), 1);
  const least = full ? shifts.length : Math.min(size + Math.max(10, Math.ceil(size / 2)), shifts.length);
  portfolio.expect(least);
  const revalued: Outcome[] = [];
  let miss = 0;
  for (const move of indices(shifts.length).sort((a, b) => changes[a] - changes[b])) {
    if (revalued.length >= least && changes[move] - 2 * miss > revalued[size - 1].change) break;
    const outcome = {
      move,
      estimate: changes[move],
      change: (await bookChange(portfolio, shifts[move])) + ofHedges[move],
    };
    miss = Math.max(miss, Math.abs(outcome.change - outcome.estimate));
    revalued.push(outcome);
    revalued.sort((a, b) => a.change - b.change);
  }
  for (const { move, change } of revalued) changes[move] = change;
  const worst = revalued.slice(0, size).map(({ change }) => 0 - change);
  return { valueAtRisk: worst[size - 1], expectedShortfall: mean(worst), size, revalued, changes };
}
