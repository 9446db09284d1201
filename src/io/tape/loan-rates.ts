/** Each row's rate and servicing fee. */
import { countOf } from '../../base/words.ts';
import type { TableReader } from '../tables/table-reader.ts';
import type { Reading } from './reading.ts';
import { shownAsPercent } from './shown.ts';

/** Hardly a lender charges less, or a servicer takes more. */
const PLAUSIBLE = { lowestRate: 0.001, highestFee: 0.02 };

export function readRates({ reader, warnOfRows }: Reading): { rate: Float64Array; fee: Float64Array } {
  const rate = reader.numbers('rate', 'rate');
  reader.checkWithin('rate', rate, [-0.1, 0.5], 'a rate from -10% to 50%; check its unit');
  const isOpenToDoubt = (field: string, row: number): boolean =>
    !reader.problems.bad[row] && !reader.questioned.has(field);
  const others = (count: number): string => (count > 1 ? `, like ${countOf(count - 1, 'other')}` : '');
  warnOfRows(
    (row) => rate[row] > 0 && rate[row] < PLAUSIBLE.lowestRate && isOpenToDoubt('rate', row),
    (count, first) =>
      `the rate ${reader.text('rate', first)} is read as ${shownAsPercent(rate[first])}${others(count)}; check its unit.`,
  );
  const field = reader.has('netRate') && !reader.has('fee') ? 'netRate' : 'fee';
  if (!reader.has(field)) return { rate, fee: new Float64Array(rate.length) };
  const fee = reader.numbers(field, 'rate');
  if (field === 'netRate') fee.forEach((net, row) => (fee[row] = rate[row] - net));
  else if (reader.has('netRate')) questionNetRates(reader, rate, fee, warnOfRows);
  reader.check(
    field,
    fee,
    (value) => !(value < -0.05 || value > 0.05),
    'a servicing fee of at most 5%; check its unit',
  );
  warnOfRows(
    (row) => (fee[row] < 0 || (field === 'fee' && fee[row] > PLAUSIBLE.highestFee)) && isOpenToDoubt(field, row),
    (count, first) =>
      `${reader.shownHeader(field)} gives a servicing fee of ${shownAsPercent(fee[first])}${others(count)}; check its unit and sign.`,
  );
  for (let row = 0; row < fee.length; row++) fee[row] ||= 0;
  return { rate, fee };
}

const HALF_A_BASIS_POINT = 0.00005;

/** The net rate fills a missing fee, and should agree with one that is there. */
function questionNetRates(
  reader: TableReader,
  rate: Float64Array,
  fee: Float64Array,
  warnOfRows: Reading['warnOfRows'],
): void {
  const implied = reader.numbers('netRate', 'rate').map((net, row) => rate[row] - net);
  warnOfRows(
    (row) => Math.abs(implied[row] - fee[row]) > HALF_A_BASIS_POINT,
    (count) =>
      `${reader.shownHeader('netRate')} is not the rate less ${reader.shownHeader('fee')} in ${countOf(count, 'row')}. The fee is used; --ignore HEADER sets one aside.`,
  );
  fee.forEach((own, row) => Number.isNaN(own) && (fee[row] = implied[row]));
}
