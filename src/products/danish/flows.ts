/**
 * What a Danish bond pays at one term, for each unit bought. With S what the schedule alone has left, wᵢ the weight of
 * debtor group i, Qᵢ its survival, and X the share of optional prepayment that the par rule lets through:
 *
 *     outstanding = S · Σ wᵢ Qᵢ ÷ Σ wᵢ            shareᵢ = exogenousᵢ + X · optionalᵢ
 *     prepaid     = outstanding · (1 − scheduled) · (the shares' mean by debt), paid at the call price
 *
 * At the first term, what has given notice is a floor under that mean. A share that is final is the whole of it.
 */
import type { Day } from '../../calendar/day.ts';
import {
  add,
  constant,
  div,
  type Input,
  isConstant,
  max,
  mul,
  type Node,
  type Operand,
  select,
  sub,
} from '../../formula/graph.ts';
import { TINY } from '../../formula/range.ts';
import { type ByCause, byCause, type Cause, OPTION_CAUSE, TURNOVER_CAUSE } from '../../prepayment/causes.ts';
import { totalOver } from '../../prepayment/probabilities.ts';
import { EXERCISED } from '../exercise.ts';
import type { Step } from '../product.ts';
import type { Period } from '../security.ts';
import type { DanishBond } from './bond.ts';
import { type GroupStep, ON_SCHEDULE } from './debtors.ts';
import { noticeOf } from './notices.ts';
import type { CallableTerm } from './par-rule.ts';
import { byTerm, type DanishTerm, TERM } from './term.ts';

/** The share that has given notice, and whether it is too late for any more to. */
const NOTICE = { announced: byTerm('announced', 0, 1), isClosed: byTerm('isClosed', 0, 1) };

export function noticeValues(bond: DanishBond, periods: readonly Period[], asOf: Day): [Input, number[]][] {
  const { share = 0, isFinal = false } = noticeOf(bond, periods[0], asOf) ?? {};
  const atFirst = (value: number): number[] => periods.map((_, k) => (k === 0 ? value : 0));
  return [
    [NOTICE.announced, atFirst(share)],
    [NOTICE.isClosed, atFirst(Number(isFinal))],
  ];
}

const debtOf = ({ weight, survival }: GroupStep): Node => mul(weight, survival);

/** Σ wᵢ Qᵢ */
export const debtLeft = (groups: readonly GroupStep[]): Node => add(0, ...groups.map(debtOf));

export function meanByDebt(groups: readonly GroupStep[], of: (group: GroupStep) => Node): Node {
  if (groups.length === 1) return of(groups[0]);
  const weighted = add(0, ...groups.map((group) => mul(debtOf(group), of(group))));
  return div(weighted, max(debtLeft(groups), TINY));
}

/** The term as the par rule sees it. */
export function beforeTheRule({ interest, scheduled }: DanishTerm, groups: readonly GroupStep[]): CallableTerm {
  const rest = sub(1, scheduled);
  const exogenous = mul(
    rest,
    meanByDebt(groups, (group) => group.exogenous),
  );
  return {
    cash: add(interest, scheduled, mul(exogenous, div(TERM.callPrice, 100))),
    left: sub(rest, exogenous),
    optional: mul(
      rest,
      meanByDebt(groups, (group) => group.optional),
    ),
  };
}

/** Each cause has what the model gives it. The rest, which includes what was announced, is the option's. */
function splitByCause(prepaid: Node, modelled: (cause: Cause) => Node): ByCause<Node> {
  const others = byCause((cause) => (cause === OPTION_CAUSE ? constant(0) : modelled(cause)));
  const rest = isConstant(totalOver(others), 0) ? prepaid : max(sub(prepaid, totalOver(others)), 0);
  return { ...others, [OPTION_CAUSE]: rest };
}

export function danishFlows(
  term: DanishTerm,
  groups: readonly GroupStep[],
  hasRule: boolean,
  ignoresNotices = false,
): Pick<Step, 'flows' | 'carried' | 'borrowers'> {
  const isClosed = term.hasNotices ? NOTICE.isClosed : 0;
  const shareOf = (exogenous: Operand, optional: Node): Node =>
    select(isClosed, 0, add(exogenous, mul(optional, hasRule ? EXERCISED : 1)));
  const modelled = meanByDebt(groups, (group) => shareOf(group.exogenous, group.optional));
  // What has been announced beyond the model's share comes evenly from those whom the model leaves.
  const unmodelled = max(sub(select(term.isCallable, NOTICE.announced, 0), modelled), 0);
  const takesNotices = term.hasNotices && !ignoresNotices ? TERM.isFirst : 0;
  const beyond = select(takesNotices, div(unmodelled, max(sub(1, modelled), TINY)), 0);
  const staying = (share: Node): Node => max(mul(sub(1, share), sub(1, beyond)), 0);

  const weights = add(0, ...groups.map(({ weight }) => weight));
  const balanceOf = (debt: Node): Node => mul(ON_SCHEDULE, div(debt, weights));
  const outstanding = balanceOf(debtLeft(groups));
  const interest = mul(outstanding, term.interest);
  const scheduled = mul(outstanding, term.scheduled);
  const callable = mul(outstanding, sub(1, term.scheduled));
  const prepaid = mul(callable, sub(1, staying(modelled)));
  const modelledBy = (cause: Cause): Node => {
    const share = (group: GroupStep): Node =>
      shareOf(cause === TURNOVER_CAUSE ? group.exogenous : 0, group.optionalBy[cause]);
    return groups.every((group) => isConstant(share(group), 0))
      ? constant(0)
      : mul(callable, meanByDebt(groups, share));
  };
  return {
    flows: {
      interest,
      scheduled,
      prepaid: splitByCause(prepaid, modelledBy),
      penalty: mul(prepaid, sub(div(TERM.callPrice, 100), 1)),
      total: add(interest, scheduled, mul(prepaid, div(TERM.callPrice, 100))),
    },
    carried: [
      { state: ON_SCHEDULE, start: constant(1), next: mul(ON_SCHEDULE, sub(1, term.scheduled)) },
      ...groups.map(({ survival, exogenous, optional }) => ({
        state: survival,
        start: constant(1),
        next: mul(survival, staying(shareOf(exogenous, optional))),
      })),
    ],
    borrowers: groups.map((group) => ({ model: group.model, balance: balanceOf(debtOf(group)) })),
  };
}
