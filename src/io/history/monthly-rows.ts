/** A history with a row for each loan and month, or for each stretch of survival time. */
import { countOf } from '../../base/words.ts';
import { EVENT, type LoanHistory } from '../../estimation/history.ts';
import { gather, gatherColumn, sum } from '../../numerics/vectors.ts';
import { allNames, type Model, readsSchedule } from '../../prepayment/model.ts';
import type { Column } from '../../products/loan/book.ts';
import type { Intake } from '../intake.ts';
import type { TableReader } from '../tables/table-reader.ts';
import { placeOfRow } from '../tables/table.ts';
import { rowWarnings } from '../tape/row-warnings.ts';
import { monthsOf } from '../tape/spans.ts';
import { isAgencyFile } from '../tape/tape-reader.ts';
import { questionEndings, questionRateMoves } from './doubtful-rows.ts';
import {
  CENSORED,
  DEFAULTED,
  fitsDefaults,
  type HistoryOptions,
  isPrepayment,
  oddLoans,
  payoffsIncludeMaturity,
  readEvents,
} from './endings.ts';
import { narrowed, readHistoryColumns, unusedColumns } from './history-columns.ts';
import { eachStep, type EventRows, type LoanRows, loanRowsOf } from './loan-rows.ts';
import { agencyBalances, restorePayoffs } from './row-balances.ts';
import { MONTH_COLUMNS, readRowDates, readRowMonths } from './row-months.ts';

type Stretches = NonNullable<LoanHistory['stretches']>;

interface ReadRows extends EventRows {
  readonly days: Float64Array;
  readonly columns: Map<string, Column>;
  readonly stretches?: Stretches;
  /** For pools: the rows to keep. */
  readonly isInPoolLife?: (row: number) => boolean;
  /** For loans: 1 in the rows that come after a default, and so are at no risk. */
  readonly afterDefault?: Uint8Array;
}

const BALANCES = ['balance', 'originalBalance'];

function readStretches(reader: TableReader): Stretches {
  const start = reader.numbers('start', 'amount');
  const stop = reader.numbers('stop', 'amount');
  reader.check('stop', stop, (time, row) => time > start[row], 'a time after the start');
  return { start, stop };
}

/** The agencies leave most of a loan's last row empty, and its rate may be zero. What it had before then holds. */
function carryForward(rows: EventRows): (name: string, values: Column['values']) => void {
  return (name, values) =>
    eachStep(rows, (row, before) => {
      const isLast = rows.events[row] !== EVENT.none;
      const isMissing = name === 'rate' ? !(values[row] > 0) : isLast && Number.isNaN(values[row]);
      if (isMissing) values[row] = values[before];
    });
}

interface ColumnChoice {
  /** Read even if no model names them. */
  readonly needed: readonly string[];
  /** Never read as a model's column. */
  readonly outcomes?: readonly string[];
}

export function monthlyColumns(
  reader: TableReader,
  rows: EventRows,
  models: readonly Model[],
  { needed, outcomes = [] }: ColumnChoice,
  intake: Intake,
): Map<string, Column> {
  const warn = (message: string): void => intake.warn(message);
  const isAgency = isAgencyFile(reader);
  const unused = unusedColumns(reader, models, needed);
  const columns = readHistoryColumns(reader, models, {
    unread: [...unused, ...outcomes, ...MONTH_COLUMNS, ...(isAgency ? BALANCES : [])],
    mend: isAgency ? carryForward(rows) : undefined,
  });
  const months = readRowMonths(reader, rows, payoffsIncludeMaturity(reader) ? [] : unused, rowWarnings(reader));
  const terms = months.get('term');
  if (terms && payoffsIncludeMaturity(reader))
    terms.forEach((left, row) => left === 0 && isPrepayment(rows.events[row]) && (rows.events[row] = CENSORED));
  for (const [name, values] of months) {
    // As in a valuation, a loan with no month left is due in the next: a schedule needs one payment at least.
    const isDueNext = name !== 'age' && models.some(readsSchedule);
    columns.set(name, { values: narrowed(isDueNext ? values.map((left) => Math.max(left, 1)) : values) });
  }

  if (isAgency && reader.has('balance') && BALANCES.some((name) => !unused.includes(name))) {
    const readsOriginal = models.some((model) => allNames(model).includes('originalBalance'));
    for (const [name, column] of agencyBalances(reader, rows, columns, { readsOriginal, warn }))
      columns.set(name, column);
  } else if (isAgency && reader.has('originalBalance') && !unused.includes('originalBalance')) {
    const values = reader.numbers('originalBalance', 'amount');
    carryForward(rows)('originalBalance', values);
    reader.check('originalBalance', values, (amount) => amount >= 0, 'an amount of zero or more');
    columns.set('originalBalance', { values });
  }
  return columns;
}

/** No two rows of a loan may cover the same time, and none may follow its prepayment. */
export function checkSequence(
  reader: TableReader,
  rows: EventRows,
  stretches: Stretches | undefined,
  intake: Intake,
  ofGaps = 'Each row counts as one month at risk, and memories skip what is missing.',
): void {
  const { table } = reader;
  const { times, events } = rows;
  const gaps = { count: 0, first: 0 };
  eachStep(rows, (row, before) => {
    if (stretches ? stretches.start[row] < times[before] : times[row] === times[before])
      reader.reject(
        row,
        stretches ? 'start' : 'date',
        `a time that line ${table.lineOf(before)} does not cover for this loan`,
      );
    else if (isPrepayment(events[before]))
      reader.reject(row, 'id', `no more rows for a loan that prepaid on line ${table.lineOf(before)}`);
    else if (!stretches && times[row] > times[before] + 1 && gaps.count++ === 0) gaps.first = row;
  });
  if (gaps.count > 0) {
    intake.warn(
      `${placeOfRow(table, gaps.first)}: months are missing before this row (${countOf(gaps.count, 'gap')} in all). ${ofGaps}`,
    );
  }
}

/** A loan's rows depend on each other through its memory and its ending, so one bad row leaves the whole loan out. */
function validLoans(
  { table, problems }: TableReader,
  { ids, loanOf, order, firstRows, isInPoolLife, afterDefault }: ReadRows,
  intake: Intake,
): Pick<LoanRows, 'order' | 'firstRows'> & { kept: Int32Array } {
  const isBad = new Uint8Array(ids.length);
  if (problems.count > 0) problems.bad.forEach((bad, row) => (isBad[loanOf[row]] |= bad));
  const everyLoan = Int32Array.from(ids.keys());
  if (problems.count === 0 && !isInPoolLife && !afterDefault) return { kept: everyLoan, order, firstRows };
  const heading = `${table.name}: left out ${countOf(sum(isBad), isInPoolLife ? 'pool' : 'loan')} with an invalid row:`;
  if (problems.count > 0) intake.warn(problems.warningUnder(heading));
  const rows = order.filter((row) => !isBad[loanOf[row]] && (isInPoolLife?.(row) ?? !afterDefault?.[row]));
  const counts = new Int32Array(ids.length);
  for (const row of rows) counts[loanOf[row]]++;
  const kept = everyLoan.filter((loan) => counts[loan] > 0);
  const firstKept = new Int32Array(kept.length + 1);
  kept.forEach((loan, i) => (firstKept[i + 1] = firstKept[i] + counts[loan]));
  return { kept, order: rows, firstRows: firstKept };
}

/** Made apart from the reader, so that it does not keep the table's text in memory. */
function idLookUp(ids: readonly string[], kept: Int32Array): (loan: number) => string {
  return (loan) => ids[kept[loan]];
}

/** The rows of the valid loans, in order, and where in the table each came from. */
export function validHistory(
  reader: TableReader,
  rows: ReadRows,
  options: HistoryOptions,
  intake: Intake,
): { history: LoanHistory; order: Int32Array } {
  const { table, problems } = reader;
  const { days, events, columns, stretches } = rows;
  if (!options.skipInvalid)
    problems.throwIfAny(
      `Nothing was fitted. Mend the rows, or pass --skip-invalid to go on without their ${rows.isInPoolLife ? 'pools' : 'loans'}.`,
    );

  const { kept, order, firstRows } = validLoans(reader, rows, intake);
  const isAsRead = order.length === table.size && rows.isInOrder;
  const odd = oddLoans(rows.ids);
  const endings = isAsRead ? events.slice() : new Uint8Array(gatherColumn(events, order));
  for (const other of [CENSORED, DEFAULTED])
    for (let at = -1; (at = endings.indexOf(other, at + 1)) >= 0;) endings[at] = EVENT.none;
  const history = {
    name: table.name,
    size: order.length,
    firstRows,
    idOf: idLookUp(rows.ids, kept),
    isOdd: Uint8Array.from(kept, (loan) => odd[loan]),
    days: new Int32Array(isAsRead ? days : gatherColumn(days, order)),
    events: endings,
    defaults: events.includes(DEFAULTED)
      ? Uint8Array.from(order, (row) => Number(events[row] === DEFAULTED))
      : undefined,
    columns: isAsRead
      ? columns
      : new Map([...columns].map(([name, column]) => [name, { ...column, values: gather(column.values, order) }])),
    stretches: stretches && { start: gather(stretches.start, order), stop: gather(stretches.stop, order) },
    rates: stretches ? undefined : options.rates,
  };
  return { history, order };
}

/** A status goes on saying that a loan is in default. One that a loan starts with does not say when that began. */
function rowsAfterDefault(reader: TableReader, rows: EventRows): Uint8Array | undefined {
  const { events, order, firstRows } = rows;
  if (!events.includes(DEFAULTED)) return undefined;
  const after = new Uint8Array(events.length);
  if (/status|RREL69/i.test(reader.headerOf('event') ?? reader.headerOf('zeroBalanceCode') ?? 'status'))
    for (const first of firstRows.subarray(0, -1)) after[order[first]] = Number(events[order[first]] === DEFAULTED);
  eachStep(rows, (row, before) => (after[row] = after[before] | Number(events[before] === DEFAULTED)));
  return after;
}

export function historyOfRows(
  reader: TableReader,
  models: readonly Model[],
  options: HistoryOptions,
  intake: Intake,
): LoanHistory {
  const needed = options.isWeighted ? ['balance'] : [];
  const stretches = reader.has('date') ? undefined : readStretches(reader);
  const days = stretches ? new Float64Array(reader.table.size) : readRowDates(reader);
  const events = readEvents(reader, intake, fitsDefaults(models));
  const rows = { ...loanRowsOf(reader, stretches?.stop ?? monthsOf(days)), events };
  const columns = stretches
    ? readHistoryColumns(reader, models, { unread: unusedColumns(reader, models, needed), isSurvivalData: true })
    : monthlyColumns(reader, rows, models, { needed }, intake);
  checkSequence(reader, rows, stretches, intake);
  questionEndings(reader, events, rows.loanOf);
  questionRateMoves(reader, rows, columns);
  const balances = columns.get('balance')?.values;
  if (balances) restorePayoffs(reader, balances, rows, events, (message) => intake.warn(message));
  return validHistory(
    reader,
    { ...rows, days, columns, stretches, afterDefault: rowsAfterDefault(reader, rows) },
    options,
    intake,
  ).history;
}
