/** From the rows of a file to a table: finds the header, and passes over what is not data. */
import { inputError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { countOf, quoted } from '../../base/words.ts';
import { lookAhead } from '../bytes.ts';
import { TextColumn } from './text-column.ts';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

/** How much a row looks like the header that a reader wants: zero for not at all. */
export type HeaderScore = (cells: readonly string[]) => number;

/** How a file was saved. */
export interface Form {
  readonly format: 'text' | 'xlsx' | 'parquet' | 'json' | 'rows';
  readonly gzip?: boolean;
  readonly encoding?: string;
  readonly delimiter?: string;
  readonly sheet?: string;
}

export interface Table {
  readonly name: string;
  readonly form: Form;
  readonly headers: readonly string[];
  readonly headerLine: number;
  readonly size: number;
  /** Trimmed text. */
  readonly columns: readonly TextColumn[];
  readonly lineOf: (row: number) => number;
  /** The rows that have cells beyond the header's. */
  readonly overlong: readonly number[];
  /** What was passed over. */
  readonly notes: readonly string[];
}

/** A header is looked for this far down. */
export const HEADER_ROWS = 50;

const TOTAL = /^(grand |sub-?|eind)?(totals?|totaal|totalt?|sum|som|i ?alt)( .*|:)?$/i;

const filled = (cells: readonly string[]): number => cells.reduce((count, cell) => count + Number(cell !== ''), 0);
const trimmed = ({ line, cells }: Row): Row => ({ line, cells: cells.map((cell) => cell.trim()) });

/** The best header among the first rows. Where none scores, the first of the fullest. */
export function findHeader(rows: readonly Row[], score: HeaderScore): { line: number; score: number; width: number } {
  let best = { line: -1, score: 0, width: 0 };
  for (const { line, cells } of rows.slice(0, HEADER_ROWS).map(trimmed)) {
    const found = { line, score: score(cells.slice(0, LIMITS.columns)), width: filled(cells) };
    if (found.score > best.score || (best.score === 0 && found.width > best.width)) best = found;
  }
  return best;
}

/** Line numbers, held only where they stop following on from each other. */
function lineIndex(): { add: (row: number, line: number) => void; lineOf: (row: number) => number } {
  const jumps: { row: number; offset: number }[] = [];
  return {
    add: (row, line) => void (jumps.at(-1)?.offset !== line - row && jumps.push({ row, offset: line - row })),
    lineOf: (row) => row + (jumps.findLast((jump) => jump.row <= row)?.offset ?? 0),
  };
}

export async function assemble(
  name: string,
  batches: AsyncIterable<readonly Row[]>,
  score: HeaderScore,
  form: () => Form,
): Promise<Table> {
  let seen = 0;
  const { head, all } = await lookAhead(batches, (batch) => (seen += batch.length) >= HEADER_ROWS);
  const headerLine = findHeader(head.flat(), score).line;
  const headers = head
    .flat()
    .find(({ line }) => line === headerLine)
    ?.cells.map((cell) => cell.trim());
  if (!headers) throw inputError(name, 'the file is empty; expected a header row and then the data');
  if (headers.length > LIMITS.columns) {
    throw inputError(`${name}:${headerLine}`, `found more than ${LIMITS.columns} columns; keep those that are needed`);
  }

  const columns = headers.map(() => new TextColumn());
  const lines = lineIndex();
  const [overlong, short, notes]: [number[], number[], string[]] = [[], [], []];
  const named = headers.findLastIndex((header) => header !== '') + 1;
  let [size, usual] = [0, 0];
  const footer: Row[] = [];

  const keep = ({ line, cells }: Row): void => {
    if (size === LIMITS.rows) throw inputError(name, `found more than ${countOf(LIMITS.rows, 'row')}; split the file`);
    for (let i = 0; i < columns.length; i++) columns[i].push(cells[i] ?? '');
    if (cells.length > headers.length && filled(cells.slice(headers.length)) > 0) overlong.push(size);
    if (cells.length < named && form().format === 'text') short.push(line);
    lines.add(size++, line);
  };
  const skip = ({ line }: Row, what: string): void =>
    void (notes.length < 10 && notes.push(`${name}:${line}: passed over ${what}.`));

  for await (const batch of all) {
    for (const row of batch.map(trimmed)) {
      const count = filled(row.cells);
      const first = row.cells.find((cell) => cell !== '');
      if (first === undefined || row.line === headerLine) continue;
      if (row.line < headerLine) {
        if (count >= named && named > 2) skip(row, 'a row above the header');
      } else if (count === 1 && named > 1 && first.startsWith('#')) skip(row, `the comment ${quoted(first)}`);
      else if (count < usual && TOTAL.test(first)) skip(row, `the totals row ${quoted(first)}`);
      else if (headers.every((header, i) => header === (row.cells[i] ?? ''))) skip(row, 'a repeat of the header');
      // A lone remark is a footnote if nothing follows it, and a broken row otherwise.
      else if (count === 1 && named > 1 && first.includes(' ') && footer.length < HEADER_ROWS) footer.push(row);
      else {
        if (footer.length > 0) footer.splice(0).forEach(keep);
        usual ||= count;
        keep(row);
      }
    }
  }
  for (const row of footer) skip(row, `the footnote ${quoted(row.cells.join(''))}`);
  if (short.length > 0) {
    notes.push(
      `${name}:${short[0]}: ${countOf(short.length, 'row')} with fewer cells than the header; the missing ones count as empty.`,
    );
  }
  return { name, form: form(), headers, headerLine, size, columns, lineOf: lines.lineOf, overlong, notes };
}
