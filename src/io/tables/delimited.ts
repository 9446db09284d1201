/** Rows of delimited text, as they stream in. */
import Papa from 'papaparse';
import { inputError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { lookAhead } from '../bytes.ts';
import { findHeader, HEADER_ROWS } from './header-row.ts';
import { PlainLines } from './plain-lines.ts';
import type { Batch, HeaderScore, Row } from './table.ts';

const DELIMITERS = [',', ';', '\t', '|'];

/** Excel's own way of naming the delimiter. */
const SEPARATOR_LINE = /^"?sep=([^\n"])"?[^\n]*\n/i;

/** From so many characters on, it pays to compile a quicker way through plain lines. */
const LARGE_TEXT = 2 ** 22;

type Parsed = Papa.ParseResult<string[]>;

function parse(text: string, delimiter: string, isPartial: boolean, preview = 0): Parsed & { unread: string } {
  // People type a space after the delimiter, and a quote after it still opens a quoted cell.
  const spaced = text.includes(' "')
    ? text.replace(new RegExp(`"[^"]*"?|([${delimiter}]) +(?=")`, 'g'), (all, d?: string) => d ?? all)
    : text;
  const parsed = new Papa.Parser({ delimiter, newline: '\n', preview }).parse(spaced, 0, isPartial) as Parsed;
  return { ...parsed, unread: spaced.slice(parsed.meta.cursor) };
}

function bestDelimiter(start: string, score: HeaderScore): string {
  const tried = DELIMITERS.map((delimiter) => {
    const rows = parse(start, delimiter, false, HEADER_ROWS).data.map((cells, i) => ({ line: i + 1, cells }));
    return { delimiter, ...findHeader(rows, score) };
  });
  return tried.sort((a, b) => b.score - a.score || b.width - a.width)[0].delimiter;
}

/** Cuts text into rows, a part at a time, and keeps count of the lines. */
class RowCutter {
  /** The next line's number. */
  line = 1;
  /** The start of a row that the last part left unfinished. */
  rest = '';
  plain: PlainLines;
  private rowsParsed = 0;

  constructor(
    private readonly name: string,
    private readonly delimiter: string,
  ) {
    this.plain = new PlainLines(delimiter);
  }

  cut(part: string): Batch {
    const isPlain = this.rowsParsed >= HEADER_ROWS && !this.rest.includes('"') && !part.includes('"');
    return isPlain ? this.linesOf(part) : this.rowsOf(this.rest + part, true);
  }

  lastRows(): Row[] {
    return this.rowsOf(this.rest, false);
  }

  private rowsOf(text: string, isPartial: boolean): Row[] {
    const { data, errors, unread } = parse(text, this.delimiter, isPartial);
    const mayWrap = text.includes('"');
    const rows = data.map((cells): Row => {
      const line = this.line++;
      let mayHideRows = false;
      for (const cell of mayWrap ? cells : []) {
        if (!cell.includes('\n')) continue;
        this.line += cell.split('\n').length - 1;
        mayHideRows ||= cell.split(this.delimiter).length >= cells.length;
      }
      return { line, cells, mayHideRows };
    });
    const broken = errors.map(({ row = 0 }) => rows[row]).find((row) => row !== undefined);
    if (broken) {
      throw inputError(
        `${this.name}:${broken.line}`,
        'a quoted cell does not end where it should; close the quote, and double any inside it',
      );
    }
    this.rest = unread;
    this.rowsParsed += rows.length;
    return rows;
  }

  private linesOf(part: string): Batch {
    const end = part.lastIndexOf('\n') + 1;
    if (end === 0) return this.rowsOf(this.rest + part, true);
    this.plain.load(part.slice(0, end), this.line, this.rest);
    this.line += this.plain.count;
    this.rest = part.slice(end);
    return this.plain;
  }
}

/** The lines that may hold the header and then the others, so that only the first few need the full parser. */
function splitAfterHeader(text: string): string[] {
  const top = text.split('\n', HEADER_ROWS).join('\n').length + 1;
  return top < text.length ? [text.slice(0, top), text.slice(top)] : [text];
}

async function* batchesOf(parts: AsyncIterable<string>, name: string, delimiter: string): AsyncGenerator<Batch> {
  const cutter = new RowCutter(name, delimiter);
  let size = 0;
  for await (const part of parts) {
    const wasSmall = size < LARGE_TEXT;
    size += part.length;
    if (wasSmall && size >= LARGE_TEXT) cutter.plain = new (await import('./vector-lines.ts')).VectorLines(delimiter);
    for (const piece of cutter.line === 1 ? splitAfterHeader(part) : [part]) {
      const batch = cutter.cut(piece);
      if (cutter.rest.length > LIMITS.lineLength) {
        throw inputError(
          `${name}:${cutter.line}`,
          `the row is longer than ${LIMITS.lineLength} characters; look for a quote that is never closed`,
        );
      }
      yield batch;
    }
  }
  yield cutter.lastRows();
}

export async function delimitedRows(
  text: AsyncIterable<string>,
  name: string,
  score: HeaderScore,
): Promise<{ delimiter: string; batches: AsyncIterable<Batch> }> {
  let size = 0;
  const { head, all } = await lookAhead(text, (part) => (size += part.length) >= 30_000);
  const start = head.join('');
  const stated = SEPARATOR_LINE.exec(start)?.[1];
  const delimiter = stated !== undefined && DELIMITERS.includes(stated) ? stated : bestDelimiter(start, score);
  return { delimiter, batches: batchesOf(all, name, delimiter) };
}
