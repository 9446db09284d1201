import type { Cell, Rows } from './rows.ts';

/** A spreadsheet would run text that starts like a formula; an apostrophe keeps it text. */
function cellText(cell: Cell): string {
  if (typeof cell !== 'string') return cell === undefined || !Number.isFinite(cell) ? '' : String(cell);
  const safe = /^\s*[=+\-@]|^[\t\r]/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** In parts of about 64 kB, so that any number of rows can stream. */
export function* csvText({ fields, cells }: Rows): Generator<string> {
  let text = `${fields.map(({ key }) => cellText(key)).join()}\n`;
  for (const row of cells) {
    text += `${row.map(cellText).join()}\n`;
    if (text.length < 65_536) continue;
    yield text;
    text = '';
  }
  yield text;
}
