import { type Day, yearsBetween } from '../../calendar/day.ts';
import type { Model } from '../../prepayment/model.ts';
import { type Bond, isFloater } from '../../products/bonds/bond.ts';
import { periodsOf } from '../../products/bonds/dates.ts';
import type { Book } from '../../products/book.ts';
import type { Timeline } from '../../rates/paths.ts';
import type { Adjustment } from '../loan-step.ts';
import type { PartOfTimeline, World } from '../world.ts';

/** A list of bonds, and all that decides their flows. */
export interface BondPlan extends World {
  readonly model: Model;
  readonly bonds: readonly Bond[];
  readonly settlement: Day;
  readonly adjustment?: Adjustment;
  /** For the pass-throughs in their order, the model's memories as their past has left them. */
  readonly poolMemories?: Book['columns'];
}

/** What a bond pays for each unit bought, by payment. */
export interface BondFlows {
  /** Discounted on the paths, with no spread: a row of groups of paths a payment. */
  readonly discounted: Float64Array;
  readonly groups: number;
  /** Expected. `cash` is what the holder gets; the principal is the underlying loans'. */
  readonly cash: Float64Array;
  readonly interest: Float64Array;
  readonly scheduled: Float64Array;
  readonly prepaid: Float64Array;
}

/** A bond on one world. */
export interface Projected {
  /** Whether the spread changes the flows, as it does under the par rule. */
  readonly readsSpread: boolean;
  readonly flowsAt: (spread: number) => BondFlows;
}

export interface BondTimelines {
  /** Rates as borrowers see them when they decide. */
  readonly decisions: PartOfTimeline;
  /** For a floater, rates as each term starts. */
  readonly fixings?: PartOfTimeline;
}

/** Paths run at least this long, so that a bond meets the same paths alone and among others with its dates. */
const USUAL_YEARS = 32;

/** Each bond's times, as rows of one timeline, so that all share one set of paths. */
export function timelinesOf({ bonds, settlement, market: { asOf } }: BondPlan): BondTimelines[] {
  const time = (day: Day): number => Math.max(yearsBetween(asOf, day), 0);
  const whole = { observed: [] as number[], paid: [] as number[] };
  const parts = new Map<string, PartOfTimeline>();
  const partOf = (timeline: Timeline): PartOfTimeline => {
    const key = JSON.stringify(timeline);
    const known = parts.get(key);
    if (known) return known;
    const part = { ...timeline, whole: { timeline: whole, firstRow: whole.paid.length } };
    whole.observed.push(...timeline.observed);
    whole.paid.push(...timeline.paid);
    parts.set(key, part);
    return part;
  };
  return bonds.map((bond) => {
    const periods = periodsOf(bond, settlement, USUAL_YEARS);
    const paid = periods.map((period) => time(period.paid));
    const decisions = partOf({ observed: periods.map(({ decided }) => time(decided)), paid });
    return {
      decisions,
      fixings: isFloater(bond) ? partOf({ observed: periods.map(({ start }) => time(start)), paid }) : undefined,
    };
  });
}
