/** Which rows of a history belong to which loan, and in what order. */
import { idKey } from '../../base/words.ts';
import { byGroup } from '../../numerics/sorting.ts';
import { allRows } from '../../numerics/vectors.ts';
import { isRuinedId, RUINED_ID_CURE } from '../tables/ids.ts';
import type { TableReader } from '../tables/table-reader.ts';

export interface LoanRows {
  readonly ids: readonly string[];
  /** Each row's loan, numbered by first appearance. */
  readonly loanOf: Int32Array;
  /** Row numbers, loan after loan and in order of time. */
  readonly order: Int32Array;
  /** Each loan's first place in `order`, and then the number of rows. */
  readonly firstRows: Int32Array;
  /** Each row's month number, or for survival data its stop. */
  readonly times: Float64Array;
  /** Whether `order` is that of the table. */
  readonly isInOrder: boolean;
}

export interface EventRows extends LoanRows {
  /** By row of the table. */
  readonly events: Uint8Array;
}

/** Ids that look the same are one loan, which goes by its first spelling. */
function numberLoans(reader: TableReader): Pick<LoanRows, 'ids' | 'loanOf'> {
  const numbers = new Map<string, number>();
  const ids: string[] = [];
  const loanOf = new Int32Array(reader.table.size);
  const cells = reader.cells('id');
  for (let row = 0, last = ''; row < loanOf.length; row++) {
    const id = cells?.at(row) ?? '';
    if (id === last && id !== '') {
      loanOf[row] = loanOf[row - 1];
      continue;
    }
    const key = idKey((last = id));
    if (key === '') reader.reject(row, 'id', 'an id');
    if (isRuinedId(id)) reader.reject(row, 'id', `a whole id, as rounded ones merge their loans; ${RUINED_ID_CURE}`);
    if (!numbers.has(key)) numbers.set(key, ids.push(id) - 1);
    loanOf[row] = numbers.get(key) ?? 0;
  }
  return { loanOf, ids };
}

/** Whether the rows come loan after loan, and in order of time. */
function areInOrder(loanOf: Int32Array, times: Float64Array): boolean {
  for (let row = 1; row < loanOf.length; row++)
    if (loanOf[row] === loanOf[row - 1] ? times[row] < times[row - 1] : loanOf[row] < loanOf[row - 1]) return false;
  return true;
}

export function loanRowsOf(reader: TableReader, times: Float64Array): LoanRows {
  const { loanOf, ids } = numberLoans(reader);
  const firstRows = new Int32Array(ids.length + 1).fill(loanOf.length, ids.length);
  if (areInOrder(loanOf, times)) {
    for (let loan = 1; loan < ids.length; loan++) firstRows[loan] = loanOf.indexOf(loan, firstRows[loan - 1]);
    return { ids, loanOf, order: allRows(loanOf.length), firstRows, times, isInOrder: true };
  }
  const { order, ends } = byGroup(loanOf, ids.length);
  firstRows.set(ends.subarray(0, ids.length), 1);
  for (let loan = 0; loan < ids.length; loan++) {
    let at = firstRows[loan] + 1;
    while (at < firstRows[loan + 1] && !(times[order[at]] < times[order[at - 1]])) at++;
    if (at < firstRows[loan + 1])
      order.subarray(firstRows[loan], firstRows[loan + 1]).sort((a, b) => times[a] - times[b]);
  }
  return { ids, loanOf, order, firstRows, times, isInOrder: false };
}

/** Visits each row but a loan's first, in order of time, with the row before it. */
export function eachStep({ order, loanOf }: LoanRows, visit: (row: number, before: number) => void): void {
  for (let at = 1; at < order.length; at++) {
    if (loanOf[order[at - 1]] === loanOf[order[at]]) visit(order[at], order[at - 1]);
  }
}
