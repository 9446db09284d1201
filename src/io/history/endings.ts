/** What both forms of a history share: how loans end, and how they are split in two. */
import { closest, listOf, quoted } from '../../base/words.ts';
import { type Day, monthNumber } from '../../calendar/day.ts';
import type { History } from '../../market/market.ts';
import type { Intake } from '../intake.ts';
import { type TableOptions, type TableReader, wordReader } from '../tables/table-reader.ts';

const EVENT_WORDS = {
  none: ['0', 'no', 'false', 'current', 'active', 'continue', 'geen', 'nee', 'nej'],
  move: ['moved', 'moving', 'house sale', 'verhuizing', 'verhuisd', 'flytning'],
  refinance: ['refinanced', 'refinancing', 'refi', 'oversluiting', 'overgesloten', 'konvertering'],
  prepaid: ['1', 'yes', 'true', 'prepay', 'prepayment', 'ja', 'vervroegd afgelost', 'indfriet'],
};

/** Any other ending, such as a default or maturity. The row was at risk, and did not prepay. */
export const CENSORED = 4;

export interface HistoryOptions extends TableOptions {
  readonly skipInvalid?: boolean;
  /** Whether balances are wanted even if no model reads them. */
  readonly isWeighted?: boolean;
  readonly rates?: History;
  /** For a tape: the last month that was observed. */
  readonly until?: Day;
}

export function readEvents(reader: TableReader, intake: Intake): Uint8Array {
  const [read, others] = [wordReader(EVENT_WORDS), new Set<string>()];
  const codeOf = (text: string): number | undefined => {
    const code = read(text);
    if (code === undefined && closest(text, ['move', 'refinance', 'prepaid'])) return undefined;
    if (code === undefined) others.add(quoted(text));
    return code ?? CENSORED;
  };
  const events = new Uint8Array(
    reader.map(
      'event',
      codeOf,
      () => 'move, refinance, prepaid, or a clearly different word for an ending that censors',
    ),
  );
  if (others.size > 0)
    intake.warn(
      `${reader.table.name}: the endings ${listOf([...others])} censor their loans; they do not count as prepayment.`,
    );
  return events;
}

/** Odd by the id where all are numbers, else by order of appearance. */
export function oddLoans(ids: readonly string[]): Uint8Array {
  const areNumbers = ids.every((id) => /^\d+$/.test(id));
  return Uint8Array.from(ids, (id, loan) => (areNumbers ? Number(id.at(-1)) : loan + 1) % 2);
}

export function monthsOf(days: Float64Array): Float64Array {
  const known = new Map<number, number>();
  const months = new Float64Array(days.length);
  for (let row = 0; row < days.length; row++) {
    const day = days[row];
    let month = Number.isNaN(day) ? NaN : known.get(day | 0);
    if (month === undefined) known.set(day | 0, (month = monthNumber(day)));
    months[row] = month;
  }
  return months;
}
