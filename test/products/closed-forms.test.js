// The reference for each closed form is its definition, summed month by month. The tolerance is 1e-11 of the
// balance, which is what a few hundred roundings of sums up to 30 times the balance can reach.
import fc from 'fast-check';
import { test } from 'vitest';
import { partialsOf } from '../../src/formula/derivative.ts';
import { evaluator } from '../../src/formula/evaluate.ts';
import { constant, input, MONTH, PATH } from '../../src/formula/graph.ts';
import { between } from '../../src/formula/range.ts';
import { annuityFactor } from '../../src/products/annuity.ts';
import { mapTerms } from '../../src/products/loan/book.ts';
import { contractOf } from '../../src/products/loan/contract.ts';
import { afterTaxIncentive } from '../../src/products/loan/incentive.ts';
import { penaltyOf } from '../../src/products/loan/penalty.ts';
import { expectNear, scheduleOf, total } from '../support/fixtures.js';

const rates = fc.oneof(
  fc.constantFrom(0, 1e-12, -0.005, 0.04),
  fc.integer({ min: -100, max: 1200 }).map((bp) => bp / 1e4),
);

const loans = fc
  .record({
    type: fc.constantFrom('annuity', 'linear', 'interest-only', 'savings'),
    rate: rates,
    market: fc.option(rates, { freq: 8 }),
    months: fc.tuple(fc.integer({ min: 1, max: 120 }), fc.integer({ min: 1, max: 200 }), fc.nat(100)),
    freeFraction: fc.constantFrom(0, 0.1, 0.9),
  })
  .map(({ months: [k, n, after], market, ...loan }) => ({
    ...loan,
    ...{ k, n, market: market ?? loan.rate, monthsToReset: k + n, term: k + n + after, age: 0, fee: 0 },
    ...{ balance: 1e5, principal: loan.type === 'savings' ? 1.2e5 : 1e5, originalBalance: 1.2e5, penaltyShare: 0.02 },
  }));

/** What `of` makes of the loan's contract in month k. */
function closed(loan, of) {
  const contract = contractOf(
    loan.type,
    mapTerms((term) => between(loan[term] - 1, loan[term] + 1)),
    input('loan:k', MONTH, between(1, 400)),
  );
  return evaluator([of(contract, constant(loan.market))], 1)(({ name }) => loan[name.slice('loan:'.length)])[0][0];
}

const penalty = (rule, loan) =>
  closed(loan, (contract, m) => penaltyOf(rule, contract, { mortgageRate: () => m, higherMortgageRate: () => m }));
const discounted = ({ n, market }, flow) => total(Array(n).fill(), (_, j) => flow(j) / (1 + market / 12) ** (j + 1));
const forAll = (check) => fc.assert(fc.property(loans, check), { numRuns: 300 });

test('balances, and the value of the payments to come', () => {
  forAll((loan) => {
    const b = scheduleOf(loan).slice(loan.k);
    const value = discounted(loan, (j) => b[j] * (1 + loan.rate / 12) - (j + 1 < loan.n ? b[j + 1] : 0));
    expectNear(
      closed(loan, ({ closing }) => closing),
      b[0],
      1e-6,
    );
    expectNear(
      closed(loan, (contract, m) => contract.premiumAt(m)),
      value - b[0],
      1e-6,
    );
  });
});

test('the three penalties', () => {
  forAll((loan) => {
    const [before, ...b] = scheduleOf(loan).slice(loan.k - 1);
    const [free, gap] = [loan.freeFraction * loan.originalBalance, Math.max(loan.rate - loan.market, 0)];
    const liable = Math.max(b[0] - free, 0);
    expectNear(penalty('present-value', loan), (liable / b[0]) * discounted(loan, (j) => (b[j] * gap) / 12), 1e-6);
    expectNear(penalty('exponential', loan), Math.max(before - free, 0) * (Math.exp((gap * loan.n) / 12) - 1), 1e-6);
    expectNear(penalty('share', loan), 0.02 * liable, 1e-6);
  });
});

test('the two worked penalties of docs/methods.md, to the cent', () => {
  const loan = {
    rate: 0.06,
    market: 0.047,
    k: 0,
    monthsToReset: 60,
    term: 300,
    freeFraction: 0.1,
    balance: 1e5,
    originalBalance: 1e5,
  };
  expectNear(penalty('present-value', { ...loan, type: 'interest-only' }), 5204.41, 0.005);
  expectNear(penalty('present-value', { ...loan, type: 'annuity' }), 4970.01, 0.005);
});

/** Charlier and van Bussel (2001), appendix B: the old loan's cost after tax, less the new one's. */
function appendixB(loan, tax, fixedCost) {
  const owed = scheduleOf(loan)[loan.k];
  const amortises = loan.type === 'annuity' || loan.type === 'linear';
  const scheduled = (balance, rate) =>
    scheduleOf({
      type: loan.type === 'interest-only' ? loan.type : 'annuity',
      balance,
      rate,
      term: loan.term - loan.k,
    });
  const interest = (principal, rate) => {
    const b = scheduled(principal, rate);
    return discounted(loan, (j) => ((amortises ? b[j] : principal) * rate) / 12);
  };
  const cost = (net, principal, rate) => {
    const b = scheduled(net, rate);
    return (
      discounted(loan, (j) => b[j] * (1 + rate / 12) - (j + 1 < loan.n ? b[j + 1] : 0)) -
      tax * interest(principal, rate)
    );
  };
  const principal = amortises ? owed : loan.principal;
  const liable = Math.max(principal - loan.freeFraction * loan.originalBalance, 0);
  const borrowed = (1 - tax) * (Math.max(interest(liable, loan.rate) - interest(liable, loan.market), 0) + fixedCost);
  return Math.max(cost(owed, principal, loan.rate) - cost(owed + borrowed, principal + borrowed, loan.market), 0);
}

test('the after-tax incentive, also where a rate is zero or equals the coupon', () => {
  forAll((loan) => {
    // A large rebate in place of the cost lifts the incentive off its floor, where any formula would pass.
    for (const cost of [226.89, -1e5]) {
      const found = closed(loan, (contract, m) => afterTaxIncentive(contract, m, constant(0.38), constant(cost)));
      expectNear(found, appendixB(loan, 0.38, cost), 1e-6);
    }
  });
});

// At a rate of zero n payments are worth n, with a slope of −n (n + 1) ÷ 2.
test.each([0, 1e-11, -1e-11, -2e-11, 9e-12, -9e-12, 1e-9])(
  "the annuity factor and its slope at a path's rate of %d",
  (rate) => {
    const factor = annuityFactor(input('rate', MONTH | PATH), constant(360));
    const [[value], [slope]] = evaluator([factor, partialsOf(factor, ['rate']).get('rate')], 1)(() => rate);
    expectNear(value / (360 - 64_980 * rate), 1, 4e-9);
    expectNear(slope / -64_980, 1, 1e-6);
  },
);
