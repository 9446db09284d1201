/** A list of bonds, with their quotes and nominals. */
import { inputError } from '../../base/errors.ts';
import { LIMITS } from '../../base/limits.ts';
import { countOf } from '../../base/words.ts';
import { type Day, formatDay, partsOf } from '../../calendar/day.ts';
import { indices } from '../../numerics/vectors.ts';
import { AMORTISATIONS, type Bond, DANISH_TYPES, isFloater, POOL_TYPES } from '../../products/bonds/bond.ts';
import type { Intake } from '../intake.ts';
import type { Fields } from '../tables/headers.ts';
import { readIds } from '../tables/ids.ts';
import type { TableReader } from '../tables/table-reader.ts';
import { groupingColumn, readQuotes, type Segments, segmentsOf, type TapeOptions } from '../tape/read-tape.ts';

export const BOND_FIELDS = {
  id: ['isin', 'cusip', 'fondskode', 'bond', 'obligation', 'name', 'navn'],
  type: ['bond type', 'obligationstype'],
  coupon: ['kupon', 'kuponrente', 'rente', 'rate'],
  price: ['clean price', 'kurs', 'koers'],
  spread: ['OAS'],
  yield: ['effektiv rente'],
  nominal: ['notional', 'face', 'current face', 'position', 'nominel', 'nominelt', 'nominaal', 'beholdning'],
  maturity: ['maturity date', 'udløb', 'udløbsdato'],
  amortisation: ['amortization', 'afdragsform'],
  frequency: ['terms a year', 'terminer', 'terminer pr år'],
  interestOnlyUntil: ['afdragsfri til', 'afdragsfrihed til'],
  poolFactor: ['factor', 'puljefaktor'],
  announced: ['notice', 'opsagt', 'opsigelser'],
  callPrice: ['indfrielseskurs'],
  cap: ['renteloft', 'loft'],
  margin: ['rentetillæg', 'tillæg'],
  wac: ['gross coupon', 'gross wac'],
  term: ['wam', 'warm', 'remaining term'],
  age: ['wala'],
  delay: ['payment delay'],
} satisfies Fields;

const TYPE_WORDS: Record<Bond['type'], string[]> = {
  callable: ['konverterbar'],
  'non-callable': ['inkonverterbar'],
  'capped-floater': ['rentemax'],
  'floater-to-fixed': ['flexgaranti'],
  'pass-through': ['mbs', 'pool'],
  'interest-only-strip': ['io', 'io strip', 'interest-only'],
  'principal-only-strip': ['po', 'po strip', 'principal-only'],
};
const TYPES = [...DANISH_TYPES, ...POOL_TYPES];
const AMORTISATION_WORDS = { annuity: ['annuitet'], serial: ['serie', 'linear'], bullet: ['stående'] };

export interface BondList {
  readonly bonds: readonly Bond[];
  readonly settlement: Day;
  /** For each bond; NaN where it has none. */
  readonly prices: readonly number[];
  readonly spreads: readonly number[];
  readonly yields: readonly number[];
  readonly nominals: readonly number[];
  readonly segments?: Segments;
}

const given = (value: number): number | undefined => (Number.isNaN(value) ? undefined : value);

export interface BondOptions extends TapeOptions {
  /** The settlement day, which can depend on whether any bond is Danish. */
  readonly settlementOf: (isDanish: boolean) => Day;
  readonly needsNominal?: boolean;
}

export function bondsOf(reader: TableReader, options: BondOptions, intake: Intake): BondList {
  const { table, problems } = reader;
  for (const field of ['id', 'type', 'coupon', ...(options.needsNominal ? ['nominal'] : [])]) reader.require(field);
  if (table.size > LIMITS.bonds)
    throw inputError(table.name, `found more than ${countOf(LIMITS.bonds, 'bond')}; split the list`);
  const ids = readIds(reader);
  const types = reader.choices('type', TYPE_WORDS);
  reader.check('type', types, (type) => type >= 0, `one of ${TYPES.join(', ')}`);
  const isPool = (row: number): boolean => types[row] >= DANISH_TYPES.length;
  const isDanish = (row: number): boolean => types[row] < DANISH_TYPES.length;
  const floats = (row: number): boolean => isDanish(row) && isFloater({ type: TYPES[types[row]] });
  const settlement = options.settlementOf(indices(table.size).some(isDanish));

  type Limits = readonly [low: number, high: number, expected: string];
  const read = (
    field: string,
    unit: 'rate' | 'share' | 'amount',
    [low, high, expected]: Limits,
    isNeeded?: (row: number) => boolean,
  ): Float64Array => {
    const values = reader.numbers(field, unit);
    reader.check(
      field,
      values,
      (value, row) => (Number.isNaN(value) ? !isNeeded?.(row) : value >= low && value <= high),
      expected,
    );
    return values;
  };
  const whole = (field: string, limits: Limits): Float64Array => {
    const values = read(field, 'amount', limits, isPool);
    reader.check(field, values, (value) => !(value % 1 > 0), 'a whole number');
    return values;
  };
  const rate: Limits = [-0.1, 0.5, 'a rate from -10% to 50%'];
  const share: Limits = [0, 1, 'a share from 0% to 100%'];
  const coupon = read('coupon', 'rate', rate, () => true);
  const [wac, cap, margin] = [
    read('wac', 'rate', rate, isPool),
    read('cap', 'rate', rate, floats),
    read('margin', 'rate', rate),
  ];
  const [poolFactor, announced] = [read('poolFactor', 'share', share), read('announced', 'share', share)];
  const callPrice = read('callPrice', 'amount', [50, 200, 'a price per 100, such as 100 or 105']);
  const term = whole('term', [1, LIMITS.months, 'the months left']);
  const age = whole('age', [0, LIMITS.months, 'the age in months']);
  const delay = whole('delay', [
    0,
    120,
    'the days from the end of a month to its payment: 14 for Ginnie Mae I, 24 for UMBS',
  ]);
  const nominals = read('nominal', 'amount', [-1e15, 1e15, 'an amount'], () => options.needsNominal ?? false);
  const yields = read('yield', 'rate', [-0.5, 1, 'a yield from -50% to 100%']);
  const frequency = reader.numbers('frequency', 'amount');
  reader.check('frequency', frequency, (value) => [NaN, 1, 2, 4, 12].includes(value), '1, 2, 4 or 12 terms a year');
  reader.check('cap', cap, (value, row) => !floats(row) || !(value < coupon[row]), 'a cap of at least the coupon');
  reader.check('wac', wac, (value, row) => !isPool(row) || !(value < coupon[row]), 'a rate of at least the coupon');
  const isStrip = (row: number): boolean => TYPES[types[row]] === 'interest-only-strip';
  reader.check('coupon', coupon, (value, row) => !isStrip(row) || !(value <= 0), 'a strip of interest above zero');
  reader.check(
    'frequency',
    frequency,
    (value, row) => !floats(row) || value !== 1,
    '2, 4 or 12 terms a year for a floater, which resets every half year',
  );
  const amortisation = reader.choices('amortisation', AMORTISATION_WORDS);
  const latestYear = partsOf(settlement).year + 90;
  const [maturity, interestOnlyUntil] = reader.dates(
    ['maturity', 'interestOnlyUntil'].map((field) => ({ field, latestYear })),
  );
  const isAlive = (day: number, row: number): boolean =>
    !isDanish(row) || (day > settlement && day < settlement + 36_600);
  reader.check(
    'maturity',
    maturity,
    isAlive,
    `a date after settlement on ${formatDay(settlement)}, and within 100 years`,
  );
  const { prices, spreads } = readQuotes(reader, isStrip);
  const groups = options.by === undefined ? undefined : groupingColumn(reader, options.by);

  const rows = indices(table.size).filter((row) => !problems.bad[row]);
  if (!options.skipInvalid || rows.length === 0) problems.throwIfAny();
  if (rows.length === 0) throw inputError(table.name, 'found no bonds; expected a row for each below the header');
  if (problems.count > 0)
    intake.warn(
      [`${table.name}: left out ${countOf(problems.count, 'invalid bond')}:`, ...problems.report()].join('\n  '),
    );

  const bondAt = (row: number): Bond => {
    const common = { id: ids.at(row), coupon: coupon[row] };
    if (isPool(row))
      return {
        ...common,
        type: POOL_TYPES[types[row] - DANISH_TYPES.length],
        wac: wac[row],
        term: term[row],
        age: age[row],
        delay: delay[row],
      };
    const type = DANISH_TYPES[types[row]];
    return {
      ...common,
      type,
      maturity: maturity[row],
      amortisation: AMORTISATIONS[amortisation[row] || 0],
      frequency: given(frequency[row]) ?? 4,
      interestOnlyUntil: given(interestOnlyUntil[row]),
      poolFactor: given(poolFactor[row]) ?? 1,
      announced: given(announced[row]),
      callPrice: given(callPrice[row]) ?? (type === 'capped-floater' ? 105 : 100),
      cap: given(cap[row]),
      margin: margin[row] || 0,
    };
  };
  const kept = (values?: Float64Array): number[] => rows.map((row) => values?.[row] ?? NaN);
  return {
    bonds: rows.map(bondAt),
    settlement,
    ...{ prices: kept(prices), spreads: kept(spreads), yields: kept(yields), nominals: kept(nominals) },
    segments: groups && segmentsOf(groups, rows, options.by ?? ''),
  };
}
