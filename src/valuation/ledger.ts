/** One pass over a position, which gives a ledger for each of its cohorts and closed forms. */
import { type Placement, runPass } from '../engine/pass.ts';
import { horizonOf } from '../engine/plan.ts';
import type { Position } from '../engine/position.ts';
import { discount } from '../market/curve.ts';
import type { Market } from '../market/market.ts';
import { gather, scatter, sum } from '../numerics/vectors.ts';
import type { ClosedForm, CohortTerms, Schedule } from '../products/product.ts';
import { BATCHES } from '../rates/sampling.ts';
import type { ValuePlan } from './entries.ts';
import { type SpreadBasis, spreadBasisOf, spreadWeights } from './oas.ts';
import { addTotals, emptyTotals, inBatch, reweighted, type Totals, valueOfTotals } from './totals.ts';
import {
  type BlockQuotes,
  emptyFigures,
  ROW_FIGURES,
  type RowFigures,
  type ValuedBlock,
  valueTask,
} from './value-task.ts';

/** Totals, with all that is needed to read them. */
export interface Ledger {
  readonly totals: Totals;
  readonly schedule: Schedule;
  /** −1 if they are held short. */
  readonly sign: number;
  /** Absent for a derivative, which has no balance, price or spread. */
  readonly funded?: {
    readonly cohort: CohortTerms;
    readonly basis: SpreadBasis;
    readonly batchDeflators: Float64Array;
    /** Whether each contract ran on a few of the paths, so that each batch has its own contracts. */
    readonly hasFewPaths: boolean;
  };
}

/** One spread for all rows, or one each. */
export type Spreads = number | Float64Array;

export const spreadAt = (spreads: Spreads, row: number): number =>
  typeof spreads === 'number' ? spreads : spreads[row];

export const spreadsOfRows = (spreads: Spreads, rows: ArrayLike<number>): Spreads =>
  typeof spreads === 'number' ? spreads : gather(spreads, rows);

export interface Valued {
  readonly whole: readonly Ledger[];
  /** The same for each subtotal. */
  readonly segments: readonly (readonly Ledger[])[];
  /** As given, or as solved. */
  readonly spreads: Spreads;
  readonly rows?: RowFigures;
  /** Whether some row's flows are those of a spread that is near its own, but not within the solver's tolerance. */
  readonly isUnsettled?: boolean;
}

export interface PassOptions extends Partial<Pick<ValuePlan, 'perRow' | 'withCash'>> {
  /** By row, NaN where it has none. Its spread is then solved for. */
  readonly prices?: Float64Array;
  readonly yields?: Float64Array;
}

export const netValue = (ledgers: readonly Ledger[]): number =>
  sum(ledgers.map(({ sign, totals }) => sign * valueOfTotals(totals)));

/** With every contract at one spread. Flows that an exercise rule decided stay as they are. */
export function atSpread(valued: Valued, spread: number): Valued {
  const changed = (ledger: Ledger): Ledger =>
    ledger.funded
      ? { ...ledger, totals: reweighted(ledger.totals, spread, spreadWeights(ledger.funded.basis, spread)) }
      : ledger;
  return {
    ...valued,
    spreads: spread,
    whole: valued.whole.map(changed),
    segments: valued.segments.map((ledgers) => ledgers.map(changed)),
  };
}

function closedFormLedger({ schedule, cashOn, principal }: ClosedForm, market: Market): Ledger {
  const cash = Float64Array.from(cashOn(market));
  const valued = cash.map((amount, k) => amount * discount(market.curve, schedule.timeline.paid[k]));
  const empty = emptyTotals(cash.length, 1);
  if (principal) empty.scheduled.set(principal);
  const interest = principal ? cash.map((amount, k) => amount - principal[k]) : cash;
  const amounts = { interest, penalty: empty.penalties, total: cash };
  return {
    schedule,
    sign: 1,
    totals: { ...empty, count: 1, payments: cash.length, discounted: valued, valued, cash: amounts },
  };
}

/** Gathers the blocks of a pass into ledgers. */
class Collector {
  /** By cohort; and by subtotal and then cohort. */
  private readonly whole = new Map<number, Ledger>();
  private readonly segments: Map<number, Ledger>[] = [];
  private readonly bases: SpreadBasis[];

  constructor(private readonly position: Position) {
    const { plan } = position;
    this.bases = plan.cohorts.map((cohort) => spreadBasisOf(plan, cohort.schedule.timeline, horizonOf(plan, cohort)));
  }

  addBlock({ totals, segments, batchDeflators }: ValuedBlock, { cohort: index, batch }: Placement): void {
    const cohort = this.position.plan.cohorts[index];
    const funded = { cohort, basis: this.bases[index], batchDeflators, hasFewPaths: batch !== undefined };
    const include = (ledgers: Map<number, Ledger>, own: Totals): void => {
      const more = batch === undefined ? own : inBatch(own, batch, BATCHES);
      const ledger = ledgers.get(index);
      if (ledger) addTotals(ledger.totals, more);
      else ledgers.set(index, { totals: more, schedule: cohort.schedule, sign: cohort.isShort ? -1 : 1, funded });
    };
    if (totals) include(this.whole, totals);
    for (const [segment, own] of segments) include(this.segment(segment), own);
  }

  addClosedForm(ledger: Ledger, row: number): void {
    const key = this.bases.length + row;
    this.whole.set(key, ledger);
    if (this.position.segments) this.segment(this.position.segments[row]).set(key, ledger);
  }

  ledgers(): Pick<Valued, 'whole' | 'segments'> {
    return {
      whole: [...this.whole.values()],
      segments: Array.from(this.segments, (own) => [...(own?.values() ?? [])]),
    };
  }

  private segment(segment: number): Map<number, Ledger> {
    return (this.segments[segment] ??= new Map());
  }
}

export async function valuePosition(position: Position, spreads: Spreads, options: PassOptions = {}): Promise<Valued> {
  const { prices, yields, perRow = false, withCash = yields !== undefined } = options;
  const { holding, accrued, segments, plan } = position;
  const figures = perRow ? emptyFigures(holding.size) : undefined;
  const solved = (prices ?? yields) && new Float64Array(holding.size);
  const collector = new Collector(position);
  let isUnsettled = false;
  await runPass({ ...position, plan: { ...plan, perRow, withCash } }, valueTask, {
    extraFor: (rows): BlockQuotes => {
      const ofRows = (values?: ArrayLike<number>): Float64Array | undefined => values && gather(values, rows);
      const own = spreadsOfRows(spreads, rows);
      return {
        spreads: solved && typeof own === 'number' ? new Float64Array(rows.length).fill(own) : own,
        prices: ofRows(prices),
        yields: ofRows(yields),
        accrued: ofRows(accrued),
        segments: ofRows(segments),
      };
    },
    collect: (block, placement) => {
      collector.addBlock(block, placement);
      isUnsettled ||= block.isUnsettled === true;
      for (const figure of ROW_FIGURES) scatter(figures?.[figure], placement.rows, block.rows?.[figure]);
      scatter(solved, placement.rows, block.spreads);
    },
  });
  for (const form of position.closedForms) {
    const ledger = closedFormLedger(form, plan.market);
    collector.addClosedForm(ledger, form.row);
    if (figures) figures.value[form.row] = netValue([ledger]);
  }
  const valued = { ...collector.ledgers(), spreads: solved ?? spreads, rows: figures, isUnsettled };
  return typeof valued.spreads === 'number' ? atSpread(valued, valued.spreads) : valued;
}
