import { InputError } from '../../base/errors.ts';
import { countOf } from '../../base/words.ts';
import type { Table } from './table.ts';

const SHOWN = 20;

/** The bad rows of a table, gathered so that one run reports them all. */
export class Problems {
  /** 1 for each bad row. */
  readonly bad: Uint8Array;
  count = 0;
  private first: { row: number; describe: () => string }[] = [];

  constructor(private readonly table: Table) {
    this.bad = new Uint8Array(table.size);
  }

  /** `describe` gives the column, the value and the cure. It is called only for the rows that are shown. */
  add(row: number, describe: () => string): void {
    this.count += 1 - this.bad[row];
    this.bad[row] = 1;
    if (this.first.length >= 3 * SHOWN && row > this.first[this.first.length - 1].row) return;
    this.first = [...this.first, { row, describe }].sort((a, b) => a.row - b.row).slice(0, 3 * SHOWN);
  }

  /** Forgets a row that turned out not to be data. */
  excuse(row: number): void {
    this.count -= this.bad[row];
    this.bad[row] = 0;
    this.first = this.first.filter((problem) => problem.row !== row);
  }

  /** A line for each problem of the first twenty rows, then a count of the rest. */
  report(): string[] {
    const rows = [...new Set(this.first.map(({ row }) => row))].slice(0, SHOWN);
    const lines = this.first
      .filter(({ row }) => rows.includes(row))
      .map(({ row, describe }) => `${this.table.name}:${this.table.lineOf(row)} ${describe()}`);
    return this.count > rows.length ? [...lines, `and ${countOf(this.count - rows.length, 'more bad row')}`] : lines;
  }

  throwIfAny(advice?: string): void {
    if (this.count > 0) throw new InputError([...this.report(), ...(advice ? [advice] : [])].join('\n'));
  }
}
