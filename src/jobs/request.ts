/** The parts that requests are made of. Numbers may come as text, as they do from the command line. */
import * as z from 'zod';
import { at, inputError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { parseDeskPrice } from '../base/prices.ts';
import { parseSpread, SPREAD_COMPOUNDINGS } from '../base/units.ts';
import { withCommas } from '../base/words.ts';
import { BACKEND_CHOICES } from '../formula/kernel/backend.ts';
import { isSource, type Source } from '../io/intake.ts';
import type { MarketSource } from '../io/market/read-market.ts';
import type { ModelSource } from '../io/model-file.ts';
import { DATE_ORDERS } from '../io/tables/dates.ts';
import type { TableSource } from '../io/tables/read-table.ts';
import { isRecord } from '../io/tables/records.ts';
import { expecting, oneOf, quantity } from '../io/validate.ts';
import { LONGEST_RECOVERY_LAG } from '../prepayment/credit.ts';

export const tableSource = z
  .custom<TableSource>((value) => isSource(value) || Array.isArray(value), expecting('a file, or a list of rows'))
  .meta({ source: 'table' });

export const documentSource = <T>(what: string): z.ZodCustom<T, T> =>
  z.custom<T>((value) => typeof value === 'string' || isRecord(value), expecting(what)).meta({ source: 'document' });

export const marketSource = documentSource<MarketSource>('a market file, or the name of a bundled market');
export const modelSource = documentSource<ModelSource>(
  'a model: none, cpr:6%, psa:150, a built-in name or a model file',
);

/** One model, or several to compare. */
export const modelSources = z.union([z.array(modelSource).min(1), modelSource]);

type Numeric = z.ZodType<number, number | string>;

export function numberBetween(low: number, high: number, expected: string, isWhole = false): Numeric {
  const fits = (value: number): boolean => value >= low && value <= high && (!isWhole || Number.isInteger(value));
  return quantity(expected)
    .refine((given) => String(given).trim() !== '' && fits(Number(given)), expecting(expected))
    .transform(Number);
}

/** A price per 100, as a number or in 32nds. */
export function priceFrom(lowest: number, expected: string): Numeric {
  return quantity(expected)
    .transform((given) => parseDeskPrice(String(given)) ?? given)
    .pipe(numberBetween(lowest, 1000, expected));
}

export const wholeNumber = (low: number, high: number): Numeric =>
  numberBetween(low, high, `a whole number from ${withCommas(low)} to ${withCommas(high)}`, true);

export const flag = z.boolean().optional();
export const seed = wholeNumber(0, 2 ** 32).default(1);

/** Tenors as a list, or as text with commas between them. */
export const list = z
  .union([z.string(), z.array(z.string())], expecting('a list such as 1Y,5Y'))
  .transform((given) => (typeof given === 'string' ? given.split(',') : given).map((item) => item.trim()));

export const valuesByName = z.record(z.string(), quantity('a number or text'));

export const readingFields = {
  column: z.record(z.string(), z.string()).optional(),
  default: valuesByName.optional(),
  ignore: z
    .union([z.string(), z.array(z.string())], expecting('a list of headers'))
    .transform((given) => (typeof given === 'string' ? given.split(',') : given).map((header) => header.trim()))
    .optional(),
  dateOrder: oneOf(DATE_ORDERS).optional(),
  ratesIn: oneOf(['percent', 'decimal']).optional(),
  decimalMark: oneOf(['point', 'comma']).optional(),
  sheet: z.string().optional(),
  skipInvalid: flag,
};

type ReadingSettings = Omit<Checked<typeof readingFields>, 'ignore'> & { ignore?: string };

/** Those of a request's keys, for a result's settings. */
export function readingSettings(request: Checked<typeof readingFields>): ReadingSettings {
  const given = Object.entries(request).filter(([key]) => Object.hasOwn(readingFields, key));
  return { ...Object.fromEntries(given), ignore: request.ignore?.join(',') };
}

export const backendField = oneOf(BACKEND_CHOICES).optional();

export const samplingFields = {
  backend: backendField,
  static: flag,
  paths: wholeNumber(1, LIMITS.paths).optional(),
  seed,
  charts: flag,
  threads: wholeNumber(1, LIMITS.threads).optional(),
  cluster: z.union([z.string(), z.literal(true)], { error: 'expected the URL of a Redis server' }).optional(),
};

export const quoteFields = {
  spread: quantity('a spread such as 50bp, or par').optional(),
  price: priceFrom(2, 'a price per 100, such as 98.5 or 98-16').optional(),
  compounding: oneOf(SPREAD_COMPOUNDINGS).default('continuous'),
};

export const fileSource = z.custom<Source>(isSource, expecting('a file')).meta({ source: 'file' });

export const bondFields = {
  settle: z.string().optional(),
  debtors: z.union([fileSource, z.array(fileSource)]).optional(),
  schedules: tableSource.optional(),
};

export function spreadOf(given: string | number): number {
  const spread = at('--spread', () => parseSpread(given));
  if (Math.abs(spread) <= 0.5) return spread;
  throw inputError('--spread', `found ${given}, expected a spread of at most 50%; write bp after basis points`);
}

export const creditFields = {
  credit: z.string(expecting('cdr:1%, sda:100 or none')).optional(),
  severity: quantity('a share such as 20%').optional(),
  recoveryLag: wholeNumber(0, LONGEST_RECOVERY_LAG).optional(),
};

export const loanFields = {
  tape: tableSource,
  market: marketSource,
  model: modelSource,
  set: valuesByName.optional(),
  ...creditFields,
  servicing: flag,
  pathsPerLoan: wholeNumber(2, LIMITS.paths).optional(),
  ...samplingFields,
  ...readingFields,
};

export type Checked<Fields extends z.ZodRawShape> = z.output<z.ZodObject<Fields>>;
