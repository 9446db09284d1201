/**
 * Cox's partial likelihood with covariates that vary in time, and then the baseline hazard, as in Green and Shoven
 * (1983), equations 3 and 4. A row is at risk at every event time in its (start, stop]: for a loan's month, at its age.
 */
import { InputError } from '../base/errors.ts';
import type { Node } from '../formula/graph.ts';
import { indices, rank } from '../numerics/vectors.ts';
import type { Model } from '../prepayment/model.ts';
import { hazardsByAge } from './baseline.ts';
import { CHUNK, RowCursor } from './chunks.ts';
import { type Design, designOf, openScores } from './design.ts';
import { EVENT, type LoanHistory } from './history.ts';
import { fillScores, type FitOptions, type ScoreFit, unknownsOf } from './likelihood.ts';
import { type Evaluation, maximise } from './newton.ts';

export interface BaselinePoint {
  readonly age: number;
  readonly atRisk: number;
  readonly events: number;
  /** Where the score is zero. */
  readonly hazard: number;
}

export interface CoxFit extends ScoreFit {
  readonly baseline: readonly BaselinePoint[];
  /** The baseline as a model file holds it. */
  readonly hazardsByAge: readonly number[];
}

/** For each time, sums of weight × (1, x, x·xᵀ), the last as a lower triangle. */
class Moments {
  readonly sums: Float64Array;
  readonly width: number;

  constructor(
    times: number,
    private readonly terms: number,
  ) {
    this.width = 1 + terms + terms * terms;
    this.sums = new Float64Array(times * this.width);
  }

  add(time: number, weight: number, { count, terms, values }: RowCursor): void {
    const at = time * this.width;
    this.sums[at] += weight;
    for (let i = 0; i < count; i++) {
      const weighted = weight * values[i];
      const row = at + 1 + this.terms * (1 + terms[i]);
      this.sums[at + 1 + terms[i]] += weighted;
      for (let j = 0; j <= i; j++) this.sums[row + terms[j]] += weighted * values[j];
    }
  }
}

interface Pass extends Evaluation {
  readonly baseline: BaselinePoint[];
  /** By time, the sum of exp(score) over those at risk. */
  readonly risks: number[];
}

function pass(
  history: LoanHistory,
  design: Design,
  times: Float64Array,
  weights: Float64Array,
  isEfron: boolean,
): Pass {
  const { terms } = design;
  const [risk, dying] = [new Moments(times.length, terms), new Moments(times.length, terms)];
  const [counts, deaths] = [new Float64Array(times.length), new Float64Array(times.length)];
  const [gradient, scores] = [new Array<number>(terms).fill(0), new Float64Array(CHUNK)];
  let logLikelihood = 0;
  for (const chunk of design.chunks) {
    fillScores(chunk, terms, weights, [scores]);
    const cursor = new RowCursor(chunk, terms);
    for (let i = 0; i < chunk.size; i++) {
      cursor.next();
      const row = chunk.rows[i];
      const weight = Math.exp(scores[i]);
      const end = rank(times, history.stretches?.stop[row] ?? chunk.sides[0][i]);
      for (let time = history.stretches ? rank(times, history.stretches.start[row]) : end - 1; time < end; time++) {
        risk.add(time, weight, cursor);
        counts[time]++;
      }
      if (history.events[row] === EVENT.none) continue;
      deaths[end - 1]++;
      dying.add(end - 1, weight, cursor);
      logLikelihood += scores[i];
      for (let j = 0; j < cursor.count; j++) gradient[cursor.terms[j]] += cursor.values[j];
    }
  }

  const information = indices(terms).map(() => new Array<number>(terms).fill(0));
  for (const [time, tied] of deaths.entries()) {
    // Breslow gives all tied events the whole risk set. Efron takes an equal part of them out before each.
    const [rounds, each] = isEfron ? [tied, 1] : [Math.min(tied, 1), tied];
    for (let round = 0; round < rounds; round++) {
      const sum = (n: number): number =>
        risk.sums[time * risk.width + n] - (round / tied) * dying.sums[time * risk.width + n];
      const means = indices(terms).map((t) => sum(1 + t) / sum(0));
      logLikelihood -= each * Math.log(sum(0));
      for (let a = 0; a < terms; a++) {
        gradient[a] -= each * means[a];
        for (let b = 0; b <= a; b++) {
          const [square, product] = [sum(1 + terms * (1 + a) + b) / sum(0), means[a] * means[b]];
          // A term that is the same for all who are at risk leaves only rounding here.
          if (Math.abs(square - product) > 1e-11 * Math.abs(square))
            information[b][a] = information[a][b] += each * (square - product);
        }
      }
    }
  }
  const baseline = Array.from(times, (age, time) => ({
    age,
    atRisk: counts[time],
    events: deaths[time],
    hazard: deaths[time] / risk.sums[time * risk.width] || 0,
  }));
  return {
    logLikelihood,
    gradient,
    information,
    baseline,
    risks: baseline.map((_, time) => risk.sums[time * risk.width]),
  };
}

export async function fitCox(
  history: LoanHistory,
  given: Model,
  { isSelected, pause }: FitOptions,
  isEfron: boolean,
): Promise<CoxFit> {
  if (given.scores.length !== 1)
    throw new InputError(`cox takes one score, and ${given.name} has ${given.scores.length}; keep one`);
  if (!history.stretches && given.variables.some(({ name }) => name === 'age'))
    throw new InputError(
      `the baseline of cox runs by the loan's own age, and ${given.name} redefines age; rename that variable`,
    );
  // The baseline takes the place of an intercept.
  const model = {
    ...given,
    smm: {},
    scores: given.scores.map((score) => ({ ...score, terms: score.terms.filter(({ name }) => name !== 'intercept') })),
  };
  const open = openScores(history, model);
  const { stretches } = history;
  const design = designOf(open, stretches ? [] : [open.names.get('age') as Node], isSelected);
  const stops = new Set<number>();
  for (const { rows, sides } of design.chunks)
    rows.forEach((row, i) => (!stretches || history.events[row]) && stops.add(stretches?.stop[row] ?? sides[0][i]));
  const times = Float64Array.from(stops).sort();

  const at = (values: readonly number[]): Pass => pass(history, design, times, Float64Array.from(values), isEfron);
  const maximum = await maximise(unknownsOf(design), (values) => pause().then(() => at(values)));
  const { coefficients, ranges, size } = design;
  const { baseline, risks } = at(maximum.values);
  // Survival data has a point only where there is an event, so each stands for all the time since the one before.
  const origin = stretches?.start.reduce((least, start) => Math.min(least, start)) ?? 0;
  const spans = baseline.map(({ age, events }, i) => {
    const from = stretches ? (times[i - 1] ?? origin) : age - 1;
    return { from, to: age, events, exposure: risks[i] * (age - from) };
  });
  return {
    ...maximum,
    design: { coefficients, ranges, size },
    byCause: false,
    baseline,
    hazardsByAge: hazardsByAge(spans),
  };
}
