/** Rows of delimited text, as they stream in. */
import Papa from 'papaparse';
import { inputError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { lookAhead } from '../bytes.ts';
import { PlainLines } from './plain-lines.ts';
import { type Batch, findHeader, HEADER_ROWS, type HeaderScore, type Row } from './table.ts';

const DELIMITERS = [',', ';', '\t', '|'];

/** Excel's own way of naming the delimiter. */
const SEPARATOR_LINE = /^"?sep=([^\n"])"?[^\n]*\n/i;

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

  async function* batches(): AsyncGenerator<Batch> {
    let [line, count, rest] = [1, 0, ''];
    const rowsOf = (text: string, isPartial: boolean): Row[] => {
      const { data, errors, unread } = parse(text, delimiter, isPartial);
      const mayWrap = text.includes('"');
      const rows = data.map((cells): Row => {
        const start = line++;
        let mayHideRows = false;
        for (const cell of mayWrap ? cells : []) {
          if (!cell.includes('\n')) continue;
          line += cell.split('\n').length - 1;
          mayHideRows ||= cell.split(delimiter).length >= cells.length;
        }
        return { line: start, cells, mayHideRows };
      });
      const broken = errors.map(({ row = 0 }) => rows[row]).find((row) => row !== undefined);
      if (broken) {
        throw inputError(
          `${name}:${broken.line}`,
          'a quoted cell does not end where it should; close the quote, and double any inside it',
        );
      }
      rest = unread;
      count += rows.length;
      return rows;
    };
    const lines = new PlainLines(delimiter);
    const linesOf = (text: string): PlainLines => {
      const end = text.lastIndexOf('\n') + 1;
      lines.load(text.slice(0, end), line);
      for (let at = 0; at < end; at = text.indexOf('\n', at) + 1) line++;
      rest = text.slice(end);
      return lines;
    };
    for await (const part of all) {
      const text = rest + part;
      const batch = text.includes('"') || count < HEADER_ROWS ? rowsOf(text, true) : linesOf(text);
      if (rest.length > LIMITS.lineLength) {
        throw inputError(
          `${name}:${line}`,
          `the row is longer than ${LIMITS.lineLength} characters; look for a quote that is never closed`,
        );
      }
      yield batch;
    }
    yield rowsOf(rest, false);
  }
  return { delimiter, batches: batches() };
}
