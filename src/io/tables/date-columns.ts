/** Decides the order of each date column: by its own cells, else by the other columns, else not at all. */
import { inputError } from '../../base/errors.ts';
import { quoted } from '../../base/words.ts';
import { formatDay } from '../../calendar/day.ts';
import { DATE_ORDERS, type DateOrder, readDate } from './dates.ts';
import { placeOfRow, type Table } from './table.ts';
import type { TextColumn } from './text-column.ts';

export interface DateColumn {
  readonly field: string;
  /** The latest year that a two-digit one can mean. */
  readonly latestYear: number;
  readonly text: (row: number) => string;
  /** The cells behind `text`, unless it is all a default. */
  readonly cells?: TextColumn;
  /** Words that stand for a day. */
  readonly words?: (text: string) => number | undefined;
  /** The days that such dates fall on. It settles the order if nothing else does, and only one order fits every cell. */
  readonly isUsual?: (day: number) => boolean;
}

export interface ReadDates {
  readonly days: Float64Array;
  readonly form: string;
  readonly unreadable: number[];
}

type Readings = ReturnType<typeof readDate>;

interface Surveyed {
  readonly column: DateColumn;
  readonly readings: Map<string, Readings>;
  /** The orders that read the most cells. */
  readonly orders: DateOrder[];
  /** A cell on which those orders differ. */
  readonly doubtful?: [string, Readings];
}

const FORMS: Record<DateOrder, string> = { dmy: 'day first', mdy: 'month first', serial: 'Excel serial numbers' };

/** Days from serial 0 of a usual workbook to that of one in the 1904 date system. */
const DAYS_TO_1904 = 1462;

function readCell(text: string, { latestYear }: DateColumn, { form }: Table): Readings {
  const reading = readDate(text, latestYear);
  const isSerial = reading.serial !== undefined && reading.dmy === undefined;
  return isSerial && form.date1904 ? { ...reading, serial: DAYS_TO_1904 + (reading.serial ?? 0) } : reading;
}

function survey(column: DateColumn, table: Table): Surveyed {
  const readings = new Map<string, Readings>();
  const read = (row: number): void => {
    const text = column.text(row);
    if (text === '' || readings.has(text) || readings.size >= 1_000_000) return;
    const word = column.words?.(text);
    readings.set(text, word === undefined ? readCell(text, column, table) : { dmy: word, mdy: word, serial: word });
  };
  if (column.cells) column.cells.eachFirst(read);
  else for (let row = 0; row < table.size; row++) read(row);
  const counts = DATE_ORDERS.map(
    (order) => [...readings.values()].filter((reading) => reading[order] !== undefined).length,
  );
  const orders = DATE_ORDERS.filter((_, i) => counts[i] === Math.max(...counts));
  const doubtful = [...readings].find(([, reading]) => orders.some((order) => reading[order] !== reading[orders[0]]));
  return { column, readings, orders, doubtful };
}

function orderOf(
  { column, readings, orders, doubtful }: Surveyed,
  settled: ReadonlySet<DateOrder>,
  table: Table,
  given?: DateOrder,
): DateOrder {
  if (given && (orders.includes(given) || (given !== 'serial' && orders[0] !== 'serial'))) return given;
  if (!doubtful) return orders[0];
  const shown = orders.filter((order) => settled.has(order));
  if (shown.length === 1) return shown[0];
  const usual = orders.filter((order) =>
    [...readings.values()].every(
      ({ [order]: day, dmy, mdy }) => dmy === mdy || (day !== undefined && column.isUsual?.(day)),
    ),
  );
  if (usual.length === 1) return usual[0];

  const [text, reading] = doubtful;
  let row = 0;
  while (column.text(row) !== text) row++;
  const choices = orders.flatMap((order) =>
    reading[order] === undefined ? [] : `--date-order ${order} for ${formatDay(reading[order])}`,
  );
  throw inputError(
    `${placeOfRow(table, row)} ${column.field}`,
    `found ${quoted(text)}, and no date in the file shows how to read it; pass ${choices.join(' or ')}`,
  );
}

export function readDateColumns(columns: readonly DateColumn[], table: Table, given?: DateOrder): ReadDates[] {
  const surveyed = columns.map((column) => survey(column, table));
  const settled = new Set(surveyed.flatMap(({ orders }) => (orders.length === 1 ? orders : [])));
  return surveyed.map((each) => {
    const order = orderOf(each, settled, table, given);
    const unreadable: number[] = [];
    const { cells, text } = each.column;
    const days = new Float64Array(table.size).fill(NaN, cells?.length);
    const dayAt = (row: number): number | undefined => (text(row) === '' ? NaN : each.readings.get(text(row))?.[order]);
    let isAllRead = cells !== undefined;
    cells?.eachFirst((row) => {
      const day = dayAt(row);
      if (day === undefined) isAllRead = false;
      days[row] = day ?? NaN;
    });
    cells?.spread(days);
    for (let row = 0; !isAllRead && row < table.size; row++) {
      const day = Number.isNaN(days[row]) ? dayAt(row) : days[row];
      if (day === undefined) unreadable.push(row);
      else days[row] = day;
    }
    return { days, unreadable, form: each.orders.length > 1 && !each.doubtful ? 'unambiguous dates' : FORMS[order] };
  });
}
