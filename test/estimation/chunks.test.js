import { expect, test } from 'vitest';
import { CHUNK, ChunkWriter, RowCursor, RunCursor } from '../../src/estimation/chunks.ts';

const termsOf = (row) => [1, row % 3, Number(row % 5 === 0), Math.sin(row)];
const ROWS = 2 * CHUNK + 7;

function written() {
  const writer = new ChunkWriter(4, 1);
  const rows = Int32Array.from({ length: ROWS }, (_, row) => row);
  const places = rows.toReversed();
  const columns = [0, 1, 2, 3, 4].map((n) => Float64Array.from(places, (row) => [...termsOf(row), row + 0.5][n]));
  for (const some of [[0, 100], [100]])
    writer.add({ rows: rows.subarray(...some), places: places.subarray(...some) }, columns);
  writer.flush();
  return writer.chunks;
}

test('every row comes back once, with its own terms and sides', () => {
  const found = [];
  for (const chunk of written()) {
    const cursor = new RowCursor(chunk, 4);
    chunk.rows.forEach((row, at) => {
      cursor.next();
      const terms = [0, 0, 0, 0];
      for (let i = 0; i < cursor.count; i++) terms[cursor.terms[i]] = cursor.values[i];
      found.push([row, ...terms, chunk.sides[0][at]]);
    });
  }
  expect(found.sort(([a], [b]) => a - b)).toEqual(
    Array.from({ length: ROWS }, (_, row) => [row, ...termsOf(row), row + 0.5]),
  );
});

test('rows with one pattern make one run, unless a chunk ends in it', () => {
  let runs = 0;
  for (const chunk of written()) for (const run = new RunCursor(chunk, 4); run.next();) runs++;
  // Six patterns, one more for the row whose sine is zero, and two ends of chunks.
  expect(runs).toBe(6 + 1 + 2);
});
