/** From the rows of a file to a table: finds the header, and passes over what is not data. */
import { quoted } from '../../base/words.ts';
import { lookAhead } from '../bytes.ts';
import { countFilled, HEADER_ROWS, headerAmong, type HeaderRow, tidyRow } from './header-row.ts';
import { KeptRows, rowTally, type RowTally } from './kept-rows.ts';
import { isBlank } from './numbers.ts';
import { PlainLines } from './plain-lines.ts';
import type { Batch, ColumnNeeds, Form, HeaderScore, Row, Table } from './table.ts';

const TOTAL = '(grand |sub-?|eind)?(totals?|totaal|totalt|i ?alt)';
const ONLY_TOTAL = new RegExp(`^${TOTAL}:?$`, 'i');

/** A label that may be that of a totals row, or may be an id. */
export const TOTAL_LABEL = new RegExp(`^${TOTAL}([ :]|$)| ${TOTAL}:?$|^s[uo]m:?$`, 'i');

const MOST_NOTES = 10;

/** Words, and not a whole row that was saved with another delimiter. */
const isRemark = (text: string, width: number): boolean =>
  text.includes(' ') && (width < 3 || text.split(/[,;\t|]/).length < width);

/** Tells data from titles, comments, totals, repeated headers and footnotes. */
class Sieve {
  private readonly listed: string[] = [];
  private readonly unlisted: RowTally;
  private readonly footer: Row[] = [];
  /** How many cells the first row of data fills. */
  private usual = 0;

  constructor(
    private readonly name: string,
    private readonly header: HeaderRow,
    private readonly score: HeaderScore,
    private readonly kept: KeptRows,
  ) {
    this.unlisted = rowTally(name, 'more passed over as totals, comments or headers');
  }

  sift(untrimmed: Row): void {
    const { header, kept, footer } = this;
    const { named } = kept;
    const row = tidyRow(untrimmed);
    const count = countFilled(row.cells);
    const first = row.cells.find((cell) => cell !== '');
    if (first === undefined || row.line === header.line) return;
    if (row.line < header.line) {
      if (count >= named && named > 2) this.skip(row, 'a row above the header');
    } else if (count === 1 && named > 1 && first.startsWith('#')) this.skip(row, `the comment ${quoted(first)}`);
    else if (count < this.usual ? TOTAL_LABEL.test(first) : kept.size > 0 && ONLY_TOTAL.test(first))
      this.skip(row, `the totals row ${quoted(first)}`);
    else if (header.headers.every((own, i) => own === (row.cells[i] ?? ''))) this.skip(row, 'a repeat of the header');
    else if (this.isSecondHeader(row)) this.skip(row, 'a second row of headers');
    // A lone remark is a footnote if nothing follows it, and a broken row otherwise.
    else if (count === 1 && named > 1 && isRemark(first, named) && footer.length < HEADER_ROWS) footer.push(row);
    else {
      if (footer.length > 0) for (const remark of footer.splice(0)) kept.add(remark);
      this.usual ||= count;
      kept.add(row);
    }
  }

  /** Nearly every line is plainly data, and goes from the text into the columns with no string made for each cell. */
  siftLines(plain: PlainLines): void {
    const { kept, footer } = this;
    const { headers } = this.header;
    const firstHeader = headers.find((header) => header !== '') ?? '';
    const isAllNamed = kept.named === headers.length;
    // No label of a total looks like a plain id, and hardly any header does.
    const idsAreData = !/\d$/.test(firstHeader);
    const isData = (line: number): boolean => {
      const cell = plain.firstFilled(line);
      if (idsAreData && plain.isPlainId(line, cell)) return true;
      const text = plain.textOf(cell);
      return text !== firstHeader && !TOTAL_LABEL.test(text);
    };
    let from = 0;
    for (let line = 0; line < plain.count; line++) {
      const isUsual = this.usual > 0 && footer.length === 0 && plain.widthOf(line) === kept.named && isAllNamed;
      if (isUsual && plain.isTidy(line) && isData(line)) continue;
      kept.addPlain(plain, from, line);
      this.sift({ line: plain.firstLine + line, cells: plain.cellsOf(line) });
      from = line + 1;
    }
    kept.addPlain(plain, from, plain.count);
  }

  /** At the end of the file: notes of all that was passed over. */
  finish(): string[] {
    for (const row of this.footer) this.skip(row, `the footnote ${quoted(row.cells.join(''))}`);
    return [...this.listed, ...this.unlisted.notes()];
  }

  /** ESMA's templates give each field a code in one row and a name in the next. */
  private isSecondHeader({ cells }: Row): boolean {
    const isName = (cell: string): boolean => cell === '' || (/^\p{L}/u.test(cell) && !isBlank(cell));
    return this.kept.size === 0 && cells.every(isName) && this.score(cells) >= 3;
  }

  private skip({ line }: Row, what: string): void {
    if (this.listed.length < MOST_NOTES) this.listed.push(`${this.name}:${line}: passed over ${what}.`);
    else this.unlisted.add(line);
  }
}

export async function assemble(
  name: string,
  batches: AsyncIterable<Batch>,
  score: HeaderScore,
  form: () => Form,
  needs?: ColumnNeeds,
): Promise<Table> {
  let seen = 0;
  const rowsIn = (batch: Batch): readonly Row[] => (batch instanceof PlainLines ? [] : batch);
  const { head, all } = await lookAhead(batches, (batch) => (seen += rowsIn(batch).length) >= HEADER_ROWS);
  const { format } = form();
  const top = head.flatMap(rowsIn).slice(0, format === 'text' || format === 'xlsx' ? HEADER_ROWS : 1);
  const header = headerAmong(name, top, score);
  const { headers, layout } = header;

  const kept = new KeptRows(name, headers, format === 'text', needs?.(headers));
  const sieve = new Sieve(name, header, score, kept);
  for await (const batch of all) {
    if (batch instanceof PlainLines) sieve.siftLines(batch);
    else for (const row of batch) sieve.sift(row);
  }
  return {
    name,
    form: { ...form(), ...(layout && { layout }) },
    headers,
    headerLine: header.line,
    size: kept.size,
    columns: kept.columns,
    lineOf: kept.lines.lineOf,
    overlong: kept.overlong,
    notes: [...sieve.finish(), ...kept.notes()],
  };
}
