/** A month's profit and loss by cause (Vasconcelos, 2010, equations 50 and 51, with the market's part split up). */
import type { Market } from '../market/market.ts';
import { indices, sum } from '../numerics/vectors.ts';
import { type Book, selectLoans, shapeOf } from '../products/book.ts';
import { type LoanRun, spreadsAt, type Spreads, type ValuedBook, valueLoans } from '../valuation/loan-pass.ts';
import { horizonOf } from '../valuation/loan-plan.ts';
import { parSpreads } from '../valuation/par-spread.ts';
import { firstMonth } from './first-month.ts';
import { amendments, rollLoans, rollMarket, withBalances, withHorizon } from './roll.ts';

export interface Components {
  readonly carry: number;
  readonly curve: number;
  readonly volatility: number;
  readonly spread: number;
  readonly prepayment: number;
  readonly newLoans: number;
  readonly unexplained: number;
}

/** A tape on its own market, valued loan by loan. */
export interface Side {
  readonly run: LoanRun;
  readonly valued: ValuedBook;
}

export interface Month {
  readonly before: Side;
  readonly after: Side;
  /** For each earlier loan, its place in the later book, or −1. */
  readonly laterOf: Int32Array;
  /** By earlier loan. */
  readonly penaltiesReceived: Float64Array;
  /** The tape's columns that the model reads. */
  readonly columns: readonly string[];
  /** Brings the rolled loans' memories up to the later date, given their places in the later book. */
  readonly warm: (book: Book, laterRows: readonly number[]) => Book;
  /** Whether the later spreads are par spreads, which a repaid loan has too. */
  readonly isAtPar?: boolean;
}

/** An earlier loan that does not reset in the month. */
export interface LoanMonth {
  readonly loan: number;
  /** The balance after the scheduled payment, and how much of it was expected to be, and was, prepaid. */
  readonly exposed: number;
  readonly expected: number;
  readonly actual: number;
  readonly profit: number;
}

export interface Explained {
  readonly components: Components;
  /** Received less lent. */
  readonly netCash: number;
  readonly loans: readonly LoanMonth[];
  /** The earlier loans that reset or were amended, and what each leaves unexplained. */
  readonly exceptions: readonly { readonly loan: number; readonly reason: string; readonly unexplained: number }[];
}

const valuesOf = ({ loans }: ValuedBook): Float64Array => loans?.value ?? new Float64Array();

const HALF_A_CENT = 0.005;

/** How many valuations `explainMonth` runs. */
export const EXPLAIN_PASSES = 5;

export async function explainMonth({
  before,
  after,
  laterOf,
  penaltiesReceived,
  columns,
  warm,
  isAtPar,
}: Month): Promise<Explained> {
  const { book, plan } = before.run;
  const [earlierValues, laterValues, later] = [valuesOf(before.valued), valuesOf(after.valued), after.run.book];
  const due = await firstMonth(before.run);
  const rows = indices(book.size).filter((loan) => book.terms.monthsToReset[loan] > 1);
  const onSchedule = rollLoans(book, rows, due.scheduled);
  const laterRows = rows.map((loan) => laterOf[loan]);
  const rolled = rows.length > 0 ? warm(onSchedule, laterRows) : onSchedule;
  const left = (loan: number): number => (laterOf[loan] < 0 ? 0 : later.terms.balance[laterOf[loan]]);

  const today = after.run.plan.market;
  const runOf = (loans: Book, of: readonly number[], market: Market): LoanRun => ({
    ...before.run,
    book: loans,
    segments: undefined,
    idOf: (i) => before.run.idOf(of[i]),
    plan: { ...plan, market, shape: withHorizon(shapeOf(loans), horizonOf(plan)) },
  });
  const value = async (loans: Book, of: readonly number[], market: Market, spreads: Spreads): Promise<Float64Array> =>
    loans.size === 0
      ? new Float64Array()
      : valuesOf(await valueLoans(runOf(loans, of, market), spreads, { perLoan: true }));

  const earlierSpreads = spreadsAt(before.valued.spreads, Int32Array.from(rows));
  const ofRepaid = isAtPar && rows.length > 0 ? await parSpreads(runOf(rolled, rows, today)) : earlierSpreads;
  const { spreads } = after.valued;
  const laterSpreads = Float64Array.from(laterRows, (at, i) =>
    typeof spreads === 'number' ? spreads : (spreads[at] ?? ofRepaid[i]),
  );

  // The expected book is revalued after one more change at a time.
  const passed = rollMarket(plan.market, today.asOf);
  const withCurve = { ...passed, curve: today.curve };
  const staying = rows.map((loan, i) => 1 - due.prepaid[loan] / rolled.terms.balance[i]);
  const stages = [
    await value(rolled, rows, passed, earlierSpreads),
    await value(rolled, rows, withCurve, earlierSpreads),
    await value(rolled, rows, { ...withCurve, rates: today.rates }, earlierSpreads),
    await value(rolled, rows, today, laterSpreads),
  ];
  const [carried, curved, stirred, expected] = stages.map((values) =>
    sum(staying.map((share, i) => share * values[i])),
  );

  const kept = indices(rows.length).filter((i) => laterOf[rows[i]] >= 0);
  const actualBook = withBalances(
    selectLoans(rolled, kept),
    Float64Array.from(kept, (i) => left(rows[i])),
    false,
  );
  const keptValues = await value(
    actualBook,
    kept.map((i) => rows[i]),
    today,
    Float64Array.from(kept, (i) => laterSpreads[i]),
  );
  const actualValues = new Float64Array(rows.length);
  kept.forEach((i, at) => (actualValues[i] = keptValues[at]));

  const loans = rows.map((loan, i): LoanMonth => {
    const exposed = rolled.terms.balance[i];
    const [actual, foreseen] = [
      exposed - left(loan),
      staying[i] * stages[3][i] + due.prepaid[loan] + due.penalty[loan],
    ];
    return {
      loan,
      exposed,
      expected: due.prepaid[loan],
      actual,
      profit: actualValues[i] + actual + penaltiesReceived[loan] - foreseen,
    };
  });
  const received = (loan: number): number =>
    due.interest[loan] + book.terms.balance[loan] - left(loan) + penaltiesReceived[loan];
  const isOld = new Set(laterOf);
  const fresh = indices(later.size).filter((loan) => !isOld.has(loan));
  const netCash = sum(indices(book.size).map(received)) - sum(fresh.map((loan) => later.terms.balance[loan]));

  const explained = {
    carry:
      carried +
      sum(
        rows.map(
          (loan) =>
            due.interest[loan] + due.scheduled[loan] + due.prepaid[loan] + due.penalty[loan] - earlierValues[loan],
        ),
      ),
    curve: curved - carried,
    volatility: stirred - curved,
    spread: expected - stirred,
    prepayment: sum(loans.map(({ profit }) => profit)),
    newLoans: sum(fresh.map((loan) => laterValues[loan] - later.terms.balance[loan])),
  };
  const unexplained = sum(laterValues) - sum(earlierValues) + netCash - sum(Object.values(explained));

  const resets = indices(book.size).filter((loan) => book.terms.monthsToReset[loan] === 1);
  const exceptions = [
    ...resets.map((loan) => ({
      loan,
      reason: 'reset',
      unexplained: (laterValues[laterOf[loan]] ?? 0) - earlierValues[loan] + received(loan),
    })),
    ...kept.flatMap((i) => {
      const [loan, changed] = [rows[i], amendments(rolled, i, later, laterOf[rows[i]], columns)];
      const gap = laterValues[laterOf[loan]] - actualValues[i];
      const reason = `amended: ${changed.join(', ') || 'other inputs'}`;
      return Math.abs(gap) < HALF_A_CENT ? [] : { loan, reason, unexplained: gap };
    }),
  ];
  return { components: { ...explained, unexplained }, netCash, loans, exceptions };
}
