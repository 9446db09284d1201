/** Sums over the packed rows of a design: its scores, its weighted terms, and their products. */
import { type Chunk, RunCursor } from './chunks.ts';

/** `weights[term * scores + score]` are the coefficients. */
export function fillScores(chunk: Chunk, terms: number, weights: Float64Array, scores: readonly Float64Array[]): void {
  const run = new RunCursor(chunk, terms);
  const { values } = chunk;
  while (run.next()) {
    const { from, count, columns } = run;
    const end = from + run.length;
    for (let s = 0; s < scores.length; s++) {
      const score = scores[s];
      let shared = 0;
      for (let i = 0; i < count; i++) if (columns[i] === 0) shared += weights[run.terms[i] * scores.length + s];
      let isFilled = false;
      for (let i = 0; i < count; i++) {
        if (columns[i] === 0) continue;
        const weight = weights[run.terms[i] * scores.length + s];
        const offset = run.offsetOf(columns[i]);
        if (isFilled) for (let row = from; row < end; row++) score[row] += weight * values[offset + row];
        else for (let row = from; row < end; row++) score[row] = shared + weight * values[offset + row];
        isFilled = true;
      }
      if (!isFilled) score.fill(shared, from, end);
    }
  }
}

/** Over a run, the sum of `weights` times two columns, where column 0 stands for ones: `sums[a * size + b]`. */
class Moments {
  readonly sums: Float64Array;
  readonly size: number;

  constructor(
    private readonly run: RunCursor,
    width: number,
  ) {
    this.size = width + 1;
    this.sums = new Float64Array(this.size ** 2);
  }

  /** Of each column with the ones. Columns go two at a time, as a loop over a short run costs more than its sums. */
  fillFirst(weights: Float64Array): void {
    const { varying, from, length } = this.run;
    if (varying === 0) this.sums[0] = sumBetween(weights, from, from + length);
    for (let a = 1; a <= varying; a += 2) this.fillPair(weights, a, Math.min(a + 1, varying));
  }

  fillAll(weights: Float64Array): void {
    this.fillFirst(weights);
    for (let a = 3; a <= this.run.varying; a++) for (let b = 1; b < a - ((a + 1) % 2); b++) this.fillOne(weights, a, b);
  }

  /** All those among the ones and these two columns. */
  private fillPair(weights: Float64Array, a: number, b: number): void {
    const { run, sums, size } = this;
    const { values } = run.chunk;
    const xAt = run.offsetOf(a);
    const yAt = run.offsetOf(b);
    let ones = 0;
    let xs = 0;
    let ys = 0;
    let xxs = 0;
    let xys = 0;
    let yys = 0;
    for (let row = run.from, end = row + run.length; row < end; row++) {
      const weight = weights[row];
      const x = values[xAt + row];
      const y = values[yAt + row];
      ones += weight;
      xs += weight * x;
      ys += weight * y;
      xxs += weight * x * x;
      xys += weight * y * x;
      yys += weight * y * y;
    }
    sums[0] = ones;
    sums[a] = sums[a * size] = xs;
    sums[b] = sums[b * size] = ys;
    sums[a * size + a] = xxs;
    sums[a * size + b] = sums[b * size + a] = xys;
    sums[b * size + b] = yys;
  }

  private fillOne(weights: Float64Array, a: number, b: number): void {
    const { run, sums, size } = this;
    const { values } = run.chunk;
    const xAt = run.offsetOf(a);
    const yAt = run.offsetOf(b);
    let sum = 0;
    for (let row = run.from, end = row + run.length; row < end; row++)
      sum += weights[row] * values[xAt + row] * values[yAt + row];
    sums[a * size + b] = sums[b * size + a] = sum;
  }
}

export function sumBetween(values: Float64Array, from: number, end: number): number {
  let sum = 0;
  for (let i = from; i < end; i++) sum += values[i];
  return sum;
}

/** Adds each row's terms times its `slopes` to `sums[term * scores + score]`. */
export function addTerms(chunk: Chunk, width: number, slopes: readonly Float64Array[], sums: Float64Array): void {
  const run = new RunCursor(chunk, width);
  const moments = new Moments(run, width);
  while (run.next()) {
    for (let s = 0; s < slopes.length; s++) {
      moments.fillFirst(slopes[s]);
      for (let i = 0; i < run.count; i++) sums[run.terms[i] * slopes.length + s] += moments.sums[run.columns[i]];
    }
  }
}

/** Where the sum for a pair of scores and a later and an earlier term is kept. */
export const slotOf = (width: number, pair: number, later: number, earlier: number): number =>
  (pair * width + later) * width + earlier;

/** Adds the products of each row's terms times its `curvatures`. All the dummies of a run share one column, of ones. */
export function addProducts(
  chunk: Chunk,
  width: number,
  curvatures: readonly Float64Array[],
  sums: Float64Array,
): void {
  const run = new RunCursor(chunk, width);
  const { terms, columns } = run;
  const moments = new Moments(run, width);
  const { sums: own, size } = moments;
  while (run.next()) {
    const { count } = run;
    for (let pair = 0; pair < curvatures.length; pair++) {
      moments.fillAll(curvatures[pair]);
      for (let i = 0; i < count; i++) {
        const slot = slotOf(width, pair, terms[i], 0);
        const moment = columns[i] * size;
        for (let j = 0; j <= i; j++) sums[slot + terms[j]] += own[moment + columns[j]];
      }
    }
  }
}
