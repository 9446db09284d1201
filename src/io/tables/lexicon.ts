const SLOT_BITS = 16;

/** FNV-1a: the hash of no characters, and that of one more. */
export const EMPTY_HASH = 0x811c9dc5 | 0;
export const hashOn = (hash: number, character: number): number => Math.imul(hash ^ character, 0x01000193);

/** Numbers up to 2¹⁵ distinct words. Unlike a Map, it finds a word in a text without cutting a string from it. */
export class Lexicon {
  /** A hash table of each word's code plus one. */
  private readonly slots = new Uint16Array(2 ** SLOT_BITS);
  /** The words end to end, and where each starts. A word that is being looked up may follow them. */
  private characters = new Uint16Array(256);
  private readonly starts = [0];

  /** `words` starts empty, and gets each new word at the position that is its code. */
  constructor(private readonly words: string[]) {}

  codeOf(word: string): number {
    const start = this.makeRoom(word.length);
    let hash = EMPTY_HASH;
    for (let i = 0; i < word.length; i++) hash = hashOn(hash, (this.characters[start + i] = word.charCodeAt(i)));
    return this.codeAt(this.characters, start, start + word.length, hash);
  }

  codeAt(text: Uint16Array, start: number, end: number, hash: number): number {
    const { slots, characters, starts } = this;
    let slot = Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS);
    for (; slots[slot] > 0; slot = (slot + 1) & (2 ** SLOT_BITS - 1)) {
      const code = slots[slot] - 1;
      const shift = starts[code] - start;
      if (starts[code + 1] !== end + shift) continue;
      let at = start;
      while (at < end && text[at] === characters[at + shift]) at++;
      if (at === end) return code;
    }
    return (slots[slot] = this.add(text.subarray(start, end))) - 1;
  }

  private add(word: Uint16Array): number {
    const start = this.makeRoom(word.length);
    this.characters.set(word, start);
    this.starts.push(start + word.length);
    return this.words.push(Buffer.from(word.buffer, word.byteOffset, word.byteLength).toString('utf16le'));
  }

  /** Gives the place after the last word. */
  private makeRoom(length: number): number {
    const used = this.starts[this.words.length];
    if (used + length > this.characters.length) {
      const larger = new Uint16Array(2 * (used + length));
      larger.set(this.characters);
      this.characters = larger;
    }
    return used;
  }
}
