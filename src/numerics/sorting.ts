/** Stable sorts of positions, for lists that are too long, or sorted too often, to call a comparison for each pair. */

/** Positions in order of their group, and within a group as they were; and where each group ends among them. */
export function byGroup(groups: Int32Array, count: number): { order: Int32Array; ends: Int32Array } {
  const ends = new Int32Array(count + 1);
  countAfter(groups, ends);
  for (let group = 0; group < count; group++) ends[group + 1] += ends[group];
  return { order: dealt(groups, ends), ends };
}

function countAfter(groups: Int32Array, counts: Int32Array): void {
  for (let i = 0; i < groups.length; i++) counts[groups[i] + 1]++;
}

function dealt(groups: Int32Array, next: Int32Array): Int32Array {
  const order = new Int32Array(groups.length);
  for (let i = 0; i < groups.length; i++) order[next[groups[i]]++] = i;
  return order;
}

/** The whole numbers at these positions. */
export function reordered(numbers: Int32Array, order: Int32Array): Int32Array {
  const picked = new Int32Array(order.length);
  for (let i = 0; i < order.length; i++) picked[i] = numbers[order[i]];
  return picked;
}

/** A merge sort, in place, by rising `keys[position]`. `spare` has as much room as `positions`. */
export function sortByKey(positions: Int32Array, keys: Float64Array, spare: Int32Array): void {
  const { length } = positions;
  let [from, to] = [positions, spare];
  for (let width = 1; width < length; width *= 2) {
    for (let left = 0; left < length; left += 2 * width) {
      const middle = Math.min(left + width, length);
      const end = Math.min(middle + width, length);
      let i = left;
      let j = middle;
      let at = left;
      // Arithmetic takes the place of a branch, which the processor would guess wrongly half the time.
      while (i < middle && j < end) {
        const isLater = Number(keys[from[j]] < keys[from[i]]);
        to[at++] = from[i + ((j - i) & -isLater)];
        i += 1 - isLater;
        j += isLater;
      }
      while (i < middle) to[at++] = from[i++];
      while (j < end) to[at++] = from[j++];
    }
    [from, to] = [to, from];
  }
  if (from !== positions) positions.set(from.subarray(0, length));
}
