/** Completes a book's clauses with what follows from the others and from the model. */
import { inputError } from '../../base/errors.ts';
import { countOf } from '../../base/words.ts';
import { hasDefaults, USUAL_RECOVERY_LAG } from '../../prepayment/credit.ts';
import type { Model } from '../../prepayment/model.ts';
import { type Book, formOf, kindOf, kindsIn } from './book.ts';
import { clauseOf, type Clauses, NEVER } from './clauses.ts';

/** A count of payments that is this near a whole number is that number. */
const WHOLE = 1e-9;

export interface Instalments {
  /** What bears interest. */
  readonly principal: number;
  /** The rate a payment. */
  readonly coupon: number;
  /** The payments that come after any interest-only period. */
  readonly count: number;
  readonly isLinear: boolean;
}

export function instalmentsOf(
  { kinds, terms }: Pick<Book, 'kinds' | 'terms'>,
  clauses: Clauses,
  loan: number,
): Instalments {
  const months = clauseOf(clauses, 'paymentMonths', loan);
  return {
    principal: Math.max(terms.balance[loan] - clauseOf(clauses, 'deferredBalance', loan), 0),
    coupon: (terms.rate[loan] * months) / 12,
    count: Math.max(Math.ceil((terms.term[loan] - clauseOf(clauses, 'interestOnlyMonths', loan)) / months), 1),
    isLinear: kindOf(kinds[loan]).type === 'linear',
  };
}

/** The month in which a stated payment has paid off what bears interest, if that comes before the rate can change. */
function paidOffIn(book: Book, loan: number): number {
  const { terms, clauses } = book;
  const payment = clauseOf(clauses, 'payment', loan);
  if (payment === 0) return NEVER;
  const { principal, coupon, count, isLinear } = instalmentsOf(book, clauses, loan);
  const ratio = principal / (payment - coupon * principal);
  const needed = Math.max(
    Math.ceil((isLinear || coupon === 0 ? ratio : Math.log1p(ratio * coupon) / Math.log1p(coupon)) - WHOLE),
    1,
  );
  const month = terms.term[loan] - (count - needed) * clauseOf(clauses, 'paymentMonths', loan);
  return ratio >= 0 && month <= terms.monthsToReset[loan] ? month : NEVER;
}

/** Flows end at the reset, or with a margin at maturity, unless nothing is left before then. */
function withEnds(book: Book): Book {
  const { size, kinds, terms, clauses } = book;
  const paidOff = new Int16Array(size);
  const lastMonth = new Int16Array(size);
  for (let loan = 0; loan < size; loan++) {
    const form = formOf(kinds[loan]);
    const end = form === 'adjustable' ? terms.term[loan] : terms.monthsToReset[loan];
    paidOff[loan] = form === 'defaulted' ? NEVER : paidOffIn(book, loan);
    lastMonth[loan] = clauseOf(clauses, 'deferredBalance', loan) > 0 ? end : Math.min(end, paidOff[loan]);
  }
  return { ...book, clauses: { ...clauses, paidOff, lastMonth } };
}

const isInDefault = (kind: number): boolean => formOf(kind) === 'defaulted';

function requireSeverity({ kinds, clauses }: Book, model: Model): void {
  if (model.severity) return;
  const isNeeded = (kind: number): boolean => hasDefaults(model) || isInDefault(kind);
  const lacking = kinds.filter((kind, loan) => isNeeded(kind) && Number.isNaN(clauseOf(clauses, 'severity', loan)));
  if (lacking.length === 0) return;
  throw inputError(
    '--severity',
    `${countOf(lacking.length, 'loan')} ${hasDefaults(model) ? 'can default' : 'in default'}, with no share that is lost; pass one such as --severity 20%, or add a severity column`,
  );
}

/** A loan that is in default counts as defaulting in its first month, so a month less is left of its lag. */
function withLags(book: Book, { recoveryLag: usual = USUAL_RECOVERY_LAG }: Model): Book {
  const { size, kinds, terms, clauses } = book;
  const recoveryLag = new Int16Array(size);
  const monthsToReset = Int16Array.from(terms.monthsToReset);
  for (let loan = 0; loan < size; loan++) {
    const own = clauseOf(clauses, 'recoveryLag', loan);
    recoveryLag[loan] = Number.isNaN(own) ? usual : own;
    if (!isInDefault(kinds[loan])) continue;
    monthsToReset[loan] = Math.max(recoveryLag[loan], 1);
    recoveryLag[loan] = monthsToReset[loan] - 1;
  }
  return { ...book, terms: { ...terms, monthsToReset }, clauses: { ...clauses, recoveryLag } };
}

export function completed(book: Book, model: Model): Book {
  const forms = new Set(kindsIn(book).map(formOf));
  const canDefault = hasDefaults(model) || forms.has('defaulted');
  if (canDefault) requireSeverity(book, model);
  const { recoveryLag, ...others } = book.clauses;
  const lagged = canDefault ? withLags(book, model) : { ...book, clauses: others };
  return forms.has('scheduled') || forms.has('adjustable') ? withEnds(lagged) : lagged;
}
