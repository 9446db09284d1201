/** From the events and exposure of a Cox fit to a hazard for every age, which a valuation can run on. */
import { LIMITS } from '../base/limits.ts';
import { indices, sum } from '../numerics/vectors.ts';

/** A stretch of age (from, to]. Its exposure is the time at risk in it, weighted by exp(score). */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly events: number;
  readonly exposure: number;
}

/** The hazard beyond the ages seen may hold for decades, so it rests on at least this many months and events. */
const EDGE = { months: 12, events: 30 };

const hazardOf = (spans: readonly Span[]): number =>
  sum(spans.map(({ events }) => events)) / sum(spans.map(({ exposure }) => exposure));

/** The hazard of the first few spans. */
function edgeHazard(spans: readonly Span[]): number {
  let [months, events] = [0, 0];
  const last = spans.findIndex((span) => {
    months += span.to - span.from;
    events += span.events;
    return months >= EDGE.months && events >= EDGE.events;
  });
  return hazardOf(last < 0 ? spans : spans.slice(0, last + 1));
}

/** A hazard for every age from 1, the last of which holds from then on. Ages with no event share that of the next with one. */
export function hazardsByAge(spans: readonly Span[]): number[] {
  const pieces = [{ to: spans[0].from, hazard: edgeHazard(spans) }];
  let first = 0;
  for (const [i, { to, events }] of spans.entries()) {
    if (events === 0) continue;
    pieces.push({ to, hazard: hazardOf(spans.slice(first, i + 1)) });
    first = i + 1;
  }
  const ages = Math.min(Math.max(Math.ceil(pieces[pieces.length - 1].to), 0), LIMITS.months) + 1;
  pieces.push({ to: Infinity, hazard: edgeHazard([...spans].reverse()) });
  return indices(ages).map((from) =>
    sum(
      pieces.map(
        ({ to, hazard }, i) => hazard * Math.max(Math.min(to, from + 1) - Math.max(pieces[i - 1]?.to ?? 0, from), 0),
      ),
    ),
  );
}
