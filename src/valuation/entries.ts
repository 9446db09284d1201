/** What a valuation asks of the kernel, and how it enters the answer in its totals. */
import { addMeans, type Output, type Outputs, type Projection } from '../engine/driver.ts';
import type { Plan } from '../engine/plan.ts';
import { constant, isConstant, mul, type Node, PATH } from '../formula/graph.ts';
import { addScaled } from '../numerics/vectors.ts';
import { CAUSES } from '../prepayment/causes.ts';
import type { PeriodFlows } from '../products/product.ts';
import type { PathRates } from '../rates/observed.ts';
import { CASH_KINDS, defaultsIn, expectedAmounts, feesIn, type Totals } from './totals.ts';

export interface ValuePlan extends Plan {
  /** Whether to give each contract's own figures. */
  readonly perRow: boolean;
  /** Whether to add up the undiscounted cash too. */
  readonly withCash: boolean;
}

/** A product, with a factor that is the same on every path left outermost, where the kernel applies it after adding up. */
function timesOnPaths(amount: Node, factor: Node): Node {
  const [first, second] = amount.args;
  return amount.op === 'mul' && !(second.varies & PATH) ? mul(first, factor, second) : mul(amount, factor);
}

function outputsOf(flows: PeriodFlows, rates: PathRates, { withCash, withServicing }: ValuePlan): Output[] {
  const { total, defaults } = flows;
  const none = constant(0);
  const discounted = (amount: Node): Node => (isConstant(amount, 0) ? none : mul(amount, rates.discount));
  const now = mul(total, rates.discount);
  const fee = withServicing && flows.fee ? timesOnPaths(flows.fee, rates.discount) : none;
  const cash = { ...flows, total: defaults ? { now: total, later: defaults.received } : total };
  const ofDefaults = defaults
    ? [defaults.defaulted, ...[defaults.recovered, defaults.lost].map((later) => ({ now: none, later }))]
    : [];
  return [
    defaults ? { now, later: timesOnPaths(defaults.received, defaults.atLag(rates.discountAhead)) } : now,
    discounted(flows.penalty),
    flows.scheduled,
    ...CAUSES.map((cause) => flows.prepaid[cause]),
    ...(withCash ? CASH_KINDS.map((kind) => cash[kind]) : []),
    ...(defaults || fee !== none ? [fee, ...ofDefaults] : []),
  ];
}

export function outputsFor(plan: ValuePlan): Outputs {
  return {
    name: `value${plan.withCash ? ', cash' : ''}${plan.withServicing ? ', servicing' : ''}`,
    of: ({ flows }, rates) => outputsOf(flows, rates, plan),
  };
}

/**
 * Places among those outputs; `cash` is that of the undiscounted total. The fee and then the defaults come last, for a
 * step that has any.
 */
export const OUTPUT = { total: 0, penalty: 1, firstAmount: 2, cash: 2 + CAUSES.length + CASH_KINDS.length };

export const feeOutputOf = ({ withCash }: ValuePlan): number => OUTPUT.cash + 1 - (withCash ? 0 : CASH_KINDS.length);

/** A contract that has been projected, and what its flows count for. */
export interface Entry {
  readonly projection: Projection;
  readonly balance: number;
  readonly accrued: number;
  /** The balance held, over the one that the flows are for. */
  readonly scale: number;
  readonly spread: number;
  /** The spread's discount factors, unless the caller applies them. */
  readonly weights?: Float64Array;
  /** The place of the fee among its outputs. */
  readonly feeOutput: number;
}

function addValue(
  totals: Totals,
  { payments, batches, batchSize, sums }: Projection,
  weights: Float64Array,
  multiple: number,
): void {
  const { valued } = totals;
  const flows = sums[OUTPUT.total];
  const penalties = sums[OUTPUT.penalty];
  const scale = multiple / batchSize;
  let penaltyValue = 0;
  for (let k = 0, at = 0; k < payments; k++) {
    const weight = weights[k] * scale;
    for (let batch = 0; batch < batches; batch++, at++) {
      valued[at] += flows[at] * weight;
      penaltyValue += penalties[at] * weight;
    }
  }
  totals.penaltyValue += penaltyValue / batches;
}

function addFeesAndDefaults(totals: Totals, { projection, scale, weights, feeOutput }: Entry): void {
  const { isZero = [], payments, batches, batchSize, sums } = projection;
  if (isZero.length > feeOutput + 1)
    defaultsIn(totals).forEach((amounts, n) => addMeans(amounts, projection, feeOutput + 1 + n, scale));
  if (isZero[feeOutput] ?? true) return;
  addMeans(feesIn(totals), projection, feeOutput, scale);
  if (!weights) return;
  const fees = sums[feeOutput];
  let value = 0;
  for (let k = 0, at = 0; k < payments; k++) for (let i = 0; i < batches; i++) value += fees[at++] * weights[k];
  totals.servicingValue += (value * scale) / (batches * batchSize);
}

/** Adds a contract, and gives the sum of its discounted flows, which shows whether they are numbers. */
export function addEntry(totals: Totals, entry: Entry): number {
  const { projection, balance, accrued, scale, spread, weights } = entry;
  const { payments, batches, batchSize, sums } = projection;
  const perPath = scale / batchSize;
  const total = addScaled(totals.discounted, sums[OUTPUT.total], payments * batches, perPath);
  projection.control?.forEach((amount, path) => (totals.controls[Math.floor(path / batchSize)] += amount * perPath));
  if (weights) addValue(totals, projection, weights, scale);
  addMeans(totals.penalties, projection, OUTPUT.penalty, scale);
  expectedAmounts(totals).forEach((amounts, n) => addMeans(amounts, projection, OUTPUT.firstAmount + n, scale));
  addFeesAndDefaults(totals, entry);
  totals.count += 1;
  totals.balance += balance;
  totals.accrued += (balance * accrued) / 100;
  totals.lowestSpread = Math.min(totals.lowestSpread, spread);
  totals.highestSpread = Math.max(totals.highestSpread, spread);
  totals.payments = Math.max(totals.payments, payments);
  return total;
}
