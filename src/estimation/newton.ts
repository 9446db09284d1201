/** Maximises a log-likelihood by Newton's method, and says what stood in the way. */
import { InputError } from '../base/errors.ts';
import { listOf } from '../base/words.ts';
import { cholesky, solveSymmetric } from '../numerics/cholesky.ts';
import { dot, indices } from '../numerics/vectors.ts';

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
}

export interface Maximum {
  readonly values: readonly number[];
  /** Nothing for a value that was held at its start, or that has no finite estimate. */
  readonly errors: readonly (number | undefined)[];
  readonly logLikelihood: number;
  readonly estimated: number;
  readonly converged: boolean;
  readonly problems: readonly string[];
}

type Matrix = readonly (readonly number[])[];

const MOST_STEPS = 100;

/** Newton's step gains about half of gradient · step. This much is a step of 1e-5 standard errors. */
const SETTLED = 1e-10;

const part = (matrix: Matrix, kept: readonly number[]): number[][] => kept.map((i) => kept.map((j) => matrix[i][j]));

/** The unknowns that the rows can tell apart, and what is wrong with each of the others. */
function identified(unknowns: readonly Unknown[], scatter: Matrix): { free: number[]; problems: string[] } {
  const [free, idle, problems]: [number[], string[], string[]] = [[], [], []];
  for (const [j, { name }] of unknowns.entries()) {
    const column = free.map((i) => scatter[i][j]);
    const weights = solveSymmetric(part(scatter, free), column);
    if (!(scatter[j][j] > 0)) idle.push(name);
    else if (scatter[j][j] - dot(weights, column) > 1e-10 * scatter[j][j]) free.push(j);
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

/** `evaluate` gives the scatter only when asked. */
export async function maximise(
  unknowns: readonly Unknown[],
  evaluate: (values: readonly number[], withScatter: boolean) => Promise<Evaluation>,
): Promise<Maximum> {
  let values = unknowns.map(({ start }) => start);
  let best = await evaluate(values, true);
  if (!Number.isFinite(best.logLikelihood))
    throw new InputError("the likelihood is zero at the file's coefficients; start from smaller ones, such as zeros");
  const { free, problems } = identified(unknowns, best.scatter ?? best.information);
  const moveOf = (step: readonly number[]): number[] => free.map((j, at) => Math.abs(step[at]) * unknowns[j].reach);

  let [step, converged] = [free.map(() => 0), false];
  for (let count = 0; count < MOST_STEPS && !converged; count++) {
    const uphill = free.map((j) => best.gradient[j]);
    const information = part(best.information, free);
    // Away from the top the surface can bend the wrong way. The scatter always points uphill.
    const isConcave = isPositive(information);
    step = solveSymmetric(
      isConcave ? information : part(best.scatter ?? (await evaluate(values, true)).scatter ?? best.information, free),
      uphill,
    );
    converged = dot(step, uphill) < SETTLED;
    let share = Math.min(1, 8 / Math.max(...moveOf(step), 1e-300));
    for (; !converged && share > 1e-9; share /= 3) {
      const tried = values.map((value, j) => value + (free.includes(j) ? share * step[free.indexOf(j)] : 0));
      const found = await evaluate(tried, !isConcave);
      // Rounding in a sum of millions of rows can hide a last, true gain.
      if (
        !(found.logLikelihood >= best.logLikelihood - 1e-12 * Math.abs(best.logLikelihood)) ||
        !found.gradient.every(Number.isFinite)
      )
        continue;
      [values, best] = [tried, found];
      break;
    }
    if (share <= 1e-9) break;
  }

  // Under separation the likelihood levels off while the steps stay long.
  const moves = moveOf(step);
  const runaway = converged ? free.filter((_, at) => moves[at] > 0.05) : [];
  const settled = free.filter((j) => !runaway.includes(j));
  const information = part(best.information, settled);
  const isTop = converged && isPositive(information);
  if (runaway.length > 0) {
    problems.push(
      `${listOf(runaway.map((j) => unknowns[j].name))} separate the outcomes perfectly, so there is no finite estimate; remove or merge such terms.`,
    );
  } else if (!isTop) {
    const moving = free.filter((_, at) => moves[at] >= Math.max(...moves) / 3).map((j) => unknowns[j].name);
    problems.push(
      `The fit did not converge to a maximum; least settled are ${listOf(moving)}. Try other starting coefficients, or fewer terms.`,
    );
  }
  const errorOf = (at: number): number =>
    Math.sqrt(
      solveSymmetric(
        information,
        indices(settled.length).map((i) => Number(i === at)),
      )[at],
    );
  return {
    values,
    errors: unknowns.map((_, j) => (isTop && settled.includes(j) ? errorOf(settled.indexOf(j)) : undefined)),
    logLikelihood: best.logLikelihood,
    estimated: free.length,
    converged: isTop && runaway.length === 0,
    problems,
  };
}
