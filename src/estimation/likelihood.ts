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
import { badRow } from './covariates.ts';
import { CHUNK, type Chunk, type Design, designOf, openScores, RowCursor } from './design.ts';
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
  const cursor = new RowCursor(chunk, terms);
  for (let row = 0; row < chunk.size; row++) {
    cursor.next();
    for (let s = 0; s < scores.length; s++) {
      let score = 0;
      for (let i = 0; i < cursor.count; i++) score += weights[cursor.terms[i] * scores.length + s] * cursor.values[i];
      scores[s][row] = score;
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

/** Pairs of scores are summed three at a time, which is all of them for two scores: each product of terms then serves three. */
const LANES = 3;
const NO_BEND = new Float64Array(CHUNK);

/** Where the sum for a pair of scores and a later and an earlier term is kept. */
const slotOf = (width: number, pair: number, later: number, earlier: number): number =>
  ((Math.floor(pair / LANES) * width + later) * width + earlier) * LANES + (pair % LANES);

/** Adds each row's terms times its `slopes`, and the products of its terms (later by earlier) times its `bends`. */
function accumulate(
  chunk: Chunk,
  width: number,
  slopes: readonly Float64Array[],
  bends: readonly Float64Array[],
  first: Float64Array,
  second: Float64Array,
): void {
  for (let pair = 0; pair < bends.length; pair += LANES) {
    const cursor = new RowCursor(chunk, width);
    const { terms, values } = cursor;
    const [as, bs = NO_BEND, cs = NO_BEND] = bends.slice(pair);
    const base = slotOf(width, pair, 0, 0) | 0;
    const scores = pair === 0 ? slopes.length : 0;
    for (let row = 0; row < chunk.size; row++) {
      cursor.next();
      const { count } = cursor;
      for (let s = 0; s < scores; s++) {
        const slope = slopes[s][row];
        for (let i = 0; i < count; i++) first[terms[i] * scores + s] += slope * values[i];
      }
      if (as[row] === 0 && bs[row] === 0 && cs[row] === 0) continue;
      for (let i = 0; i < count; i++) {
        const start = base + terms[i] * width * LANES;
        const a = as[row] * values[i];
        const b = bs[row] * values[i];
        const c = cs[row] * values[i];
        for (let j = 0; j <= i; j++) {
          const at = start + terms[j] * LANES;
          const value = values[j];
          second[at] += a * value;
          second[at + 1] += b * value;
          second[at + 2] += c * value;
        }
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
    const [second, scatter] = [0, 1].map(() => new Float64Array((pairs.length + LANES) * terms * terms));
    coefficients.forEach(({ termAt, scoreAt }, j) => (weights[termAt * names.length + scoreAt] = values[j]));
    let logLikelihood = 0;
    for (const chunk of design.chunks) {
      fillScores(chunk, terms, weights, scores);
      chunk.sides.forEach((side, i) => sideFields[i].set(side));
      fillEvents(chunk, history.events, events);
      kernel.run();
      const total = totalOf(logs, chunk.size);
      if (isStart && !Number.isFinite(total))
        throw impossible(history, chunk.rows[logs.findIndex((value) => !Number.isFinite(value))], byCause);
      logLikelihood += total;
      accumulate(chunk, terms, slopes, bends, first, second);
      if (!withScatter) continue;
      pairs.forEach(([a, b], pair) => {
        for (let i = 0; i < chunk.size; i++) bends[pair][i] = slopes[a][i] * slopes[b][i];
      });
      accumulate(chunk, terms, [], bends, first, scatter);
    }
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
