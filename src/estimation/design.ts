/** The terms of a model's scores for each selected row. Most are dummies, so only what is not zero is kept. */
import { InputError } from '../base/errors.ts';
import { givenInput } from '../formula/build.ts';
import { type Expression, type Formula, isCallOf, namesIn, partsOf } from '../formula/expression.ts';
import { add, equal, type Node, select } from '../formula/graph.ts';
import { rangeOf } from '../formula/range.ts';
import { inputsOf } from '../formula/traverse.ts';
import { gather, indices } from '../numerics/vectors.ts';
import { type Interval, isMarketRate, type Model, type Named, withGiven } from '../prepayment/model.ts';
import { probabilities } from '../prepayment/probabilities.ts';
import { SURVIVAL } from '../products/loan/flows.ts';
import { type Chunk, ChunkWriter, type Rows } from './chunks.ts';
import { observe, type Observed } from './covariates.ts';
import type { LoanHistory, Selection } from './history.ts';
import { keyCount, TERMS_IN_KEY, VARIES } from './patterns.ts';
import { survivalUnder } from './predict.ts';
import { badRow, type Batch, columnsOf, Replay } from './replay.ts';

export interface Coefficient {
  readonly score: string;
  readonly term: string;
  readonly start: number;
  /** The positions of its score, and of its term among the distinct ones. */
  readonly scoreAt: number;
  readonly termAt: number;
}

export const nameOfCoefficient = (score: string, term: string): string => `${term} (in ${score})`;

export interface Design {
  readonly coefficients: readonly Coefficient[];
  readonly terms: number;
  readonly chunks: readonly Chunk[];
  readonly size: number;
  /** Each term's largest size. */
  readonly reach: Float64Array;
  /** Of the names that the terms compute with. */
  readonly ranges: readonly Interval[];
}

const COMPARISONS = ['<', '<=', '>', '>=', '==', '!='];

/** The names that a term computes with. One that is only compared gives 0 or 1, and needs no range. */
function computedWith(expression: Expression): string[] {
  if (expression.kind === 'name') return [expression.name];
  return 'args' in expression && !isCallOf(expression, ...COMPARISONS) ? expression.args.flatMap(computedWith) : [];
}

/** The names that get a range, each as a formula. */
function rangedNames(model: Model): [string, Formula][] {
  const all = model.scores.flatMap(({ terms }) => terms);
  // In `rate - mortgageRate(10)`, a clamp on the rate alone would bend the difference.
  const unclamped = all.flatMap(({ formula }) =>
    partsOf(formula.expression).some(isMarketRate) ? computedWith(formula.expression) : [],
  );
  return [
    ...new Map(
      all.flatMap(({ formula }) =>
        computedWith(formula.expression).map((name): [string, Formula] => [
          name,
          { ...formula, expression: { kind: 'name', name } },
        ]),
      ),
    ),
  ].filter(([name]) => !unclamped.includes(name));
}

const asVariables = (prefix: string, list: [string, Formula][]): Named[] =>
  list.map(([name, formula]) => ({ name: `${prefix} ${name}`, formula }));

/** The range, over some rows, of each name that the model's terms compute with. */
export function rangesSeen(history: LoanHistory, model: Model, rows: Int32Array): Interval[] {
  const ranged = rangedNames(model);
  if (ranged.length === 0) return [];
  const named = asVariables('the value of', ranged);
  const observed = observe(history, { ...model, ranges: [], variables: [...model.variables, ...named] });
  const outputs = new Map(named.map(({ name }) => [name, observed.bound.variables.get(name) as Node]));
  return columnsOf(observed, outputs, [survivalUnder(probabilities(observed.bound.causes))])
    .map((column, i) => ({ name: ranged[i][0], ...rangeOf(gather(column, rows)) }))
    .filter(({ low, high }) => low < high);
}

/** A model on a history, with its scores left open as inputs, and its terms as variables. */
export interface OpenModel extends Observed {
  readonly model: Model;
  readonly terms: readonly string[];
  readonly ranged: readonly string[];
}

export function openScores(history: LoanHistory, model: Model): OpenModel {
  const all = model.scores.flatMap(({ terms }) => terms);
  if (all.length === 0)
    throw new InputError(
      `${model.name} has no scores to fit; add some, as in scores: { prepay: { intercept: -5, incentive: 0 } }`,
    );
  const terms = [...new Map(all.map((term) => [term.name, term.formula]))];
  const ranged = rangedNames(model);
  const scores = model.scores.map(({ name }) => name);
  const nested = all.find(({ formula }) => namesIn(formula.expression).some((name) => scores.includes(name)));
  if (nested)
    throw new InputError(
      `${nested.formula.place}: a term that uses a score cannot be fitted; move the product into smm`,
    );
  const open = withGiven({ ...model, ranges: [] }, scores);
  const variables = [...open.variables, ...asVariables('the term', terms), ...asVariables('the value of', ranged)];
  return {
    ...observe(history, { ...open, variables }),
    model,
    terms: terms.map(([name]) => name),
    ranged: ranged.map(([name]) => name),
  };
}

function checkIndependent({ bound, model }: OpenModel, outputs: readonly Node[]): void {
  const states = inputsOf([...outputs, ...bound.memories.map(({ next }) => next)]).map(({ name }) => name);
  if (states.includes(SURVIVAL.name) || model.scores.some(({ name }) => states.includes(givenInput(name).name))) {
    throw new InputError(
      `in ${model.name} a term or a memory depends on survival or on a score, and so on what is being fitted; give it as a column of the history`,
    );
  }
}

function coefficientsOf({ model, terms }: OpenModel): Coefficient[] {
  return model.scores.flatMap((score, scoreAt) =>
    score.terms.map(({ name, coefficient }) => ({
      score: score.name,
      term: name,
      start: coefficient,
      scoreAt,
      termAt: terms.indexOf(name),
    })),
  );
}

/** The keys of a row's pattern, as formulas: the kernel finds them quicker than a loop over every term could. */
function patternKeys(terms: readonly Node[]): Node[] {
  return indices(keyCount(terms.length)).map((key) => {
    const digits = terms.slice(key * TERMS_IN_KEY, (key + 1) * TERMS_IN_KEY);
    return add(
      0,
      ...digits.map((term, i) => select(equal(term, 0), 0, select(equal(term, 1), 3 ** i, VARIES * 3 ** i))),
    );
  });
}

/** Fills `rows` with the batch's selected ones, and `places` with where its values have them. Gives their number. */
function selectFrom(batch: Batch, { firstRows }: LoanHistory, isSelected: Selection, { rows, places }: Rows): number {
  let count = 0;
  for (let loan = batch.firstLoan; loan < batch.endLoan; loan++) {
    for (let row = firstRows[loan], end = firstRows[loan + 1]; row < end; row++) {
      if (!isSelected(row, loan)) continue;
      rows[count] = row;
      places[count++] = row + batch.shift;
    }
  }
  return count;
}

/** The least and the greatest of a column so far. A NaN shows in both. */
class Extremes {
  low = Infinity;
  high = -Infinity;

  widen(column: Float64Array, places: Int32Array): void {
    let { low, high } = this;
    for (let i = 0; i < places.length; i++) {
      const value = column[places[i]];
      if (value >= low && value <= high) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    this.low = low;
    this.high = high;
  }
}

/** Refuses the first row in which one of the named columns is not finite. */
function checkFinite(history: LoanHistory, names: readonly string[], { rows, places }: Rows, { values }: Batch): void {
  places.forEach((place, i) => {
    const n = names.findIndex((_, column) => !Number.isFinite(values[column][place]));
    if (n >= 0) throw badRow(history, rows[i], `${names[n]} is ${values[n][place]}; check that row and the formula`);
  });
}

export function designOf(open: OpenModel, sides: readonly Node[], isSelected: Selection): Design {
  const { history, bound, terms, ranged } = open;
  const names = [
    ...terms.map((name) => `the term ${name}`),
    ...sides.map(() => 'a formula of smm'),
    ...ranged.map((name) => `the value of ${name}`),
  ];
  const outputs = names.map((name, n) => sides[n - terms.length] ?? bound.variables.get(name));
  checkIndependent(open, outputs);

  const writer = new ChunkWriter(terms.length, sides.length);
  const seen = names.slice(terms.length).map(() => new Extremes());
  const replay = new Replay(open, [...outputs, ...patternKeys(outputs.slice(0, terms.length))], bound.memories);
  const room = { rows: new Int32Array(replay.months), places: new Int32Array(replay.months) };
  replay.run((batch) => {
    const count = selectFrom(batch, history, isSelected, room);
    if (count === 0) return;
    const selected = { rows: room.rows.subarray(0, count), places: room.places.subarray(0, count) };
    writer.add(selected, batch.values, batch.values.slice(outputs.length));
    seen.forEach((extremes, i) => extremes.widen(batch.values[terms.length + i], selected.places));
    const areFinite = writer.reach.every(Number.isFinite) && seen.every(({ low, high }) => Number.isFinite(high - low));
    if (!areFinite) checkFinite(history, names, selected, batch);
  });
  writer.flush();

  return {
    coefficients: coefficientsOf(open),
    terms: terms.length,
    chunks: writer.chunks,
    size: writer.chunks.reduce((count, { size }) => count + size, 0),
    reach: writer.reach,
    // Adding zero drops the sign of −0.
    ranges: seen
      .slice(sides.length)
      .map(({ low, high }, i) => ({ name: ranged[i], low: low + 0, high: high + 0 }))
      .filter(({ low, high }) => low < high),
  };
}
