/** The Parquet library believes the sizes and counts in a file, and would loop or allocate for ever on damaged ones. */
import type { ColumnMetaData, FileMetaData } from 'hyparquet';
import { parquetHeader } from 'hyparquet/src/column.js';

function within(value: number | bigint | undefined, most: number | bigint): number {
  if (value !== undefined && value >= 0 && value <= most) return Number(value);
  throw new Error('a size or a count in it is damaged');
}

function chunkBytes(file: ArrayBuffer, chunk: ColumnMetaData, rows: number): number {
  const start = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
  const reader = { view: new DataView(file, start, Number(chunk.total_compressed_size)), offset: 0 };
  let left = within(chunk.num_values, rows);
  let bytes = 0;
  while (left > 0) {
    const header = parquetHeader(reader);
    const size = within(header.compressed_page_size, reader.view.byteLength - reader.offset);
    reader.offset += size;
    bytes += within(header.uncompressed_page_size, Infinity);
    const { dictionary_page_header: dictionary, data_page_header: first, data_page_header_v2: second } = header;
    if (header.type === 'DICTIONARY_PAGE') within(dictionary?.num_values, 8 * header.uncompressed_page_size);
    else left -= within((header.type === 'DATA_PAGE' ? first : second)?.num_values, left);
    if (!second) continue;
    within(second.num_nulls, second.num_values);
    within(
      within(second.definition_levels_byte_length, size) + within(second.repetition_levels_byte_length, size),
      size,
    );
  }
  return bytes;
}

/** The size after unpacking, by the pages' own headers. Throws if they do not fit together. */
export function unpackedBytes(file: ArrayBuffer, { row_groups: groups, num_rows: total }: FileMetaData): number {
  let [bytes, rowsLeft] = [0, Number(total)];
  for (const { columns, num_rows: count } of groups) {
    const rows = within(count, rowsLeft);
    rowsLeft -= rows;
    // Nested columns are not read.
    for (const { meta_data: chunk } of columns)
      if (chunk?.path_in_schema.length === 1 && rows > 0) bytes += chunkBytes(file, chunk, rows);
  }
  within(rowsLeft, 0);
  return bytes;
}
