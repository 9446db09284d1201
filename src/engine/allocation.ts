/**
 * Allocates a large book's loans to slices of the paths, a few paths to a slice. A slice is too high or too low for all
 * similar loans alike, so the errors cancel if every slice gets the same amount of each sort of loan.
 */
import { BASIS_POINT } from '../base/units.ts';
import { byGroup, reordered, sortByKey } from '../numerics/sorting.ts';
import { allRows, gatherColumn, indices, type Numbers } from '../numerics/vectors.ts';
import type { Contracts } from '../products/product.ts';
import { BATCHES } from '../rates/sampling.ts';

const YEAR_BANDS = 32;
const COUPON_BANDS = 2048;
const COUPON_BAND = 5 * BASIS_POINT;
const LOWEST_COUPON = -0.1;

/** Prepayment leaves little of a loan after this many months, so later ones add little to its error. */
const MONTHS_OF_RISK = 120;

function bandsOf({ size, payments }: Contracts, coupons: Numbers): Int32Array {
  const bands = new Int32Array(size);
  for (let row = 0; row < size; row++) {
    const years = Math.min(Math.floor(payments[row] / 24), YEAR_BANDS - 1);
    const coupon = Math.floor((coupons[row] - LOWEST_COUPON) / COUPON_BAND);
    bands[row] = years * COUPON_BANDS + Math.min(Math.max(coupon, 0), COUPON_BANDS - 1);
  }
  return bands;
}

/** Rows, with similar loans next to each other: by subtotal, pairs of years to run, and coupon. */
function bySimilarity(contracts: Contracts, coupons: Numbers, segments?: Numbers): Int32Array {
  const { order } = byGroup(bandsOf(contracts, coupons), YEAR_BANDS * COUPON_BANDS);
  if (!segments) return order;
  const subtotals = reordered(new Int32Array(segments), order);
  return reordered(order, byGroup(subtotals, 1 + subtotals.reduce((a, b) => Math.max(a, b), 0)).order);
}

/** Of these rows, and negative, so that the largest sorts first. */
function exposuresOf({ size, balances, payments }: Contracts, rows: Int32Array): Float64Array {
  const exposures = new Float64Array(size);
  for (let row = 0; row < size; row++) exposures[row] = -balances[row] * Math.min(payments[row], MONTHS_OF_RISK);
  return gatherColumn(exposures, rows);
}

/** The rows of each slice, with similar loans together. In each round the largest loan goes to the slice that holds least. */
export function allocate(contracts: Contracts, coupons: Numbers, count: number, segments?: Numbers): Int32Array[] {
  const order = bySimilarity(contracts, coupons, segments);
  const exposures = exposuresOf(contracts, order);
  const places = allRows(order.length);
  const rounds = Math.ceil(order.length / count);
  const slices = indices(count).map(() => new Int32Array(rounds));
  const held = new Float64Array(count);
  const spare = new Int32Array(count);
  // Successive slices start in different batches of paths, so that a last, short round is spread over all of them.
  const queue = allRows(count).sort((a, b) => (a % (count / BATCHES)) - (b % (count / BATCHES)));
  const deal = (round: number): void => {
    const largestFirst = places.subarray(round * count, (round + 1) * count);
    sortByKey(largestFirst, exposures, spare);
    sortByKey(queue, held, spare);
    for (let i = 0; i < largestFirst.length; i++) {
      slices[queue[i]][round] = order[largestFirst[i]];
      held[queue[i]] -= exposures[largestFirst[i]];
    }
  };
  for (let round = 0; round < rounds; round++) deal(round);
  for (const unserved of queue.subarray(order.length % count || count))
    slices[unserved] = slices[unserved].subarray(0, -1);
  return slices;
}
