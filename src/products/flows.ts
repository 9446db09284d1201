/** What a loan pays in one month, given how likely each kind of prepayment is. */
import {
  add,
  assume,
  constant,
  div,
  equal,
  EVERY_AXIS,
  input,
  isConstant,
  max,
  min,
  mul,
  select,
  sub,
} from '../formula/graph.ts';
import type { Node } from '../formula/graph.ts';
import { between } from '../formula/range.ts';
import type { Carried } from '../formula/sweep.ts';
import type { PenaltyRule } from './book.ts';
import type { Contract } from './contract.ts';

/** Q: the share of borrowers still there at the start of the month. */
export const SURVIVAL = input('state:survival', EVERY_AXIS, between(0, 1));

/** The share of the contractual balance that those who stay have not yet curtailed. */
const UNCURTAILED = input('state:uncurtailed', EVERY_AXIS, between(0, 1));

/** What each of them has curtailed in this calendar year. */
const CURTAILED_THIS_YEAR = input('state:curtailedThisYear', EVERY_AXIS, between(0, 1e100));

export interface Behaviour {
  /** Probabilities, which add up to 1 at most. */
  readonly move: Node;
  readonly refinance: Node;
  /** The share of their balance that those who stay would like to repay. */
  readonly curtail: Node;
}

export interface LoanFlows {
  readonly interest: Node;
  readonly scheduled: Node;
  readonly moved: Node;
  readonly refinanced: Node;
  readonly curtailed: Node;
  readonly penalty: Node;
  readonly total: Node;
}

interface Circumstances {
  readonly rule: PenaltyRule;
  /** For one borrower who refinances. */
  readonly penalty: Node;
  /** From 1 to 12. */
  readonly month: Node;
}

/** What one borrower who stays repays, within the free amount of the calendar year. */
function curtailment({ closing, freeAmount }: Contract, wish: Node, { rule, month }: Circumstances) {
  const owed = mul(UNCURTAILED, closing);
  const soFar = select(equal(month, 1), 0, CURTAILED_THIS_YEAR);
  // A loan with no penalty and no stated free share can be repaid freely.
  const yearly = rule === 'none' ? select(freeAmount, freeAmount, 1e100) : freeAmount;
  const amount = min(mul(min(wish, 1), owed), max(sub(yearly, soFar), 0));
  const left = max(sub(UNCURTAILED, div(amount, max(closing, 1e-100))), 0);
  const carried = [
    { state: UNCURTAILED, start: constant(1), next: left },
    { state: CURTAILED_THIS_YEAR, start: constant(0), next: add(soFar, amount) },
  ];
  return { amount, carried };
}

export function loanFlows(
  contract: Contract,
  behaviour: Behaviour,
  circumstances: Circumstances,
): { flows: LoanFlows; carried: Carried[] } {
  const { terms, opening, closing, toReset } = contract;
  // At the reset all is repaid as scheduled, with no prepayment and no penalty.
  const untilReset = (x: Node): Node => select(toReset, x, 0);
  const [move, refinance, wish] = [behaviour.move, behaviour.refinance, behaviour.curtail].map(untilReset);
  const leaving = add(move, refinance);
  const staying = mul(SURVIVAL, leaving.range.high > 1 ? max(sub(1, leaving), 0) : sub(1, leaving));
  const curtail = isConstant(wish, 0) ? undefined : curtailment(contract, wish, circumstances);

  const share = curtail ? mul(SURVIVAL, UNCURTAILED) : SURVIVAL;
  const [movers, refinancers] = [mul(share, move), mul(share, refinance)];
  const interest = div(mul(opening, sub(terms.rate, terms.fee)), contract.paymentsPerYear);
  const scheduled = sub(opening, untilReset(closing));
  const charge = assume(circumstances.penalty, 0, 1e100);
  const penalty = isConstant(charge, 0) ? charge : mul(refinancers, charge);
  const curtailed = curtail ? mul(staying, curtail.amount) : constant(0);
  return {
    flows: {
      interest: mul(share, interest),
      scheduled: mul(share, scheduled),
      moved: mul(movers, closing),
      refinanced: mul(refinancers, closing),
      curtailed,
      penalty,
      total: add(mul(share, add(interest, scheduled)), mul(add(movers, refinancers), closing), penalty, curtailed),
    },
    carried: [{ state: SURVIVAL, start: constant(1), next: staying }, ...(curtail?.carried ?? [])],
  };
}
