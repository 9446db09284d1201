import { at, InputError, inputError } from '../../base/errors.ts';
import { parseRate } from '../../base/units.ts';
import { percent, plainName, quoted } from '../../base/words.ts';
import { formatTenor, type Tenor } from '../../calendar/tenor.ts';
import type { Market, SwaptionQuote } from '../../market/market.ts';
import { indices } from '../../numerics/vectors.ts';
import { normalFromLognormal } from '../../rates/swaption.ts';
import { type Document, fileNamedIn } from '../document.ts';
import type { Intake } from '../intake.ts';
import { headerPower } from '../tables/headers.ts';
import { applyUnits, largestBare } from '../tables/numbers.ts';
import type { Table } from '../tables/table.ts';
import { dateColumnOf, readQuoteTable } from './curve-tables.ts';
import { isOreHeader, oreSwaptions } from './ore.ts';
import { labelledTenor, placeOfCell, scanCells, statedPower, tenorOf, warnOfOtherColumns } from './quote-table.ts';
import type { FileOptions, MarketData } from './schema.ts';

/** No market has quoted a normal volatility near this, and lognormal ones are nearly always above it. */
export const LARGEST_NORMAL_VOLATILITY = 0.05;

function checked(volatility: number, isLognormal: boolean): number {
  if (!(volatility > 0)) throw new InputError(`found ${volatility}, expected a volatility above zero`);
  if (isLognormal === volatility > LARGEST_NORMAL_VOLATILITY) return volatility;
  throw new InputError(
    isLognormal
      ? `found ${percent(volatility, 2)}, which is too small for a lognormal volatility; if it is a normal one, remove kind: lognormal`
      : `found ${percent(volatility)}, expected a normal volatility such as 83bp; if it is lognormal, add kind: lognormal to swaptions`,
  );
}

/** The unit of a matrix of bare numbers, by their size. 83 can only be basis points, but 25 could be a lognormal 25%. */
function barePower(table: Table, largest: number, isLognormal: boolean, intake: Intake): number {
  if (isLognormal) return largest > 3 ? -2 : 0;
  if (largest <= 0.25) return 0;
  const unit = largest <= 100 * LARGEST_NORMAL_VOLATILITY ? 'percent' : 'bp';
  if (unit === 'bp' && largest < 60) {
    throw inputError(
      table.name,
      `found bare volatilities up to ${largest}; beside the file, write unit: bp for normal ones, or kind: lognormal`,
    );
  }
  intake.warn(`${table.name} has no unit and is read as normal volatilities in ${unit}; unit: ${unit} confirms it.`);
  return unit === 'bp' ? -4 : -2;
}

/** Expiries down, tenors across. */
function matrixOf(table: Table, isLognormal: boolean, options: FileOptions, intake: Intake): SwaptionQuote[] {
  const isExpiries = (header: string, i: number): boolean =>
    table.size > 0 && !labelledTenor(header) && labelledTenor(table.columns[i].at(0)) !== undefined;
  const labels = table.headers.some(isExpiries) ? table.headers.findIndex(isExpiries) : dateColumnOf(table);
  warnOfOtherColumns(table, labels, intake);
  if (/^(swap)?tenor/.test(plainName(table.headers[labels])))
    intake.warn(
      `${table.name} is read with expiries down and tenors across, though the expiries are headed ${quoted(table.headers[labels])}.`,
    );
  const cells = indices(table.size).flatMap((row) => {
    const expiry = labelledTenor(table.columns[labels].at(row));
    if (!expiry)
      throw inputError(
        placeOfCell(table, { row, column: labels }),
        `found ${quoted(table.columns[labels].at(row))}, expected an expiry such as 5Y`,
      );
    return table.headers.flatMap((header, column) => {
      const tenor = column === labels ? undefined : labelledTenor(header);
      return tenor ? { row, column, expiry, tenor } : [];
    });
  });
  const scan = scanCells(table, cells);
  const stated = headerPower(table.headers[labels]) ?? statedPower(table, indices(table.headers.length), options);
  applyUnits(scan, stated ?? barePower(table, largestBare(scan), isLognormal, intake));
  return cells.flatMap(({ expiry, tenor, ...cell }, i) => {
    if (Number.isNaN(scan.values[i])) return [];
    return { expiry, tenor, volatility: at(placeOfCell(table, cell), () => checked(scan.values[i], isLognormal)) };
  });
}

/** In the file's order, as normal volatilities. */
export async function readSwaptions(
  document: Document<MarketData>,
  market: Market,
  intake: Intake,
): Promise<SwaptionQuote[]> {
  if (!document.data.swaptions) return [];
  const { kind, file, expiries, tenors, sheet, unit, dateOrder, ...matrix } = document.data.swaptions;
  const isLognormal = kind === 'lognormal';
  let quotes = Object.entries(matrix).flatMap(([expiry, row]) =>
    Object.entries(row).map(([tenor, value]) =>
      document.at(['swaptions', expiry, tenor], () => ({
        expiry: tenorOf(expiry),
        tenor: tenorOf(tenor),
        volatility: checked(parseRate(value), isLognormal),
      })),
    ),
  );
  if (file !== undefined) {
    if (quotes.length > 0)
      throw inputError(document.placeOf('swaptions'), 'expected either quotes or a file; give one of the two');
    const table = await readQuoteTable(
      fileNamedIn(document, 'swaptions', file, intake),
      'swaptions',
      { sheet },
      intake,
    );
    quotes = isOreHeader(table.headers)
      ? oreSwaptions(table, market.asOf, market.currency, isLognormal, intake)
      : matrixOf(table, isLognormal, { unit, dateOrder }, intake);
  }

  const keeper = (key: string, labels?: readonly string[]): ((tenor: Tenor) => boolean) => {
    const kept = document.at(['swaptions', key], () => labels?.map((label) => formatTenor(tenorOf(label))));
    return (tenor) => kept?.includes(formatTenor(tenor)) ?? true;
  };
  const [keepsExpiry, keepsTenor] = [keeper('expiries', expiries), keeper('tenors', tenors)];
  return document.at(['swaptions'], () => {
    const kept = quotes.filter(({ expiry, tenor }) => keepsExpiry(expiry) && keepsTenor(tenor));
    if (kept.length === 0)
      throw new InputError('found no quotes for this date and currency; expected some, such as 5Y: { 10Y: 81bp }');
    for (const { expiry, tenor, volatility } of kept)
      at(`${formatTenor(expiry)} into ${formatTenor(tenor)}`, () => checked(volatility, isLognormal));
    return isLognormal ? kept.map((quote) => ({ ...quote, volatility: normalFromLognormal(market, quote) })) : kept;
  });
}
