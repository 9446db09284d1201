/**
 * Maximum likelihood for any model with scores. A row's log-likelihood is a formula in its scores, and the graph gives
 * that formula's first and second derivatives. Scores are linear in the coefficients, so the rest is sums of products.
 */
import { givenInput } from '../formula/build.ts';
import { gradient } from '../formula/derivative.ts';
import { add, constant, equal, input, isConstant, log, MONTH, type Node, select, sub } from '../formula/graph.ts';
import { type RowKernel, rowKernel } from '../formula/kernel/rows.ts';
import { between } from '../formula/range.ts';
import { rewrite, share } from '../formula/traverse.ts';
import { rank } from '../numerics/vectors.ts';
import { type Causes, probabilities } from '../prepayment/causes.ts';
import type { Model } from '../prepayment/model.ts';
import { CHUNK, type Chunk, RunCursor } from './chunks.ts';
import { badRow } from './covariates.ts';
import { type Design, designOf, openScores } from './design.ts';
import { EVENT, type LoanHistory, type Selection } from './history.ts';
import { type Evaluation, maximise, type Maximum, type Unknown } from './newton.ts';

export interface FitOptions {
  readonly isSelected: Selection;
  /** Counts every prepayment alike, whatever its cause. */
  readonly poolCauses?: boolean;
  /** Called after each pass over the rows. */
  readonly pause: () => Promise<void>;
}

export interface ScoreFit extends Maximum {
  readonly design: Pick<Design, 'coefficients' | 'ranges' | 'size'>;
  /** Whether the likelihood tells moving from refinancing. */
  readonly byCause: boolean;
}

const WHAT_HAPPENED = input('event', MONTH, between(0, 3));

function logLikelihoodOf({ move, refinance }: Causes, byCause: boolean): Node {
  const total = add(move, refinance);
  const is = (event: number): Node => equal(WHAT_HAPPENED, event);
  const prepaying = byCause ? select(is(EVENT.move), move, select(is(EVENT.refinance), refinance, total)) : total;
  return log(select(is(EVENT.none), sub(1, total), prepaying));
}

/** The formula with each largest part that needs no score cut off as an input, and those parts. */
function cutSides(formula: Node, scores: readonly string[]): { link: Node; sides: Node[] } {
  const open = new Set<Node>();
  const sides: Node[] = [];
  const read = (node: Node): Node => {
    if (open.has(node) || node.op === 'constant') return node;
    return input(`side:${sides.includes(node) ? sides.indexOf(node) : sides.push(node) - 1}`, MONTH, node.range);
  };
  const [link] = rewrite(share([formula]), (node) => {
    if (
      !(node.op === 'input'
        ? node.name === WHAT_HAPPENED.name || scores.includes(node.name)
        : node.args.some((arg) => open.has(arg)))
    )
      return node;
    const made = { ...node, args: node.args.map(read) };
    open.add(made);
    return made;
  });
  return { link, sides };
}

/** Outputs: the log-likelihood, its slope by each score, and its second derivative by each pair (a, b ≤ a). */
function linkKernel(link: Node, scores: readonly string[]): RowKernel {
  const slopesOf = (output: Node): Node[] => {
    const found = [
      ...gradient([{ output, adjoint: constant(1) }], (node) => node.op === 'input' && scores.includes(node.name)),
    ];
    return scores.map((name) =>
      add(0, ...found.flatMap(([leaf, slope]) => (leaf.op === 'input' && leaf.name === name ? slope : []))),
    );
  };
  const slopes = slopesOf(link);
  return rowKernel([link, ...slopes, ...slopes.flatMap((slope, a) => slopesOf(slope).slice(0, a + 1))], CHUNK);
}

/** `weights[term * scores + score]` are the coefficients. */
export function fillScores(chunk: Chunk, terms: number, weights: Float64Array, scores: readonly Float64Array[]): void {
  const run = new RunCursor(chunk, terms);
  const { values } = chunk;
  while (run.next()) {
    const { from, count, columns } = run;
    const end = from + run.length;
    for (let s = 0; s < scores.length; s++) {
      const score = scores[s];
      let shared = 0;
      for (let i = 0; i < count; i++) if (columns[i] === 0) shared += weights[run.terms[i] * scores.length + s];
      for (let row = from; row < end; row++) score[row] = shared;
      for (let i = 0; i < count; i++) {
        if (columns[i] === 0) continue;
        const weight = weights[run.terms[i] * scores.length + s];
        const offset = run.offsetOf(columns[i]);
        for (let row = from; row < end; row++) score[row] += weight * values[offset + row];
      }
    }
  }
}

function fillEvents({ size, rows }: Chunk, events: Uint8Array, field: Float64Array): void {
  for (let i = 0; i < size; i++) field[i] = events[rows[i]];
}

function totalOf(values: Float64Array, count: number): number {
  let total = 0;
  for (let i = 0; i < count; i++) total += values[i];
  return total;
}

/** Adds each row's terms times its `slopes` to `sums[term * scores + score]`. */
function addTerms(chunk: Chunk, width: number, slopes: readonly Float64Array[], sums: Float64Array): void {
  const run = new RunCursor(chunk, width);
  const moments = new Float64Array(width + 1);
  while (run.next()) {
    for (let s = 0; s < slopes.length; s++) {
      for (let a = 0; a <= run.varying; a++) moments[a] = run.moment(slopes[s], a, 0);
      for (let i = 0; i < run.count; i++) sums[run.terms[i] * slopes.length + s] += moments[run.columns[i]];
    }
  }
}

/** Where the sum for a pair of scores and a later and an earlier term is kept. */
const slotOf = (width: number, pair: number, later: number, earlier: number): number =>
  (pair * width + later) * width + earlier;

/** Adds the products of each row's terms times its `bends`. All the dummies of a run share one column, of ones. */
function addProducts(chunk: Chunk, width: number, bends: readonly Float64Array[], sums: Float64Array): void {
  const run = new RunCursor(chunk, width);
  const { terms, columns } = run;
  const moments = new Float64Array((width + 1) ** 2);
  while (run.next()) {
    const size = run.varying + 1;
    for (let pair = 0; pair < bends.length; pair++) {
      for (let a = 0; a < size; a++)
        for (let b = 0; b <= a; b++) moments[a * size + b] = moments[b * size + a] = run.moment(bends[pair], a, b);
      for (let i = 0; i < run.count; i++) {
        const slot = slotOf(width, pair, terms[i], 0);
        const moment = columns[i] * size;
        for (let j = 0; j <= i; j++) sums[slot + terms[j]] += moments[moment + columns[j]];
      }
    }
  }
}

export function unknownsOf({ coefficients, reach }: Design): Unknown[] {
  return coefficients.map(({ score, term, start, termAt }) => ({
    name: `${term} (in ${score})`,
    start,
    reach: reach[termAt],
  }));
}

export async function fitLikelihood(
  history: LoanHistory,
  model: Model,
  { isSelected, poolCauses, pause }: FitOptions,
): Promise<ScoreFit> {
  const open = openScores(history, model);
  const causes = probabilities(open.bound.causes);
  const byCause = !poolCauses && !isConstant(causes.move, 0) && !isConstant(causes.refinance, 0);
  const names = model.scores.map(({ name }) => givenInput(name).name);
  const { link, sides } = cutSides(logLikelihoodOf(causes, byCause), names);
  const design = designOf(open, sides, isSelected);
  const { coefficients, terms } = design;

  const kernel = linkKernel(link, names);
  const fieldOf = (name: string): Float64Array => kernel.inputs.get(name) ?? new Float64Array(CHUNK);
  const [scores, events, sideFields] = [
    names.map(fieldOf),
    fieldOf(WHAT_HAPPENED.name),
    sides.map((_, i) => fieldOf(`side:${i}`)),
  ];
  const [[logs], slopes, bends] = [
    kernel.outputs,
    kernel.outputs.slice(1, 1 + names.length),
    kernel.outputs.slice(1 + names.length),
  ];
  const pairs = names.flatMap((_, a) => names.slice(0, a + 1).map((__, b) => [a, b]));
  const matrixOf = (sums: Float64Array, sign: number): number[][] =>
    coefficients.map((x) =>
      coefficients.map((y) => {
        const [a, b] = [Math.max(x.scoreAt, y.scoreAt), Math.min(x.scoreAt, y.scoreAt)];
        return (
          sign * sums[slotOf(terms, (a * (a + 1)) / 2 + b, Math.max(x.termAt, y.termAt), Math.min(x.termAt, y.termAt))]
        );
      }),
    );

  let isStart = true;
  const evaluate = async (values: readonly number[], withScatter: boolean): Promise<Evaluation> => {
    const [weights, first] = [0, 1].map(() => new Float64Array(terms * names.length));
    const [second, scatter] = [0, 1].map(() => new Float64Array(pairs.length * terms * terms));
    coefficients.forEach(({ termAt, scoreAt }, j) => (weights[termAt * names.length + scoreAt] = values[j]));
    let [logLikelihood, firstImpossible] = [0, Infinity];
    for (const chunk of design.chunks) {
      fillScores(chunk, terms, weights, scores);
      chunk.sides.forEach((side, i) => sideFields[i].set(side));
      fillEvents(chunk, history.events, events);
      kernel.run();
      const total = totalOf(logs, chunk.size);
      if (isStart && !Number.isFinite(total))
        firstImpossible = Math.min(firstImpossible, ...chunk.rows.filter((_, i) => !Number.isFinite(logs[i])));
      logLikelihood += total;
      addTerms(chunk, terms, slopes, first);
      addProducts(chunk, terms, bends, second);
      if (!withScatter) continue;
      pairs.forEach(([a, b], pair) => {
        for (let i = 0; i < chunk.size; i++) bends[pair][i] = slopes[a][i] * slopes[b][i];
      });
      addProducts(chunk, terms, bends, scatter);
    }
    if (firstImpossible < Infinity) throw impossible(history, firstImpossible, byCause);
    isStart = false;
    await pause();
    const slopeOf = coefficients.map(({ termAt, scoreAt }) => first[termAt * names.length + scoreAt]);
    return {
      logLikelihood,
      gradient: slopeOf,
      information: matrixOf(second, -1),
      scatter: withScatter ? matrixOf(scatter, 1) : undefined,
    };
  };
  const maximum = await maximise(unknownsOf(design), evaluate);
  const isLost = byCause && maximum.errors.every((error) => error === undefined) && !maximum.converged;
  const hint = 'If the model splits its causes by min or max, or the history does not name them, pass --pool-causes.';
  return {
    ...maximum,
    problems: [...maximum.problems, ...(isLost ? [hint] : [])],
    design: { coefficients, ranges: design.ranges, size: design.size },
    byCause,
  };
}

function impossible(history: LoanHistory, row: number, byCause: boolean): Error {
  const cure = `start from other coefficients${byCause ? ', or pass --pool-causes to count every prepayment alike' : ''}`;
  return badRow(
    history,
    rank(history.firstRows, row) - 1,
    row,
    `the model gives what happened no chance at all; ${cure}`,
  );
}
