/**
 * One term of a Danish bond, as graph nodes. Amounts are for each unit outstanding before the term. With c the coupon
 * a term, n the terms left including this one, and a(c, n) the value of n payments of 1, the schedule redeems
 *
 *     annuity:  1 ÷ a(c, n) − c        serial:  1 ÷ n        bullet, or while only interest is paid:  0
 */
import { type Day, monthNumber, partsOf, yearsBetween } from '../../calendar/day.ts';
import type { Node } from '../../formula/graph.ts';
import * as g from '../../formula/graph.ts';
import { between } from '../../formula/range.ts';
import type { Carried } from '../../formula/sweep.ts';
import { sum } from '../../numerics/vectors.ts';
import { annuityFactor, discountedSum, fallingAnnuityFactor, forceOf } from '../annuity.ts';
import type { InputValues } from '../product.ts';
import { type Period, RUNNING_RATE } from '../security.ts';
import { type DanishBond, isFloater } from './bond.ts';
import { resetsAt } from './dates.ts';

/** Bonds of one kind share a compiled step. */
export type DanishKind = Pick<DanishBond, 'type' | 'amortisation' | 'frequency'> & {
  readonly ownSchedule: boolean;
  readonly ownDebtors: boolean;
  readonly hasPast: boolean;
  /** What none of the bonds has, so that their step can leave it out. */
  readonly lacks?: Readonly<Record<'notices' | 'interestOnly', boolean>>;
};

export function danishKindOf(bond: DanishBond): DanishKind {
  const { type, amortisation, frequency } = bond;
  const [ownSchedule, ownDebtors, hasPast] = [bond.redemptions, bond.debtors, bond.past].map(
    (own) => own !== undefined,
  );
  return { type, amortisation, frequency, ownSchedule, ownDebtors, hasPast };
}

export const ofBond = (name: string, low: number, high: number): g.Input =>
  g.input(`bond:${name}`, g.LOAN, between(low, high));
export const byTerm = (name: string, low: number, high: number): g.Input =>
  g.input(`term:${name}`, g.LOAN | g.MONTH, between(low, high));

const RATES = [-2, 2] as const;
export const TERM = {
  coupon: ofBond('coupon', ...RATES),
  cap: ofBond('cap', ...RATES),
  margin: ofBond('margin', ...RATES),
  callPrice: ofBond('callPrice', 1, 1000),
  /** Terms left after this one, and how many of those redeem nothing. */
  left: byTerm('left', 0, 1200),
  interestOnlyLeft: byTerm('interestOnlyLeft', 0, 1200),
  redeems: byTerm('redeems', 0, 1),
  ownShare: byTerm('ownShare', 0, 1),
  resets: byTerm('resets', 0, 1),
  isFirst: byTerm('isFirst', 0, 1),
  month: byTerm('month', 1, 12),
  /** Years from today. */
  elapsed: byTerm('elapsed', 0, 200),
};

/** The numbers behind those inputs, for one bond. */
export function termValues(bond: DanishBond, periods: readonly Period[], asOf: Day): [g.Input, number[]][] {
  const { coupon, cap = RATES[1], margin, callPrice, interestOnlyUntil = -Infinity, redemptions = [] } = bond;
  const left = periods.map((_, k) => periods.length - 1 - k);
  const redeems = periods.map(({ end }, k) => Number(end > interestOnlyUntil || left[k] === 0));
  const own = periods.map(({ end }) =>
    sum(redemptions.filter(({ day }) => monthNumber(day) === monthNumber(end)).map(({ amount }) => amount)),
  );
  return [
    [TERM.coupon, [coupon]],
    [TERM.cap, [cap]],
    [TERM.margin, [margin]],
    [TERM.callPrice, [callPrice]],
    [TERM.left, left],
    [TERM.interestOnlyLeft, left.map((count, k) => count - sum(redeems.slice(k + 1)))],
    [TERM.redeems, redeems],
    [TERM.ownShare, own.map((amount, k) => amount / sum(own.slice(k)) || 0)],
    [TERM.resets, periods.map((period, k) => Number(k > 0 && resetsAt(period)))],
    [TERM.isFirst, periods.map((_, k) => Number(k === 0))],
    [TERM.month, periods.map(({ end }) => partsOf(end).month)],
    [TERM.elapsed, periods.map(({ end }) => yearsBetween(asOf, end))],
  ];
}

/** A bond's own numbers, changed so that a floater stays at its running coupon. */
export function withCouponHeld(inputs: InputValues<readonly number[]>): InputValues<readonly number[]> {
  return new Map([...inputs, [TERM.resets.name, [0]]]);
}

/** A floater's coupon for this term. `sixMonths` is the simple rate at the term's start, on 365 days. */
function floatingCoupon(type: DanishBond['type'], sixMonths: Node): Carried {
  const last = g.input(RUNNING_RATE, g.EVERY_AXIS, between(...RATES));
  // The money market quotes on 360 days, and the coupon is that rate plus the margin, times 365/360.
  const fixing = g.min(g.add(sixMonths, g.mul(TERM.margin, 365 / 360)), TERM.cap);
  const moves = type === 'floater-to-fixed' ? g.mul(TERM.resets, g.not(isAtCap(last))) : TERM.resets;
  return { state: last, start: TERM.coupon, next: g.assume(g.select(moves, fixing, last), ...RATES) };
}

const isAtCap = (coupon: Node): Node => g.atMost(TERM.cap, coupon);

export interface DanishTerm {
  readonly frequency: number;
  /** Whether the bond says who its borrowers are, and whether it has been projected from an earlier day. */
  readonly ownDebtors: boolean;
  readonly hasPast: boolean;
  readonly hasNotices: boolean;
  readonly carried: readonly Carried[];
  /** What a floater's value depends on besides the rates of the day. */
  readonly regressors: readonly Node[];
  /** A year, and for this term. */
  readonly coupon: Node;
  readonly interest: Node;
  readonly scheduled: Node;
  /** 1 where borrowers may prepay. */
  readonly isCallable: Node;
  /** The value of a borrower's later payments, for each unit of debt, with interest and discounting after tax. */
  readonly valueAfterTax: (rate: Node, tax: Node, deductibleRate: Node) => Node;
}

/** Σ balanceⱼ₋₁ ÷ (1 + m)ʲ over n terms, for a balance that starts at 1. */
function discountedBalances(amortisation: DanishKind['amortisation'], c: Node, m: Node, n: Node): Node {
  const level = annuityFactor(m, n);
  const serial = g.div(fallingAnnuityFactor(m, n), n);
  if (amortisation !== 'annuity') return amortisation === 'bullet' ? level : serial;
  const redeemed = g.mul(
    g.exp(g.mul(g.negate(g.add(n, 1)), forceOf(c))),
    discountedSum(g.sub(forceOf(m), forceOf(c)), n),
  );
  // With no coupon, an annuity is a serial loan.
  return g.select(
    g.seamless(g.less(g.abs(c), 1e-8)),
    serial,
    g.mul(g.sub(level, redeemed), g.div(1, g.mul(c, annuityFactor(c, n)))),
  );
}

/** With no `sixMonths`, a floater stays at its running coupon. */
export function danishTerm(kind: DanishKind, sixMonths?: Node): DanishTerm {
  const { type, amortisation, frequency } = kind;
  const floating = sixMonths && isFloater(kind) ? floatingCoupon(type, sixMonths) : undefined;
  const coupon = floating?.next ?? TERM.coupon;
  const c = g.div(coupon, frequency);
  const including = g.add(TERM.left, 1);
  const shares = {
    annuity: g.sub(g.div(1, annuityFactor(c, including)), c),
    serial: g.div(1, including),
    bullet: g.constant(0),
  };
  const share = kind.ownSchedule ? TERM.ownShare : g.select(TERM.redeems, shares[amortisation], 0);

  // A loan is worth its balance, plus its balances times what its interest after tax exceeds the discount rate by.
  const valueAfterTax = (rate: Node, tax: Node, deductibleRate: Node): Node => {
    const m = g.mul(g.div(g.sub(1, tax), frequency), rate);
    const atFirst = annuityFactor(m, TERM.interestOnlyLeft);
    const later = discountedBalances(amortisation, c, m, g.max(g.sub(TERM.left, TERM.interestOnlyLeft), 1));
    const balances = kind.lacks?.interestOnly ? later : g.add(atFirst, g.mul(g.sub(1, g.mul(m, atFirst)), later));
    return g.add(1, g.mul(g.sub(g.sub(c, g.div(g.mul(tax, deductibleRate), frequency)), m), balances));
  };
  const mayCall = type === 'floater-to-fixed' ? isAtCap(coupon) : Number(type !== 'non-callable');
  return {
    frequency,
    ownDebtors: kind.ownDebtors,
    hasPast: kind.hasPast,
    hasNotices: !kind.lacks?.notices,
    carried: floating ? [floating] : [],
    regressors: !floating ? [] : type === 'floater-to-fixed' ? [coupon, isAtCap(coupon)] : [coupon],
    coupon,
    interest: c,
    scheduled: g.assume(g.select(TERM.left, share, 1), 0, 1),
    isCallable: g.select(TERM.left, mayCall, 0),
    valueAfterTax,
  };
}
