const SLOT_BITS = 16;

/** A text is read four bytes at a time, so it needs this much room after its last word. */
const PADDING = 8;

/** By a word's length, the bits of its first four bytes that belong to it, and those of the next four. */
const FIRST_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);
const SECOND_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1);
const HEAD_BYTES = 8;

/** For each word: its first eight bytes as two numbers, its length, and where the rest of it is kept. */
const ENTRY = 4;

const mix = (hash: number, part: number): number => Math.imul(hash ^ (hash >>> 15) ^ part, 0x9e3779b1);

/** Up to four bytes from `at`, with zeros from `end` on. */
const partAt = (text: DataView, at: number, end: number): number =>
  text.getInt32(at, true) & FIRST_MASKS[Math.min(end - at, 4)];

/** Numbers up to 2¹⁵ distinct words. Unlike a Map, it finds a word in UTF-8 text without cutting a string from it. */
export class Lexicon {
  /** A hash table of each word's code plus one. */
  private readonly slots = new Uint16Array(2 ** SLOT_BITS);
  private entries = new Int32Array(16 * ENTRY);
  private readonly tails: number[] = [];
  /** Holds a word that came as a string. */
  private spelt = Buffer.alloc(64);
  private speltView = new DataView(this.spelt.buffer);

  /** `words` starts empty, and gets each new word at the position that is its code. */
  constructor(private readonly words: string[]) {}

  codeOf(word: string): number {
    if (3 * word.length + PADDING > this.spelt.length) {
      this.spelt = Buffer.alloc(6 * word.length + PADDING);
      this.speltView = new DataView(this.spelt.buffer);
    }
    let bits = 0;
    for (let i = 0; i < word.length; i++) bits |= this.spelt[i] = word.charCodeAt(i);
    return this.codeAt(this.speltView, 0, bits < 128 ? word.length : this.spelt.write(word));
  }

  codeAt(text: DataView, start: number, end: number): number {
    const { slots, entries } = this;
    const length = end - start;
    const inHead = length < HEAD_BYTES ? length : HEAD_BYTES;
    const first = text.getInt32(start, true) & FIRST_MASKS[inHead];
    const second = text.getInt32(start + 4, true) & SECOND_MASKS[inHead];
    let hash = mix(mix(0, first), second);
    for (let at = start + HEAD_BYTES; at < end; at += 4) hash = mix(hash, partAt(text, at, end));
    for (let slot = hash >>> (32 - SLOT_BITS); ; slot = (slot + 1) & (2 ** SLOT_BITS - 1)) {
      const code = slots[slot] - 1;
      if (code < 0) return (slots[slot] = this.add(text, start, end, first, second)) - 1;
      const entry = ENTRY * code;
      const hasHead = entries[entry] === first && entries[entry + 1] === second && entries[entry + 2] === length;
      if (hasHead && (length <= HEAD_BYTES || this.hasTail(entries[entry + 3], text, start, end))) return code;
    }
  }

  private hasTail(tail: number, text: DataView, start: number, end: number): boolean {
    for (let at = start + HEAD_BYTES; at < end; at += 4) if (this.tails[tail++] !== partAt(text, at, end)) return false;
    return true;
  }

  /** Gives the number of words. */
  private add(text: DataView, start: number, end: number, first: number, second: number): number {
    const entry = ENTRY * this.words.length;
    if (entry === this.entries.length) {
      const larger = new Int32Array(2 * entry);
      larger.set(this.entries);
      this.entries = larger;
    }
    this.entries.set([first, second, end - start, this.tails.length], entry);
    for (let at = start + HEAD_BYTES; at < end; at += 4) this.tails.push(partAt(text, at, end));
    return this.words.push(Buffer.from(text.buffer, text.byteOffset + start, end - start).toString());
  }
}
