/** Which of a row's terms are 0, which are 1, and which vary. Each such pattern gets a number, in order of appearance. */
import { zeroRows } from '../numerics/vectors.ts';

/** A pattern is written as keys, each with a digit for so many terms, the first lowest. 3¹⁸ is below 2³⁰. */
export const TERMS_IN_KEY = 18;

/** The digit of a term that is neither 0 nor 1. */
export const VARIES = 2;

export const MOST_PATTERNS = 2 ** 17;
const SLOT_BITS = 18;

export const keyCount = (terms: number): number => Math.ceil(terms / TERMS_IN_KEY);

/** A column for each key, from a column for each term. */
export function keysOf(terms: readonly Float64Array[]): Float64Array[] {
  const keys = zeroRows(keyCount(terms.length), terms[0].length);
  terms.forEach((term, t) => {
    const key = keys[Math.floor(t / TERMS_IN_KEY)];
    const unit = 3 ** (t % TERMS_IN_KEY);
    for (let i = 0; i < term.length; i++) key[i] += unit * (term[i] === 0 || term[i] === 1 ? term[i] : VARIES);
  });
  return keys;
}

export class Patterns {
  count = 0;
  /** A hash table of each pattern's number plus one. */
  private readonly slots = new Int32Array(2 ** SLOT_BITS);
  /** For each pattern: its keys, and then the place of its terms that vary in `varyingSets`. Few such sets occur. */
  private readonly records: Int32Array;
  private readonly varyingSets: Int32Array[] = [];
  private readonly placeOfSet = new Map<string, number>();
  private readonly entries: Int16Array;

  constructor(private readonly keyCount: number) {
    this.records = new Int32Array(MOST_PATTERNS * (keyCount + 1));
    this.entries = new Int16Array(keyCount * TERMS_IN_KEY);
  }

  /** There must be room for one more. */
  numberOf(keys: Int32Array): number {
    const { slots, records, keyCount: width } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) hash = Math.imul(hash ^ (hash >>> 15) ^ keys[i], 0x9e3779b1);
    for (let slot = hash >>> (32 - SLOT_BITS); ; slot = (slot + 1) & (2 ** SLOT_BITS - 1)) {
      const pattern = slots[slot] - 1;
      if (pattern < 0) return (slots[slot] = this.add(keys)) - 1;
      let same = 0;
      while (same < width && records[pattern * (width + 1) + same] === keys[same]) same++;
      if (same === width) return pattern;
    }
  }

  varyingIn(pattern: number): Int32Array {
    return this.varyingSets[this.records[(pattern + 1) * (this.keyCount + 1) - 1]];
  }

  /** Writes the terms that are not zero, in order, each 1 as the term's complement. Gives where they end. */
  writeEntries(pattern: number, entries: Int16Array, at: number): number {
    for (let i = 0; i < this.keyCount; i++) {
      let key = this.records[pattern * (this.keyCount + 1) + i];
      for (let term = i * TERMS_IN_KEY; key > 0; term++, key = (key / 3) | 0)
        if (key % 3 > 0) entries[at++] = key % 3 === VARIES ? term : ~term;
    }
    return at;
  }

  /** Gives the number of patterns. */
  private add(keys: Int32Array): number {
    const at = this.count * (this.keyCount + 1);
    this.records.set(keys, at);
    const varying: number[] = [];
    const count = this.writeEntries(this.count, this.entries, 0);
    for (let i = 0; i < count; i++) if (this.entries[i] >= 0) varying.push(this.entries[i]);
    const name = String.fromCharCode(...varying);
    const place = this.placeOfSet.get(name) ?? this.varyingSets.push(Int32Array.from(varying)) - 1;
    this.placeOfSet.set(name, place);
    this.records[at + this.keyCount] = place;
    return ++this.count;
  }
}
