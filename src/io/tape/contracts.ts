/** Each row's contract: its amounts, its rate, its dates as months, and its penalty. */
import { LIMITS } from '../../base/limits.ts';
import { parseQuantity } from '../../base/units.ts';
import { countOf } from '../../base/words.ts';
import { type Day, formatDay, monthNumber, partsOf } from '../../calendar/day.ts';
import { annuityShare } from '../../products/annuity.ts';
import { type Book, kindCode, LOAN_TYPES, PENALTY_RULES } from '../../products/book.ts';
import { amortisationOf } from '../../products/contract.ts';
import { type TableReader, wordReader, YES_OR_NO } from '../tables/table-reader.ts';
import { FLOATING, PENALTY_WORDS, RESETTING, TYPE_WORDS } from './vocabulary.ts';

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

/** Months so far, to maturity and to the reset. Months win over dates. */
function months(reader: TableReader, asOf: Day, warn: Warn): Pick<Book['terms'], 'age' | 'term' | 'monthsToReset'> {
  const { size } = reader.table;
  const [today, { year }] = [monthNumber(asOf), partsOf(asOf)];
  const isFloating = wordReader(FLOATING);
  const given = ['age', 'term', 'monthsToReset'].map((field) => {
    const values = reader.numbers(field, 'amount');
    const isGood = (value: number): boolean =>
      Number.isNaN(value) || (Number.isInteger(value) && value >= 0 && value <= LIMITS.months);
    reader.check(field, values, isGood, `whole months, from 0 to ${LIMITS.months}`);
    return values;
  });
  const columns = [
    { field: 'origination', latestYear: year + 1 },
    { field: 'maturity', latestYear: year + 90 },
    { field: 'reset', latestYear: year + 90, words: (text: string) => (isFloating(text) === 0 ? asOf : undefined) },
  ];
  const needed = columns.filter((_, i) => given[i].some(Number.isNaN));
  const monthOf = new Map<Day, number>();
  reader.dates(needed).forEach((days, i) => {
    const { field } = needed[i];
    const values = given[columns.indexOf(needed[i])];
    for (let row = 0; row < size; row++) {
      if (!Number.isNaN(values[row]) || Number.isNaN(days[row])) continue;
      if (!monthOf.has(days[row])) monthOf.set(days[row], monthNumber(days[row]) - today);
      values[row] = (field === 'origination' ? -1 : 1) * (monthOf.get(days[row]) ?? NaN) + 0;
      const side = field === 'origination' ? 'after' : 'before';
      if (values[row] < 0)
        reader.reject(
          row,
          field,
          `a month not ${side} the market's date, ${formatDay(asOf)}; use the market of the tape's date`,
        );
      else if (values[row] > LIMITS.months) reader.reject(row, field, `a date within ${LIMITS.months / 12} years`);
    }
  });

  const [age, term, reset] = given;
  for (const [values, field, date] of [
    [age, 'age', 'origination'],
    [term, 'term', 'maturity'],
  ] as const) {
    const isKnown = (value: number, row: number): boolean => !Number.isNaN(value) || reader.text(date, row) !== '';
    reader.check(
      reader.has(field) ? field : date,
      values,
      isKnown,
      reader.has(field) ? 'a number of months' : 'a date',
    );
  }
  const isResetting = wordReader(RESETTING);
  for (const field of ['rateType', 'usAmortization'].filter((name) => reader.has(name))) {
    const kinds = reader.map(
      field,
      (text) => (isFloating(text) === 0 ? 1 : isResetting(text) === 0 ? 2 : 0),
      () => '',
    );
    kinds.forEach((kind, row) => kind === 1 && (reset[row] = 1));
    const isDated = (kind: number, row: number): boolean => kind !== 2 || !Number.isNaN(reset[row]);
    reader.check(
      field,
      kinds,
      isDated,
      'a reset date to go with a rate that resets; add one, or pass --default reset=floating',
    );
  }

  const due = term.reduce((count, left) => count + Number(left === 0), 0);
  if (due > 0)
    warn(`${reader.table.name}: ${countOf(due, 'loan')} with no month left will be repaid on the next payment date.`);
  const left = Int16Array.from(term, (value) => Math.max(value, 1));
  return {
    age: Int16Array.from(age),
    term: left,
    monthsToReset: left.map((most, row) => (reset[row] < most ? Math.max(reset[row], 1) : most)),
  };
}

/** Each loan's rule, as its position among the rules, and its share if that is the rule. */
function penalties(reader: TableReader): { rules: Uint8Array; penaltyShare: Float64Array } {
  const readWord = wordReader(PENALTY_WORDS);
  // A rule by name is held as a negative number, apart from the shares.
  const read = (text: string): number | undefined => {
    const [word, share] = [readWord(text), parseQuantity(text.replace(',', '.'))];
    if (word !== undefined || !share) return word === undefined ? undefined : -word;
    const value = share.bare && share.value > 1 ? share.value / 100 : share.value;
    return value >= 0 && value <= 0.25 ? value : undefined;
  };
  const values = orZero(
    reader.map('penalty', read, () => 'none, present-value, exponential, or a share of at most 25% such as 2%'),
  );
  const rules = Uint8Array.from(values, (value) => (value > 0 ? PENALTY_RULES.indexOf('share') : -value));
  values.forEach((value, row) => (values[row] = Math.max(value, 0)));
  return { rules, penaltyShare: values };
}

export function readContracts(reader: TableReader, asOf: Day, warn: Warn): Pick<Book, 'kinds' | 'terms'> {
  const principal = amounts(reader, 'balance', true);
  const { rate, fee } = rates(reader, warn);
  const { age, term, monthsToReset } = months(reader, asOf, warn);
  const types = Uint8Array.from(reader.choices('type', TYPE_WORDS));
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
