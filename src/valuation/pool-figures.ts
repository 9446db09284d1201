/**
 * A pool's figures at one speed, as a desk quotes them. The PSA standard prepays at 0.2% a year for each month of age,
 * up to 6% at thirty months, and a speed of 150 is one and a half times that.
 */
import { type Day, monthNumber } from '../calendar/day.ts';
import { type Position, positionLike, withPlan } from '../engine/position.ts';
import { findRoot } from '../numerics/roots.ts';
import { allRows, indices } from '../numerics/vectors.ts';
import type { Model } from '../prepayment/model.ts';
import { annuityShare } from '../products/annuity.ts';
import { poolAccrued, type PoolBond, poolYears } from '../products/pool/pool.ts';
import type { RolledPool } from './dollar-roll.ts';
import { type Ledger, valuePosition } from './ledger.ts';
import { yieldAndLife } from './measures.ts';
import { principalOf } from './totals.ts';

/** At this speed even a new pool's first month has a CPR of 100%. */
const FASTEST_PSA = 50_000;

/** A function that gives the pool's average life at a PSA speed. */
function averageLives({ wac, age, term, delay }: PoolBond, settlement: Day): (psa: number) => number {
  const unredeemed = indices(term).map((k) => annuityShare(wac, 1, term - k - 1));
  const years = indices(term).map((k) => poolYears(delay, settlement, k));
  return (psa) => {
    let balance = 1;
    let life = 0;
    const staying = (months: number): number => (1 - Math.min((psa / 100) * 0.002 * months, 1)) ** (1 / 12);
    const seasoned = staying(30);
    for (let k = 0; k < term; k++) {
      const left = balance * unredeemed[k] * (age + k + 1 < 30 ? staying(age + k + 1) : seasoned);
      life += (balance - left) * years[k];
      balance = left;
    }
    return life;
  };
}

/** The one PSA speed that gives this average life. A pool with a single payment left has none. */
export function equivalentPsa(pool: PoolBond, settlement: Day, averageLife: number): number | undefined {
  const lifeAt = averageLives(pool, settlement);
  const miss = (psa: number): number => lifeAt(psa) - averageLife;
  if (pool.term === 1) return undefined;
  return Math.abs(miss(0)) < 1e-9 ? 0 : findRoot(miss, 0, FASTEST_PSA, 1e-12);
}

/** Some rows of a list of bonds, each a subtotal of its own, along the forward curve. */
export function alongForwardCurve(position: Position, rows: readonly number[], model = position.plan.model): Position {
  const own = positionLike(position, position.holding.select(rows), { model, segments: allRows(rows.length) });
  return withPlan(own, { sampling: 'static' });
}

/** Each row's flows, where every row is a subtotal of its own. */
export async function flowsByRow(position: Position): Promise<Ledger[]> {
  return (await valuePosition(position, 0, { withCash: true })).segments.map(([ledger]) => ledger);
}

export interface AtSpeed {
  /** The model, such as `psa:150`. */
  readonly speed: string;
  readonly yield: number;
  readonly averageLife: number;
  readonly modifiedDuration: number;
}

export function figuresAtSpeed({ name }: Model, ledger: Ledger, dirtyPrice: number): AtSpeed {
  return { speed: name, ...yieldAndLife(ledger, dirtyPrice) };
}

/** The ledger is that of 100 of the pool, bought for the front date. */
export function rolledPool(
  pool: PoolBond,
  { totals, schedule }: Ledger,
  price: number,
  front: Day,
  back: Day,
): RolledPool {
  const principal = principalOf(totals);
  const payments = indices(monthNumber(back) - monthNumber(front)).map((k) => ({
    paid: schedule.days[k],
    cash: totals.cash?.total[k] ?? 0,
    principal: principal[k] ?? 0,
  }));
  return { front, back, price, frontAccrued: poolAccrued(pool, front), backAccrued: poolAccrued(pool, back), payments };
}
