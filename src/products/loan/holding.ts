import { idKey } from '../../base/words.ts';
import type { Market } from '../../market/market.ts';
import { allRows, indices, type Numbers } from '../../numerics/vectors.ts';
import { type Model, rememberedNames } from '../../prepayment/model.ts';
import type { Circumstances, DefaultPassage, Holding, Interval, NewBusiness, Passage, Resolved } from '../holding.ts';
import type { Cohort } from '../product.ts';
import { type Book, formOf, inForm, kindOf, kindsIn, selectLoans, shapeOf, type Term } from './book.ts';
import { type Clause, clauseOf, WITHOUT } from './clauses.ts';
import { completed } from './complete.ts';
import { indicesFollowed } from './index-curves.ts';
import { newLoans } from './new-loans.ts';
import { withPast } from './past.ts';
import { withLaterLines } from './rate-card.ts';
import { fixedAMonthLonger, withRatesReset } from './resets.ts';
import { defaultLoans, rollLoans, withBalances, withTimePassed } from './roll.ts';
import { horizonOfBook, loanContracts, loanSchedule } from './schedule.ts';
import { LOAN_PRODUCT } from './step.ts';
import { creditWarnings, setupWarnings } from './warnings.ts';

/** The terms that a later tape may not change without a word. */
const AGREED_TERMS: readonly Term[] = ['rate', 'fee', 'age', 'term', 'monthsToReset', 'freeFraction', 'penaltyShare'];

/** A tape of loans. */
export class LoanHolding implements Holding {
  readonly noun = 'loan';
  readonly isJudgedWhole = true;
  readonly size: number;
  readonly balances: Numbers;

  constructor(
    readonly book: Book,
    readonly idOf: (loan: number) => string,
    /** The ids of loans that the tape shows as having left the book by a default. */
    private readonly liquidated: readonly string[] = [],
  ) {
    this.size = book.size;
    this.balances = book.terms.balance;
  }

  get hasPenalties(): boolean {
    return kindsIn(this.book).some((kind) => kindOf(kind).penalty !== 'none');
  }

  resolve(circumstances: Circumstances): Resolved {
    const { book, warnings } = withPast(completed(this.book, circumstances.model), circumstances);
    const shape = shapeOf(book);
    const horizon = horizonOfBook(shape);
    const cohort: Cohort = {
      product: LOAN_PRODUCT.name,
      shape,
      schedule: loanSchedule(circumstances.market.asOf, horizon),
      horizon,
      contracts: loanContracts(book, shape),
      rows: allRows(book.size),
      coupons: book.terms.rate,
    };
    return {
      cohorts: [cohort],
      closedForms: [],
      indices: indicesFollowed(shape),
      warnings: [
        ...setupWarnings(book, shape, circumstances),
        ...creditWarnings(this.book, circumstances.model),
        ...warnings,
      ],
    };
  }

  select(rows: readonly number[]): LoanHolding {
    return this.partAs(selectLoans(this.book, rows), rows);
  }

  withBalances(balances: Float64Array): LoanHolding {
    return new LoanHolding(withBalances(this.book, balances, false), this.idOf);
  }

  termsOf(loan: number): Record<string, unknown> {
    const { kinds, terms, clauses, columns } = this.book;
    const cells = [...columns].map(([name, { values, labels }]) => [name, labels?.[values[loan]] ?? values[loan]]);
    const clauseNames = (Object.keys(WITHOUT) as Clause[]).filter((name) => name !== 'fixedMonths');
    return {
      'type or penalty': inForm(kinds[loan], 'plain'),
      ...Object.fromEntries(clauseNames.map((name) => [name, clauseOf(clauses, name, loan)])),
      ...Object.fromEntries(AGREED_TERMS.map((term) => [term, terms[term][loan]])),
      originalBalance: terms.originalBalance[loan],
      ...(Object.fromEntries(cells) as Record<string, unknown>),
    };
  }

  monthsFixed(loan: number): number {
    return this.book.terms.monthsToReset[loan];
  }

  paymentsFixed(loan: number): number {
    return formOf(this.book.kinds[loan]) === 'adjustable' ? this.monthsFixed(loan) : Infinity;
  }

  /** A loan that the later tape lacks was prepaid, and a new one was made at par. One that resets goes on. */
  passageTo(later: LoanHolding, { model, from, to }: Interval): Passage {
    const { book } = this;
    const { kinds, terms, clauses } = completed(book, model);
    const lastMonth = clauses.lastMonth ?? terms.monthsToReset;
    const ends = (loan: number): boolean => lastMonth[loan] === 1 && formOf(kinds[loan]) !== 'defaulted';
    const goesOn = (loan: number): boolean =>
      terms.term[loan] > 1 &&
      (clauseOf(clauses, 'paidOff', loan) > 1 || clauseOf(clauses, 'deferredBalance', loan) > 0);
    const renewing = indices(book.size).filter((loan) => ends(loan) && goesOn(loan));
    const rolledOn =
      (market: Market, hasLaterLines = false): Passage['rolled'] =>
      (rows, balances, laterRows) => {
        const aged = withTimePassed(rollLoans(book, rows, balances), later.book, laterRows, rememberedNames(model));
        const lined = hasLaterLines ? withLaterLines(aged, later.book, laterRows, to.mortgageSpread) : aged;
        const onLaterTape = { book: later.book, rows: laterRows, market: to };
        return this.partAs(withRatesReset(lined, market, { book, rows, market: from }, onLaterTape), rows);
      };
    const followsQuotes = renewing.length > 0 || (from.mortgageSpread ?? to.mortgageSpread) !== undefined;
    return {
      paymentsDue: () => 1,
      matures: (loan) => ends(loan) && !goesOn(loan),
      renewed: { rows: renewing, holding: this.partAs(fixedAMonthLonger(book, renewing), renewing) },
      rolled: rolledOn(to, true),
      rolledOn: followsQuotes ? rolledOn : undefined,
      prepaid: (_, { scheduled, later: left = 0 }) => scheduled - left,
      callPrice: () => 1,
      costOfNew: (loan) => later.balances[loan],
      defaults: this.defaultsBy(later, model),
    };
  }

  newBusiness(circumstances: Circumstances): NewBusiness {
    const { book, idOf, spreadsFrom } = newLoans(this.book, circumstances);
    return { holding: new LoanHolding(book, idOf), spreadsFrom };
  }

  /** A loan in default that the later tape lacks was liquidated, whether or not that tape says so. */
  private defaultsBy(later: LoanHolding, model: Model): DefaultPassage {
    const { book } = this;
    const liquidated = new Set(later.liquidated.map(idKey));
    const wasInDefault = (loan: number): boolean => formOf(book.kinds[loan]) === 'defaulted';
    return {
      wasInDefault,
      outcomeOf: (loan, laterLoan) => {
        if (laterLoan >= 0) return formOf(later.book.kinds[laterLoan]) === 'defaulted' ? 'in default' : undefined;
        return wasInDefault(loan) || liquidated.has(idKey(this.idOf(loan))) ? 'liquidated' : undefined;
      },
      hasSeverity: (loan) => model.severity !== undefined || !Number.isNaN(clauseOf(book.clauses, 'severity', loan)),
      defaulted: (rows) => this.partAs(defaultLoans(book, rows), rows),
    };
  }

  private partAs(book: Book, rows: readonly number[]): LoanHolding {
    return new LoanHolding(book, (loan) => this.idOf(rows[loan]));
  }
}
