/**
 * A year is nearly a constant, and its square nearly a line in it. Sums of their products lose most of their digits, and
 * exp(coefficient · year) overflows. So a term x that others all but explain is fitted as x − Σ wᵢ·xᵢ, what least squares
 * leaves of it. Against a constant that is centring. Repeated, it is Gram-Schmidt, for only the terms that need it.
 *
 * Scale needs no such care: each test and limit of Newton's method is relative to the term's own size.
 */
import { solveSymmetric } from '../numerics/cholesky.ts';
import { allRows, dot, indices, zeroRows } from '../numerics/vectors.ts';
import { CHUNK, ChunkWriter, RowCursor } from './chunks.ts';
import { addProducts, addTerms, slotOf } from './design-sums.ts';
import { type Design, nameOfCoefficient } from './design.ts';
import { COLLINEAR, type Unknown } from './newton.ts';

/** A term is centred if others leave less than this share of its sum of squares, as when it varies by under 1%. */
const NEARLY_EXPLAINED = 1e-4;

/** A polynomial takes a round for each degree. */
const MOST_ROUNDS = 24;

export interface Conditioned {
  /** Its coefficients keep their names and places, and stand for the centred terms. */
  readonly design: Design;
  /** Each centred term, as a weight on each coefficient's own term, and last on the constant 1. */
  readonly combinations: readonly (readonly number[])[];
}

/** Some coefficients' terms, and the multiple of each that is taken off another. */
interface Projection {
  readonly onto: readonly number[];
  readonly weights: readonly number[];
  /** The share of that other's sum of squares that is left. */
  readonly unexplained: number;
}

type Products = (a: number, b: number) => number;

/** The sum over the rows of two coefficients' terms. `withConstant` lets one past the last stand for the constant 1. */
function productsOf({ chunks, terms, coefficients, size }: Design, withConstant: boolean): Products {
  const ones = [new Float64Array(CHUNK).fill(1)];
  const totals = new Float64Array(terms);
  const products = new Float64Array(terms * terms);
  for (const chunk of chunks) {
    if (withConstant) addTerms(chunk, terms, ones, totals);
    addProducts(chunk, terms, ones, products);
  }
  const termOf = (j: number): number => coefficients.at(j)?.termAt ?? terms;
  return (a, b) => {
    const later = Math.max(termOf(a), termOf(b));
    const earlier = Math.min(termOf(a), termOf(b));
    if (later < terms) return products[slotOf(terms, 0, later, earlier)];
    return earlier < terms ? totals[earlier] : size;
  };
}

function project(target: number, onto: readonly number[], products: Products): Projection {
  const shared = onto.map((i) => products(i, target));
  const weights = solveSymmetric(
    onto.map((i) => onto.map((j) => products(i, j))),
    shared,
  );
  return { onto, weights, unexplained: 1 - dot(weights, shared) / products(target, target) };
}

/** Onto as few of the candidates as nearly explain the target, so that the other coefficients stay as they are. */
function projectOnFewest(target: number, candidates: readonly number[], products: Products): Projection {
  let best = project(target, [], products);
  while (best.unexplained >= NEARLY_EXPLAINED && best.onto.length < candidates.length) {
    const { onto } = best;
    best = candidates
      .filter((next) => !onto.includes(next))
      .map((next) => project(target, [...onto, next], products))
      .reduce((a, b) => (b.unexplained < a.unexplained ? b : a));
  }
  return best;
}

/** What to take off which coefficients' terms. One that is collinear in earnest is left for the fit to name. */
function projectionsOf(design: Design, hasBaseline: boolean): Map<number, Projection> {
  const { coefficients } = design;
  const products = productsOf(design, hasBaseline);
  const projections = new Map<number, Projection>();
  for (const score of new Set(coefficients.map(({ scoreAt }) => scoreAt))) {
    const sound = hasBaseline ? [coefficients.length] : [];
    let isSoundSoFar = true;
    for (const [j, { scoreAt }] of coefficients.entries()) {
      if (scoreAt !== score || !(products(j, j) > 0)) continue;
      if (project(j, sound, products).unexplained >= NEARLY_EXPLAINED) {
        // After a term that is yet to be centred, a later one may still prove collinear with it.
        if (isSoundSoFar) sound.push(j);
        continue;
      }
      const projection = projectOnFewest(j, sound, products);
      if (!(projection.unexplained > COLLINEAR)) continue;
      projections.set(j, projection);
      isSoundSoFar = false;
    }
  }
  return projections;
}

/** A new term, as multiples of the old ones. One past the last of those is the constant 1. */
interface Recipe {
  readonly terms: readonly number[];
  readonly multiples: readonly number[];
}

function rewritten(design: Design, recipes: readonly Recipe[]): Pick<Design, 'terms' | 'chunks' | 'reach'> {
  const sideCount = design.chunks[0].sides.length;
  const writer = new ChunkWriter(recipes.length, sideCount);
  const before = new Float64Array(design.terms + 1).fill(1);
  const after = zeroRows(recipes.length, CHUNK);
  const places = allRows(CHUNK);
  for (const chunk of design.chunks) {
    const cursor = new RowCursor(chunk, design.terms);
    for (let i = 0; i < chunk.size; i++) {
      cursor.next();
      before.fill(0, 0, design.terms);
      for (let n = 0; n < cursor.count; n++) before[cursor.terms[n]] = cursor.values[n];
      for (let t = 0; t < recipes.length; t++) {
        const { terms, multiples } = recipes[t];
        after[t][i] = 0;
        for (let n = 0; n < terms.length; n++) after[t][i] += multiples[n] * before[terms[n]];
      }
    }
    writer.add({ rows: chunk.rows, places: places.subarray(0, chunk.size) }, [...after, ...chunk.sides]);
  }
  writer.flush();
  return { terms: recipes.length, chunks: writer.chunks, reach: writer.reach };
}

function centred({ design, combinations }: Conditioned, projections: ReadonlyMap<number, Projection>): Conditioned {
  const { coefficients } = design;
  const termOf = (j: number): number => coefficients.at(j)?.termAt ?? design.terms;
  const recipes = coefficients.map((_, j): Recipe => {
    const { onto = [], weights = [] } = projections.get(j) ?? {};
    return { terms: [j, ...onto].map(termOf), multiples: [1, ...weights.map((weight) => -weight)] };
  });
  // Scores that shared a term still do, if they centre it alike.
  const keys = recipes.map((recipe) => JSON.stringify(recipe));
  const distinct = [...new Set(keys)];

  // What comes off one term goes to the coefficients of the others, so that every score starts where it did.
  const starts = [...coefficients.map(({ start }) => start), 0];
  const combined = [...combinations];
  for (const [j, { onto, weights }] of projections) {
    for (const [n, i] of onto.entries()) {
      starts[i] += weights[n] * coefficients[j].start;
      combined[j] = combined[j].map((weight, own) => weight - weights[n] * combinations[i][own]);
    }
  }
  const rows = rewritten(
    design,
    distinct.map((key) => recipes[keys.indexOf(key)]),
  );
  const moved = coefficients.map((each, j) => ({ ...each, start: starts[j], termAt: distinct.indexOf(keys[j]) }));
  return { design: { ...design, ...rows, coefficients: moved }, combinations: combined };
}

/** `hasBaseline` says that a constant in the score changes nothing, so that terms can be centred with no intercept. */
export function condition(design: Design, hasBaseline: boolean): Conditioned {
  const places = indices(design.coefficients.length + 1);
  let conditioned: Conditioned = { design, combinations: places.map((j) => places.map((i) => Number(i === j))) };
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const projections = projectionsOf(conditioned.design, hasBaseline);
    if (projections.size === 0) break;
    conditioned = centred(conditioned, projections);
  }
  return conditioned;
}

export function unknownsOf({ design: { coefficients, reach }, combinations }: Conditioned): Unknown[] {
  return coefficients.map(({ score, term, start, termAt }, i) => ({
    name: nameOfCoefficient(score, term),
    start,
    reach: reach[termAt],
    reported: coefficients.map((_, j) => combinations[j][i]),
  }));
}

/** How much the model's own score exceeds the centred one, where the constant has gone to a baseline. */
export function centreOfScore({ combinations }: Conditioned, values: readonly number[]): number {
  return values.reduce((centre, value, j) => centre - value * combinations[j][values.length], 0);
}
