/**
 * The rows of a workbook. The usual libraries hide a cell's number format, and only that tells 4.1% from 0.041% under
 * the header "Rate (%)", or the id 00123 from 123.
 */
import { unzipSync } from 'fflate';
import { InputError, inputError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { dayOf, formatDay } from '../../calendar/day.ts';
import { tooLarge } from '../bytes.ts';
import { walkXml } from '../xml.ts';
import { numberText } from './cells.ts';
import { EXCEL_EPOCH } from './dates.ts';
import type { Row } from './table.ts';

export interface Sheet {
  readonly name: string;
  readonly hidden: boolean;
  /** At most `limit` rows from the top. */
  readonly rows: (limit?: number) => Row[];
}

/** The text of a number in one cell format. */
type Shown = (value: number) => string;

/** The file's parts by path, each unpacked only when it is asked for. */
function openZip(bytes: Uint8Array, name: string): (path: string) => string | undefined {
  let unpacked = 0;
  const counted = new Set<string>();
  return (path) => {
    const filter = (file: { name: string; originalSize: number }): boolean => {
      if (file.name !== path) return false;
      if (!counted.has(path) && (unpacked += file.originalSize) > LIMITS.wholeFileBytes)
        throw tooLarge(name, LIMITS.wholeFileBytes);
      counted.add(path);
      return true;
    };
    try {
      const part = unzipSync(bytes, { filter })[path];
      return part && new TextDecoder().decode(part);
    } catch (error) {
      throw error instanceof InputError
        ? error
        : inputError(name, 'the workbook is damaged or cut short; save it again');
    }
  };
}

function shownIn(id: number, code: string, epoch: number): Shown {
  const bare = code.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, '');
  // A spreadsheet holds fifteen digits; any more are the residue of binary arithmetic.
  const rounded = (value: number): string =>
    numberText(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
  if (id === 9 || id === 10 || bare.includes('%')) return (value) => `${rounded(100 * value)}%`;
  if ((id >= 14 && id <= 17) || id === 22 || /[dy]|mmm/i.test(bare)) {
    return (value) => (value >= 1 && value < 110_000 ? formatDay(epoch + Math.floor(value + 1e-6)) : rounded(value));
  }
  if (/^00+$/.test(bare))
    return (value) =>
      Number.isInteger(value) && value >= 0 ? String(value).padStart(bare.length, '0') : rounded(value);
  return rounded;
}

function readStyles(xml: string, name: string, epoch: number): Shown[] {
  const codes = new Map<number, string>();
  const styles: Shown[] = [];
  let inCellStyles = false;
  walkXml(xml, name, {
    open: (tag, { numFmtId, formatCode }) => {
      const id = Number(numFmtId);
      if (tag === 'numFmt' && !codes.has(id)) codes.set(id, formatCode ?? '');
      if (tag === 'cellXfs') inCellStyles = true;
      if (tag === 'xf' && inCellStyles) styles.push(shownIn(id, codes.get(id) ?? '', epoch));
    },
    close: (tag) => void (tag === 'cellXfs' && (inCellStyles = false)),
  });
  return styles;
}

function readStrings(xml: string, name: string): string[] {
  const strings: string[] = [];
  let [text, beforeReading] = ['', ''];
  walkXml(xml, name, {
    open: (tag) => void (tag === 'rPh' && (beforeReading = text)),
    close: (tag, content) => {
      if (tag === 't') text += content;
      if (tag === 'rPh') text = beforeReading;
      if (tag === 'si') [strings[strings.length], text] = [text, ''];
    },
  });
  return strings;
}

/** `A1` is column 0 and `AB7` column 27. */
function columnOf(reference: string): number {
  return (
    [...reference.replace(/[^A-Z]/g, '')].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1
  );
}

/** Excel writes a control character as `_x000D_`. */
const unescaped = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16) || 32));

function readRows(xml: string, name: string, strings: readonly string[], styles: readonly Shown[]): Row[] {
  const rows: { line: number; cells: string[] }[] = [];
  let cell = { column: -1, type: 'n', style: 0, text: '', isFormula: false };
  const textOf = ({ type, style, text, isFormula }: typeof cell): string => {
    if (type === 's') return strings[Number(text)] ?? '';
    if (type === 'b') return String(text === '1');
    if (text === '' && isFormula && type !== 'str') return '(a formula that was never calculated)';
    return type === 'n' && text !== '' ? (styles[style] ?? numberText)(Number(text)) : text;
  };
  walkXml(xml, name, {
    open: (tag, { r, t = 'n', s }) => {
      if (tag === 'row') rows.push({ line: Number(r) || (rows.at(-1)?.line ?? 0) + 1, cells: [] });
      if (tag === 'row') cell.column = -1;
      if (tag === 'c')
        cell = {
          // Any cell past the limit makes the row too wide.
          column: Math.min(r ? columnOf(r) : cell.column + 1, LIMITS.columns),
          type: t,
          style: Number(s ?? 0),
          text: '',
          isFormula: false,
        };
      if (tag === 'f') cell.isFormula = true;
    },
    close: (tag, content) => {
      if (tag === 'v' || tag === 't') cell.text += content;
      const [cells, text] = [rows.at(-1)?.cells, tag === 'c' ? textOf(cell) : ''];
      if (!cells || text === '' || cell.column < 0) return;
      while (cells.length < cell.column) cells.push('');
      cells[cell.column] = unescaped(text);
    },
  });
  return rows;
}

/** The document up to the end of its `count`-th row, closed again. */
function firstRows(xml: string, count: number): string {
  const ends = /<\/(\w+:|)row>/g;
  let end: RegExpExecArray | null = null;
  for (let row = 0; row < count; row++) if (!(end = ends.exec(xml))) return xml;
  return end ? `${xml.slice(0, ends.lastIndex)}</${end[1]}sheetData></${end[1]}worksheet>` : xml;
}

export function openWorkbook(bytes: Uint8Array, name: string): Sheet[] {
  const part = openZip(bytes, name);
  const workbook = part('xl/workbook.xml');
  if (workbook === undefined)
    throw inputError(name, 'this zip file is not an xlsx workbook; unpack it, or save the table as xlsx or CSV');

  const paths = new Map<string | undefined, string>();
  walkXml(part('xl/_rels/workbook.xml.rels') ?? '<none/>', name, {
    open: (_, { Id, Target = '' }) => void paths.set(Id, Target.startsWith('/') ? Target.slice(1) : `xl/${Target}`),
  });
  let epoch = EXCEL_EPOCH;
  const listed: { name: string; hidden: boolean; path: string }[] = [];
  walkXml(workbook, name, {
    open: (tag, attributes) => {
      if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) epoch = dayOf(1904, 1, 1);
      if (tag !== 'sheet') return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(':id'))?.[1];
      listed.push({
        name: attributes.name ?? '',
        hidden: /hidden/i.test(attributes.state ?? ''),
        path: paths.get(id) ?? '',
      });
    },
  });
  const strings = readStrings(part('xl/sharedStrings.xml') ?? '<none/>', name);
  const styles = readStyles(part('xl/styles.xml') ?? '<none/>', name, epoch);
  return listed.map(({ path, ...sheet }) => ({
    ...sheet,
    rows: (limit) => {
      const xml = part(path) ?? '<none/>';
      return readRows(limit ? firstRows(xml, limit) : xml, name, strings, styles);
    },
  }));
}
