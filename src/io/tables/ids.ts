import { inputError } from '../../base/errors.ts';
import { idKey, quoted } from '../../base/words.ts';
import type { TableReader } from './table-reader.ts';
import type { TextColumn } from './text-column.ts';

/** Whether an id is a long number that a spreadsheet has cut to a few digits, such as 1.23457E+17. */
export const isRuinedId = (id: string): boolean => id.includes('+') && /^\d([.,]\d+)?e\+\d\d$/i.test(id);

export const RUINED_ID_CURE = 'a spreadsheet has cut its digits, so export the column again as text';

const FIRST_SEED = 0x811c9dc5 | 0;

/** Two independent 32-bit hashes of each id: among a million, the chance that two differ and share both is 3e-8. */
class Hashes {
  readonly firsts: Int32Array;
  readonly seconds: Int32Array;
  /** 1 for an id that is empty, or has a character outside ASCII's comma to tilde, such as a space or a plus sign. */
  readonly isOdd: Uint8Array;

  constructor(size: number) {
    this.firsts = new Int32Array(size);
    this.seconds = new Int32Array(size);
    this.isOdd = new Uint8Array(size);
  }

  /** From a row on, for ids in UTF-8 with NUL between them. Gives the row after them. */
  fill(row: number, bytes: Uint8Array): number {
    for (let at = 0; at <= bytes.length; at++, row++) {
      const start = at;
      let a = FIRST_SEED;
      let b = 1;
      let outside = 0;
      for (let code; at < bytes.length && (code = bytes[at]) !== 0; at++) {
        a = Math.imul(a ^ code, 0x01000193);
        b = Math.imul(b + code, 0x9e3779b1);
        b ^= b >>> 15;
        outside |= (code - 0x2c) | (0x7e - code);
      }
      this.firsts[row] = a ^ (a >>> 16);
      this.seconds[row] = b;
      this.isOdd[row] = Number(outside < 0 || at === start);
    }
    return row;
  }

  /** Visits each row whose hashes an earlier one has, with the first such. */
  eachRepeat(visit: (row: number, earlier: number) => void): void {
    const { firsts, seconds } = this;
    const mask = (1 << Math.ceil(Math.log2(2 * firsts.length + 2))) - 1;
    const slots = new Int32Array(mask + 1).fill(-1);
    for (let row = 0; row < firsts.length; row++) {
      let slot = firsts[row] & mask;
      while (slots[slot] >= 0 && (firsts[slots[slot]] !== firsts[row] || seconds[slots[slot]] !== seconds[row]))
        slot = (slot + 1) & mask;
      if (slots[slot] < 0) slots[slot] = row;
      else visit(row, slots[slot]);
    }
  }
}

function rejectRepeat(reader: TableReader, id: string, row: number, earlier: number): void {
  const cure = isRuinedId(id)
    ? RUINED_ID_CURE
    : 'give every row its own, or choose another column with --column id=HEADER';
  reader.problems.add(
    row,
    () => `id: found ${quoted(id)}, which line ${reader.table.lineOf(earlier)} has too; ${cure}`,
  );
}

/** The id column, with empty and repeated ids rejected. A table of hashes takes a fraction of the memory of a Set. */
export function readIds(reader: TableReader): TextColumn {
  reader.require('id');
  const ids = reader.cells('id');
  if (!ids) throw inputError('--default id', 'every row needs an id of its own; add a column for it');
  const hashes = new Hashes(ids.length);
  let filled = 0;
  for (const batch of ids.batches()) filled = hashes.fill(filled, batch);

  const isEmpty = new Uint8Array(ids.length);
  let firstRuined: number | undefined;
  for (let row = -1; (row = hashes.isOdd.indexOf(1, row + 1)) >= 0;) {
    const id = ids.at(row);
    const key = idKey(id);
    if (firstRuined === undefined && isRuinedId(id)) firstRuined = row;
    if (key !== id) hashes.fill(row, Buffer.from(key));
    if (key !== '') continue;
    isEmpty[row] = 1;
    reader.reject(row, 'id', 'an id; give every row its own');
  }
  hashes.eachRepeat((row, earlier) => {
    if (!isEmpty[row]) rejectRepeat(reader, ids.at(row), row, earlier);
  });
  if (firstRuined !== undefined)
    reader.warn(firstRuined, `the id ${quoted(ids.at(firstRuined))} is a rounded number; ${RUINED_ID_CURE}.`);
  return ids;
}
