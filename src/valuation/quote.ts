/** From what is known of a book's price to the spread that each loan is discounted at. */
import { InputError } from '../base/errors.ts';
import { type LoanRun, type ValuedBook, valueLoans } from './loan-pass.ts';
import { parSpreads } from './par-spread.ts';
import { spreadingOf } from './spread.ts';
import { meanFlows, reweighted, type Totals } from './totals.ts';

export type Quote =
  | { readonly kind: 'spread'; readonly spread: number }
  | { readonly kind: 'par' }
  /** One price for the whole book, and so one spread. */
  | { readonly kind: 'price'; readonly price: number }
  /** Each loan's price where that is not NaN, else its spread. */
  | { readonly kind: 'rows'; readonly prices?: Float64Array; readonly spreads: Float64Array };

/** The one spread at which some loans together are worth `value`. */
export function commonSpread(run: LoanRun, totals: Totals, value: number): number {
  const spread = spreadingOf(run.plan).solve(meanFlows(totals), value);
  if (spread !== undefined) return spread;
  throw new InputError(
    `no spread gives a price of ${(100 * value) / totals.balance}; check that it is per 100 of balance`,
  );
}

export async function valueAtQuote(run: LoanRun, quote: Quote, perLoan = false): Promise<ValuedBook> {
  if (quote.kind === 'spread') return valueLoans(run, quote.spread, { perLoan });
  if (quote.kind === 'par') return valueLoans(run, await parSpreads(run), { perLoan });
  if (quote.kind === 'rows') return valueLoans(run, quote.spreads, { prices: quote.prices, perLoan });

  const { totals, segments } = await valueLoans(run, 0);
  const spread = commonSpread(run, totals, (quote.price * totals.balance) / 100);
  // Totals keep their flows by month, but single loans do not: those take a second pass.
  if (perLoan) return valueLoans(run, spread, { perLoan });
  const weights = spreadingOf(run.plan).weights(spread);
  return {
    totals: reweighted(totals, weights),
    segments: segments.map((s) => reweighted(s, weights)),
    spreads: spread,
  };
}
