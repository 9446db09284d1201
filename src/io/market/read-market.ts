import { InputError, inputError } from '../../base/errors.ts';
import { parseRate } from '../../base/units.ts';
import { quoted, suggest } from '../../base/words.ts';
import { type Day, formatDay, parseIsoDay } from '../../calendar/day.ts';
import { tenorYears } from '../../calendar/tenor.ts';
import type { Curve } from '../../market/curve.ts';
import type { History, Market, SwaptionQuote } from '../../market/market.ts';
import { annuityDuration, type Benchmark, type MortgageRate, mortgageRateOn } from '../../market/mortgage-rates.ts';
import { indices } from '../../numerics/vectors.ts';
import type { RateSpec } from '../../rates/specification.ts';
import { type Document, fileNamedIn, readDocument } from '../document.ts';
import { type Intake, type Source } from '../intake.ts';
import { builtInNames, builtInPath, isUnknownName } from '../library.ts';
import type { TableSource } from '../tables/read-table.ts';
import { readCurve } from './curve.ts';
import { dateColumnOf, readQuoteTable, valueColumnOf } from './curve-tables.ts';
import { cellsDown, readDays, readRates, tenorOf } from './quote-table.ts';
import { readRateSpec } from './rate-model.ts';
import { type FileOptions, type MarketData, type MarketDefinition, marketSchema } from './schema.ts';
import { readSwaptions } from './swaptions.ts';

/** A bundled market's name, a file, or its contents. */
export type MarketSource = Source | MarketDefinition;

export interface MarketFile {
  /** With no rate model yet: that comes from `rateSpec`, by calibration if it asks for it. */
  readonly market: Market;
  readonly rateSpec?: RateSpec;
  readonly swaptions: readonly SwaptionQuote[];
  readonly history?: History;
  readonly document: Document<MarketData>;
}

export function parseDay(text: string): Day {
  const day = parseIsoDay(text);
  if (day !== undefined) return day;
  throw new InputError(`found ${quoted(text)}, expected a date as YYYY-MM-DD`);
}

function readMortgageRates({ data, at }: Document<MarketData>, curve: Curve): MortgageRate[] {
  const periods = new Set<number>();
  const rates = Object.entries(data.mortgageRates ?? {}).map(([period, given]) =>
    at(['mortgageRates', period], () => {
      const { rate, tracks = period } = typeof given === 'object' ? given : { rate: given };
      const [years, quote] = [tenorYears(tenorOf(period)), parseRate(rate)];
      if (periods.has(years)) throw new InputError('this period is given twice; keep one');
      if (quote < -0.1 || quote > 0.5)
        throw new InputError(`found ${rate}, expected a rate from -10% to 50%; check its unit`);
      periods.add(years);
      const benchmark: Benchmark =
        tracks === 'duration'
          ? { kind: 'zero', years: annuityDuration(years, quote) }
          : { kind: 'par', years: tenorYears(tenorOf(tracks)) };
      return mortgageRateOn(curve, years, quote, benchmark);
    }),
  );
  return rates.sort((a, b) => a.years - b.years);
}

/** A date and a rate a row. */
export async function readRateHistory(
  source: TableSource,
  today: Day,
  options: FileOptions,
  intake: Intake,
): Promise<History> {
  const table = await readQuoteTable(source, 'mortgageRateHistory', options, intake);
  const dates = dateColumnOf(table);
  const column = valueColumnOf(
    table,
    indices(table.headers.length).filter((i) => i !== dates),
    options,
  );
  const [days, rates] = [readDays(table, dates, today, options), readRates(table, cellsDown(table, column), options)];
  const rows = indices(table.size)
    .filter((row) => !Number.isNaN(rates[row]))
    .sort((a, b) => days[a] - days[b]);
  const wild = rows.find((row) => Math.abs(rates[row]) > 0.5);
  if (wild !== undefined)
    throw inputError(`${table.name}:${table.lineOf(wild)}`, 'expected a rate of at most 50%; check its unit');
  const repeat = rows.find((row, i) => days[row] === days[rows[i - 1]] && rates[row] !== rates[rows[i - 1]]);
  if (repeat !== undefined)
    throw inputError(
      `${table.name}:${table.lineOf(repeat)}`,
      `found ${formatDay(days[repeat])} a second time with another rate; keep one row`,
    );
  if (rows.length === 0) throw inputError(table.name, 'found no rates; expected a date and a rate in each row');
  return { days: rows.map((row) => days[row]), rates: rows.map((row) => rates[row]) };
}

export async function readMarket(given: MarketSource, intake: Intake, role = 'market'): Promise<MarketFile> {
  const builtIn = builtInPath('curves', given);
  if (!builtIn && isUnknownName(given, intake)) {
    throw inputError(given, `there is no such file or bundled market; ${suggest(given, builtInNames('curves'))}`);
  }
  const shownAs = builtIn && typeof given === 'string' ? given : undefined;
  const document = await readDocument(builtIn ?? given, marketSchema, { role, shownAs }, intake);
  const { data } = document;
  const asOf = document.at(['asOf'], () => parseDay(data.asOf));
  const currency = data.currency.toUpperCase();
  const curves = await readCurve(document, asOf, currency, intake);
  const market = { asOf, currency, ...curves, mortgageRates: readMortgageRates(document, curves.curve) };
  const past =
    typeof data.mortgageRateHistory === 'string' ? { file: data.mortgageRateHistory } : data.mortgageRateHistory;
  if (data.caution) intake.warn(data.caution);
  return {
    market,
    rateSpec: readRateSpec(document),
    swaptions: await readSwaptions(document, market, intake),
    history:
      past &&
      (await readRateHistory(fileNamedIn(document, 'mortgageRateHistory', past.file, intake), asOf, past, intake)),
    document,
  };
}
