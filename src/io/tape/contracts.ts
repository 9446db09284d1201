/** Each row's contract: its amounts, its rate, its type and its penalty. */
import { parseQuantity, shiftDecimal } from '../../base/units.ts';
import { countOf } from '../../base/words.ts';
import type { Day } from '../../calendar/day.ts';
import { annuityShare } from '../../products/annuity.ts';
import { type Book, kindCode, LOAN_TYPES, PENALTY_RULES } from '../../products/book.ts';
import { amortisationOf } from '../../products/contract.ts';
import { headerPower } from '../tables/headers.ts';
import { type TableReader, wordReader, YES_OR_NO } from '../tables/table-reader.ts';
import { readMonths } from './months.ts';
import { PENALTY_WORDS, TYPE_WORDS } from './vocabulary.ts';

type Warn = (message: string) => void;

const LARGEST_AMOUNT = 1e15;

/** Empty cells become zero, in place. */
function orZero(values: Float64Array): Float64Array {
  for (let row = 0; row < values.length; row++) values[row] ||= 0;
  return values;
}

function amounts(reader: TableReader, field: string, isRequired = false): Float64Array {
  const values = reader.numbers(field, 'amount');
  const isGood = (value: number): boolean =>
    (value >= 0 && value < LARGEST_AMOUNT) || (!isRequired && Number.isNaN(value));
  reader.check(field, values, isGood, 'an amount of zero or more');
  return values;
}

function rates(reader: TableReader, warn: Warn): { rate: Float64Array; fee: Float64Array } {
  const rate = reader.numbers('rate', 'rate');
  reader.check('rate', rate, (value) => value >= -0.1 && value <= 0.5, 'a rate from -10% to 50%; check its unit');
  const tiny = rate.findIndex((value) => value > 0 && value < 0.001);
  if (tiny >= 0) {
    const place = `${reader.table.name}:${reader.table.lineOf(tiny)}`;
    warn(
      `${place}: the rate ${reader.text('rate', tiny)} is read as ${Number((100 * rate[tiny]).toPrecision(6))}%; check its unit.`,
    );
  }
  const field = reader.has('netRate') && !reader.has('fee') ? 'netRate' : 'fee';
  const fee = reader.numbers(field, 'rate');
  if (field === 'netRate') fee.forEach((net, row) => (fee[row] = rate[row] - net));
  reader.check(
    field,
    fee,
    (value) => !(value < -0.05 || value > 0.05),
    'a servicing fee of at most 5%; check its unit',
  );
  return { rate, fee: orZero(fee) };
}

/** Each loan's rule, as its position among the rules, and its share if that is the rule. */
function penalties(reader: TableReader): { rules: Uint8Array; penaltyShare: Float64Array } {
  const readWord = wordReader(PENALTY_WORDS);
  const shares: { value: number; bare: boolean }[] = [];
  const named = Object.keys(PENALTY_WORDS).length;
  // The shares are numbered on from the named rules, until the whole column has shown the unit of the bare ones.
  const read = (text: string): number | undefined => {
    const [word, share] = [readWord(text), parseQuantity(text.replace(',', '.'))];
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
  reader.check('penalty', values, (share) => share >= 0 && share <= 0.25, expected);
  return { rules, penaltyShare: values };
}

/** "Amortization Type" is fixed or adjustable to the US agencies, and the way of repaying to everyone else. */
function loanTypes(reader: TableReader, warn: Warn): Uint8Array {
  if (!reader.has('type')) {
    const readType = wordReader(TYPE_WORDS);
    return new Uint8Array(
      reader.map(
        'usAmortization',
        (text) => readType(text) ?? 0,
        () => '',
      ),
    );
  }
  const types = reader.choices('type', TYPE_WORDS);
  const empty = types.reduce(
    (count, type, row) => count + Number(Number.isNaN(type) && reader.text('type', row) === ''),
    0,
  );
  if (empty > 0)
    warn(
      `${reader.table.name}: ${countOf(empty, 'row')} with no type, read as annuity; --default type=NAME settles it.`,
    );
  return new Uint8Array(types);
}

/** A repaid loan need not be valid, so its row is excused from every later check. */
export function readBalances(reader: TableReader): Float64Array {
  const principal = amounts(reader, 'balance', true);
  const overlong = new Set(reader.table.overlong);
  principal.forEach((amount, row) => amount === 0 && !overlong.has(row) && reader.problems.excuse(row));
  return principal;
}

export function readContracts(
  reader: TableReader,
  principal: Float64Array,
  asOf: Day,
  warn: Warn,
): Pick<Book, 'kinds' | 'terms'> {
  const { rate, fee } = rates(reader, warn);
  const { age, term, monthsToReset } = readMonths(reader, asOf, warn);
  const types = loanTypes(reader, warn);
  const { rules, penaltyShare } = penalties(reader);
  const freeFraction = reader.numbers('freeFraction', 'share');
  reader.check('freeFraction', freeFraction, (value) => !(value < 0 || value > 1), 'a share from 0% to 100%');
  const originalBalance = amounts(reader, 'originalBalance');
  const balance = amounts(reader, 'savingsBalance');

  for (let row = 0; row < balance.length; row++) {
    const [type, saved] = [LOAN_TYPES[types[row]], balance[row]];
    const isOpen = !(originalBalance[row] > 0) || (type === 'savings' && Number.isNaN(saved));
    const share = !isOpen
      ? 1
      : type === 'linear'
        ? term[row] / (age[row] + term[row])
        : annuityShare(rate[row], age[row], term[row]);
    balance[row] =
      type !== 'savings' ? principal[row] : Number.isNaN(saved) ? principal[row] * share : principal[row] - saved;
    if (balance[row] < 0 && principal[row] >= 0) reader.reject(row, 'savingsBalance', 'at most the balance');
    const keepsPrincipal = type === 'savings' || amortisationOf(type) === 'interest-only';
    if (!(originalBalance[row] > 0)) originalBalance[row] = keepsPrincipal ? principal[row] : principal[row] / share;
  }

  const isYes = wordReader(YES_OR_NO);
  const deferred = reader
    .map(
      'interestOnlyPeriod',
      (text) => isYes(text) ?? 0,
      () => '',
    )
    .filter((flag, row) => flag === 1 && types[row] === 0);
  if (deferred.length > 0) {
    warn(
      `${reader.table.name}: ${countOf(deferred.length, 'loan')} with an interest-only period will be valued as amortising from now on.`,
    );
  }
  const kinds = types.map((type, row) => kindCode({ type: LOAN_TYPES[type], penalty: PENALTY_RULES[rules[row]] }));
  const terms = {
    balance,
    principal,
    originalBalance,
    rate,
    fee,
    age,
    term,
    monthsToReset,
    freeFraction: orZero(freeFraction),
    penaltyShare,
  };
  return { kinds, terms };
}
