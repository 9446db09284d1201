/** A text is read four bytes at a time, so it needs this much room after its last word. */
const PADDING = 8;

/** A word is known by its length, its first eight bytes, its last eight if it has more, and any that lie between. */
const END_BYTES = 8;

/** By a word's length, the bits of its first four bytes that belong to it, and those of the next four. */
const FIRST_MASKS = Int32Array.of(0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);
const SECOND_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1);

/** For each word: its ends as four numbers, and then these. */
const LENGTH = 4;
const HASH = 5;
const MIDDLE = 6;
const ENTRY = 7;

/** The hash table grows with the words, so that a small one stays in the cache. */
const SLOTS_A_WORD = 4;
const FIRST_ROOM = 16;

const mix = (hash: number, part: number): number => Math.imul(hash ^ (hash >>> 15) ^ part, 0x9e3779b1);

/** Cell `i` of some UTF-8 text starts at `starts[i]`, and ends one before `starts[i + 1]`. */
export interface Cells {
  readonly view: DataView;
  readonly starts: Int32Array;
}

/** Numbers up to 2¹⁵ distinct words. Unlike a Map, it finds a word in UTF-8 text without cutting a string from it. */
export class Lexicon {
  /** A hash table of each word's code plus one. */
  private slots = new Uint16Array(FIRST_ROOM * SLOTS_A_WORD);
  private entries = new Int32Array(FIRST_ROOM * ENTRY);
  private readonly middles: number[] = [];
  /** Holds a word that came as a string. */
  private spelt = Buffer.alloc(64);
  private speltCell: Cells = { view: new DataView(this.spelt.buffer), starts: new Int32Array(2) };
  private readonly speltCode = new Uint16Array(1);

  /** `words` starts empty, and gets each new word at the position that is its code. */
  constructor(private readonly words: string[]) {}

  codeOf(word: string): number {
    if (3 * word.length + PADDING > this.spelt.length) {
      this.spelt = Buffer.alloc(6 * word.length + PADDING);
      this.speltCell = { view: new DataView(this.spelt.buffer), starts: new Int32Array(2) };
    }
    let bits = 0;
    for (let i = 0; i < word.length; i++) bits |= this.spelt[i] = word.charCodeAt(i);
    this.speltCell.starts[1] = 1 + (bits < 128 ? word.length : this.spelt.write(word));
    this.fillCodes(this.speltCode, this.speltCell, 0, 1);
    return this.speltCode[0];
  }

  /** With those of the cells from `cell` on, `stride` apart. */
  fillCodes(codes: Uint16Array, cells: Cells, cell: number, stride: number): void {
    for (let done = 0; done < codes.length;) done = this.fillKnown(codes, done, cells, cell + done * stride, stride);
  }

  /** Stops after the first new word, which may move the tables, and gives how far it came. */
  private fillKnown(codes: Uint16Array, from: number, { view, starts }: Cells, cell: number, stride: number): number {
    const { slots, entries } = this;
    const lastSlot = slots.length - 1;
    const shift = Math.clz32(lastSlot);
    for (let i = from; i < codes.length; i++, cell += stride) {
      const start = starts[cell];
      const end = starts[cell + 1] - 1;
      const length = end - start;
      const isLong = length > END_BYTES;
      const first = view.getInt32(start, true) & FIRST_MASKS[isLong ? END_BYTES : length];
      const second = view.getInt32(start + 4, true) & SECOND_MASKS[isLong ? END_BYTES : length];
      const third = isLong ? view.getInt32(end - 8, true) : 0;
      const fourth = isLong ? view.getInt32(end - 4, true) : 0;
      let hash = mix(mix(0, first), second);
      if (isLong) hash = mix(mix(hash, third), fourth);
      for (let at = start + END_BYTES; at < end - END_BYTES; at += 4) hash = mix(hash, view.getInt32(at, true));
      for (let slot = hash >>> shift; ; slot = (slot + 1) & lastSlot) {
        const code = slots[slot] - 1;
        if (code < 0) {
          codes[i] = this.add([first, second, third, fourth, length, hash], view, start);
          return i + 1;
        }
        const at = ENTRY * code;
        if (entries[at] !== first || entries[at + 1] !== second || entries[at + LENGTH] !== length) continue;
        if (isLong && (entries[at + 2] !== third || entries[at + 3] !== fourth)) continue;
        if (length > 2 * END_BYTES && !this.hasMiddle(entries[at + MIDDLE], view, start, end)) continue;
        codes[i] = code;
        break;
      }
    }
    return codes.length;
  }

  private hasMiddle(middle: number, text: DataView, start: number, end: number): boolean {
    for (let at = start + END_BYTES; at < end - END_BYTES; at += 4)
      if (this.middles[middle++] !== text.getInt32(at, true)) return false;
    return true;
  }

  /** Gives the word's code. */
  private add(entry: readonly number[], text: DataView, start: number): number {
    const code = this.words.length;
    const end = start + entry[LENGTH];
    if (ENTRY * code === this.entries.length) this.grow();
    for (let i = 0; i < entry.length; i++) this.entries[ENTRY * code + i] = entry[i];
    this.entries[ENTRY * code + MIDDLE] = this.middles.length;
    for (let at = start + END_BYTES; at < end - END_BYTES; at += 4) this.middles.push(text.getInt32(at, true));
    this.words.push(Buffer.from(text.buffer, start, end - start).toString());
    this.place(code);
    return code;
  }

  private place(code: number): void {
    const lastSlot = this.slots.length - 1;
    let slot = this.entries[ENTRY * code + HASH] >>> Math.clz32(lastSlot);
    while (this.slots[slot] > 0) slot = (slot + 1) & lastSlot;
    this.slots[slot] = code + 1;
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.entries.length);
    larger.set(this.entries);
    this.entries = larger;
    this.slots = new Uint16Array(2 * this.slots.length);
    for (let code = 0; code < this.words.length; code++) this.place(code);
  }
}
