/**
 * Paths of the rate model at a product's own dates. They are drawn month by month from today, and a date within a month
 * is filled in from its exact law between the two ends. So every product meets the same paths, alone or among others.
 */
import { type Day, rollMonths, yearsBetween } from '../calendar/day.ts';
import type { RateModel } from '../market/market.ts';
import { LONGEST_DRAW } from '../numerics/random.ts';
import { indices, mean } from '../numerics/vectors.ts';
import { oncePerStretch } from './gaussian.ts';
import { BATCHES, drawsOf, type MonteCarlo, type Sampling, SOBOL_MONTHS } from './sampling.ts';
import { stepBetween, stepForward } from './steps.ts';
import { Walk, type WalkStep } from './walk.ts';

/** For each payment, in ascending years from today. */
export interface Timeline {
  /** When borrowers see the rates that they decide on. */
  readonly observed: readonly number[];
  /** When a floating coupon is fixed, if there is one. */
  readonly fixed?: readonly number[];
  readonly paid: readonly number[];
  /** When the value is for, if that is later than today, as a bond's settlement is. */
  readonly settled?: number;
}

export type Observation = 'observed' | 'fixed';

/**
 * The random part of the rates: a row of `count` paths for each payment.
 * It does not depend on the curve, so every shift of the curve reuses it.
 */
export interface Paths {
  readonly count: number;
  /** Each factor, at each of the timeline's observations. */
  readonly factors: Readonly<Record<Observation, readonly Float64Array[]>>;
  /** The path's discount factor over the curve's at the payment. Its mean over all paths is 1. */
  readonly deflators: Float64Array;
  /** The deflators' mean in each batch of paths: a row of batches for each payment. */
  readonly batchDeflators: Float64Array;
}

/** So many paths are drawn together: enough to fill the loops, and few enough to stay in the cache. */
const CHUNK = LONGEST_DRAW;

function emptyPaths(factors: number, { observed, fixed = [], paid }: Timeline, count: number, batches: number): Paths {
  const rowsFor = (times: readonly number[]): Float64Array[] =>
    indices(factors).map(() => new Float64Array(count * times.length));
  return {
    count,
    factors: { observed: rowsFor(observed), fixed: rowsFor(fixed) },
    deflators: new Float64Array(count * paid.length).fill(1),
    batchDeflators: new Float64Array(batches * paid.length).fill(1),
  };
}

/** A time that the timeline needs, with the rows that it fills. */
interface Stop extends Readonly<Record<Observation | 'paid', number[]>> {
  readonly time: number;
}

function stopsOf(timeline: Timeline): Stop[] {
  const stops = new Map<number, Stop>();
  for (const use of ['observed', 'fixed', 'paid'] as const) {
    timeline[use]?.forEach((time, row) => {
      const stop = stops.get(time) ?? { time, observed: [], fixed: [], paid: [] };
      stop[use].push(row);
      stops.set(time, stop);
    });
  }
  return [...stops.values()].filter(({ time }) => time > 0).sort((a, b) => a.time - b.time);
}

interface Step extends WalkStep {
  /** The time that it draws, if the timeline needs that. */
  readonly stop?: Stop;
}

/** For each month up to the last stop: its end, and then the stops within it. */
function stepsTo(model: RateModel, endOf: (month: number) => number, stops: readonly Stop[]): Step[] {
  const forward = oncePerStretch(model, stepForward);
  const between = oncePerStretch(model, stepBetween);
  const steps: Step[] = [];
  for (let month = 0, next = 0; next < stops.length; month++) {
    const start = endOf(month);
    const end = endOf(month + 1);
    const within: Step[] = [];
    for (let from = start; stops[next]?.time < end; from = stops[next++].time)
      within.push({ startsMonth: false, stop: stops[next], weights: between(from, stops[next].time, end) });
    const stop = stops[next]?.time === end ? stops[next++] : undefined;
    steps.push({ startsMonth: true, stop, weights: forward(start, end) }, ...within);
  }
  return steps;
}

/** One row of the paths, and the step and the part of the walk that fill it. */
interface Destination {
  readonly row: Float64Array;
  readonly step: number;
  readonly part: number;
}

function destinationsOf({ count, factors, deflators }: Paths, steps: readonly Step[]): Destination[] {
  const destinations: Destination[] = [];
  steps.forEach(({ stop }, step) => {
    const fill = (rows: readonly number[], of: Float64Array, part: number): void =>
      rows.forEach((row) => destinations.push({ row: of.subarray(row * count, (row + 1) * count), step, part }));
    if (!stop) return;
    for (const use of ['observed', 'fixed'] as const) factors[use].forEach((factor, i) => fill(stop[use], factor, i));
    fill(stop.paid, deflators, factors.observed.length);
  });
  return destinations;
}

/** Rescales each date's discount factors so that their mean over all paths is the curve's. */
function matchToCurve({ count, deflators, batchDeflators }: Paths): void {
  const size = count / BATCHES;
  for (let k = 0; k * count < deflators.length; k++) {
    const row = deflators.subarray(k * count, (k + 1) * count);
    const means = indices(BATCHES).map((batch) => mean(row.subarray(batch * size, (batch + 1) * size)));
    const scale = 1 / mean(means);
    scaleBy(row, scale);
    means.forEach((own, batch) => (batchDeflators[k * BATCHES + batch] = own * scale));
  }
}

function scaleBy(row: Float64Array, scale: number): void {
  for (let p = 0; p < row.length; p++) row[p] *= scale;
}

function monteCarlo(model: RateModel, asOf: Day, timeline: Timeline, sampling: MonteCarlo): Paths {
  const factors = model.meanReversion.length;
  const ends: number[] = [];
  const endOf = (month: number): number => (ends[month] ??= yearsBetween(asOf, rollMonths(asOf, month)));
  const steps = stepsTo(model, endOf, stopsOf(timeline));
  const paths = emptyPaths(factors, timeline, sampling.paths, BATCHES);
  const drawsFor = drawsOf(
    sampling,
    factors,
    indices(SOBOL_MONTHS).map((month) => endOf(month + 1)),
  );
  const destinations = destinationsOf(paths, steps);
  const walk = new Walk(factors, steps, Math.min(CHUNK, paths.count));
  const sourcesFor = (count: number): Float64Array[] =>
    destinations.map(({ step, part }) => walk.result(step, part, count));
  const ofWholeChunk = sourcesFor(Math.min(CHUNK, paths.count));
  for (let first = 0; first < paths.count; first += CHUNK) {
    const count = Math.min(CHUNK, paths.count - first);
    const draws = drawsFor(first, count);
    walk.run(({ startsMonth }) => (startsMonth ? draws.month() : draws.detail()));
    const sources = count === CHUNK ? ofWholeChunk : sourcesFor(count);
    destinations.forEach(({ row }, i) => row.set(sources[i], first));
  }
  matchToCurve(paths);
  return paths;
}

/** The kernel takes paths in pairs, so the one forward path comes twice. */
export function simulate(model: RateModel, asOf: Day, timeline: Timeline, sampling: Sampling): Paths {
  return sampling === 'static'
    ? emptyPaths(model.meanReversion.length, timeline, 2, 1)
    : monteCarlo(model, asOf, timeline, sampling);
}
