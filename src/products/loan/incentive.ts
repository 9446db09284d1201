/**
 * The after-tax gain from refinancing: Charlier and van Bussel (2001), appendix B.
 *
 * The old loan and the new one are each worth their payments up to the reset, plus the balance then, less the tax
 * saved on interest, all discounted at the new rate m. The new loan is larger by the penalty and the fixed cost, after
 * tax. Before tax it is worth its own principal, which leaves only the interest to value.
 */
import { add, div, exp, max, mul, negate, type Node, sub } from '../../formula/graph.ts';
import { annuityFactor, discountedSum, forceOf } from '../annuity.ts';
import { amortisationOf, type Contract } from './contract.ts';

/** For each unit of principal: the value at m of the old loan's interest and the new one's. */
interface Comparison {
  readonly principal: Node;
  readonly oldInterest: Node;
  readonly newInterest: Node;
  /** The old loan's value before tax, less its balance. */
  readonly premium: Node;
}

/** B1. A linear loan counts as an annuity on the same balance. */
function asAnnuity({ periodRate: c, closing, term, toReset: n }: Contract, m: Node): Comparison {
  const life = max(term, 1);
  const factor = annuityFactor(m, n);
  const payment = div(1, annuityFactor(c, life));
  const atReset = mul(payment, annuityFactor(c, sub(life, n)));
  // Payment j redeems (1 + rate)^(j − life − 1) of itself; the rest is interest.
  const firstShare = (rate: Node): Node => exp(mul(negate(add(life, 1)), forceOf(rate)));
  const redeemed = mul(firstShare(c), discountedSum(sub(forceOf(m), forceOf(c)), n));
  return {
    principal: closing,
    oldInterest: mul(payment, sub(factor, redeemed)),
    newInterest: div(sub(factor, mul(n, firstShare(m))), annuityFactor(m, life)),
    premium: mul(closing, sub(mul(factor, sub(payment, mul(m, atReset))), sub(1, atReset))),
  };
}

/** B2 and B3: interest is paid, and deducted, on the whole principal, whatever has been saved. */
function onWholePrincipal(contract: Contract, m: Node, rate: Node): Comparison {
  const factor = annuityFactor(m, contract.toReset);
  return {
    principal: contract.terms.principal,
    oldInterest: mul(contract.periodRate, factor),
    newInterest: mul(m, factor),
    premium: contract.premiumAt(rate),
  };
}

/** In currency, and floored at zero. It always charges the paper's penalty, whatever the contract's rule. */
export function afterTaxIncentive(contract: Contract, rate: Node, taxRate: Node, fixedCost: Node): Node {
  const m = div(rate, contract.paymentsPerYear);
  const keepsPrincipal = contract.type === 'savings' || amortisationOf(contract.type) === 'interest-only';
  const { principal, oldInterest, newInterest, premium } = keepsPrincipal
    ? onWholePrincipal(contract, m, rate)
    : asAnnuity(contract, m);

  const interestSaved = sub(oldInterest, newInterest);
  const penalty = mul(max(sub(principal, contract.freeAmount), 0), max(interestSaved, 0));
  const borrowed = mul(sub(1, taxRate), add(penalty, fixedCost));
  const deductionLost = mul(mul(taxRate, principal), interestSaved);
  return max(sub(sub(premium, deductionLost), mul(borrowed, sub(1, mul(taxRate, newInterest)))), 0);
}
