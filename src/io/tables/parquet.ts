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

/** A column at a time: of several that are read at once and fail, the library leaves all but one failure unhandled. */
async function* rowGroups(file: ArrayBuffer, metadata: FileMetaData): AsyncGenerator<Row[]> {
  const fields = parquetSchema(metadata).children;
  const names = fields.map(({ element }) => cellText(element.name));
  const texts = fields.map(({ element }) => textOf(element));
  yield [{ line: 0, cells: names }];
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const count = Number(group.num_rows);
    const columns: unknown[][] = [];
    for (const [i, name] of names.entries()) {
      if (fields[i].children.length > 0 || count === 0) {
        columns.push(new Array<object>(count).fill({}));
        continue;
      }
      const range = { rowStart, rowEnd: rowStart + count };
      const records = await parquetReadObjects({ file, metadata, compressors, columns: [name], ...range });
      if (records.length !== count) throw new Error(`the column ${name} is cut short`);
      columns.push(records.map((record): unknown => record[name]));
    }
    for (let first = 0; first < count; first += BATCH) {
      yield Array.from({ length: Math.min(BATCH, count - first) }, (_, i) => ({
        line: rowStart + first + i + 1,
        cells: columns.map((values, column) => texts[column](values[first + i])),
      }));
    }
    rowStart += count;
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
