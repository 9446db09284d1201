/** Values one block of contracts, on whichever thread or machine it lands. */
import type { Task } from '../compute/task.ts';
import { driver, meansOf, type Projected, type Projection } from '../engine/driver.ts';
import type { Fault } from '../engine/pass.ts';
import { type Block, horizonOf } from '../engine/plan.ts';
import { canTally } from '../engine/tallying.ts';
import { dot } from '../numerics/vectors.ts';
import type { CohortTerms } from '../products/product.ts';
import type { Paths } from '../rates/paths.ts';
import { addEntry, type Entry, feeOutputOf, OUTPUT, outputsFor, type ValuePlan } from './entries.ts';
import { deviationsOf, errorOf } from './error.ts';
import { settleSpread, solveSpread, SPREAD_TOLERANCE, type SpreadBasis, spreadBasisOf, spreadWeights } from './oas.ts';
import { emptyTotals, principalOf, type Totals, valueOfTotals } from './totals.ts';
import { valueTogether } from './value-together.ts';
import { valueAtYield } from './yield.ts';

/** Each array has a number for each contract. */
export interface BlockQuotes {
  /** With one spread for all, the caller applies it to the totals. */
  readonly spreads: number | Float64Array;
  /** A contract with a clean price or a yield (not NaN) has its spread solved for. */
  readonly prices?: Float64Array;
  readonly yields?: Float64Array;
  /** Per 100. */
  readonly accrued?: Float64Array;
  /** The subtotal that it counts towards. */
  readonly segments?: Float64Array;
}

export const ROW_FIGURES = ['value', 'error', 'penaltyValue', 'servicingValue', 'averageLife'] as const;
export type RowFigures = Record<(typeof ROW_FIGURES)[number], Float64Array>;

export function emptyFigures(size: number): RowFigures {
  return Object.fromEntries(ROW_FIGURES.map((name) => [name, new Float64Array(size)])) as RowFigures;
}

export interface ValuedBlock {
  totals?: Totals;
  batchDeflators: Float64Array;
  readonly segments: Map<number, Totals>;
  readonly spreads: Float64Array;
  readonly rows?: RowFigures;
  /** Whether a spread that was solved round an exercise rule stayed short of its tolerance. */
  isUnsettled?: boolean;
  fault?: Fault;
}

/** Values the contracts of one block, one at a time, as the driver shows them. */
class BlockValuer {
  readonly result: ValuedBlock;
  private readonly cohort: CohortTerms;
  private readonly weights: Float64Array;
  private weightsAt = NaN;

  constructor(
    private readonly plan: ValuePlan,
    private readonly block: Block & BlockQuotes,
    private readonly basis: SpreadBasis,
  ) {
    const { size } = block.contracts;
    this.cohort = plan.cohorts[block.cohort];
    this.weights = new Float64Array(basis.years.length);
    this.result = {
      batchDeflators: new Float64Array(),
      segments: new Map(),
      spreads: new Float64Array(size),
      rows: plan.perRow ? emptyFigures(size) : undefined,
    };
  }

  add(contract: number, projected: Projected): void {
    const { result, block } = this;
    const { balances, units } = block.contracts;
    const { spread, projection } = this.atQuote(contract, projected);
    const entry: Entry = {
      projection,
      spread,
      balance: balances[contract],
      accrued: block.accrued?.[contract] ?? 0,
      scale: balances[contract] / units[contract],
      weights: typeof block.spreads === 'number' ? undefined : this.weightsFor(spread),
      feeOutput: feeOutputOf(this.plan),
    };
    const empty = (): Totals => emptyTotals(this.weights.length, projection.batches, this.plan.withCash);
    if (!Number.isFinite(addEntry((result.totals ??= empty()), entry))) result.fault ??= { contract, kind: 'flows' };
    if (Number.isNaN(spread)) result.fault ??= { contract, kind: 'quote' };
    result.spreads[contract] = spread;
    result.batchDeflators = projected.paths.batchDeflators;

    const segment = block.segments?.[contract];
    if (segment !== undefined) {
      const totals = result.segments.get(segment) ?? empty();
      result.segments.set(segment, totals);
      addEntry(totals, entry);
    }
    if (result.rows) this.record(result.rows, contract, entry, projected.paths);
  }

  private record(rows: RowFigures, contract: number, entry: Entry, paths: Paths): void {
    const { payments, batches } = entry.projection;
    const alone = emptyTotals(payments, batches);
    addEntry(alone, { ...entry, weights: this.weightsFor(entry.spread) });
    const sign = this.cohort.isShort ? -1 : 1;
    rows.value[contract] = sign * valueOfTotals(alone);
    rows.penaltyValue[contract] = sign * alone.penaltyValue;
    rows.servicingValue[contract] = sign * alone.servicingValue;
    rows.error[contract] = batches > 1 ? errorOf([deviationsOf(alone, paths.batchDeflators)]) : 0;
    rows.averageLife[contract] = dot(principalOf(alone), this.cohort.schedule.years) / entry.balance;
  }

  private weightsFor(spread: number): Float64Array {
    if (spread !== this.weightsAt) spreadWeights(this.basis, spread, this.weights);
    this.weightsAt = spread;
    return this.weights;
  }

  /** The contract's spread, which is NaN if none meets its quote, and its flows at that spread. */
  private atQuote(contract: number, { at, exercised }: Projected): { spread: number; projection: Projection } {
    const { spreads, prices, yields } = this.block;
    const isQuotedIn = (quotes?: Float64Array): boolean => quotes !== undefined && !Number.isNaN(quotes[contract]);
    if (!isQuotedIn(prices) && !isQuotedIn(yields)) {
      const spread = typeof spreads === 'number' ? spreads : spreads[contract];
      return { spread, projection: at(spread) };
    }
    const quoted = isQuotedIn(prices) ? 'price' : 'yield';
    let last = { spread: 0, projection: at(0) };
    const projectAt = (spread: number): Projection => {
      if (spread !== last.spread) last = { spread, projection: at(spread) };
      return last.projection;
    };
    const solveAt = (spread: number): number => {
      const projection = projectAt(spread);
      return (
        solveSpread(this.basis, meansOf(projection, OUTPUT.total), this.valueQuoted(contract, quoted, projection)) ??
        NaN
      );
    };
    const { spread, projectedAt } = exercised ? settleSpread(solveAt, quoted) : { spread: solveAt(0), projectedAt: 0 };
    if (exercised && Math.abs(spread - projectedAt) >= SPREAD_TOLERANCE) this.result.isUnsettled = true;
    return { spread, projection: projectAt(projectedAt) };
  }

  private valueQuoted(contract: number, quoted: 'price' | 'yield', projection: Projection): number {
    const { prices = [], yields = [], accrued, contracts } = this.block;
    if (quoted === 'price') return ((prices[contract] + (accrued?.[contract] ?? 0)) * contracts.units[contract]) / 100;
    return valueAtYield(meansOf(projection, OUTPUT.cash), this.cohort.schedule, yields[contract]);
  }
}

/** Whether nothing is asked of a contract by itself. */
const isWantedWhole = ({ perRow }: ValuePlan, { prices, yields, accrued, segments }: BlockQuotes): boolean =>
  !perRow && (prices ?? yields ?? accrued ?? segments) === undefined;

export const valueTask: Task<ValuePlan, Block & BlockQuotes, ValuedBlock> = {
  name: 'value',
  prepare: (plan) => {
    const drive = driver(plan, outputsFor(plan));
    const bases: SpreadBasis[] = [];
    const oneByOne = (block: Block & BlockQuotes): ValuedBlock => {
      const cohort = plan.cohorts[block.cohort];
      const basis = (bases[block.cohort] ??= spreadBasisOf(plan, cohort.schedule.timeline, horizonOf(plan, cohort)));
      const valuer = new BlockValuer(plan, block, basis);
      drive(block, (contract, projected) => valuer.add(contract, projected));
      return valuer.result;
    };
    return (block) => {
      const whole = canTally(plan) && isWantedWhole(plan, block) && valueTogether(plan, block, block.spreads);
      return whole ? { ...whole, segments: new Map(), spreads: new Float64Array() } : oneByOne(block);
    };
  },
};
