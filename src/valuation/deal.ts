/**
 * Deals a book's loans to the blocks of paths. A block of paths is too high or too low for all similar loans alike, so
 * the errors cancel if every block gets the same amount of each sort of loan.
 */
import { indices } from '../numerics/vectors.ts';
import type { Book, Numbers } from '../products/book.ts';
import { SCRAMBLES } from '../rates/sampling.ts';

/** Loan numbers, with similar loans next to each other: by subtotal, years to the reset, and rate. */
function bySimilarity({ size, terms }: Book, segments?: Numbers): Int32Array {
  const ROWS = 2 ** 26;
  const keys = new Float64Array(size).map((_, loan) => {
    const years = Math.min(Math.floor(terms.monthsToReset[loan] / 24), 31);
    const rate = Math.floor((terms.rate[loan] + 0.1) * 2000);
    return (((segments?.[loan] ?? 0) * 32 + years) * 2048 + rate) * ROWS + loan;
  });
  return Int32Array.from(keys.sort(), (key) => key % ROWS);
}

/** In each round the largest loan goes to the hand that holds least. */
export function deal(book: Book, count: number, segments?: Numbers): Int32Array[] {
  const { balance, monthsToReset } = book.terms;
  const exposure = (loan: number): number => balance[loan] * Math.min(monthsToReset[loan], 120);
  const order = bySimilarity(book, segments);
  const rounds = Math.ceil(book.size / count);
  // Successive hands start in different scrambles, so that a last, short round is spread over all of them.
  const hands = indices(count).map((position) => ({ position, loans: new Int32Array(rounds), size: 0, held: 0 }));
  const queue = hands.toSorted((a, b) => (a.position % (count / SCRAMBLES)) - (b.position % (count / SCRAMBLES)));
  for (let first = 0; first < book.size; first += count) {
    queue.sort((a, b) => a.held - b.held);
    const round = Array.from(order.subarray(first, first + count), (loan) => ({ loan, amount: exposure(loan) }));
    round
      .sort((a, b) => b.amount - a.amount)
      .forEach(({ loan, amount }, i) => {
        queue[i].loans[queue[i].size++] = loan;
        queue[i].held += amount;
      });
  }
  return hands.map(({ loans, size }) => loans.subarray(0, size).sort());
}
