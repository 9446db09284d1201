/** The further columns that a model's formulas read. */
import { labelKey } from '../../base/words.ts';
import type { Formula } from '../../formula/expression.ts';
import { freeNames, type Model, rememberedNames } from '../../prepayment/model.ts';
import type { Column } from '../../products/loan/book.ts';
import { cardColumns } from '../../products/loan/rate-card.ts';
import type { Unit } from '../tables/number-columns.ts';
import { CELL, isBlank, scanTexts } from '../tables/numbers.ts';
import type { TableReader } from '../tables/table-reader.ts';
import { type Vocabulary, wordReader, YES_OR_NO } from '../tables/words.ts';
import { blankUnavailable } from './not-available.ts';
import { monthsPerUnit } from './periods.ts';
import { regionOfPostcode, REGIONS } from './regions.ts';
import { FLAT_WORDS, NHG_WORDS, REGION_WORDS } from './vocabulary.ts';

/** A column that a model can use. Without a default in the model, every row must fill it. */
export interface Wanted {
  readonly name: string;
  readonly hasDefault: boolean;
  /** Whether the model's default shows that it is a number. */
  readonly isNumber: boolean;
  /** Whether it is the Dutch regions, which postcodes can give. */
  readonly isRegion?: boolean;
}

/** A model's inputs, the names that it leaves undefined, the memories that a column can start, and what a rate card reads. */
export function columnsWanted(model: Model, builtIn: readonly string[], card?: Formula): Wanted[] {
  const inputs = model.inputs.map(({ name, formula: { expression } }) => {
    const word =
      expression.kind === 'name' ? expression.name : expression.kind === 'text' ? expression.value : undefined;
    const isRegion = name === 'region' && REGIONS.some((region) => region === word);
    return { name, hasDefault: true, isNumber: word === undefined, isRegion };
  });
  const free = freeNames(model).map((name) => ({ name, hasDefault: false, isNumber: false }));
  const seeds = rememberedNames(model).map((name) => ({ name, hasDefault: true, isNumber: true }));
  const ofCard = cardColumns(card).map((name) => ({ name, hasDefault: false, isNumber: false }));
  const all: Wanted[] = [...inputs, ...free, ...seeds, ...ofCard];
  return all.filter(({ name }, i) => !builtIn.includes(name) && all.findIndex((other) => other.name === name) === i);
}

/** What the built-in models read. */
export const STANDARD_INPUTS: readonly Wanted[] = [
  'borrowerAge',
  'flat',
  'nhg',
  'region',
  'taxRate',
  'fixedPeriod',
  'referenceRate',
].map((name) => ({ name, hasDefault: true, isNumber: name !== 'region', isRegion: name === 'region' }));

const KNOWN_NUMBERS = new Map<string, { unit: Unit; low: number; high: number; expected: string }>([
  ['borrowerAge', { unit: 'amount', low: 15, high: 120, expected: 'an age in years, from 15 to 120' }],
  ['taxRate', { unit: 'share', low: 0, high: 1, expected: 'a share from 0% to 100%' }],
  ['fixedPeriod', { unit: 'amount', low: 0, high: 50, expected: 'years, from 0 to 50; divide months by 12' }],
  ['referenceRate', { unit: 'rate', low: -0.1, high: 0.5, expected: 'a rate from -10% to 50%; check its unit' }],
]);

function flags(reader: TableReader, name: string, more: Vocabulary = { no: [], yes: [] }): Column {
  return { values: reader.choices(name, { no: [...YES_OR_NO.no, ...more.no], yes: [...YES_OR_NO.yes, ...more.yes] }) };
}

function regions(reader: TableReader): Column {
  const values = reader.choices('region', REGION_WORDS);
  if (reader.has('postcode')) {
    const codeOf = (text: string): number => (REGIONS as readonly unknown[]).indexOf(regionOfPostcode(text));
    const codes = reader.map('postcode', codeOf);
    reader.check(
      'postcode',
      codes,
      (code, row) => code !== -1 || !Number.isNaN(values[row]),
      'a Dutch postcode such as 3511 AB',
    );
    codes.forEach((code, row) => code >= 0 && Number.isNaN(values[row]) && (values[row] = code));
    reader.understood.set('postcode', 'Dutch postcodes, for the region');
  }
  return { values, labels: REGIONS, closed: true };
}

/** Any column as text. Spellings that differ only in case or spacing are one label. */
export function labelColumn(reader: TableReader, name: string): Required<Pick<Column, 'values' | 'labels'>> {
  const labels: string[] = [];
  const codes = new Map<string, number>();
  const codeOf = (text: string): number => {
    const key = labelKey(text);
    const code = codes.get(key) ?? labels.push(text) - 1;
    codes.set(key, code);
    return code;
  };
  reader.understood.set(name, 'text');
  return { values: reader.map(name, codeOf, () => 'text'), labels };
}

/** Numbers if most cells are, else yes and no if all are, else text. */
function anyColumn(reader: TableReader, { name, isNumber }: Wanted): Column {
  const sample = Array.from({ length: Math.min(reader.table.size, 10_000) }, (_, row) => reader.text(name, row)).filter(
    (text) => !isBlank(text),
  );
  const unreadable = scanTexts(sample).flags.filter((cell) => cell & CELL.bad).length;
  const isFlag = wordReader(YES_OR_NO);
  if (unreadable > 0 && sample.every((text) => isFlag(text) !== undefined)) return flags(reader, name);
  return isNumber || unreadable <= sample.length / 2
    ? { values: reader.numbers(name, 'number') }
    : labelColumn(reader, name);
}

export function readModelColumn(reader: TableReader, wanted: Wanted): Column | undefined {
  const { name } = wanted;
  if (wanted.isRegion) return reader.has('region') || reader.has('postcode') ? regions(reader) : undefined;
  if (!reader.has(name)) return undefined;
  blankUnavailable(reader, name);
  if (name === 'flat' || name === 'nhg') return flags(reader, name, name === 'flat' ? FLAT_WORDS : NHG_WORDS);
  const known = KNOWN_NUMBERS.get(name);
  if (!known) return anyColumn(reader, wanted);
  const values = reader.numbers(name, known.unit);
  if (name === 'fixedPeriod' && monthsPerUnit(reader, name) === 1) {
    values.forEach((months, row) => (values[row] = months / 12));
    reader.understood.set(name, 'months');
  }
  reader.checkWithin(name, values, [known.low, known.high], known.expected, Number.isNaN);
  return { values };
}
