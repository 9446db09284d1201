import { type FileMetaData, parquetMetadata, parquetReadObjects, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors as others } from 'hyparquet-compressors';
import { InputError, inputError, messageOf } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { tooLarge } from '../bytes.ts';
import { cellText } from './cells.ts';
import { unpackedBytes } from './parquet-pages.ts';
import type { Row } from './table.ts';

/** Snappy is left to the library's own code, which checks its bounds. */
const compressors = { ...others, SNAPPY: undefined };

const BATCH = 4096;

/** Single precision holds seven digits; widened to a double, 4.1 would read 4.099999904632568. */
function singleText(value: unknown): string {
  if (typeof value !== 'number') return cellText(value);
  const short = Number(value.toPrecision(7));
  return cellText(Math.fround(short) === value ? short : value);
}

/** A decimal arrives as its digits times a power of ten, which makes 4.1 into 4.1000000000000005. */
function decimalText(value: unknown): string {
  return cellText(typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(15)) : value);
}

function textOf({ type, converted_type: converted, logical_type: logical }: SchemaElement): (value: unknown) => string {
  if (converted === 'DECIMAL' || logical?.type === 'DECIMAL') return decimalText;
  return type === 'FLOAT' ? singleText : cellText;
}

async function* rowGroups(file: ArrayBuffer, metadata: FileMetaData): AsyncGenerator<Row[]> {
  const fields = parquetSchema(metadata).children.map(({ element }) => ({ name: element.name, text: textOf(element) }));
  yield [{ line: 0, cells: fields.map(({ name }) => name) }];
  let rowStart = 0;
  for (const { num_rows: count } of metadata.row_groups) {
    const rowEnd = rowStart + Number(count);
    const records = await parquetReadObjects({ file, metadata, compressors, rowStart, rowEnd });
    for (let first = 0; first < records.length; first += BATCH) {
      yield records.slice(first, first + BATCH).map((record, i) => ({
        line: rowStart + first + i + 1,
        cells: fields.map(({ name, text }) => text(record[name])),
      }));
    }
    rowStart = rowEnd;
  }
}

/** The column names count as line 0, so that the first row is line 1. */
export async function* parquetRows(bytes: Uint8Array, name: string): AsyncGenerator<Row[]> {
  try {
    const file = new Uint8Array(bytes).buffer;
    const metadata = parquetMetadata(file);
    if (metadata.num_rows > LIMITS.rows) throw inputError(name, `found more than ${LIMITS.rows} rows; split the file`);
    if (unpackedBytes(file, metadata) > LIMITS.wholeFileBytes) throw tooLarge(name, LIMITS.wholeFileBytes);
    yield* rowGroups(file, metadata);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw inputError(name, `the Parquet file cannot be read (${messageOf(error)}); export it again`);
  }
}
