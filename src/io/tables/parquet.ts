import { type FileMetaData, parquetMetadata, parquetReadObjects, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { InputError, inputError, messageOf } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { tooLarge } from '../bytes.ts';
import { cellText } from './cells.ts';
import type { Row } from './table.ts';

/** Single precision holds seven digits; widened to a double, 4.1 would read 4.099999904632568. */
function singleText(value: unknown): string {
  if (typeof value !== 'number') return cellText(value);
  const short = Number(value.toPrecision(7));
  return cellText(Math.fround(short) === value ? short : value);
}

async function* rowGroups(file: ArrayBuffer, metadata: FileMetaData): AsyncGenerator<Row[]> {
  const fields = parquetSchema(metadata).children.map(({ element }) => element);
  yield [{ line: 0, cells: fields.map(({ name }) => name) }];
  let rowStart = 0;
  for (const { num_rows: count } of metadata.row_groups) {
    const rowEnd = rowStart + Number(count);
    const records = await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd });
    yield records.map((record, i) => ({
      line: rowStart + i + 1,
      cells: fields.map(({ name, type }) => (type === 'FLOAT' ? singleText : cellText)(record[name])),
    }));
    rowStart = rowEnd;
  }
}

/** The column names count as line 0, so that the first row is line 1. */
export async function* parquetRows(bytes: Uint8Array, name: string): AsyncGenerator<Row[]> {
  try {
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(file);
    const total = (of: 'total_byte_size' | 'num_rows'): number =>
      metadata.row_groups.reduce((n, g) => n + Number(g[of]), 0);
    if (total('total_byte_size') > LIMITS.wholeFileBytes) throw tooLarge(name, LIMITS.wholeFileBytes);
    if (total('num_rows') > LIMITS.rows) throw inputError(name, `found more than ${LIMITS.rows} rows; split the file`);
    yield* rowGroups(file, metadata);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw inputError(name, `the Parquet file cannot be read (${messageOf(error)}); export it again`);
  }
}
