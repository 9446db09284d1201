import { InputError, inputError } from '../../base/errors.ts';
import { LARGEST_DECIMAL_RATE, parseNumber, parseRate } from '../../base/units.ts';
import { listOf, plainName } from '../../base/words.ts';
import type { Day } from '../../calendar/day.ts';
import { formatTenor, tenorYears } from '../../calendar/tenor.ts';
import { bootstrap, type Quote } from '../../market/bootstrap.ts';
import type { Curve } from '../../market/curve.ts';
import type { Market } from '../../market/market.ts';
import { type Document, fileNamedIn } from '../document.ts';
import type { Intake } from '../intake.ts';
import { quotesOf, readQuoteTable, SVENSSON_PARAMETERS, svenssonOf } from './curve-tables.ts';
import { isOreHeader, oreSwaps } from './ore.ts';
import { tenorOf } from './quote-table.ts';
import type { FileOptions, MarketData } from './schema.ts';

function svenssonCurve(parameters: ReadonlyMap<string, number>, unit: FileOptions['unit']): Curve {
  const values = SVENSSON_PARAMETERS.map((name) => parameters.get(name) ?? NaN);
  const missing = SVENSSON_PARAMETERS.filter((_, i) => Number.isNaN(values[i]));
  if (missing.length > 0)
    throw new InputError(`found no ${listOf(missing, 'or')}; a svensson curve needs all six parameters`);
  const [betas, taus] = [
    values.slice(0, 4).map((beta) => beta / { decimal: 1, percent: 100, bp: 10_000 }[unit ?? 'percent']),
    values.slice(4),
  ];
  if (taus.some((tau) => tau <= 0) || betas.some((beta) => Math.abs(beta) > 10)) {
    throw new InputError('expected taus above zero, in years, and betas in percent; check the parameters');
  }
  const sizes = values.slice(0, 4).map(Math.abs);
  if (!unit && Math.max(...sizes) > 0 && Math.max(...sizes) <= LARGEST_DECIMAL_RATE)
    throw new InputError('found betas that look like decimals, expected percent; add unit: decimal or unit: percent');
  return { shape: { kind: 'svensson', betas, taus }, shifts: [] };
}

function checkQuotes(quotes: readonly Quote[], isDiscount: boolean): void {
  if (quotes.length === 0)
    throw new InputError('found no quotes for this date and currency; expected some, such as 10Y: 2.67%');
  for (const { tenor, value } of quotes) {
    if (isDiscount ? value > 0 && value < 5 : Math.abs(value) <= 0.5) continue;
    const expected = isDiscount ? 'a discount factor such as 0.95' : 'a rate of at most 50%; check its unit';
    throw new InputError(`found ${value} at ${formatTenor(tenor)}, expected ${expected}`);
  }
}

export async function readCurve(
  document: Document<MarketData>,
  asOf: Day,
  currency: string,
  intake: Intake,
): Promise<Pick<Market, 'curve' | 'curveQuotes'>> {
  const { kind, quotes: inline, file, compounding = 'continuous', ...given } = document.data.curve;
  if ((inline === undefined) === (file === undefined))
    throw inputError(document.placeOf('curve'), 'expected either quotes or a file; give one of the two');
  if (compounding === 'annual' && kind !== 'zero') {
    throw inputError(
      document.placeOf('curve', 'compounding'),
      `a ${kind} curve has its own convention; leave compounding out`,
    );
  }
  if (inline && given.unit && kind !== 'svensson')
    throw inputError(
      document.placeOf('curve', 'unit'),
      'this is for a file; write each quote with its unit, as in 2.67%',
    );
  const isDiscount = kind === 'discount';
  const options = { ...given, unit: given.unit ?? (isDiscount ? ('decimal' as const) : undefined) };
  const table =
    file === undefined
      ? undefined
      : await readQuoteTable(fileNamedIn(document, 'curve', file, intake), 'curve', options, intake);
  const each = <T>(read: (key: string, value: string | number) => T): T[] =>
    Object.entries(inline ?? {}).map(([key, value]) => document.at(['curve', 'quotes', key], () => read(key, value)));

  if (kind === 'svensson') {
    const typed = (key: string, value: string | number) =>
      [plainName(key), parseNumber(String(value).replace(/%$/, ''))] as const;
    const parameters = table ? svenssonOf(table, asOf, options, intake) : new Map(each(typed));
    return { curve: document.at(['curve'], () => svenssonCurve(parameters, given.unit)) };
  }
  if (table && isOreHeader(table.headers) && kind !== 'swap') {
    throw inputError(document.placeOf('curve', 'kind'), `${table.name} holds swap quotes; write kind: swap`);
  }
  const quotes = !table
    ? each((key, value) => ({ tenor: tenorOf(key), value: isDiscount ? parseNumber(value) : parseRate(value) }))
    : isOreHeader(table.headers)
      ? oreSwaps(table, asOf, currency, intake)
      : quotesOf(table, asOf, options, intake);
  const curveQuotes = {
    kind,
    compounding,
    quotes: quotes.toSorted((a, b) => tenorYears(a.tenor) - tenorYears(b.tenor)),
  };
  return document.at(['curve'], () => {
    checkQuotes(quotes, isDiscount);
    return { curve: bootstrap(asOf, currency, curveQuotes), curveQuotes };
  });
}
