/** Each row's contract: its amounts, its type and its penalty. */
import { parseQuantity, shiftDecimal } from '../../base/units.ts';
import { countOf } from '../../base/words.ts';
import { formatDay } from '../../calendar/day.ts';
import { annuityShare } from '../../products/annuity.ts';
import { kindCode, LOAN_TYPES, type LoanType, PENALTY_RULES } from '../../products/loan/book.ts';
import { headerPower } from '../tables/headers.ts';
import type { TableReader } from '../tables/table-reader.ts';
import { wordReader } from '../tables/words.ts';
import { type Contracts, keepsPrincipal } from './clause-reading.ts';
import { readInterestOnlyMonths } from './interest-only.ts';
import { readRates } from './loan-rates.ts';
import { readMonths } from './months.ts';
import type { Reading } from './reading.ts';
import type { WarnOfRows } from './row-warnings.ts';
import { shownAsPercent } from './shown.ts';
import type { Months } from './spans.ts';
import { isOriginationFile, STANDING } from './standing.ts';
import { PENALTY_WORDS, TYPE_WORDS } from './vocabulary.ts';

const LARGEST_AMOUNT = 1e15;
const SMALLEST_PENALTY = 0.001;
const AN_AMOUNT = 'an amount of zero or more';

/** Empty cells become zero, in place. */
function orZero(values: Float64Array): Float64Array {
  for (let row = 0; row < values.length; row++) values[row] ||= 0;
  return values;
}

/** NaN where empty. */
export function amounts(reader: TableReader, field: string): Float64Array {
  const values = reader.numbers(field, 'amount');
  if (reader.has(field))
    reader.checkWithin(
      field,
      values,
      [0, LARGEST_AMOUNT - 1],
      AN_AMOUNT,
      (value) => !(value < 0 || value >= LARGEST_AMOUNT),
    );
  return values;
}

/** Each loan's rule, as its position among the rules, and its share if that is the rule. */
function penalties({ reader, warnOfRows }: Reading): { rules: Uint8Array; penaltyShare: Float64Array } {
  const readWord = wordReader(PENALTY_WORDS);
  const shares: { value: number; bare: boolean }[] = [];
  const named = Object.keys(PENALTY_WORDS).length;
  // The shares are numbered on from the named rules, until the whole column has shown the unit of the bare ones.
  const read = (text: string): number | undefined => {
    const word = readWord(text);
    const share = parseQuantity(text.replace(',', '.'));
    return word ?? (share && named + shares.push(share) - 1);
  };
  const expected = 'none, present-value, exponential, or a share of at most 25% such as 2%';
  const values = orZero(reader.map('penalty', read, () => expected));
  const barePower =
    headerPower(reader.headerOf('penalty') ?? '') ?? (shares.some(({ value, bare }) => bare && value > 1) ? -2 : 0);
  const rules = new Uint8Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const share = values[row] < named ? undefined : shares[values[row] - named];
    rules[row] = !share ? values[row] : PENALTY_RULES.indexOf(share.value === 0 ? 'none' : 'share');
    values[row] = share ? shiftDecimal(share.value, share.bare ? barePower : 0) : 0;
  }
  reader.checkWithin('penalty', values, [0, 0.25], expected);
  if (barePower !== 0 && shares.some(({ bare }) => bare)) {
    warnOfRows(
      (row) => values[row] > 0 && values[row] < SMALLEST_PENALTY,
      (_, first) =>
        `the penalty ${reader.text('penalty', first)} is read as ${shownAsPercent(values[first])}; check its unit.`,
    );
  }
  return { rules, penaltyShare: values };
}

export function readTypes(reader: TableReader, warnOfRows: WarnOfRows): Uint8Array {
  // ESMA's code for any other way of repaying says no more than an empty cell.
  reader.notAvailable('type', ['OTHR']);
  const types = reader.choices('type', TYPE_WORDS);
  warnOfRows(
    (row) => Number.isNaN(types[row]) && reader.text('type', row) === '',
    (count) => `${countOf(count, 'row')} with no type, or OTHR, read as annuity; --default type=NAME settles it.`,
  );
  return new Uint8Array(types);
}

/** "Amortization Type" is fixed or adjustable to the US agencies, and the way of repaying to everyone else. */
function loanTypes({ reader, warnOfRows }: Reading): Uint8Array {
  if (reader.has('type')) return readTypes(reader, warnOfRows);
  const readType = wordReader(TYPE_WORDS);
  const typeOf = (text: string): number => readType(text) ?? 0;
  return new Uint8Array(reader.map('usAmortization', typeOf));
}

/** What the schedule leaves of each unit lent, after `age` payments and with `term` to come. */
function scheduledShare(type: LoanType, rate: number, age: number, term: number): number {
  return type === 'linear' ? term / (age + term) : annuityShare(rate, age, term);
}

interface Loans extends Months {
  readonly types: Uint8Array;
  readonly rate: Float64Array;
  readonly principal: Float64Array;
  readonly originalBalance: Float64Array;
  readonly interestOnlyMonths?: Float64Array;
}

/** Whether the schedule has taken nothing off the principal so far. */
const isUnamortised = ({ types, interestOnlyMonths }: Loans, row: number): boolean =>
  keepsPrincipal(LOAN_TYPES[types[row]]) || (interestOnlyMonths?.[row] ?? 0) > 0;

/** Where the file gives no balance, it is what the schedule leaves of the original one. */
function unmaskBalances({ reader, warnOfRows }: Reading, loans: Loans, standing: Uint8Array): void {
  const { types, rate, age, term, originalTerm, principal, originalBalance } = loans;
  for (let row = 0; row < standing.length; row++) {
    if (standing[row] === STANDING.live && Number.isNaN(principal[row]) && reader.text('balance', row) === '')
      reader.reject(row, 'balance', AN_AMOUNT);
    if (standing[row] !== STANDING.masked) continue;
    const type = LOAN_TYPES[types[row]];
    const paid = Math.max((originalTerm?.[row] ?? NaN) - term[row], 0);
    const share = isUnamortised(loans, row)
      ? 1
      : scheduledShare(type, rate[row], Number.isNaN(paid) ? age[row] : paid, term[row]);
    principal[row] = term[row] === 0 ? 0 : originalBalance[row] * share;
    if (originalBalance[row] > 0 || term[row] === 0) continue;
    if (isOriginationFile(reader)) reader.reject(row, 'originalBalance', 'an amount above zero');
    else
      reader.reject(
        row,
        'balance',
        'a balance, as the loan has not ended; where its publisher masks that, add the original balance or pass --default originalBalance=AMOUNT',
      );
  }
  warnOfRows(
    (row) => standing[row] === STANDING.masked && principal[row] > 0,
    (count) =>
      isOriginationFile(reader)
        ? `the file gives loans as they were made, so the balance of ${countOf(count, 'loan')} follows from the schedule, as if none had prepaid.`
        : `the balance of ${countOf(count, 'loan')} is masked, not repaid, and follows from the original balance and the schedule.`,
  );
}

/** Gives each balance net of savings, and fills the original balances that the tape leaves open. */
function netBalances({ reader, warnOfRows }: Reading, loans: Loans): Float64Array {
  const { types, rate, age, term, principal, originalBalance } = loans;
  const balance = amounts(reader, 'savingsBalance');
  warnOfRows(
    (row) => balance[row] > 0 && LOAN_TYPES[types[row]] !== 'savings',
    (count) =>
      `${reader.shownHeader('savingsBalance')} is not taken off the balance of ${countOf(count, 'loan')} whose type is not savings.`,
  );
  for (let row = 0; row < balance.length; row++) {
    const type = LOAN_TYPES[types[row]];
    const saved = balance[row];
    const isOpen = !(originalBalance[row] > 0) || (type === 'savings' && Number.isNaN(saved));
    const share = isOpen ? scheduledShare(type, rate[row], age[row], Math.max(term[row], 1)) : 1;
    balance[row] =
      type !== 'savings' ? principal[row] : Number.isNaN(saved) ? principal[row] * share : principal[row] - saved;
    if (balance[row] < 0 && principal[row] >= 0) reader.reject(row, 'savingsBalance', 'at most the balance');
    if (!(originalBalance[row] > 0))
      originalBalance[row] = isUnamortised(loans, row) ? principal[row] : principal[row] / share;
  }
  return balance;
}

function freeFractions({ reader, warnOfRows }: Reading): Float64Array {
  const shares = reader.numbers('freeFraction', 'share');
  reader.checkWithin('freeFraction', shares, [0, 1], 'a share from 0% to 100%', Number.isNaN);
  // Beside a 10, the 0.1 that means the same is read as 0.1%.
  const isGuessed =
    reader.understood.get('freeFraction')?.startsWith('percent') && !reader.questioned.has('freeFraction');
  if (isGuessed)
    warnOfRows(
      (row) => shares[row] > 0 && shares[row] < 0.01,
      (_, first) =>
        `the free share ${reader.text('freeFraction', first)} is read as ${shownAsPercent(shares[first])}; check its unit.`,
    );
  return orZero(shares);
}

/** Every loan has a payment to come, and resets no later than it matures. */
function wholeMonths(months: Months): Record<'age' | 'term' | 'monthsToReset', Int16Array> {
  const term = new Int16Array(months.term.length);
  const monthsToReset = new Int16Array(term.length);
  for (let row = 0; row < term.length; row++) {
    term[row] = Math.max(months.term[row], 1);
    monthsToReset[row] = months.reset[row] < term[row] ? Math.max(months.reset[row], 1) : term[row];
  }
  return { age: new Int16Array(months.age), term, monthsToReset };
}

function kindsOf(types: Uint8Array, rules: Uint8Array): Uint8Array {
  const codes = LOAN_TYPES.map((type) => PENALTY_RULES.map((penalty) => kindCode({ type, penalty, form: 'plain' })));
  const kinds = new Uint8Array(types.length);
  for (let row = 0; row < kinds.length; row++) kinds[row] = codes[types[row]][rules[row]];
  return kinds;
}

/** `principal` is completed in place where `standing` says that it is masked. */
export function readContracts(reading: Reading, principal: Float64Array, standing: Uint8Array): Contracts {
  const { reader, asOf, warnOfRows } = reading;
  const { rate, fee } = readRates(reading);
  const months = readMonths(reading);
  const types = loanTypes(reading);
  const { rules, penaltyShare } = penalties(reading);
  const freeFraction = freeFractions(reading);
  const originalBalance = amounts(reader, 'originalBalance');
  const interestOnlyMonths = readInterestOnlyMonths(reading, months.age);
  const loans = { ...months, types, rate, principal, originalBalance, interestOnlyMonths };
  unmaskBalances(reading, loans, standing);
  const balance = netBalances(reading, loans);

  warnOfRows(
    (row) => months.term[row] === 0 && principal[row] > 0,
    (count) =>
      `${countOf(count, 'loan')} with no month left on ${formatDay(asOf)} will be repaid on the next payment date.`,
  );
  const { age, term, monthsToReset } = wholeMonths(months);
  return {
    kinds: kindsOf(types, rules),
    terms: { balance, principal, originalBalance, rate, fee, age, term, monthsToReset, freeFraction, penaltyShare },
    rateTypes: months.rateTypes,
    interestOnlyMonths,
  };
}
