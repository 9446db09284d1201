/** The columns of a history that some models read. */
import { LIMITS } from '../../base/limits.ts';
import { rateColumn } from '../../estimation/history.ts';
import type { Numbers } from '../../numerics/vectors.ts';
import { allNames, type Model, ratesRead, readsSchedule } from '../../prepayment/model.ts';
import { type Column, LOAN_TYPES } from '../../products/loan/book.ts';
import { LOAN_NAMES } from '../../products/loan/step.ts';
import type { Unit } from '../tables/number-columns.ts';
import type { TableReader } from '../tables/table-reader.ts';
import { readTypes } from '../tape/contracts.ts';
import { columnsWanted, readModelColumn, type Wanted } from '../tape/model-columns.ts';
import { readMonthCounts } from '../tape/periods.ts';
import { rowWarnings } from '../tape/row-warnings.ts';

export function rateColumnsOf(models: readonly Model[]): string[] {
  return [...new Set(['mortgageRate', ...models.flatMap(ratesRead).map(({ kind, years }) => rateColumn(kind, years))])];
}

/** Such a column cannot matter to a model that does not read it. */
export const isMarketRate = (header: string): boolean => /^(swap|zero)Rate[\d.]+$/.test(header);

/** What a tape could give the models, and also each variable, since a name that is a column is read, not computed. */
export function namesWanted(models: readonly Model[]): Wanted[] {
  const numbers = [...models.flatMap(({ variables }) => variables.map(({ name }) => name)), 'survival'];
  const all = [
    ...numbers.map((name) => ({ name, hasDefault: false, isNumber: true })),
    ...models.flatMap((model) => columnsWanted(model, LOAN_NAMES)),
  ];
  const isOwn = (name: string): boolean =>
    name === 'survival' || ![...LOAN_NAMES, ...rateColumnsOf(models)].includes(name);
  return all.filter(({ name }, i) => isOwn(name) && all.findIndex((other) => other.name === name) === i);
}

/** Small whole numbers take a quarter of the room, which counts at millions of rows. */
export function narrowed(values: Numbers): Numbers {
  for (let row = 0; row < values.length; row++) if ((values[row] << 16) >> 16 !== values[row]) return values;
  return new Int16Array(values);
}

/** The contract's columns that a history of rows can do without. At millions of rows, leaving them unread counts. */
export function unusedColumns(reader: TableReader, models: readonly Model[], needed: readonly string[]): string[] {
  if (models.some(readsSchedule)) return [];
  const used = [...models.flatMap(allNames), ...needed];
  const term = reader.has('monthsToReset') ? ['term'] : [];
  return ['fee', 'balance', 'originalBalance', 'freeFraction', 'type', ...term].filter((name) => !used.includes(name));
}

interface ColumnOptions {
  readonly unread: readonly string[];
  /** Leaves `age` free to be any number. */
  readonly isSurvivalData?: boolean;
  /** Fills a column's gaps, in place, before it is checked. */
  readonly mend?: (name: string, values: Numbers) => void;
}

export function readHistoryColumns(
  reader: TableReader,
  models: readonly Model[],
  { unread, isSurvivalData, mend }: ColumnOptions,
): Map<string, Column> {
  const columns = new Map<string, Column>();
  const read = (name: string, unit: Unit | 'months', low: number, high: number, expected: string): void => {
    if (!reader.has(name) || unread.includes(name)) return;
    const values = unit === 'months' ? readMonthCounts(reader, name) : reader.numbers(name, unit);
    mend?.(name, values);
    reader.checkWithin(name, values, [low, high], expected);
    columns.set(name, { values: narrowed(values) });
  };
  for (const name of ['rate', ...rateColumnsOf(models), 'fee'])
    read(name, 'rate', -0.1, 0.5, 'a rate from -10% to 50%');
  for (const name of ['balance', 'originalBalance']) read(name, 'amount', 0, 1e15, 'an amount of zero or more');
  read('freeFraction', 'share', 0, 1, 'a share from 0% to 100%');
  for (const name of ['age', 'term', 'monthsToReset']) {
    if (isSurvivalData) read(name, 'amount', -Infinity, Infinity, 'a number');
    else read(name, 'months', 0, LIMITS.months, `months, from 0 to ${LIMITS.months}`);
  }
  if (reader.has('type') && !unread.includes('type'))
    columns.set('type', {
      values: readTypes(reader, rowWarnings(reader)),
      labels: LOAN_TYPES,
      closed: true,
    });

  for (const wanted of namesWanted(models)) {
    const column = unread.includes(wanted.name) ? undefined : readModelColumn(reader, wanted);
    if (!column) continue;
    mend?.(wanted.name, column.values);
    if (!wanted.hasDefault)
      column.values.forEach(
        (value, row) =>
          Number.isNaN(value) && reader.text(wanted.name, row) === '' && reader.reject(row, wanted.name, 'a value'),
      );
    columns.set(wanted.name, { ...column, values: narrowed(column.values) });
  }
  return columns;
}
