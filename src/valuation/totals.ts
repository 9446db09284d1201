import { addTo, dot, mean, sum } from '../numerics/vectors.ts';

export const PRINCIPAL = ['scheduled', 'moved', 'refinanced', 'curtailed'] as const;

/** What some loans add up to. */
export interface Totals {
  loans: number;
  balance: number;
  /** Each group of paths' estimate of the value, every loan at its own spread. */
  readonly values: Float64Array;
  /** The part of the value that is penalties. */
  penaltyValue: number;
  /** Each group's flows, discounted on its paths but with no spread: a row of groups a month. */
  readonly flows: Float64Array;
  /** By month: the penalties discounted likewise, and then the expected principal of each kind. */
  readonly penalties: Float64Array;
  readonly principal: readonly Float64Array[];
}

export function emptyTotals(months: number, groups: number): Totals {
  return {
    loans: 0,
    balance: 0,
    values: new Float64Array(groups),
    penaltyValue: 0,
    flows: new Float64Array(months * groups),
    penalties: new Float64Array(months),
    principal: PRINCIPAL.map(() => new Float64Array(months)),
  };
}

export function addTotals(totals: Totals, more: Totals): void {
  totals.loans += more.loans;
  totals.balance += more.balance;
  totals.penaltyValue += more.penaltyValue;
  addTo(totals.values, more.values);
  addTo(totals.flows, more.flows);
  addTo(totals.penalties, more.penalties);
  totals.principal.forEach((amounts, kind) => addTo(amounts, more.principal[kind]));
}

/** Totals from one group of paths as that group's part of many, scaled so that the mean over the groups is their sum. */
export function inGroup(totals: Totals, group: number, groups: number): Totals {
  const [values, flows] = [new Float64Array(groups), new Float64Array(totals.flows.length * groups)];
  values[group] = totals.values[0] * groups;
  totals.flows.forEach((flow, k) => (flows[k * groups + group] = flow * groups));
  return { ...totals, values, flows };
}

export const valueOf = ({ values }: Totals): number => mean(values);

/** The mean over the groups, by month. */
export function meanFlows({ flows, values, penalties }: Totals): Float64Array {
  const groups = values.length;
  return penalties.map((_, k) => mean(flows.subarray(k * groups, (k + 1) * groups)));
}

/** The same totals with every loan at the one spread that gives these weights. */
export function reweighted(totals: Totals, weights: Float64Array): Totals {
  const groups = totals.values.length;
  const values = new Float64Array(groups);
  totals.flows.forEach((flow, i) => (values[i % groups] += flow * weights[Math.floor(i / groups)]));
  return { ...totals, values, penaltyValue: dot(totals.penalties, weights) };
}

/** Years to the expected principal payments, weighted by their size. */
export function averageLife(principal: readonly Float64Array[], balance: number, months = principal[0].length): number {
  let weighted = 0;
  for (const amounts of principal) for (let k = 0; k < months; k++) weighted += amounts[k] * (k + 1);
  return weighted / 12 / balance;
}

/** The expected balance at the end of each month: the principal that is still to come. */
export function balancesOf(principal: readonly Float64Array[]): Float64Array {
  const balances = new Float64Array(principal[0].length);
  for (let k = balances.length - 2; k >= 0; k--) balances[k] = balances[k + 1] + sum(principal.map((p) => p[k + 1]));
  return balances;
}

/** Yearly rates of prepayment. The causes add up to the total. */
export interface Speeds {
  readonly total: number;
  readonly move: number;
  readonly refinance: number;
  readonly curtail: number;
}

/** Over the first months: all that is prepaid, as a share of all that could have been, made yearly. */
export function speedsOf({ principal }: Totals, months: number): Speeds {
  const [, move, refinance, curtail] = principal.map((amounts) => sum(amounts.subarray(0, months)));
  const prepaid = move + refinance + curtail;
  const total = prepaid > 0 ? 1 - (1 - prepaid / (prepaid + sum(balancesOf(principal).subarray(0, months)))) ** 12 : 0;
  const part = (amount: number): number => (prepaid > 0 ? (total * amount) / prepaid : 0);
  return { total, move: part(move), refinance: part(refinance), curtail: part(curtail) };
}
