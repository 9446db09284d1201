import type { Lexicon } from './lexicon.ts';

const LINE_FEED = 10;
const COLON = 58;

/** Whether a cell can start or end in this character and need no tidying: printable ASCII, but no space or `=`. */
export const isBare = (code: number): boolean => code > 32 && code < 127 && code !== 61;

/** So many bytes are searched at a time. The text has as many after it, which also leaves a lexicon its room. */
const STRIDE = 32;

/** Whole lines of delimited text that hold no quote, counted from 0. It finds the cells without cutting them out. */
export class PlainLines {
  count = 0;
  /** The number in the file of line 0. */
  firstLine = 0;
  /** The text as UTF-8, and the same to be read four bytes at a time. */
  bytes = Buffer.alloc(0);
  view = new DataView(this.bytes.buffer);
  /** The cells of all lines in a row: cell `i` starts at `starts[i]`, and ends one before `starts[i + 1]`. */
  starts = new Int32Array(0);
  /** Each line's first cell, and then the number of cells. */
  firstCells = new Int32Array(0);
  /** 1 for each line with a colon, or a character that is not bare. */
  protected hasOthers = new Uint8Array(0);
  private gathered = Buffer.alloc(0);

  constructor(protected readonly delimiter: string) {}

  /** Takes the place of the text before, in the same memory. `text` ends in a line feed, and `opening` comes before it. */
  load(text: string, firstLine: number, opening = ''): void {
    const own = Buffer.byteLength(text);
    const size = Buffer.byteLength(opening) + own;
    if (size + STRIDE > this.bytes.length) this.makeRoom(STRIDE * Math.ceil((2 * size) / STRIDE + 1));
    this.bytes.write(text, this.bytes.write(opening), own === text.length ? 'latin1' : 'utf8');
    this.hasOthers.fill(0, 0, this.count + 1);
    this.firstLine = firstLine;
    this.bytes.fill('x', size, size + STRIDE);
    this.count = this.findCells(size);
  }

  widthOf(line: number): number {
    return this.firstCells[line + 1] - this.firstCells[line];
  }

  cellsOf(line: number): string[] {
    const { starts, firstCells } = this;
    const end = starts[firstCells[line + 1]] - 1;
    return this.bytes.toString('utf8', starts[firstCells[line]], end).split(this.delimiter);
  }

  /** The first cell that is not empty, of a line that has one. */
  firstFilled(line: number): number {
    let cell = this.firstCells[line];
    while (this.starts[cell + 1] === this.starts[cell] + 1) cell++;
    return cell;
  }

  textOf(cell: number): string {
    return this.bytes.toString('utf8', this.starts[cell], this.starts[cell + 1] - 1);
  }

  /** So many cells, from `first` on and `stride` apart, with NUL between them. */
  joined(first: number, stride: number, count: number): string {
    const { view, starts, gathered } = this;
    const target = new DataView(gathered.buffer);
    let size = 0;
    for (let cell = first; cell < first + count * stride; cell += stride) {
      const start = starts[cell];
      const length = starts[cell + 1] - 1 - start;
      // Four bytes at a time, as the next cell overwrites any that are too many.
      for (let at = 0; at < length; at += 4) target.setInt32(size + at, view.getInt32(start + at, true), true);
      size += length;
      gathered[size++] = 0;
    }
    return gathered.toString('utf8', 0, size - 1);
  }

  /** With the codes of the cells from `first` on, `stride` apart. */
  fillCodes(codes: Uint16Array, lexicon: Lexicon, first: number, stride: number): void {
    const { view, starts } = this;
    for (let i = 0, cell = first; i < codes.length; i++, cell += stride)
      codes[i] = lexicon.codeAt(view, starts[cell], starts[cell + 1] - 1);
  }

  /** Whether a line's cell is one word with no colon, and ends in a digit, as most ids do. */
  isPlainId(line: number, cell: number): boolean {
    const { bytes, starts } = this;
    const last = bytes[starts[cell + 1] - 2];
    if (!(last >= 48 && last <= 57)) return false;
    if (this.hasOthers[line] === 0) return true;
    for (let at = starts[cell]; at < starts[cell + 1] - 2; at++)
      if (bytes[at] === COLON || bytes[at] === 32) return false;
    return true;
  }

  /** Whether two cells or more are filled, and none needs tidying. */
  isTidy(line: number): boolean {
    const { bytes, starts, firstCells } = this;
    const isAllBare = this.hasOthers[line] === 0;
    let filled = 0;
    for (let cell = firstCells[line]; cell < firstCells[line + 1]; cell++) {
      const last = starts[cell + 1] - 2;
      if (last < starts[cell]) continue;
      if (!isAllBare && (!isBare(bytes[starts[cell]]) || !isBare(bytes[last]))) return false;
      if (++filled > 1 && isAllBare) break;
    }
    return filled > 1;
  }

  /** Gives the number of lines. */
  protected findCells(size: number): number {
    const { bytes, starts, firstCells, hasOthers } = this;
    const fours = new Int32Array(bytes.buffer);
    const delimiter = this.delimiter.charCodeAt(0);
    const delimiters = fourOf(delimiter);
    let cells = 0;
    let lines = 0;
    for (let block = 0; block < size; block += STRIDE) {
      for (let left = candidatesAt(fours, block, delimiters); left !== 0; left &= left - 1) {
        const at = block + 31 - Math.clz32(left & -left);
        const code = bytes[at];
        if (code === delimiter) starts[++cells] = at + 1;
        else if (code === LINE_FEED) starts[(firstCells[++lines] = ++cells)] = at + 1;
        else if (code === COLON || !isBare(code)) hasOthers[lines] = 1;
      }
    }
    return lines;
  }

  /** Where so many bytes are free, and zero. */
  protected roomFor(size: number): { buffer: ArrayBuffer; offset: number } {
    return { buffer: new ArrayBuffer(size), offset: 0 };
  }

  private makeRoom(size: number): void {
    const { buffer, offset } = this.roomFor(10 * size);
    this.bytes = Buffer.from(buffer, offset, size);
    this.view = new DataView(buffer, offset, size);
    this.hasOthers = new Uint8Array(buffer, offset + size, size);
    this.starts = new Int32Array(buffer, offset + 2 * size, size);
    this.firstCells = new Int32Array(buffer, offset + 6 * size, size);
    this.gathered = Buffer.alloc(size);
  }
}

/** A byte in each place of four. */
const fourOf = (code: number): number => Math.imul(code, 0x01010101);

/**
 * A bit for each of 32 bytes that may be the delimiter, a colon or not bare. Four are tested at once: taking n off a byte sets
 * its top bit if it was below n. A borrow can mark a bare byte too, which does no harm.
 */
function candidatesAt(fours: Int32Array, at: number, delimiters: number): number {
  let candidates = 0;
  for (let i = 0; i < STRIDE / 4; i++) {
    const four = fours[(at >> 2) + i];
    const isSign =
      ((four ^ delimiters) - 0x01010101) | ((four ^ 0x3d3d3d3d) - 0x01010101) | ((four ^ 0x3a3a3a3a) - 0x01010101);
    const tops = (isSign | (four - 0x21212121) | (four + 0x01010101) | four) & 0x80808080;
    // The product brings the four top bits together.
    candidates |= (Math.imul(tops >>> 7, 0x10204080) >>> 28) << (4 * i);
  }
  return candidates;
}
