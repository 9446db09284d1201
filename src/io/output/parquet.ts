import { parquetWriteBuffer } from 'hyparquet-writer';
import { isText, type Rows } from './rows.ts';

/** The settings go into the file's metadata. */
export function parquetBytes({ fields, cells, settings }: Rows): Uint8Array {
  const columnData = fields.map((field) => ({
    name: field.key,
    type: isText(field) ? ('STRING' as const) : ('DOUBLE' as const),
    data: [] as (string | number | null)[],
  }));
  for (const row of cells)
    row.forEach((cell, i) =>
      columnData[i].data.push(typeof cell === 'string' || Number.isFinite(cell) ? (cell ?? null) : null),
    );
  return new Uint8Array(
    parquetWriteBuffer({ columnData, kvMetadata: settings.map(([key, value]) => ({ key, value })) }),
  );
}
