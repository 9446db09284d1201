import type { History } from '../market/market.ts';
import { rank } from '../numerics/vectors.ts';
import { byEnding, ENDING_CAUSES } from '../prepayment/causes.ts';
import type { Column } from '../products/loan/book.ts';

/** How a row ends. `prepaid` is for a cause that is not known. */
export const EVENT = { none: 0, ...byEnding((_, i) => 1 + i), prepaid: 1 + ENDING_CAUSES.length } as const;

/** What a history of pools has in place of events, by row. */
export interface PoolOutcomes {
  /** The share that prepaid in the month. */
  readonly shares: Float64Array;
  /** The loans at risk, or the balance at risk over its mean. A row of weight zero shows nothing, and only feeds memories. */
  readonly weights: Float64Array;
  /** Whether the shares are of the number of loans, which curtailment does not change. */
  readonly areCounts: boolean;
}

/** What happened to some loans or pools, a row for each loan and month at risk, loan after loan and in date order. */
export interface LoanHistory {
  readonly name: string;
  readonly size: number;
  /** Each loan's first row, and then the number of rows. */
  readonly firstRows: Int32Array;
  readonly idOf: (loan: number) => string;
  /** By loan: 1 for those that an odd-even back-test fits on. */
  readonly isOdd: Uint8Array;
  readonly days: Int32Array;
  readonly events: Uint8Array;
  /** By row; or, where there are `payments`, by loan and as at its origination. */
  readonly columns: ReadonlyMap<string, Column>;
  /** For a history that was expanded from a tape, the number of each row's payment. */
  readonly payments?: Int16Array;
  /** And the day on which each loan was made, which its payments count from. */
  readonly originations?: Int32Array;
  /** For survival data, the stretch of time (start, stop] that each row covers. */
  readonly stretches?: { readonly start: Float64Array; readonly stop: Float64Array };
  /** 1 in the rows that end in a default, where there are any and a model has that cause. Their event is none. */
  readonly defaults?: Uint8Array;
  /** For a history of pools, each of which takes the place of a loan. */
  readonly pools?: PoolOutcomes;
  /** Where no column has the mortgage rate. */
  readonly rates?: History;
}

/** Which rows a calculation uses. */
export type Selection = (row: number, loan: number) => boolean;

export const EVERY_ROW: Selection = () => true;

export const loanAt = ({ firstRows }: LoanHistory, row: number): number => rank(firstRows, row) - 1;

export const nounOf = ({ pools }: LoanHistory): string => (pools ? 'pool' : 'loan');

/** Whether prepayments can be counted, which those of a pool's balance cannot. */
export const countsLoans = ({ pools }: LoanHistory): boolean => pools?.areCounts ?? true;

/** A loan's row as a pool of one: all of it prepaid, or none. */
export function shareAt({ pools, events }: LoanHistory, row: number): number {
  return pools ? pools.shares[row] : Number(events[row] !== EVENT.none);
}

export const weightAt = ({ pools }: LoanHistory, row: number): number => (pools ? pools.weights[row] : 1);

/** The column that stands for `swapRate(10)` is `swapRate10`. */
export const rateColumn = (kind: 'swapRate' | 'zeroRate', years: number): string => `${kind}${years}`;
