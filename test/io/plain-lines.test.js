// Text with no quotes is cut and coded by the bytes. Splitting it as strings must give the same cells.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Intake } from '../../src/io/intake.ts';
import { delimitedRows } from '../../src/io/tables/delimited.ts';
import { scoreBy } from '../../src/io/tables/headers.ts';
import { readIds } from '../../src/io/tables/ids.ts';
import { PlainLines } from '../../src/io/tables/plain-lines.ts';
import { readTable } from '../../src/io/tables/read-table.ts';
import { TableReader } from '../../src/io/tables/table-reader.ts';
import { TextColumn } from '../../src/io/tables/text-column.ts';
import { VectorLines } from '../../src/io/tables/vector-lines.ts';

const cell = fc.string({ unit: fc.constantFrom(...'ab01 +-:<=>!~\x7f\x01é€😀'), maxLength: 20, size: 'max' });
const isBare = (text) => /^[!-<>-~]$/.test(text);

const KINDS = [PlainLines, VectorLines].map((Lines) => [Lines.name, Lines]);

test.each(KINDS)('%s: cells, tidiness and columns are those of the split text', (_, Lines) => {
  const rows = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), { minLength: 1, maxLength: 40 });
  const plain = Object.fromEntries([...',;\t|'].map((delimiter) => [delimiter, new Lines(delimiter)]));
  fc.assert(
    fc.property(rows, fc.constantFrom(...',;\t|'), (table, delimiter) => {
      const lines = plain[delimiter];
      lines.load(table.map((cells) => `${cells.join(delimiter)}\n`).join(''), 1);
      expect(lines.count).toBe(table.length);
      table.forEach((cells, line) => {
        const filled = cells.filter(Boolean);
        expect(lines.cellsOf(line)).toEqual(cells);
        expect(lines.isTidy(line)).toBe(
          filled.length > 1 && filled.every((text) => isBare(text[0]) && isBare(text.at(-1))),
        );
        expect(lines.isPlainId(line, 3 * line + 1)).toBe(/^[^: ]*\d$/.test(cells[1]));
      });
      const column = new TextColumn();
      const middle = table.map((cells) => cells[1]);
      column.pushCells(lines, 1, 3, table.length);
      for (const text of middle) column.push(text);
      expect(column.toArray()).toEqual([...middle, ...middle]);
      middle.forEach((text, row) => expect(column.firstLike(table.length + row)).toBe(middle.indexOf(text)));
    }),
  );
});

test.each(KINDS)('%s: a column with too many words to code keeps every cell, and spreads its values', (_, Lines) => {
  const cells = Array.from({ length: 70_000 }, (_, row) => `same start ${row >> 1}`);
  const lines = new Lines(',');
  lines.load(`${cells.join('\n')}\n`, 1);
  const column = new TextColumn();
  column.pushCells(lines, 0, 1, 65_000);
  column.push(cells[65_000]);
  column.pushCells(lines, 65_001, 1, 4999);
  expect(
    column
      .mapped((text) => text.slice(11))
      .toArray()
      .join(),
  ).toBe(cells.map((_, row) => row >> 1).join());

  const values = new Float64Array(cells.length);
  column.eachFirst((row) => (values[row] = row >> 1));
  column.spread(values);
  expect(values.every((value, row) => value === row >> 1)).toBe(true);
});

test('words are told apart by column and by their sixteenth byte, also when their table fills up or moves', () => {
  const wordAt = (row, column) => `word ${(row * (2 * column + 1)) % 23_003}`.padStart(16 + (column % 2), '-');
  const lines = new VectorLines(',');
  const columns = [0, 1, 2, 4, 6].map((number) => ({ number, cells: new TextColumn() }));
  for (const [from, count] of [
    [0, 50],
    [50, 27_950],
  ]) {
    const rows = Array.from({ length: count }, (_, i) => columns.map(({ number }) => wordAt(from + i, number)).join());
    lines.load(`${rows.join('\n')}\n`, 1);
    columns.forEach(({ cells }, i) => cells.pushCells(lines, i, columns.length, count));
  }
  for (const { number, cells } of columns) {
    expect(cells.toArray().findIndex((text, row) => text !== wordAt(row, number))).toBe(-1);
    expect(cells.firstLike(23_003 + 17)).toBe(17);
  }
});

test('a file of over 4 MB gives every cell, number and line, and a late repeat of an id is found', async () => {
  const size = 70_000;
  const note = 'a long remark that makes the file larger than four megabytes';
  const rows = Array.from({ length: size }, (_, row) => `loan-${row},${row}.25,${row % 7}%,${note}`);
  rows[size - 3] = `\u200bloan-40000,"(1,250.50)",,é`;
  rows[66_000] = `Total: 1,,5%,`;
  const bytes = Buffer.from(`id,balance,rate,note\n${rows.join('\n')}`);
  const fields = { id: [], balance: [], rate: [] };
  const table = await readTable({ name: 'large.csv', bytes }, { role: 'tape', score: scoreBy(fields) }, new Intake());
  expect(table.notes).toEqual(['large.csv:66002: passed over the totals row "Total: 1".']);

  const reader = new TableReader(table, fields, {}, new Intake());
  const sources = [...rows.keys()].filter((row) => row !== 66_000);
  const [balances, rates] = [reader.numbers('balance', 'amount'), reader.numbers('rate', 'rate')];
  const isOdd = (row, at) => balances[at] !== row + 0.25 || rates[at] !== (row % 7) / 100;
  expect(sources.filter(isOdd)).toEqual([size - 3]);
  expect([balances.at(-3), rates.at(-3)]).toEqual([-1250.5, NaN]);
  readIds(reader);
  expect(reader.problems.report()).toEqual([expect.stringMatching(/^large.csv:69999 id: .* line 40002 has too/)]);
});

test('a quoted cell stays whole when the rest of its row comes in a part with no quotes', async () => {
  async function* parts() {
    yield `id,name,balance\n${'1,Jones,100\n'.repeat(60)}2,"Smith, J",2`;
    yield '50\n3,Brown,300\n';
  }
  const { batches } = await delimitedRows(parts(), 'tape.csv', scoreBy({ id: [], balance: [] }));
  const rows = [];
  for await (const batch of batches) {
    if (Array.isArray(batch)) rows.push(...batch.map(({ cells }) => cells));
    else for (let line = 0; line < batch.count; line++) rows.push(batch.cellsOf(line));
  }
  expect(rows.slice(61, 63)).toEqual([
    ['2', 'Smith, J', '250'],
    ['3', 'Brown', '300'],
  ]);
});
