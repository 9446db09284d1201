import { gzipSync } from 'node:zlib';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/base/limits.ts';
import { parseFormula } from '../../src/formula/parse.ts';
import { limited } from '../../src/io/bytes.ts';
import { decode, wholeText } from '../../src/io/decode.ts';
import { Intake } from '../../src/io/intake.ts';
import { readModel } from '../../src/io/model-file.ts';
import { scoreBy } from '../../src/io/tables/headers.ts';
import { readTable } from '../../src/io/tables/read-table.ts';
import { TextColumn } from '../../src/io/tables/text-column.ts';
import { walkXml } from '../../src/io/xml.ts';
import { file } from '../support/cli.js';
import { refusal, workbook, workbookParts, zip } from './support.js';

const read = (content, sheet) =>
  readTable(file('table', content), { role: 'table', score: scoreBy({ id: [], rate: [] }), sheet }, new Intake());
const cells = async (...given) => (await read(...given)).columns.map((column) => column.toArray());

async function* inChunks(bytes, size) {
  for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
}

describe('text', () => {
  test.each(['utf8', 'utf16le', 'latin1'])('%s cut into single bytes', async (encoding) => {
    const start = 'a'.repeat(1100);
    const { text } = await decode(inChunks(Buffer.from(`${start}æb\r\nø\rå`, encoding), 1), 'text');
    expect(await wholeText(text)).toBe(`${start}æb\nø\nå`);
  });

  test('two encodings in one file are refused', async () => {
    const bytes = Buffer.concat([Buffer.from(`é${'a'.repeat(70_000)}`), Buffer.from('éa', 'latin1')]);
    expect(await refusal(read(bytes))).toContain('does not stay so');
  });

  test('quoted cells and line numbers hold from chunk to chunk', async () => {
    const ids = Array.from({ length: 9000 }, (_, i) => `ø "${i}"\nx`);
    const table = await read(`id,rate\r\n${ids.map((id) => `"${id.replaceAll('"', '""')}",4`).join('\r\n')}`);
    expect(table.columns[0].toArray()).toEqual(ids);
    expect(table.lineOf(8999)).toBe(18_000);
  });

  test('a column gives back its cells, with few distinct ones or many', () => {
    const texts = Array.from({ length: 50_000 }, (_, i) => (i % 7 === 0 ? '' : i < 9000 ? `€${i % 5}` : `ø${i}`));
    const column = new TextColumn();
    texts.forEach((text) => column.push(text));
    expect(column.toArray().join()).toBe(texts.join());
    expect([8, 14, 49_999].map((row) => column.firstLike(row))).toEqual([3, 0, 49_999]);
  });

  test('far down a file, lines with no quote are read as those beside a quote are', async () => {
    const odd = ['', ',,', 'Total,9,', '# note,,', 'id,rate,kind', ' a , 4 ,ø', 'b,4', 'c,4,x,y', ',4,x', 'a remark,,'];
    const lines = Array.from({ length: 40_000 }, (_, i) => `aé${i}z,${i % 9},x`);
    odd.forEach((line, i) => (lines[30_000 + 3 * i] = line));
    const readWith = async (cell) => {
      const table = await read(['id,rate,kind', ...lines, 'the end,,'].join('\n').replaceAll('z,0,x', `z,0,${cell}`));
      const { size, overlong, notes, columns, lineOf } = table;
      const texts = columns.map((column) => column.toArray().join());
      return {
        size,
        overlong,
        notes: notes.map((note) => note.slice(table.name.length)),
        texts,
        last: lineOf(size - 1),
      };
    };
    const plain = await readWith('x');
    expect(plain).toEqual(await readWith('"x"'));
    expect(plain.last).toBe(40_001);
  });
});

describe('typed formats', () => {
  const rows = (id) => [
    ['id', 'rate'],
    [id, 4],
  ];

  test('the sheet is the visible one with the headers, or the one named', async () => {
    const sheets = { Notes: [['text']], Old: rows('a'), New: rows('b') };
    expect((await cells(workbook(sheets, { hidden: ['Old'] })))[0]).toEqual(['b']);
    expect((await cells(workbook(sheets), 'old'))[0]).toEqual(['a']);
    expect(await refusal(read(workbook(sheets)))).toContain('"Old" or "New"; choose with --sheet');
    expect(await refusal(read(workbook(sheets), 'Nwe'))).toContain('did you mean New?');
  });

  test("Excel's escapes are undone", async () => {
    expect((await read(workbook({ a: [['id', 'Current_x000D_\nrate']] }))).headers).toEqual(['id', 'Current\r\nrate']);
  });

  test("Parquet's decimals and single floats keep their digits", async () => {
    const schema = [
      { name: 'root', num_children: 2 },
      { name: 'id', type: 'INT64', converted_type: 'DECIMAL', scale: 2, precision: 10, repetition_type: 'REQUIRED' },
      { name: 'rate', type: 'FLOAT', repetition_type: 'REQUIRED' },
    ];
    const columnData = [
      { name: 'id', data: [410n] },
      { name: 'rate', data: [4.1] },
    ];
    expect(await cells(parquetWriteBuffer({ columnData, schema }))).toEqual([['4.1'], ['4.1']]);
  });

  test('the keys of JSON rows are the header, whatever the values are', async () => {
    expect((await read('[{"a": "id", "b": "rate"}]')).headers).toEqual(['a', 'b']);
  });
});

describe('limits', () => {
  /** A workbook whose directory says that its sheet is a gigabyte, stored as it is. */
  function swollen() {
    const bytes = Buffer.from(workbook({ a: [['id']] }));
    const entry = bytes.indexOf('PK\x01\x02');
    bytes.writeUInt16LE(0, entry + 10);
    bytes.writeUInt32LE(2 ** 30, entry + 24);
    return bytes;
  }
  const parts = workbookParts({ a: [['id', 'rate']] });
  const farCell = zip({ ...parts, 'xl/sheet0.xml': parts['xl/sheet0.xml'].replace('<c t', '<c r="XFD1" t') });
  const model = (text) => readModel(file('model', text), {}, new Intake());

  test.each([
    [
      'line length',
      () => read(gzipSync(`id,rate\n${'1'.repeat(2 * LIMITS.lineLength)}`)),
      /table:2: the row is longer/,
    ],
    ['a line of spaces', () => read(' '.repeat(2 * LIMITS.lineLength)), /table:1: the row is longer/],
    ['columns', () => read('id,'.repeat(LIMITS.columns + 1)), /more than 2000 columns/],
    ['columns of a workbook', () => read(farCell), /more than 2000 columns/],
    ['unpacked size', () => read(swollen()), /limit of 500 MB/],
    [
      'the size of a stream',
      () => wholeText(limited(inChunks(Buffer.alloc(2 ** 21), 2 ** 19), 'table', 2 ** 20)),
      /limit of 1 MB/,
    ],
    ['the size of a document', () => model('#'.repeat(LIMITS.documentBytes + 1)), /limit of 4 MB/],
    ['aliases', () => model(`a: &a [1]\nb: [${'*a,'.repeat(LIMITS.yamlAliases + 1)}]`), /at most 100 aliases/],
    ['nesting', () => model('['.repeat(5000)), /^model/],
    ['formula length', async () => parseFormula('1'.repeat(LIMITS.formulaLength + 1)), /longer than/],
    ['formula depth', async () => parseFormula(`${'('.repeat(101)}1${')'.repeat(101)}`), /levels deep/],
    [
      'XML entities',
      async () => walkXml('<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>', 'xml', {}),
      /xml:1: found a DOCTYPE/,
    ],
  ])('%s', async (_, run, message) => {
    expect(await refusal(run())).toMatch(message);
  });
});
