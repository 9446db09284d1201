import type { Intake } from '../intake.ts';
import type { Table } from '../tables/table.ts';
import { type TableOptions, TableReader } from '../tables/table-reader.ts';
import { TAPE_FIELDS } from './vocabulary.ts';

const FIELDS = {
  id: TAPE_FIELDS.id,
  penaltyReceived: ['penalties received', 'penalty paid', 'ontvangen boete', 'betaalde boeterente'],
};

/** By loan id, repaid loans included; nothing if the tape has no such column. */
export function readPenaltiesReceived(
  table: Table,
  { column = {}, decimalMark }: TableOptions,
  intake: Intake,
): Map<string, number> | undefined {
  const reader = new TableReader(
    table,
    FIELDS,
    { decimalMark, column: Object.fromEntries(Object.entries(column).filter(([field]) => field in FIELDS)) },
    intake,
  );
  if (!reader.has('penaltyReceived')) return undefined;
  const amounts = reader.numbers('penaltyReceived', 'amount');
  reader.check('penaltyReceived', amounts, (amount) => !(amount < 0), 'an amount of zero or more');
  reader.problems.throwIfAny();
  const received = new Map<string, number>();
  amounts.forEach((amount, row) => amount > 0 && received.set(reader.text('id', row), amount));
  return received;
}
