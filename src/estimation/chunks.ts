/**
 * The rows of a design, packed. Most terms are dummies, so many rows share a pattern: which terms are 0, which are 1,
 * and which vary. Such rows are brought together in runs, and the work for the dummies is done once for a run.
 */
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

/** Runs are sought among as many rows as have this many terms in all. More make longer runs, and take more room. */
const BLOCK_TERMS = 2 ** 23;

/** Positions in order of their group, and within a group as they were. */
function byGroup(groups: Int32Array, count: number): Int32Array {
  const next = new Int32Array(count + 1);
  for (let i = 0; i < groups.length; i++) next[groups[i] + 1]++;
  for (let group = 0; group < count; group++) next[group + 1] += next[group];
  const order = new Int32Array(groups.length);
  for (let i = 0; i < groups.length; i++) order[next[groups[i]]++] = i;
  return order;
}

export class ChunkWriter {
  readonly chunks: Chunk[] = [];
  private size = 0;
  private readonly rows: Int32Array;
  private readonly sides: Float64Array[];
  /** Row after row, and where each row starts in them. */
  private readonly entries: Int16Array;
  private readonly values: Float64Array;
  private readonly entryStarts: Int32Array;
  private readonly valueStarts: Int32Array;
  /** Rows are grouped by a hash of their pattern. Two patterns with one hash only make for shorter runs. */
  private readonly groups: Int32Array;
  private readonly groupOfHash = new Map<number, number>();
  private readonly packed: Pick<Chunk, 'entries' | 'values'>;

  constructor(
    private readonly terms: number,
    sides: number,
  ) {
    const block = CHUNK * Math.ceil(BLOCK_TERMS / CHUNK / Math.max(terms, 32));
    this.rows = new Int32Array(block);
    this.sides = Array.from({ length: sides }, () => new Float64Array(block));
    this.entries = new Int16Array(block * terms);
    this.values = new Float64Array(block * terms);
    this.entryStarts = new Int32Array(block + 1);
    this.valueStarts = new Int32Array(block + 1);
    this.groups = new Int32Array(block);
    this.packed = { entries: new Int16Array(CHUNK * (terms + 2)), values: new Float64Array(CHUNK * terms) };
  }

  /** The row's terms, and then its sides. */
  add(row: number, numbers: Float64Array): void {
    const { size, terms, entries, values, groupOfHash } = this;
    let entryAt = this.entryStarts[size];
    let valueAt = this.valueStarts[size];
    let hash = 1;
    for (let t = 0; t < terms; t++) {
      if (numbers[t] === 0) continue;
      const entry = (entries[entryAt++] = numbers[t] === 1 ? ~t : t);
      if (entry >= 0) values[valueAt++] = numbers[t];
      hash = Math.imul(hash + entry, 0x9e3779b1);
    }
    this.entryStarts[size + 1] = entryAt;
    this.valueStarts[size + 1] = valueAt;
    this.groups[size] = groupOfHash.get(hash) ?? groupOfHash.set(hash, groupOfHash.size).size - 1;
    for (let s = 0; s < this.sides.length; s++) this.sides[s][size] = numbers[terms + s];
    this.rows[this.size++] = row;
    if (this.size === this.rows.length) this.flush();
  }

  flush(): void {
    const order = byGroup(this.groups.subarray(0, this.size), this.groupOfHash.size);
    for (let at = 0; at < order.length; at += CHUNK) this.chunks.push(this.pack(order.subarray(at, at + CHUNK)));
    this.groupOfHash.clear();
    this.size = 0;
  }

  private sharePattern(a: number, b: number): boolean {
    const { entries, entryStarts: starts } = this;
    const count = starts[a + 1] - starts[a];
    if (count !== starts[b + 1] - starts[b]) return false;
    for (let i = 0; i < count; i++) if (entries[starts[a] + i] !== entries[starts[b] + i]) return false;
    return true;
  }

  private pack(order: Int32Array): Chunk {
    const { entryStarts, valueStarts } = this;
    const { entries, values } = this.packed;
    let [entryAt, valueAt] = [0, 0];
    for (let from = 0, to = 0; from < order.length; from = to) {
      const first = order[to++];
      while (to < order.length && this.sharePattern(first, order[to])) to++;
      entries[entryAt++] = to - from;
      entries[entryAt++] = entryStarts[first + 1] - entryStarts[first];
      for (let i = entryStarts[first]; i < entryStarts[first + 1]; i++) entries[entryAt++] = this.entries[i];
      for (let column = 0; column < valueStarts[first + 1] - valueStarts[first]; column++)
        for (let i = from; i < to; i++) values[valueAt++] = this.values[valueStarts[order[i]] + column];
    }
    return {
      size: order.length,
      rows: order.map((at) => this.rows[at]),
      entries: entries.slice(0, entryAt),
      values: values.slice(0, valueAt),
      sides: this.sides.map((side) => new Float64Array(order.length).map((_, i) => side[order[i]])),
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

  /** Over the run, the sum of `weights` times column `a` times column `b`, which is not after `a`. */
  moment(weights: Float64Array, a: number, b: number): number {
    const { values } = this.chunk;
    const end = this.from + this.length;
    const x = this.offsetOf(a);
    const y = this.offsetOf(b);
    let sum = 0;
    if (a === 0) for (let row = this.from; row < end; row++) sum += weights[row];
    else if (b === 0) for (let row = this.from; row < end; row++) sum += weights[row] * values[x + row];
    else for (let row = this.from; row < end; row++) sum += weights[row] * values[x + row] * values[y + row];
    return sum;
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
