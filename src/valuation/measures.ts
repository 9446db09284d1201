/** Price, spreads and sensitivities of a book, its subtotals and its loans. */
import { BASIS_POINT } from '../base/units.ts';
import { parallel } from '../market/curve.ts';
import { withShift } from '../market/market.ts';
import { dot, standardError, sum } from '../numerics/vectors.ts';
import { GREEK_SHIFT, type Greeks, greeksOf } from './greeks.ts';
import { type LoanRun, passCost, type Spreads, type ValuedBook, valueLoans, withPlan } from './loan-pass.ts';
import { commonSpread, type Quote, valueAtQuote } from './quote.ts';
import { spreadingOf } from './spread.ts';
import { averageLife, reweighted, type Speeds, speedsOf, type Totals, valueOf } from './totals.ts';

/** Spreads are decimals, prices are per 100 of balance, and amounts are in currency. The greeks are optional. */
export interface Measures extends Partial<Greeks> {
  readonly balance: number;
  readonly value: number;
  readonly price: number;
  /** The Monte Carlo standard error of the price, at this OAS. NaN for one loan on its few paths, which give none. */
  readonly priceError: number;
  readonly oas: number;
  /** The spread that gives the same price along the forward curve. */
  readonly zSpread: number;
  readonly optionCost: number;
  /** In years. */
  readonly averageLife: number;
  /** The part of the value that is penalty income. */
  readonly penaltyValue: number;
}

export interface BookMeasures extends Measures {
  readonly loans: number;
  /** Expected over the next twelve months. */
  readonly cpr: Speeds;
}

export interface Measured {
  readonly book: BookMeasures;
  readonly segments: readonly BookMeasures[];
  /** One loan's measures, if they were asked for. */
  readonly loanAt?: (loan: number) => Measures;
  readonly base: ValuedBook;
  /** The totals along the forward curve. */
  readonly forward: Totals;
}

type Figures = Pick<Measures, 'balance' | 'value' | 'oas' | 'zSpread' | 'averageLife' | 'penaltyValue'> & {
  error: number;
};

function measuresOf({ balance, value, error, oas, zSpread, ...rest }: Figures, [up, down]: number[]): Measures {
  return {
    balance,
    value,
    price: (100 * value) / balance,
    priceError: (100 * error) / balance,
    oas,
    zSpread,
    optionCost: zSpread - oas,
    ...(up === undefined ? {} : greeksOf(value, up, down)),
    ...rest,
  };
}

const spreadOf = (spreads: Spreads, loan: number): number => (typeof spreads === 'number' ? spreads : spreads[loan]);

/**
 * The standard error where each scramble has its own loans. Taking off what those are worth along the forward curve
 * leaves the noise. The z-spread is fitted to that same noise, the more so where one scramble holds much of the book,
 * so this is the jackknife: it leaves out one scramble at a time.
 */
function errorOfDealt(run: LoanRun, [totals, oas]: [Totals, number], [forward, zSpread]: [Totals, number]): number {
  const spreading = spreadingOf(run.plan);
  const valuesAt = (of: Totals, spread: number): Float64Array => reweighted(of, spreading.weights(spread)).values;
  const [onPaths, onCurve] = [valuesAt(totals, oas), valuesAt(forward, zSpread)];
  const slopes = valuesAt(forward, zSpread - BASIS_POINT).map((value, i) => value - onCurve[i]);
  const [count, whole] = [slopes.length, sum(slopes)];
  const changes = slopes.map((own, i) => (own < whole ? (onPaths[i] - onCurve[i]) / count / (1 - own / whole) : 0));
  return Math.sqrt((dot(changes, changes) * (count - 1)) / count);
}

export async function measureLoans(
  run: LoanRun,
  quote: Quote,
  wanted: { perLoan: boolean; greeks: boolean },
): Promise<Measured> {
  const { perLoan } = wanted;
  const { market, sampling } = run.plan;
  const { balance } = run.book.terms;
  const passes = 1 + (wanted.greeks ? 2 : 0) + Number(perLoan && quote.kind === 'price');
  run.executor.expect(passes * passCost(run.plan) + (sampling === 'static' ? 0 : passCost({ sampling: 'static' })));

  const base = await valueAtQuote(run, quote, perLoan);
  const shifted: ValuedBook[] = [];
  for (const shift of wanted.greeks ? [GREEK_SHIFT, -GREEK_SHIFT] : []) {
    shifted.push(
      await valueLoans(withPlan(run, { market: withShift(market, parallel(shift)) }), base.spreads, { perLoan }),
    );
  }
  const prices = base.loans?.value.map((value, loan) => (100 * value) / balance[loan]);
  const forward = sampling === 'static' ? base : await valueLoans(withPlan(run, { sampling: 'static' }), 0, { prices });

  const ofTotals = (part: (valued: ValuedBook) => Totals): BookMeasures => {
    const totals = part(base);
    const value = valueOf(totals);
    const oas = typeof base.spreads === 'number' ? base.spreads : commonSpread(run, totals, value);
    const zSpread = forward === base ? oas : commonSpread(run, part(forward), value);
    const figures = {
      balance: totals.balance,
      value,
      error: run.hands ? errorOfDealt(run, [totals, oas], [part(forward), zSpread]) : standardError(totals.values),
      oas,
      zSpread,
      averageLife: averageLife(totals.principal, totals.balance),
      penaltyValue: totals.penaltyValue,
    };
    const around = shifted.map((valued) => valueOf(part(valued)));
    return { loans: totals.loans, ...measuresOf(figures, around), cpr: speedsOf(totals, 12) };
  };
  const { loans } = base;
  const loanAt =
    loans &&
    ((loan: number): Measures => {
      const figures = {
        balance: balance[loan],
        value: loans.value[loan],
        error: run.hands ? NaN : loans.error[loan],
        oas: spreadOf(base.spreads, loan),
        zSpread: spreadOf(forward.spreads, loan),
        averageLife: loans.averageLife[loan],
        penaltyValue: loans.penaltyValue[loan],
      };
      const around = shifted.flatMap((valued) => valued.loans?.value[loan] ?? []);
      return measuresOf(figures, around);
    });
  return {
    book: ofTotals(({ totals }) => totals),
    segments: base.segments.map((_, i) => ofTotals(({ segments }) => segments[i])),
    loanAt,
    base,
    forward: forward.totals,
  };
}
