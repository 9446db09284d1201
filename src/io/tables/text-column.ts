import { Lexicon } from './lexicon.ts';
import type { PlainLines } from './plain-lines.ts';

const SHIFT = 12;
const BATCH = 2 ** SHIFT;
const MOST_WORDS = 2 ** 15;

/** Some cells as UTF-8, with NUL between them. */
export interface CellBytes {
  readonly bytes: Uint8Array;
  /** The row of the i-th. */
  readonly rowOf: (i: number) => number;
}

function lookUp(values: Float64Array | Uint8Array, ofWords: Float64Array, codes: Uint16Array): void {
  for (let at = 0; at < values.length; at++) values[at] = ofWords[codes[at]];
}

/**
 * A column of text, held outside the JavaScript heap a few thousand cells at a time. While it has few distinct words, as
 * dates, types and rates do, a cell is a two-byte code; from then on, its characters.
 */
export class TextColumn {
  length = 0;
  private readonly words: string[] = [];
  /** Let go once the words no longer fit. */
  private lexicon? = new Lexicon(this.words);
  /** The row in which each word first stands. */
  private readonly firstRows: number[] = [];
  /** The coded batches come first, then the packed ones, then the open one. */
  private readonly coded: Uint16Array[] = [];
  private readonly packed: Buffer[] = [];
  /** Each is one cell, or several with NUL between them. */
  private open: string[] = [];
  private unpacked = { batch: -1, cells: [''] };

  /** The text holds no NUL. */
  push(text: string): void {
    const lexicon = this.lexiconForNext();
    if (lexicon) this.pushCode(lexicon.codeOf(text));
    else this.pushText(text);
  }

  /** Adds so many cells of some lines, from `first` on and `stride` apart. */
  pushCells(lines: PlainLines, first: number, stride: number, count: number): void {
    for (let done = 0; done < count;) {
      const lexicon = this.lexiconForNext();
      const more = Math.min(count - done, BATCH - (this.length & (BATCH - 1)));
      if (lexicon) this.pushCodes(lexicon, lines, first + done * stride, stride, more);
      else this.pushText(lines.joined(first + done * stride, stride, more), more);
      done += more;
    }
  }

  /** Quick for rows in order. */
  at(row: number): string {
    const offset = row & (BATCH - 1);
    if (row >>> SHIFT < this.coded.length) return this.words[this.coded[row >>> SHIFT][offset]];
    const batch = (row >>> SHIFT) - this.coded.length;
    if (batch !== this.unpacked.batch) {
      const text = batch < this.packed.length ? this.packed[batch].toString() : this.open.join('\0');
      this.unpacked = { batch, cells: text.split('\0') };
    }
    return this.unpacked.cells[offset];
  }

  /** An earlier row that is known to hold the same text, or else the row itself. A reader need not read a word twice. */
  firstLike(row: number): number {
    const batch = row >>> SHIFT;
    return batch < this.coded.length ? this.firstRows[this.coded[batch][row & (BATCH - 1)]] : row;
  }

  /** The rows that `firstLike` gives as themselves: all that a reader has to read. */
  eachFirst(visit: (row: number) => void): void {
    for (const row of this.firstRows) visit(row);
    for (let row = this.coded.length * BATCH; row < this.length; row++) visit(row);
  }

  /** Gives every other row the value of its `firstLike`. */
  spread(values: Float64Array | Uint8Array): void {
    const ofWords = Float64Array.from(this.firstRows, (row) => values[row]);
    const own = values.subarray(0, this.length);
    this.coded.forEach((codes, i) => lookUp(own.subarray(i * BATCH, (i + 1) * BATCH), ofWords, codes));
  }

  /** Some cells at a time, as UTF-8 with NUL between them. */
  *batches(): Generator<Buffer> {
    for (const [i, codes] of this.coded.entries()) {
      const filled = codes.subarray(0, this.length - i * BATCH);
      yield Buffer.from(Array.from(filled, (code) => this.words[code]).join('\0'));
    }
    yield* this.uncoded();
  }

  /** The same for the rows of `eachFirst` alone. */
  *firstBatches(): Iterable<CellBytes> {
    if (this.words.length > 0) yield { bytes: Buffer.from(this.words.join('\0')), rowOf: (i) => this.firstRows[i] };
    for (const [batch, bytes] of this.uncoded().entries()) {
      const first = (this.coded.length + batch) * BATCH;
      yield { bytes, rowOf: (i) => first + i };
    }
  }

  toArray(): string[] {
    return Array.from({ length: this.length }, (_, row) => this.at(row));
  }

  /** Whether any cell passes the test, which sees each coded word once. */
  some(test: (text: string) => boolean): boolean {
    if (this.words.some(test)) return true;
    for (let row = this.coded.length * BATCH; row < this.length; row++) if (test(this.at(row))) return true;
    return false;
  }

  /** A finished column with each cell's text changed. The codes are shared, so this is cheap for few distinct words. */
  mapped(change: (text: string) => string): TextColumn {
    const column = new TextColumn();
    column.length = this.length;
    column.lexicon = undefined;
    for (const word of this.words) column.words.push(change(word));
    for (const row of this.firstRows) column.firstRows.push(row);
    for (const codes of this.coded) column.coded.push(codes);
    const changeEach = (cells: string): string => cells.split('\0').map(change).join('\0');
    for (const batch of this.packed) column.packed.push(Buffer.from(changeEach(batch.toString())));
    column.open = this.open.map(changeEach);
    return column;
  }

  private uncoded(): Buffer[] {
    return this.open.length > 0 ? [...this.packed, Buffer.from(this.open.join('\0'))] : this.packed;
  }

  /** Starts another coded batch when one is due and its words are sure to fit. */
  private lexiconForNext(): Lexicon | undefined {
    if (this.length === this.coded.length * BATCH) {
      if (this.words.length + BATCH <= MOST_WORDS) this.coded.push(new Uint16Array(BATCH));
      else this.lexicon = undefined;
    }
    return this.lexicon;
  }

  private pushCode(code: number): void {
    const row = this.length++;
    if (code === this.firstRows.length) this.firstRows.push(row);
    this.coded[row >>> SHIFT][row & (BATCH - 1)] = code;
  }

  /** All within the last batch. */
  private pushCodes(lexicon: Lexicon, lines: PlainLines, first: number, stride: number, count: number): void {
    const { firstRows, words, length } = this;
    const offset = length & (BATCH - 1);
    const codes = this.coded[length >>> SHIFT].subarray(offset, offset + count);
    lines.fillCodes(codes, lexicon, first, stride);
    for (let at = 0; firstRows.length < words.length;)
      firstRows.push(length + (at = codes.indexOf(firstRows.length, at)));
    this.length += count;
  }

  /** The text holds so many cells, which fit in the open batch. */
  private pushText(text: string, count = 1): void {
    this.length += count;
    this.open.push(text);
    this.unpacked.batch = -1;
    if (this.length % BATCH > 0) return;
    this.packed.push(Buffer.from(this.open.join('\0')));
    this.open = [];
  }
}
