/** Maximises a log-likelihood by Newton's method, and says what stood in the way. */
import { InputError } from '../base/errors.ts';
import { listOf } from '../base/words.ts';
import { cholesky, solveFactored, solveSymmetric } from '../numerics/cholesky.ts';
import { dot } from '../numerics/vectors.ts';

export interface Evaluation {
  readonly logLikelihood: number;
  readonly gradient: readonly number[];
  /** Minus the Hessian. */
  readonly information: readonly (readonly number[])[];
  /** Where the information need not be positive: a stand-in that is, and is singular only for collinear terms. */
  readonly scatter?: readonly (readonly number[])[];
}

export interface Unknown {
  readonly name: string;
  readonly start: number;
  /** How far a unit of it moves a score, at most. */
  readonly reach: number;
  /** What is reported under its name: the sum of all the unknowns, times these. */
  readonly reported: readonly number[];
}

export interface Maximum {
  /** The unknowns themselves, and the values that are reported. */
  readonly solution: readonly number[];
  readonly values: readonly number[];
  /** Nothing for a value that was held at its start, or that has no finite estimate. */
  readonly errors: readonly (number | undefined)[];
  readonly logLikelihood: number;
  readonly estimated: number;
  readonly converged: boolean;
  readonly problems: readonly string[];
}

type Matrix = readonly (readonly number[])[];

/** A term is collinear with others that leave less than this share of its sum of squares. */
export const COLLINEAR = 1e-10;

const MOST_STEPS = 100;

/** How far one term may move a score in a step. It doubles for as long as steps succeed at their first try. */
const FIRST_LIMIT = 8;

/** At a kink in the likelihood, steps are cut short and gain next to nothing. This many such steps end the climb. */
const MOST_STALLS = 3;

/** Newton's step gains about half of gradient · step. This much is a step of 1e-5 standard errors. */
const SETTLED = 1e-10;

/** A step that gains less than `LEVEL`, yet moves a score by more than `LONG_MOVE`, heads for infinity. */
const LEVEL = 1e-6;
const LONG_MOVE = 0.05;

/** These rows and columns. */
export const submatrix = (matrix: Matrix, kept: readonly number[]): number[][] =>
  kept.map((i) => kept.map((j) => matrix[i][j]));

/** The unknowns that the rows can tell apart, and what is wrong with each of the others. */
export function identified(
  unknowns: readonly Pick<Unknown, 'name'>[],
  scatter: Matrix,
): { free: number[]; problems: string[] } {
  const free: number[] = [];
  const idle: string[] = [];
  const problems: string[] = [];
  for (const [j, { name }] of unknowns.entries()) {
    const column = free.map((i) => scatter[i][j]);
    const weights = solveSymmetric(submatrix(scatter, free), column);
    if (!(scatter[j][j] > 0)) idle.push(name);
    else if (scatter[j][j] - dot(weights, column) > COLLINEAR * scatter[j][j]) free.push(j);
    else {
      const others = free
        .filter((i, at) => weights[at] ** 2 * scatter[i][i] > 1e-8 * scatter[j][j])
        .map((i) => unknowns[i].name);
      problems.push(
        `${name} is collinear with ${listOf(others)}, so it keeps the file's coefficient; remove one of them.`,
      );
    }
  }
  if (idle.length > 0)
    problems.push(`The history says nothing about ${listOf(idle)}, so the file's coefficients stay there.`);
  return { free, problems };
}

const isPositive = (matrix: Matrix): boolean => cholesky(matrix).every((row, i) => row[i] > 0);

/** Gives the scatter only when asked. */
type Evaluate = (values: readonly number[], withScatter: boolean) => Promise<Evaluation>;

interface Point {
  readonly values: readonly number[];
  readonly best: Evaluation;
}

interface Top extends Point {
  /** How far the last step proposed for each free unknown would move a score. */
  readonly moves: readonly number[];
  readonly converged: boolean;
}

/** Moves the `free` unknowns uphill. */
async function climb(
  unknowns: readonly Unknown[],
  free: readonly number[],
  { values, best }: Point,
  evaluate: Evaluate,
): Promise<Top> {
  let moves = free.map(() => 0);
  let stalls = 0;
  let limit = FIRST_LIMIT;
  for (let count = 0; count < MOST_STEPS && stalls < MOST_STALLS; count++) {
    const uphill = free.map((j) => best.gradient[j]);
    const information = submatrix(best.information, free);
    // Away from the top the surface can bend the wrong way. The scatter always points uphill.
    const isConcave = isPositive(information);
    const step = solveSymmetric(
      isConcave
        ? information
        : submatrix(best.scatter ?? (await evaluate(values, true)).scatter ?? best.information, free),
      uphill,
    );
    const lastMove = Math.max(...moves);
    moves = free.map((j, at) => Math.abs(step[at]) * unknowns[j].reach);
    // Under separation the likelihood levels off while the steps stay long. Going on would only make the matrix singular.
    const runsAway = count > 0 && dot(step, uphill) < LEVEL && Math.max(...moves) > Math.max(LONG_MOVE, lastMove / 2);
    const along = (share: number): number[] =>
      values.map((value, j) => value + (free.includes(j) ? share * step[free.indexOf(j)] : 0));
    if (runsAway) return { values, best, moves, converged: true };
    // The last step is too short to change the likelihood or the errors, so it needs no pass over the rows.
    if (dot(step, uphill) < SETTLED) return { values: isConcave ? along(1) : values, best, moves, converged: true };

    const before = best.logLikelihood;
    const longest = Math.min(1, limit / Math.max(...moves, 1e-300));
    let share = longest;
    for (; share > 1e-6 * longest; share /= 4) {
      const tried = along(share);
      const found = await evaluate(tried, !isConcave);
      // Rounding in a sum of millions of rows can hide a last, true gain.
      if (found.logLikelihood >= before - 1e-12 * Math.abs(before) && found.gradient.every(Number.isFinite)) {
        values = tried;
        best = found;
        break;
      }
    }
    if (share <= 1e-6 * longest) break;
    limit = share === longest ? 2 * limit : FIRST_LIMIT;
    if (share < longest / 4 && best.logLikelihood - before < 1e-3) stalls++;
  }
  return { values, best, moves, converged: false };
}

/** The estimates and their errors at the point where the climb ended. */
function maximumAt(unknowns: readonly Unknown[], free: readonly number[], top: Top): Maximum {
  const { values, best, moves, converged } = top;
  const runaway = converged ? free.filter((_, at) => moves[at] > LONG_MOVE) : [];
  const settled = free.filter((j) => !runaway.includes(j));
  const isTop = converged && isPositive(submatrix(best.information, settled));
  const isInfinite = ({ reported }: Unknown): boolean => runaway.some((j) => reported[j] !== 0);
  const problems: string[] = [];
  if (runaway.length > 0) {
    problems.push(
      `Separation: the outcomes split perfectly on ${listOf(unknowns.filter(isInfinite).map(({ name }) => name))}, so there is no finite estimate; remove or merge such terms.`,
    );
  } else if (!isTop) {
    const moving = free.filter((_, at) => moves[at] >= Math.max(...moves) / 3).map((j) => unknowns[j].name);
    problems.push(
      `The fit did not converge to a maximum; least settled are ${listOf(moving)}. Try other starting coefficients, or fewer terms.`,
    );
  }
  // A sum of runaway terms can be finite and uncertain, so they count towards the others' errors.
  const order = [...settled, ...runaway];
  const lower = cholesky(submatrix(best.information, order));
  const errorOf = ({ reported }: Unknown): number => {
    const weights = order.map((j) => reported[j]);
    return Math.sqrt(dot(weights, solveFactored(lower, weights)));
  };
  return {
    solution: values,
    values: unknowns.map(({ reported }) => dot(reported, values)),
    errors: unknowns.map((each, j) => (isTop && free.includes(j) && !isInfinite(each) ? errorOf(each) : undefined)),
    logLikelihood: best.logLikelihood,
    estimated: free.length,
    converged: isTop && runaway.length === 0,
    problems,
  };
}

export async function maximise(unknowns: readonly Unknown[], evaluate: Evaluate): Promise<Maximum> {
  const starts = unknowns.map(({ start }) => start);
  const first = await evaluate(starts, true);
  if (!Number.isFinite(first.logLikelihood))
    throw new InputError("the likelihood is zero at the file's coefficients; start from smaller ones, such as zeros");
  let { free, problems } = identified(unknowns, first.scatter ?? first.information);
  let top = await climb(unknowns, free, { values: starts, best: first }, evaluate);

  // Where scores multiply, terms can look alike at the start, as at zeros, and differ everywhere else.
  if (free.length < unknowns.length) {
    const best = await evaluate(top.values, true);
    const again = identified(unknowns, best.scatter ?? best.information);
    if (again.free.length > free.length) {
      ({ free, problems } = again);
      top = await climb(unknowns, free, { values: top.values, best }, evaluate);
    }
  }
  const maximum = maximumAt(unknowns, free, top);
  return { ...maximum, problems: [...problems, ...maximum.problems] };
}
