/** Derivatives of a portfolio's value, from the adjoint pass or by revaluation. */
import { BASIS_POINT } from '../base/units.ts';
import type { Step } from '../valuation/linearise.ts';
import type { ByGroup, Portfolio } from './portfolio.ts';

export const METHODS = ['adjoint', 'bump'] as const;
export type Method = (typeof METHODS)[number];

/** Where a move of so many basis points leads. */
export type Direction = (size: number) => Step;

/** The change in value for each basis point along each direction. */
export type Slopes = (directions: readonly Direction[]) => Promise<ByGroup<number>[]>;

/** In basis points. The first is small enough to be a derivative, and the last large enough to average over jumps. */
const [TINY, SMALL, WIDE] = [1e-3, 1, 10];
export const WIDEST_BUMP = WIDE;

export async function slopesOf(portfolio: Portfolio, method: Method): Promise<Slopes> {
  const linear = method === 'adjoint' ? await portfolio.linearise?.() : undefined;
  if (linear)
    return (directions) =>
      Promise.resolve(directions.map((along) => linear(along(TINY)).map((change) => change / TINY)));

  const size = portfolio.isSmooth ? SMALL : WIDE;
  return async (directions) => {
    portfolio.expect(2 * directions.length);
    const slopes = [];
    for (const along of directions) {
      const [up, down] = [await portfolio.revalue(along(size)), await portfolio.revalue(along(-size))];
      slopes.push(up.map(({ value }, group) => (value - down[group].value) / (2 * size)));
    }
    return slopes;
  };
}

export const inBasisPoints =
  (along: (size: number) => Step): Direction =>
  (size) =>
    along(size * BASIS_POINT);
