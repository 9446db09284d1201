import { inputError } from '../../base/errors.ts';
import { quoted } from '../../base/words.ts';
import type { TableReader } from './table-reader.ts';
import type { TextColumn } from './text-column.ts';

/** Two independent 32-bit hashes: among a million ids, the chance that two differ and share both is 3e-8. */
function hashes(text: string): [number, number] {
  let a = 0x811c9dc5 | 0;
  let b = text.length;
  for (let i = 0; i < text.length; i++) {
    a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
    b = Math.imul(b + text.charCodeAt(i), 0x9e3779b1);
    b ^= b >>> 15;
  }
  return [a ^ (a >>> 16), b];
}

/** The id column, with empty and repeated ids rejected. A table of hashes takes a fraction of the memory of a Set. */
export function readIds(reader: TableReader): TextColumn {
  reader.require('id');
  const ids = reader.cells('id');
  if (!ids) throw inputError('--default id', 'every row needs an id of its own; add a column for it');
  const mask = (1 << Math.ceil(Math.log2(2 * ids.length + 2))) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const [firsts, seconds] = [new Int32Array(ids.length), new Int32Array(ids.length)];
  for (let row = 0; row < ids.length; row++) {
    const id = ids.at(row);
    if (id === '') {
      reader.reject(row, 'id', 'an id; give every row its own');
      continue;
    }
    const [first, second] = hashes(id);
    firsts[row] = first;
    seconds[row] = second;
    let slot = firsts[row] & mask;
    while (slots[slot] >= 0 && (firsts[slots[slot]] !== firsts[row] || seconds[slots[slot]] !== seconds[row]))
      slot = (slot + 1) & mask;
    const earlier = slots[slot];
    if (earlier < 0) slots[slot] = row;
    else {
      const cure = 'give every row its own, or choose another column with --column id=HEADER';
      reader.problems.add(
        row,
        () => `id: found ${quoted(id)}, which line ${reader.table.lineOf(earlier)} has too; ${cure}`,
      );
    }
  }
  return ids;
}
