/** Every expected slice can be read off the balances and subtotals. */
import { expect, test } from 'vitest';
import { allocate } from '../../src/engine/allocation.ts';
import { indices } from '../../src/numerics/vectors.ts';

const SLICES = 8;

/** The rows of each slice, for loans that differ only in their balance and subtotal. */
function slicesOf(balances, segments) {
  const size = balances.length;
  const contracts = { size, balances: Float64Array.from(balances), payments: new Float64Array(size).fill(360) };
  return allocate(contracts, new Float64Array(size).fill(0.04), SLICES, segments).map((rows) => [...rows]);
}

test('the largest loan of a round goes to the slice that holds least, also in a last, short round', () => {
  const balances = [8, 7, 6, 5, 4, 3, 2, 1, 10, 30, 20];
  expect(slicesOf(balances)).toEqual([[0], [1], [2], [3], [4], [5, 8], [6, 10], [7, 9]]);
});

test('every slice gets its share of each subtotal', () => {
  const segments = indices(2 * SLICES).map((row) => row % 2);
  const slices = slicesOf(
    segments.map(() => 1000),
    Int32Array.from(segments),
  );
  expect(slices).toEqual(indices(SLICES).map((slice) => [2 * slice, 2 * slice + 1]));
});
