/**
 * Maximum likelihood for any model with scores. A row's log-likelihood is a formula in its scores, and the graph gives
 * that formula's first and second derivatives. Scores are linear in the coefficients, so the rest is sums of products.
 */
import { givenInput } from '../formula/build.ts';
import { partialsOf } from '../formula/derivative.ts';
import { add, constant, equal, input, isConstant, log, MONTH, type Node, select, sub } from '../formula/graph.ts';
import { type RowKernel, rowKernel } from '../formula/kernel/rows.ts';
import { between } from '../formula/range.ts';
import { rewrite, share } from '../formula/traverse.ts';
import { indices } from '../numerics/vectors.ts';
import { type ByCause, ENDING_CAUSES } from '../prepayment/causes.ts';
import type { Model } from '../prepayment/model.ts';
import { probabilities, totalOver } from '../prepayment/probabilities.ts';
import { CHUNK, type Chunk } from './chunks.ts';
import { condition, unknownsOf } from './conditioning.ts';
import { addProducts, addTerms, fillScores, slotOf, sumBetween } from './design-sums.ts';
import { type Coefficient, type Design, designOf, openScores } from './design.ts';
import { EVENT, type LoanHistory, type Selection } from './history.ts';
import { type Evaluation, maximise, type Maximum } from './newton.ts';
import { badRow } from './replay.ts';

export interface FitOptions {
  readonly isSelected: Selection;
  /** Counts every prepayment alike, whatever its cause. */
  readonly poolCauses?: boolean;
  /** Called after each pass over the rows. */
  readonly pause: () => Promise<void>;
}

export interface ScoreFit extends Omit<Maximum, 'solution'> {
  readonly design: Pick<Design, 'ranges' | 'size'> & {
    readonly coefficients: readonly Pick<Coefficient, 'score' | 'term'>[];
  };
  /** The model's constants that were fitted too. Their values and errors follow the coefficients'. */
  readonly constants?: readonly string[];
  /** Whether the likelihood tells moving from refinancing. */
  readonly byCause: boolean;
}

const DEFAULT_EVENT = EVENT.prepaid + 1;
const WHAT_HAPPENED = input('event', MONTH, between(0, DEFAULT_EVENT));

/** With `defaults`, that cause competes with the others. */
function logLikelihoodOf(causes: ByCause<Node>, byCause: boolean, defaults?: Node): Node {
  const total = totalOver(causes, ENDING_CAUSES);
  const is = (event: number): Node => equal(WHAT_HAPPENED, event);
  const prepaying = (byCause ? ENDING_CAUSES : []).reduceRight(
    (other, cause) => select(is(EVENT[cause]), causes[cause], other),
    total,
  );
  const ending = defaults ? select(is(DEFAULT_EVENT), defaults, prepaying) : prepaying;
  return log(select(is(EVENT.none), sub(1, add(total, defaults ?? 0)), ending));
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
    const partials = partialsOf(output, scores);
    return scores.map((name) => partials.get(name) ?? constant(0));
  };
  const slopes = slopesOf(link);
  return rowKernel([link, ...slopes, ...slopes.flatMap((slope, a) => slopesOf(slope).slice(0, a + 1))], CHUNK);
}

function eventsIn({ size, rows }: Chunk, events: Uint8Array): Uint8Array {
  const own = new Uint8Array(size);
  for (let i = 0; i < size; i++) own[i] = events[rows[i]];
  return own;
}

/** The link's kernel, with its inputs and outputs by name. */
interface Link {
  readonly run: () => void;
  readonly scores: readonly Float64Array[];
  readonly events: Float64Array;
  readonly sides: readonly Float64Array[];
  readonly logs: Float64Array;
  readonly slopes: readonly Float64Array[];
  readonly curvatures: readonly Float64Array[];
}

function compileLink(link: Node, scores: readonly string[], sideCount: number): Link {
  const kernel = linkKernel(link, scores);
  const fieldOf = (name: string): Float64Array => kernel.inputs.get(name) ?? new Float64Array(CHUNK);
  return {
    run: () => kernel.run(),
    scores: scores.map(fieldOf),
    events: fieldOf(WHAT_HAPPENED.name),
    sides: indices(sideCount).map((i) => fieldOf(`side:${i}`)),
    logs: kernel.outputs[0],
    slopes: kernel.outputs.slice(1, 1 + scores.length),
    curvatures: kernel.outputs.slice(1 + scores.length),
  };
}

const pairOf = (a: number, b: number): number => (a * (a + 1)) / 2 + b;

/** From the sums of `addProducts` to a matrix by coefficient. */
function matrixOf({ coefficients, terms }: Design, sums: Float64Array, sign: number): number[][] {
  return coefficients.map((x) =>
    coefficients.map((y) => {
      const pair = pairOf(Math.max(x.scoreAt, y.scoreAt), Math.min(x.scoreAt, y.scoreAt));
      return sign * sums[slotOf(terms, pair, Math.max(x.termAt, y.termAt), Math.min(x.termAt, y.termAt))];
    }),
  );
}

/** Overwrites each pair of scores' second derivative with the product of their slopes. */
function fillSlopeProducts({ slopes, curvatures }: Link, size: number): void {
  for (let a = 0; a < slopes.length; a++) {
    for (let b = 0; b <= a; b++) {
      const products = curvatures[pairOf(a, b)];
      const [x, y] = [slopes[a], slopes[b]];
      for (let i = 0; i < size; i++) products[i] = x[i] * y[i];
    }
  }
}

interface Pass extends Evaluation {
  /** The first row whose outcome has no chance, or Infinity. */
  readonly firstImpossible: number;
}

/** `events` has those of each chunk. */
function pass(
  events: readonly Uint8Array[],
  design: Design,
  link: Link,
  values: readonly number[],
  withScatter: boolean,
): Pass {
  const { coefficients, terms } = design;
  const places = coefficients.map(({ termAt, scoreAt }) => termAt * link.scores.length + scoreAt);
  const weights = new Float64Array(terms * link.scores.length);
  places.forEach((place, j) => (weights[place] = values[j]));
  const first = new Float64Array(weights.length);
  const second = new Float64Array(link.curvatures.length * terms * terms);
  const scatter = new Float64Array(second.length);
  let logLikelihood = 0;
  let firstImpossible = Infinity;
  for (const [at, chunk] of design.chunks.entries()) {
    fillScores(chunk, terms, weights, link.scores);
    chunk.sides.forEach((side, i) => link.sides[i].set(side));
    link.events.set(events[at]);
    link.run();
    const total = sumBetween(link.logs, 0, chunk.size);
    if (!Number.isFinite(total))
      firstImpossible = Math.min(firstImpossible, ...chunk.rows.filter((_, i) => !Number.isFinite(link.logs[i])));
    logLikelihood += total;
    addTerms(chunk, terms, link.slopes, first);
    addProducts(chunk, terms, link.curvatures, second);
    if (!withScatter) continue;
    fillSlopeProducts(link, chunk.size);
    addProducts(chunk, terms, link.curvatures, scatter);
  }
  return {
    logLikelihood,
    gradient: places.map((place) => first[place]),
    information: matrixOf(design, second, -1),
    scatter: withScatter ? matrixOf(design, scatter, 1) : undefined,
    firstImpossible,
  };
}

export async function fitLikelihood(
  history: LoanHistory,
  model: Model,
  { isSelected, poolCauses, pause }: FitOptions,
): Promise<ScoreFit> {
  const open = openScores(history, model);
  const causes = probabilities(open.bound.causes);
  const byCause = !poolCauses && ENDING_CAUSES.every((cause) => !isConstant(causes[cause], 0));
  const names = model.scores.map(({ name }) => givenInput(name).name);
  const defaulted = model.smm.default && history.defaults;
  const events = defaulted
    ? history.events.map((event, row) => (defaulted[row] ? DEFAULT_EVENT : event))
    : history.events;
  const { link, sides } = cutSides(logLikelihoodOf(causes, byCause, defaulted && open.bound.causes.default), names);
  const conditioned = condition(designOf(open, sides, isSelected), false);
  const { design } = conditioned;
  const compiled = compileLink(link, names, sides.length);
  const eventsByChunk = design.chunks.map((chunk) => eventsIn(chunk, events));

  let isStart = true;
  const maximum = await maximise(unknownsOf(conditioned), async (values, withScatter) => {
    const found = pass(eventsByChunk, design, compiled, values, withScatter);
    if (isStart && found.firstImpossible < Infinity) throw impossible(history, found.firstImpossible, byCause);
    isStart = false;
    await pause();
    return found;
  });
  const isLost = byCause && maximum.errors.every((error) => error === undefined) && !maximum.converged;
  const hint = 'If the model splits its causes by min or max, or the history does not name them, pass --pool-causes.';
  return {
    ...maximum,
    problems: [...maximum.problems, ...(isLost ? [hint] : [])],
    design: { coefficients: design.coefficients, ranges: design.ranges, size: design.size },
    byCause,
  };
}

function impossible(history: LoanHistory, row: number, byCause: boolean): Error {
  const cure = `start from other coefficients${byCause ? ', or pass --pool-causes to count every prepayment alike' : ''}`;
  return badRow(history, row, `the model gives what happened no chance at all; ${cure}`);
}
