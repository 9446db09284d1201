// Sums over runs of packed rows, against the same sums taken row by row.
import { expect, test } from 'vitest';
import { ChunkWriter } from '../../src/estimation/chunks.ts';
import { addProducts, addTerms, fillScores, slotOf } from '../../src/estimation/design-sums.ts';

const WIDTH = 7;
const ROWS = 300;

/** From none to all seven of a row's terms vary, and the others are 0 or 1. */
const termAt = (row, term) => (term < row % 8 ? Math.sin(1 + row + 3 * term) : ((row >> 3) + term) % 2);

test('scores, weighted terms and their products are those of the rows', () => {
  const rows = Int32Array.from({ length: ROWS }, (_, row) => row);
  const terms = [...Array(WIDTH).keys()];
  const writer = new ChunkWriter(WIDTH, 0);
  writer.add(
    { rows, places: rows },
    terms.map((term) => Float64Array.from(rows, (row) => termAt(row, term))),
  );
  writer.flush();
  const [chunk] = writer.chunks;

  const scores = new Float64Array(ROWS);
  fillScores(
    chunk,
    WIDTH,
    Float64Array.from(terms, (term) => term - 2.5),
    [scores],
  );
  chunk.rows.forEach((row, at) =>
    expect(scores[at]).toBeCloseTo(
      terms.reduce((sum, term) => sum + (term - 2.5) * termAt(row, term), 0),
      12,
    ),
  );

  const weights = Float64Array.from(chunk.rows, Math.cos);
  const [firsts, seconds] = [new Float64Array(WIDTH), new Float64Array(WIDTH ** 2)];
  addTerms(chunk, WIDTH, [weights], firsts);
  addProducts(chunk, WIDTH, [weights], seconds);
  const overRows = (of) => rows.reduce((sum, row) => sum + Math.cos(row) * of(row), 0);
  for (const a of terms) {
    expect(firsts[a]).toBeCloseTo(
      overRows((row) => termAt(row, a)),
      11,
    );
    for (let b = 0; b <= a; b++)
      expect(seconds[slotOf(WIDTH, 0, a, b)]).toBeCloseTo(
        overRows((row) => termAt(row, a) * termAt(row, b)),
        11,
      );
  }
});
