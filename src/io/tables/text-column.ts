const BATCH = 4096;

/** A column of text, packed a few thousand cells to a string: a million cells take little more than their characters. */
export class TextColumn {
  length = 0;
  private readonly packed: string[] = [];
  private open: string[] = [];
  private unpacked = { batch: -1, cells: [''] };

  /** The text holds no NUL. */
  push(text: string): void {
    this.length++;
    if (this.open.push(text) < BATCH) return;
    this.packed.push(this.open.join('\0'));
    this.open = [];
  }

  /** Quick for rows in order. */
  at(row: number): string {
    const batch = Math.floor(row / BATCH);
    if (batch === this.packed.length) return this.open[row % BATCH];
    if (batch !== this.unpacked.batch) this.unpacked = { batch, cells: this.packed[batch].split('\0') };
    return this.unpacked.cells[row % BATCH];
  }

  toArray(): string[] {
    return Array.from({ length: this.length }, (_, row) => this.at(row));
  }
}
