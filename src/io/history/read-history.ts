/** A history: a row for each loan and month, rows of survival data, or a tape that says when and why each loan ended. */
import { inputError } from '../../base/errors.ts';
import { countOf } from '../../base/words.ts';
import { EVENT, type LoanHistory } from '../../estimation/history.ts';
import type { Model } from '../../prepayment/model.ts';
import { type Column, gather } from '../../products/book.ts';
import type { Intake } from '../intake.ts';
import { scoreBy } from '../tables/headers.ts';
import { readTable, type TableSource } from '../tables/read-table.ts';
import { TableReader } from '../tables/table-reader.ts';
import { TAPE_FIELDS } from '../tape/vocabulary.ts';
import { CENSORED, type HistoryOptions, monthsOf, oddLoans, readEvents } from './endings.ts';
import { expandTape } from './expand-tape.ts';
import { namesWanted, rateColumnsOf, readHistoryColumns, unusedColumns } from './history-columns.ts';

const FIELDS = {
  ...TAPE_FIELDS,
  date: ['month', 'period', 'reporting period', 'monthly reporting period', 'datum', 'maand', 'periode', 'dato'],
  event: ['cause', 'status', 'reason', 'oorzaak', 'reden', 'årsag'],
  maturity: TAPE_FIELDS.maturity.filter((name) => name !== 'end date'),
  ended: ['end', 'end date', 'exit', 'exit date', 'payoff date', 'termination date'],
  entry: ['entry date', 'observed from'],
  start: [],
  stop: [],
};

/** Each row's loan, numbered by first appearance, and each loan's id. */
function numberLoans(reader: TableReader): { loanOf: Int32Array; ids: string[] } {
  const numbers = new Map<string, number>();
  const loanOf = new Int32Array(reader.table.size);
  const cells = reader.cells('id');
  for (let row = 0, last = ''; row < loanOf.length; row++) {
    const id = cells?.at(row) ?? '';
    if (id === '') reader.reject(row, 'id', 'an id');
    loanOf[row] =
      id === last && row > 0 ? loanOf[row - 1] : (numbers.get(id) ?? numbers.set(id, numbers.size).size - 1);
    last = id;
  }
  return { loanOf, ids: [...numbers.keys()] };
}

/** Row numbers, loan after loan and in order of time. */
function inOrder(
  loanOf: Int32Array,
  loans: number,
  times: ArrayLike<number>,
): { order: Int32Array; firstRows: Int32Array } {
  const firstRows = new Int32Array(loans + 1);
  for (let row = 0; row < loanOf.length; row++) firstRows[loanOf[row] + 1]++;
  for (let loan = 0; loan < loans; loan++) firstRows[loan + 1] += firstRows[loan];
  const [order, next] = [new Int32Array(loanOf.length), firstRows.slice()];
  for (let row = 0; row < loanOf.length; row++) order[next[loanOf[row]]++] = row;
  for (let loan = 0; loan < loans; loan++) {
    const rows = order.subarray(firstRows[loan], firstRows[loan + 1]);
    if (rows.some((row, i) => i > 0 && times[row] < times[rows[i - 1]])) rows.sort((a, b) => times[a] - times[b]);
  }
  return { order, firstRows };
}

/** Months from dates, where the history gives no months. */
function addMonthColumns(
  reader: TableReader,
  columns: Map<string, Column>,
  latestYear: number,
): { days: Float64Array; months: Float64Array } {
  const derived = [
    ['age', 'origination'],
    ['term', 'maturity'],
    ['monthsToReset', 'reset'],
  ].filter(([name, date]) => !columns.has(name) && reader.has(date));
  const [days, ...dates] = reader.dates([
    { field: 'date', latestYear },
    ...derived.map(([name, field]) => ({ field, latestYear: latestYear + (name === 'age' ? 0 : 60) })),
  ]);
  reader.check('date', days, (day) => !Number.isNaN(day), 'a date; a month such as 2012-05 is enough');
  const months = monthsOf(days);
  derived.forEach(([name, field], i) => {
    const values = monthsOf(dates[i]).map((month, row) => (name === 'age' ? months[row] - month : month - months[row]));
    // A loan with no reset is fixed until it matures.
    const terms = name === 'monthsToReset' ? columns.get('term')?.values : undefined;
    if (terms) values.forEach((count, row) => Number.isNaN(count) && (values[row] = terms[row]));
    reader.check(
      field,
      values,
      (count, row) => count >= 0 || Number.isNaN(months[row]),
      `a date ${name === 'age' ? 'up to' : 'from'} the row's own`,
    );
    columns.set(name, { values });
  });
  return { days, months };
}

/** Servicers report a balance of zero in the month of a payoff. What was at risk is then the balance of the row before. */
function restorePayoffs(
  reader: TableReader,
  balances: Column['values'],
  rows: { order: Int32Array; loanOf: Int32Array; events: Uint8Array },
): number {
  const { order, loanOf, events } = rows;
  let count = 0;
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    if (balances[row] !== 0 || events[row] === EVENT.none) continue;
    if (at > 0 && loanOf[order[at - 1]] === loanOf[row]) {
      balances[row] = balances[order[at - 1]];
      count++;
    } else if (events[row] !== CENSORED) reader.reject(row, 'balance', 'the amount that was prepaid');
  }
  return count;
}

function rowsOf(reader: TableReader, models: readonly Model[], options: HistoryOptions, intake: Intake): LoanHistory {
  const { table, problems } = reader;
  const isSurvivalData = !reader.has('date');
  const { loanOf, ids } = numberLoans(reader);
  const events = readEvents(reader, intake);
  const columns = readHistoryColumns(reader, models, {
    unread: unusedColumns(reader, models, options.isWeighted ?? false),
    isSurvivalData,
  });
  const stretches = isSurvivalData
    ? { start: reader.numbers('start', 'amount'), stop: reader.numbers('stop', 'amount') }
    : undefined;
  if (stretches)
    reader.check('stop', stretches.stop, (time, row) => time > stretches.start[row], 'a time after the start');
  const { days, months: times } = stretches
    ? { days: new Float64Array(table.size), months: stretches.stop }
    : addMonthColumns(reader, columns, new Date().getUTCFullYear() + 1);

  let { order, firstRows } = inOrder(loanOf, ids.length, times);
  const gaps = { count: 0, first: 0 };
  for (let at = 1; at < order.length; at++) {
    const before = order[at - 1];
    const row = order[at];
    if (loanOf[before] !== loanOf[row]) continue;
    if (stretches ? stretches.start[row] < times[before] : times[row] === times[before])
      reader.reject(
        row,
        stretches ? 'start' : 'date',
        `a time that line ${table.lineOf(before)} does not cover for this loan`,
      );
    else if (events[before] !== EVENT.none && events[before] !== CENSORED)
      reader.reject(row, 'id', `no more rows for a loan that prepaid on line ${table.lineOf(before)}`);
    else if (!stretches && times[row] > times[before] + 1 && gaps.count++ === 0) gaps.first = row;
  }
  if (gaps.count > 0) {
    intake.warn(
      `${table.name}:${table.lineOf(gaps.first)}: months are missing before this row (${countOf(gaps.count, 'gap')} in all). Each row counts as one month at risk, and memories skip what is missing.`,
    );
  }
  const balances = columns.get('balance')?.values;
  const restored = balances ? restorePayoffs(reader, balances, { order, loanOf, events }) : 0;
  if (restored > 0)
    intake.warn(
      `${table.name}: took the balance of the row before for ${countOf(restored, 'ending')} with a balance of zero.`,
    );

  // A loan's rows depend on each other through its memory and its ending, so one bad row leaves the whole loan out.
  if (!options.skipInvalid)
    problems.throwIfAny('Nothing was fitted. Mend the rows, or pass --skip-invalid to go on without their loans.');
  const isBad = new Uint8Array(ids.length);
  if (problems.count > 0) problems.bad.forEach((bad, row) => (isBad[loanOf[row]] |= bad));
  const kept = Int32Array.from(ids.keys()).filter((loan) => !isBad[loan]);
  if (kept.length < ids.length) {
    intake.warn(
      [
        `${table.name}: left out ${countOf(ids.length - kept.length, 'loan')} with an invalid row:`,
        ...problems.report(),
      ].join('\n  '),
    );
    const counts = kept.map((loan) => firstRows[loan + 1] - firstRows[loan]);
    order = order.filter((row) => !isBad[loanOf[row]]);
    firstRows = new Int32Array(kept.length + 1);
    counts.forEach((count, i) => (firstRows[i + 1] = firstRows[i] + count));
  }
  const isAsRead = order.length === table.size && order.every((row, at) => row === at);
  const odd = oddLoans(ids);
  const [dates, endings] = [new Int32Array(order.length), new Uint8Array(order.length)];
  for (let at = 0; at < order.length; at++) {
    dates[at] = days[order[at]];
    endings[at] = events[order[at]] % CENSORED;
  }
  return {
    name: table.name,
    size: order.length,
    firstRows,
    idOf: idLookUp(ids, kept),
    isOdd: Uint8Array.from(kept, (loan) => odd[loan]),
    days: dates,
    events: endings,
    columns: isAsRead
      ? columns
      : new Map([...columns].map(([name, column]) => [name, { ...column, values: gather(column.values, order) }])),
    stretches: stretches && { start: gather(stretches.start, order), stop: gather(stretches.stop, order) },
    rates: stretches ? undefined : options.rates,
  };
}

/** Made apart from the reader, so that it does not keep the table's text in memory. */
const idLookUp =
  (ids: readonly string[], kept: Int32Array) =>
  (loan: number): string =>
    ids[kept[loan]];

function repeatsAnId(reader: TableReader): boolean {
  const seen = new Set<string>();
  for (let row = 0; row < reader.table.size; row++) if (seen.add(reader.text('id', row)).size <= row) return true;
  return false;
}

export async function readHistory(
  source: TableSource,
  models: readonly Model[],
  options: HistoryOptions,
  intake: Intake,
): Promise<LoanHistory> {
  const further = [...namesWanted(models).map(({ name }) => name), ...rateColumnsOf(models)];
  const fields = { ...Object.fromEntries(further.map((name) => [name, []])), ...FIELDS };
  const table = await readTable(
    source,
    { role: 'history', score: scoreBy(fields, options.column), sheet: options.sheet },
    intake,
  );
  const reader = new TableReader(table, fields, options, intake);
  for (const either of [['id'], ['event'], ['date', 'ended', 'stop']]) reader.require(...either);
  if (!reader.has('date') && !reader.has('ended')) reader.require('start');

  // A tape can carry its reporting date too, but has each loan once.
  const isTape = reader.has('ended') && !(reader.has('date') && repeatsAnId(reader));
  const history = isTape ? expandTape(reader, models, options, intake) : rowsOf(reader, models, options, intake);
  if (history.events.every((event) => event === EVENT.none)) {
    throw inputError(
      table.name,
      `found no prepayment in ${countOf(history.size, 'row')}; expected move, refinance or prepaid in the event column`,
    );
  }
  return history;
}
