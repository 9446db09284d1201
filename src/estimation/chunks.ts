/**
 * The rows of a design, packed. Most terms are dummies, so many rows share a pattern: which terms are 0, which are 1,
 * and which vary. Such rows are brought together in runs, and the work for the dummies is done once for a run.
 */
import { byGroup, reordered } from '../numerics/sorting.ts';
import { gatherColumn } from '../numerics/vectors.ts';
import { keyCount, keysOf, MOST_PATTERNS, Patterns } from './patterns.ts';

export const CHUNK = 4096;

export interface Chunk {
  readonly size: number;
  /** The rows of the history, run after run. */
  readonly rows: Int32Array;
  /** For each run: its length, how many terms are not zero, and those terms in order, each 1 as the term's complement. */
  readonly entries: Int16Array;
  /** For each run, a column for each term that varies. */
  readonly values: Float64Array;
  /** What else the calculation needs of each row. */
  readonly sides: readonly Float64Array[];
}

/** Some rows of the history, and where some columns have their numbers. */
export interface Rows {
  readonly rows: Int32Array;
  readonly places: Int32Array;
}

/** Runs are sought among so many rows, or as many as have this many varying terms in all. More take more room. */
const BLOCK_ROWS = 2 ** 20;
const BLOCK_VALUES = 2 ** 23;

export class ChunkWriter {
  readonly chunks: Chunk[] = [];
  /** Each term's largest size, once all rows are flushed. One that is not finite shows at once. */
  readonly reach: Float64Array;
  /** Of the block that is being filled. */
  private patterns: Patterns;
  private size = 0;
  private readonly rows = new Int32Array(BLOCK_ROWS);
  private readonly groups = new Int32Array(BLOCK_ROWS);
  private readonly sides: Float64Array[];
  /** The terms that vary, row after row, and where each row starts in them. */
  private readonly values = new Float64Array(BLOCK_VALUES);
  private readonly valueStarts = new Int32Array(BLOCK_ROWS + 1);
  private readonly keys: Int32Array;
  private readonly packed: Pick<Chunk, 'entries' | 'values'>;

  constructor(
    private readonly terms: number,
    sides: number,
  ) {
    this.reach = new Float64Array(terms);
    this.sides = Array.from({ length: sides }, () => new Float64Array(BLOCK_ROWS));
    this.keys = new Int32Array(keyCount(terms));
    this.patterns = new Patterns(this.keys.length);
    this.packed = { entries: new Int16Array(CHUNK * (terms + 2)), values: new Float64Array(CHUNK * terms) };
  }

  /** `columns` has the terms, and then the sides. `keys` are those of the rows' patterns. */
  add({ rows, places }: Rows, columns: readonly Float64Array[], keys = keysOf(columns.slice(0, this.terms))): void {
    for (let done = 0; done < rows.length;) {
      const roomForValues = Math.floor((BLOCK_VALUES - this.valueStarts[this.size]) / this.terms);
      const room = Math.min(BLOCK_ROWS - this.size, roomForValues, MOST_PATTERNS - this.patterns.count);
      const some = places.subarray(done, done + room);
      this.rows.set(rows.subarray(done, done + room), this.size);
      this.addPatterns(some, keys);
      this.addVarying(some, columns);
      this.sides.forEach((side, s) => {
        for (let i = 0; i < some.length; i++) side[this.size + i] = columns[this.terms + s][some[i]];
      });
      this.size += some.length;
      done += some.length;
      if (done < rows.length) this.flush();
    }
  }

  flush(): void {
    const { order, ends } = byGroup(this.groups.subarray(0, this.size), this.patterns.count);
    for (let at = 0; at < order.length; at += CHUNK)
      this.chunks.push(this.pack(order.subarray(at, at + CHUNK), (pattern) => ends[pattern] - at));
    this.patterns = new Patterns(this.keys.length);
    this.size = 0;
  }

  private addPatterns(places: Int32Array, columns: readonly Float64Array[]): void {
    const { size, keys, groups, patterns } = this;
    for (let i = 0; i < places.length; i++) {
      for (let k = 0; k < keys.length; k++) keys[k] = columns[k][places[i]];
      groups[size + i] = patterns.numberOf(keys);
    }
  }

  private addVarying(places: Int32Array, columns: readonly Float64Array[]): void {
    const { size, groups, patterns, values, valueStarts, reach } = this;
    let valueAt = valueStarts[size];
    for (let i = 0; i < places.length; i++) {
      const varying = patterns.varyingIn(groups[size + i]);
      for (let v = 0; v < varying.length; v++) {
        const term = varying[v];
        const value = (values[valueAt++] = columns[term][places[i]]);
        if (!(Math.abs(value) <= reach[term])) reach[term] = Math.max(reach[term], Math.abs(value));
      }
      valueStarts[size + i + 1] = valueAt;
    }
  }

  /** `endOf` gives where a pattern's rows end in `order`, or past it. */
  private pack(order: Int32Array, endOf: (pattern: number) => number): Chunk {
    const { patterns, reach, values: byRow } = this;
    const { entries, values } = this.packed;
    const rows = reordered(this.rows, order);
    const starts = reordered(this.valueStarts, order);
    let entryAt = 0;
    let valueAt = 0;
    for (let from = 0, to, pattern = this.groups[order[0]]; from < order.length; from = to, pattern++) {
      to = Math.min(endOf(pattern), order.length);
      const end = patterns.writeEntries(pattern, entries, entryAt + 2);
      entries[entryAt++] = to - from;
      entries[entryAt++] = end - entryAt;
      for (let column = 0; entryAt < end; entryAt++) {
        const entry = entries[entryAt];
        if (entry < 0) reach[~entry] = Math.max(reach[~entry], 1);
        else {
          for (let i = from; i < to; i++) values[valueAt++] = byRow[starts[i] + column];
          column++;
        }
      }
    }
    return {
      size: order.length,
      rows,
      entries: entries.slice(0, entryAt),
      values: values.slice(0, valueAt),
      sides: this.sides.map((side) => gatherColumn(side, order)),
    };
  }
}

/** Steps through a chunk's runs. After `next`, the run's first `count` terms are the ones that are not zero. */
export class RunCursor {
  /** The run's first row in the chunk, and its number of rows. */
  from = 0;
  length = 0;
  count = 0;
  readonly terms: Int32Array;
  /** Each term's column: 0 stands for ones, and 1 to `varying` are in the chunk's values. */
  readonly columns: Int32Array;
  varying = 0;
  private entryAt = 0;
  private valueAt = 0;

  constructor(
    readonly chunk: Chunk,
    width: number,
  ) {
    this.terms = new Int32Array(width);
    this.columns = new Int32Array(width);
  }

  next(): boolean {
    const { entries } = this.chunk;
    if (this.entryAt === entries.length) return false;
    this.from += this.length;
    this.valueAt += this.varying * this.length;
    this.length = entries[this.entryAt++];
    this.count = entries[this.entryAt++];
    this.varying = 0;
    for (let i = 0; i < this.count; i++) {
      const entry = entries[this.entryAt++];
      this.terms[i] = entry < 0 ? ~entry : entry;
      this.columns[i] = entry < 0 ? 0 : ++this.varying;
    }
    return true;
  }

  /** Add a row of the chunk to this for the place of its value in a column that varies. */
  offsetOf(column: number): number {
    return this.valueAt + (column - 1) * this.length - this.from;
  }
}

/** Steps through a chunk's rows. After `next`, the row's first `count` terms and values are the ones that are not zero. */
export class RowCursor {
  readonly terms: Int32Array;
  readonly values: Float64Array;
  count = 0;
  private readonly run: RunCursor;
  private row = -1;

  constructor(chunk: Chunk, width: number) {
    this.run = new RunCursor(chunk, width);
    this.terms = this.run.terms;
    this.values = new Float64Array(width);
  }

  next(): void {
    const { run } = this;
    if (++this.row === run.from + run.length) run.next();
    this.count = run.count;
    for (let i = 0; i < run.count; i++)
      this.values[i] = run.columns[i] === 0 ? 1 : run.chunk.values[run.offsetOf(run.columns[i]) + this.row];
  }
}
