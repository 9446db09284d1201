import writeExcelFile, { type Cell as ExcelCell } from 'write-excel-file/node';
import { InputError } from '../../base/errors.ts';
import type { Cell, Format, Rows } from './rows.ts';

const SHEET_ROWS = 1_048_576;

const FORMATS: Record<Format, string> = {
  text: '@',
  date: 'yyyy-mm-dd',
  count: '#,##0',
  amount: '#,##0.00',
  price: '0.000',
  percent: '0.000%',
  bp: '0.000%',
  number: '0.0000',
  plain: 'General',
};

/** Text is typed as text, so none of it can become a formula. */
function excelCell(cell: Cell, format: Format): ExcelCell {
  if (typeof cell === 'number')
    return Number.isFinite(cell) ? { type: Number, value: cell, format: FORMATS[format] } : null;
  if (cell === undefined) return null;
  const isDay = format === 'date' && /^\d{4}-\d\d-\d\d$/.test(cell);
  return isDay
    ? { type: Date, value: new Date(`${cell}T00:00:00Z`), format: FORMATS.date }
    : { type: String, value: cell, format: '@' };
}

export async function workbookBytes({ fields, cells, settings }: Rows): Promise<Uint8Array> {
  const heading = (value: string): ExcelCell => ({ type: String, value, fontWeight: 'bold' });
  const data = [fields.map(({ key }) => heading(key))];
  for (const row of cells) {
    if (data.length === SHEET_ROWS)
      throw new InputError('a sheet holds about a million rows, and there are more; write .csv or .parquet');
    data.push(row.map((cell, i) => excelCell(cell, fields[i].format)));
  }
  const columns = fields.map(({ key }) => ({ width: Math.max(key.length + 2, 16) }));
  const settingRows = settings.map((pair) => pair.map((text) => excelCell(text, 'text')));
  return writeExcelFile([
    { sheet: 'Results', data, columns, stickyRowsCount: 1 },
    {
      sheet: 'Settings',
      data: [['setting', 'value'].map(heading), ...settingRows],
      columns: [{ width: 24 }, { width: 100 }],
    },
  ]).toBuffer();
}
