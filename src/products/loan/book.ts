/** A book of loans, as one typed array a column. */
import { ANYTHING, between, type Range } from '../../formula/range.ts';
import { gather, indices, type Numbers } from '../../numerics/vectors.ts';
import { clauseColumns, type ClauseRanges, type Clauses, mapClauses, WITHOUT } from './clauses.ts';

/** A type's position is its code, so new ones go last. */
export const LOAN_TYPES = [
  'annuity',
  'linear',
  'interest-only',
  'savings',
  'life',
  'investment',
  'switch',
  'savings-life',
  'universal-life',
] as const;
export const PENALTY_RULES = ['none', 'present-value', 'exponential', 'share'] as const;

/**
 * How a loan runs: by the textbook, on a schedule with clauses, with a rate that adjusts, or to its recovery. Any mix of
 * clauses has one of these forms, and so no step of its own.
 */
const LOAN_FORMS = ['plain', 'scheduled', 'adjustable', 'defaulted'] as const;

export type LoanForm = (typeof LOAN_FORMS)[number];
export type LoanType = (typeof LOAN_TYPES)[number];
export type PenaltyRule = (typeof PENALTY_RULES)[number];

/** The numbers of a contract. Rates are yearly decimals, and times are months. */
export const TERMS = [
  /** For a savings loan, net of the savings. */
  'balance',
  /** The balance as the tape gives it. */
  'principal',
  'originalBalance',
  'rate',
  'fee',
  'age',
  'term',
  'monthsToReset',
  'freeFraction',
  'penaltyShare',
] as const;

export type Term = (typeof TERMS)[number];

/** A further column of the tape. Text is held as positions in `labels`. NaN is an empty cell. */
export interface Column {
  readonly values: Numbers;
  readonly labels?: readonly string[];
  /** Whether no other label is possible. */
  readonly closed?: boolean;
}

/** As `rangeOf`, which is slower for having seen every kind of list. */
export function rangeOfColumn(values: Numbers): Range {
  let low = Infinity;
  let high = -Infinity;
  let nan = false;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value >= low && value <= high) continue;
    if (value < low) low = value;
    if (value > high) high = value;
    nan ||= Number.isNaN(value);
  }
  return low > high ? ANYTHING : { low, high, nan };
}

export interface Book {
  readonly size: number;
  /** Each loan's type, penalty rule and form; see `kindOf`. */
  readonly kinds: Uint8Array;
  readonly terms: Readonly<Record<Term, Numbers>>;
  readonly clauses: Clauses;
  /** By the name that formulas use. */
  readonly columns: ReadonlyMap<string, Column>;
}

/** Loans of one kind share a compiled step. */
export interface LoanKind {
  readonly type: LoanType;
  readonly penalty: PenaltyRule;
  readonly form: LoanForm;
}

const KINDS_A_FORM = LOAN_TYPES.length * PENALTY_RULES.length;

export function kindCode({ type, penalty, form }: LoanKind): number {
  return inForm(LOAN_TYPES.indexOf(type) * PENALTY_RULES.length + PENALTY_RULES.indexOf(penalty), form);
}

export const formOf = (code: number): LoanForm => LOAN_FORMS[Math.floor(code / KINDS_A_FORM)];

/** The code of the same type and penalty rule in another form. */
export const inForm = (code: number, form: LoanForm): number =>
  (code % KINDS_A_FORM) + KINDS_A_FORM * LOAN_FORMS.indexOf(form);

export function kindOf(code: number): LoanKind {
  return {
    type: LOAN_TYPES[Math.floor((code % KINDS_A_FORM) / PENALTY_RULES.length)],
    penalty: PENALTY_RULES[code % PENALTY_RULES.length],
    form: formOf(code),
  };
}

export function mapTerms<T>(of: (term: Term) => T): Record<Term, T> {
  return Object.fromEntries(TERMS.map((term) => [term, of(term)])) as Record<Term, T>;
}

export function selectLoans({ kinds, terms, clauses, columns }: Book, rows: ArrayLike<number>): Book {
  return {
    size: rows.length,
    kinds: new Uint8Array(gather(kinds, rows)),
    terms: mapTerms((term) => gather(terms[term], rows)),
    clauses: mapClauses(clauses, (values) => gather(values, rows)),
    columns: new Map([...columns].map(([name, column]) => [name, { ...column, values: gather(column.values, rows) }])),
  };
}

/** All that the compiler needs to know of a book. */
export interface BookShape {
  readonly kinds: readonly number[];
  readonly terms: Readonly<Record<Term, Range>>;
  readonly columns: readonly (Omit<Column, 'values'> & { readonly name: string; readonly range: Range })[];
  /** Absent where no loan has any clause. */
  readonly clauses?: Readonly<Partial<Record<LoanForm, ClauseRanges>>>;
  /** The tenors of the indices and the lags of recoveries that occur, in months and in ascending order. */
  readonly indexMonths?: readonly number[];
  readonly recoveryLags?: readonly number[];
  /** The values of the clause `indexCurve` that occur, in ascending order. */
  readonly indexCurves?: readonly number[];
}

const distinct = (values: Iterable<number>): number[] => [...new Set(values)].sort((a, b) => a - b);

/** The codes that occur, in ascending order. */
export function kindsIn({ kinds }: Pick<Book, 'kinds'>): number[] {
  const occurs = new Uint8Array(LOAN_FORMS.length * KINDS_A_FORM);
  for (let loan = 0; loan < kinds.length; loan++) occurs[kinds[loan]] = 1;
  return indices(occurs.length).filter((code) => occurs[code]);
}

function clauseRanges({ kinds, clauses }: Book, form: LoanForm): ClauseRanges {
  const first = inForm(0, form);
  const ranges = clauseColumns(clauses).flatMap(([name, values]) => {
    let [low, high, nan] = [Infinity, -Infinity, false];
    for (let loan = 0; loan < kinds.length; loan++) {
      if (kinds[loan] < first || kinds[loan] >= first + KINDS_A_FORM) continue;
      if (values[loan] < low) low = values[loan];
      if (values[loan] > high) high = values[loan];
      nan ||= Number.isNaN(values[loan]);
    }
    const isAbsent = low > high || (low === WITHOUT[name] && high === low);
    return isAbsent ? [] : [[name, between(low, high, nan)] as const];
  });
  return Object.fromEntries(ranges);
}

export function shapeOf(book: Book): BookShape {
  const { terms, clauses, columns } = book;
  const kinds = kindsIn(book);
  const forms = [...new Set(kinds.map(formOf))];
  return {
    kinds,
    ...(clauseColumns(clauses).length > 0 && {
      clauses: Object.fromEntries(forms.map((form) => [form, clauseRanges(book, form)])),
      indexMonths: distinct(clauses.indexMonths ?? []).filter((months) => months > 0),
      indexCurves: distinct(clauses.indexCurve ?? []),
      recoveryLags: distinct(clauses.recoveryLag ?? []),
    }),
    terms: mapTerms((term) => rangeOfColumn(terms[term])),
    columns: [...columns].map(([name, { values, labels, closed }]) => ({
      name,
      labels,
      closed,
      range: rangeOfColumn(values),
    })),
  };
}

/** A book of a few plain loans of one kind. */
export function bookOf(
  rows: readonly Record<Term, number>[],
  kind: Omit<LoanKind, 'form'>,
  columns: Book['columns'],
): Book {
  return {
    size: rows.length,
    kinds: new Uint8Array(rows.length).fill(kindCode({ ...kind, form: 'plain' })),
    terms: mapTerms((term) => Float64Array.from(rows, (row) => row[term])),
    clauses: {},
    columns,
  };
}
