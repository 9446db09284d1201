export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function mean(values: ArrayLike<number>): number {
  return sum(values) / values.length;
}

/** Over the length of `a`. */
export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** `target` += `weight` × `values`, over the length of `values`. */
export function addTo(target: Float64Array, values: ArrayLike<number>, weight = 1): void {
  for (let i = 0; i < values.length; i++) target[i] += weight * values[i];
}

/** The standard error of the mean of independent estimates; zero if there is only one. */
export function standardError(estimates: ArrayLike<number>): number {
  const count = estimates.length;
  if (count < 2) return 0;
  const centre = mean(estimates);
  let squares = 0;
  for (let i = 0; i < count; i++) squares += (estimates[i] - centre) ** 2;
  return Math.sqrt(squares / (count - 1) / count);
}

/** 0, 1, …, count − 1. */
export function indices(count: number): number[] {
  const all: number[] = [];
  for (let i = 0; i + 1 <= count; i++) all.push(i);
  return all;
}

/** How many of the ascending `edges` are at or below x. */
export function rank(edges: ArrayLike<number>, x: number): number {
  let [low, high] = [0, edges.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (edges[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Linear between the points, flat outside them. */
export function interpolate(xs: readonly number[], ys: readonly number[], x: number): number {
  const right = rank(xs, x);
  if (right === 0 || right === xs.length) return ys[Math.max(right - 1, 0)];
  const left = right - 1;
  return ys[left] + ((ys[right] - ys[left]) * (x - xs[left])) / (xs[right] - xs[left]);
}

/** Of values in ascending order, linear between neighbours. */
export function quantile(sorted: ArrayLike<number>, level: number): number {
  const position = level * (sorted.length - 1);
  const below = Math.floor(position);
  return sorted[below] + (position - below) * (sorted[Math.ceil(position)] - sorted[below]);
}

export type Numbers = Float64Array | Int32Array | Int16Array | Uint8Array;

/** The values at these positions. */
export function gather(values: ArrayLike<number>, rows: ArrayLike<number>): Float64Array {
  const gathered = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) gathered[i] = values[rows[i]];
  return gathered;
}

/** The same for the columns of a large book. A function that sees no other kinds of array is several times as fast. */
export function gatherColumn(values: Numbers, rows: Int32Array): Float64Array {
  const gathered = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) gathered[i] = values[rows[i]];
  return gathered;
}

/** 0, 1, …, count − 1, for counts too large for a plain array. */
export function allRows(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

/** The reverse of `gather`, where there is both something to write and a place for it. */
export function scatter(
  into: Float64Array | undefined,
  rows: ArrayLike<number>,
  values: ArrayLike<number> | undefined,
): void {
  if (into && values) for (let i = 0; i < rows.length; i++) into[rows[i]] = values[i];
}

/** Rows of zeros in one buffer, as many small typed arrays are slow to make. */
export function zeroRows(count: number, length: number): Float64Array[] {
  const all = new Float64Array(count * length);
  return indices(count).map((row) => all.subarray(row * length, (row + 1) * length));
}

/** `target` += `scale` × the first `count` values, whose sum it gives. Taking four a round halves the time. */
export function addScaled(target: Float64Array, values: Float64Array, count: number, scale: number): number {
  let total = 0;
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const a = values[i];
    const b = values[i + 1];
    const c = values[i + 2];
    const d = values[i + 3];
    target[i] += a * scale;
    target[i + 1] += b * scale;
    target[i + 2] += c * scale;
    target[i + 3] += d * scale;
    total += a + b + (c + d);
  }
  for (; i < count; i++) {
    target[i] += values[i] * scale;
    total += values[i];
  }
  return total;
}

/** `target` += `scale` × the sum of each of a matrix's first rows. */
export function addRowSums(
  target: Float64Array,
  matrix: Float64Array,
  rows: number,
  width: number,
  scale: number,
): void {
  for (let row = 0, at = 0; row < rows; row++) {
    const end = at + width;
    let total = 0;
    for (; at + 4 <= end; at += 4) total += matrix[at] + matrix[at + 1] + (matrix[at + 2] + matrix[at + 3]);
    for (; at < end; at++) total += matrix[at];
    target[row] += total * scale;
  }
}
