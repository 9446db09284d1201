const SHIFT = 12;
const BATCH = 2 ** SHIFT;
const MOST_WORDS = 2 ** 15;
const SLOT_BITS = 16;

/** FNV-1a, mixed. On short text that has just been cut from a file, this is quicker than a Map. */
function slotOf(text: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return Math.imul(hash, 0x9e3779b1) >>> (32 - SLOT_BITS);
}

/**
 * A column of text, held outside the JavaScript heap a few thousand cells at a time. While it has few distinct words, as
 * dates, types and rates do, a cell is a two-byte code; from then on, its characters.
 */
export class TextColumn {
  length = 0;
  private readonly words: string[] = [];
  /** A hash table of each word's code plus one. */
  private slots?: Uint16Array;
  private readonly batches: (Uint16Array | Buffer)[] = [];
  private open: string[] = [];
  private unpacked = { batch: -1, cells: [''] };

  /** The text holds no NUL. */
  push(text: string): void {
    this.length++;
    if (this.open.push(text) < BATCH) return;
    this.batches.push(this.words.length + BATCH <= MOST_WORDS ? this.encode() : Buffer.from(this.open.join('\0')));
    this.open = [];
  }

  /** Quick for rows in order. */
  at(row: number): string {
    const [batch, offset] = [row >>> SHIFT, row & (BATCH - 1)];
    if (batch === this.batches.length) return this.open[offset];
    const held = this.batches[batch];
    if (held instanceof Uint16Array) return this.words[held[offset]];
    if (batch !== this.unpacked.batch) this.unpacked = { batch, cells: held.toString().split('\0') };
    return this.unpacked.cells[offset];
  }

  toArray(): string[] {
    return Array.from({ length: this.length }, (_, row) => this.at(row));
  }

  private encode(): Uint16Array {
    const { words, open } = this;
    const slots = (this.slots ??= new Uint16Array(2 ** SLOT_BITS));
    const codes = new Uint16Array(BATCH);
    for (let i = 0; i < BATCH; i++) {
      let slot = slotOf(open[i]);
      while (slots[slot] > 0 && words[slots[slot] - 1] !== open[i]) slot = (slot + 1) & (slots.length - 1);
      // A copy, since a slice would keep alive all of the text that it was cut from.
      slots[slot] ||= words.push(Buffer.from(open[i]).toString());
      codes[i] = slots[slot] - 1;
    }
    return codes;
  }
}
