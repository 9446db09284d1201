/** The market data file of the Open Source Risk Engine: a date, a key such as `IR_SWAP/RATE/EUR/ESTER/2D/1D/10Y`, and a decimal. */
import type { Day } from '../../calendar/day.ts';
import { parseTenor, type Tenor, tenorYears } from '../../calendar/tenor.ts';
import type { Quote } from '../../market/bootstrap.ts';
import type { SwaptionQuote } from '../../market/market.ts';
import type { Intake } from '../intake.ts';
import type { Table } from '../tables/table.ts';
import { chooseDay, readDays, readRates } from './quote-table.ts';

export const isOreHeader = (cells: readonly string[]): boolean => /^datumId$/i.test(cells[1] ?? '');

/** The day's quotes whose key matches, each with the tenors that the pattern's groups hold, in their order. */
function matching(table: Table, pattern: RegExp, asOf: Day, intake: Intake): { tenors: Tenor[]; value: number }[] {
  const days = readDays(table, 0, asOf, {});
  const day = chooseDay(table, days, asOf, intake);
  const found = table.columns[1].toArray().flatMap((key, row) => {
    const labels = days[row] === day ? pattern.exec(key)?.slice(1) : undefined;
    const tenors = labels?.flatMap((label) => parseTenor(label) ?? []);
    return tenors && tenors.length === labels?.length ? { row, column: 2, tenors } : [];
  });
  const values = readRates(table, found, { unit: 'decimal' });
  const quotes = found
    .map(({ tenors }, i) => ({ tenors, value: values[i] }))
    .filter(({ value }) => !Number.isNaN(value));
  return quotes.sort((a, b) =>
    a.tenors.reduce((order, tenor, i) => order || tenorYears(tenor) - tenorYears(b.tenors[i]), 0),
  );
}

/** The currency's swaps against the overnight rate, with or without the index's name in the key. */
export function oreSwaps(table: Table, asOf: Day, currency: string, intake: Intake): Quote[] {
  const pattern = new RegExp(`^IR_SWAP/RATE/${currency}/(?:[A-Za-z]\\w*/)?\\d+D/1D/(\\w+)$`);
  return matching(table, pattern, asOf, intake).map(({ tenors: [tenor], value }) => ({ tenor, value }));
}

export function oreSwaptions(
  table: Table,
  asOf: Day,
  currency: string,
  isLognormal: boolean,
  intake: Intake,
): SwaptionQuote[] {
  const pattern = new RegExp(
    `^SWAPTION/RATE_${isLognormal ? 'LN' : 'N'}VOL/${currency}/(?:[A-Za-z]\\w*/)?(\\w+)/(\\w+)/ATM$`,
  );
  return matching(table, pattern, asOf, intake).map(({ tenors: [expiry, tenor], value }) => ({
    expiry,
    tenor,
    volatility: value,
  }));
}
