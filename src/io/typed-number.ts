/** One number that a person typed, read as a cell of a table is, and written again as a flag takes it. */
import { parseDeskPrice } from '../base/prices.ts';
import { CELL, scanTexts } from './tables/numbers.ts';

/** What settles a lone mark before three digits: 1,500 is thousands in an amount, and 99,750 is a decimal in a price. */
export type NumberKind = 'amount' | 'price' | 'decimal';

const POWERS: Readonly<Record<string, number>> = {
  k: 3,
  m: 6,
  mm: 6,
  mn: 6,
  mio: 6,
  mln: 6,
  b: 9,
  bn: 9,
  mia: 9,
  mld: 9,
};
const SCALED = new RegExp(String.raw`^(.*\d)\s*(${Object.keys(POWERS).join('|')})\.?$`, 'i');

function readCell(text: string): { value: number; isDoubtful: boolean; unit: string } | undefined {
  const { values, flags } = scanTexts([text]);
  if (Number.isNaN(values[0])) return undefined;
  const unit = flags[0] & CELL.percent ? '%' : flags[0] & CELL.basisPoints ? 'bp' : '';
  return { value: values[0], isDoubtful: (flags[0] & CELL.doubtful) !== 0, unit };
}

/** 1.500m could be either of two amounts a thousand times apart, and so is neither. */
function amountIn(text: string): string | undefined {
  const [, digits = text, scale] = SCALED.exec(text) ?? [];
  const cell = readCell(digits);
  if (!cell || cell.unit || (cell.isDoubtful && scale)) return undefined;
  const power = scale ? POWERS[scale.toLowerCase()] : cell.isDoubtful ? 3 : 0;
  const [mantissa, exponent] = cell.value.toExponential().split('e');
  return String(Number(`${mantissa}e${Number(exponent) + power}`));
}

/** `99,75` gives `99.75`, `4,5 %` gives `4.5%`, and `30m` gives `30000000`. What is no number gives nothing. */
export function plainNumber(typed: string, kind: NumberKind): string | undefined {
  const text = typed.trim();
  if (kind === 'amount') return amountIn(text);
  const deskPrice = kind === 'price' ? parseDeskPrice(text) : undefined;
  if (deskPrice !== undefined) return String(deskPrice);
  const cell = readCell(text);
  return cell && `${cell.value}${cell.unit}`;
}
