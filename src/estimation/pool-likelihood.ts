/**
 * Fits a model to the shares y that prepaid, with weights w, over its scores' coefficients and some of its constants:
 *
 *     ℓ = Σ w · (y · log p + (1 − y) · log(1 − p))
 *
 * With d the slopes of p, a row adds w · (y − p) ÷ (p · (1 − p)) · d to the gradient, and w ÷ (p · (1 − p)) · d dᵀ to the
 * information I. Pools share the shocks of a month, so the errors are clustered: with gₘ the gradient of month m,
 *
 *     covariance = M ÷ (M − 1) · (N − 1) ÷ (N − n) · I⁻¹ (Σ gₘ gₘᵀ) I⁻¹       for M months, N rows and n parameters
 */
import { InputError } from '../base/errors.ts';
import { countOf, listOf } from '../base/words.ts';
import { monthNumber } from '../calendar/day.ts';
import { givenInput } from '../formula/build.ts';
import type { Expression } from '../formula/expression.ts';
import { solveSymmetric } from '../numerics/cholesky.ts';
import { dot, indices, sum, zeroRows } from '../numerics/vectors.ts';
import { type Model, type Named, withGiven } from '../prepayment/model.ts';
import { probabilities } from '../prepayment/probabilities.ts';
import { observe } from './covariates.ts';
import { nameOfCoefficient } from './design.ts';
import { type Bounded, climbWithin, inside, type Scored, type Summit } from './fisher.ts';
import { type LoanHistory, type Selection, shareAt, weightAt } from './history.ts';
import type { FitOptions, ScoreFit } from './likelihood.ts';
import { withSlopes } from './memory-slopes.ts';
import { submatrix } from './newton.ts';
import { shareSeen, survivalUnder } from './predict.ts';
import { badRow, Replay } from './replay.ts';

/** With fewer clusters than this, clustered errors tend to be too small. */
const FEWEST_SOUND_MONTHS = 20;

/** Shares that the model gives exactly have no dispersion, and would never count as fitted. */
const LEAST_DISPERSION = 1e-9;

/** A fit that takes some row's chance below this, and far below where it started, is heading for zero. */
const VANISHING = { chance: 1e-8, fall: 1e-3 };

/** The least that p · (1 − p) counts for, as a row's weight is divided by it. */
const LEAST_VARIANCE = 1e-300;

/** The model with its coefficients and these constants given from outside. */
function withOpenParameters(model: Model, constants: readonly string[]): Model {
  const scores = model.scores.map(({ name, terms }): Named => {
    const products = terms.map((term): Expression => {
      const coefficient = { kind: 'given', name: nameOfCoefficient(name, term.name) } as const;
      return { kind: 'call', name: '*', args: [term.formula.expression, coefficient] };
    });
    const args: Expression[] = [{ kind: 'number', value: 0 }, ...products];
    return { name, formula: { expression: { kind: 'call', name: '+', args }, place: `${model.name} scores.${name}` } };
  });
  const { variables } = withGiven(model, constants);
  return { ...model, variables: [...variables, ...scores], scores: [], ranges: [] };
}

/** The sums of one pass over the rows. */
class Pass implements Scored {
  logLikelihood = 0;
  rows = 0;
  leastChance = 1;
  /** The first row whose outcome has no chance. */
  impossible?: { readonly row: number; readonly chance: number };
  readonly byMonth = new Map<number, Float64Array>();
  private squares = 0;
  private readonly products: Float64Array[];

  constructor(private readonly size: number) {
    this.products = zeroRows(size, size);
  }

  /** Gives false if the outcome has no chance. */
  add(month: number, weight: number, share: number, chance: number, slopes: Float64Array): boolean {
    const isCertain = (chance === 0 || chance === 1) && share === chance;
    if (!isCertain && !(chance > 0 && chance < 1)) return false;
    this.rows++;
    if (isCertain) return true;
    this.leastChance = Math.min(this.leastChance, chance);
    const precision = weight / Math.max(chance * (1 - chance), LEAST_VARIANCE);
    this.logLikelihood += weight * (share * Math.log(chance) + (1 - share) * Math.log1p(-chance));
    this.squares += precision * (share - chance) ** 2;
    let gradient = this.byMonth.get(month);
    if (!gradient) this.byMonth.set(month, (gradient = new Float64Array(this.size)));
    for (let j = 0; j < this.size; j++) {
      gradient[j] += precision * (share - chance) * slopes[j];
      for (let i = 0; i <= j; i++) this.products[j][i] += precision * slopes[j] * slopes[i];
    }
    return true;
  }

  get gradient(): number[] {
    return indices(this.size).map((j) => sum([...this.byMonth.values()].map((month) => month[j])));
  }

  get information(): number[][] {
    return indices(this.size).map((j) => indices(this.size).map((i) => this.products[Math.max(i, j)][Math.min(i, j)]));
  }

  /** Pearson's. */
  get dispersion(): number {
    return Math.max(this.squares / this.rows, LEAST_DISPERSION);
  }
}

function passesOver(
  history: LoanHistory,
  model: Model,
  names: readonly string[],
  isSelected: Selection,
): (values: readonly number[]) => Pass {
  const observed = observe(history, model);
  const causes = probabilities(observed.bound.causes);
  const chance = shareSeen(observed, causes);
  const memories = [...observed.bound.memories, survivalUnder(causes)];
  const { slopes, carried } = withSlopes(chance, memories, names.map(givenInput));
  const replay = new Replay(observed, [chance, ...slopes], carried, names);
  const months = history.days.map(monthNumber);
  const own = new Float64Array(names.length);
  return (values) => {
    const pass = new Pass(names.length);
    names.forEach((name, j) => replay.set(name, values[j]));
    replay.run(({ firstLoan, endLoan, values: outputs, shift }) => {
      for (let loan = firstLoan; loan < endLoan; loan++) {
        for (let row = history.firstRows[loan]; row < history.firstRows[loan + 1]; row++) {
          const weight = weightAt(history, row);
          if (weight === 0 || !isSelected(row, loan)) continue;
          for (let j = 0; j < own.length; j++) own[j] = outputs[j + 1][row + shift];
          if (pass.add(months[row], weight, shareAt(history, row), outputs[0][row + shift], own)) continue;
          pass.impossible ??= { row, chance: outputs[0][row + shift] };
          pass.logLikelihood = -Infinity;
        }
      }
    });
    return pass;
  };
}

function clusteredErrors({ values, found, free, converged }: Summit<Pass>): (number | undefined)[] {
  const months = [...found.byMonth.values()];
  if (!converged || months.length < 2 || found.rows <= free.length) return values.map(() => undefined);
  const information = submatrix(found.information, free);
  const pulls = months.map((gradient) =>
    solveSymmetric(
      information,
      free.map((j) => gradient[j]),
    ),
  );
  const correction = ((months.length / (months.length - 1)) * (found.rows - 1)) / (found.rows - free.length);
  return values.map((_, j) => {
    const own = pulls.map((pull) => pull[free.indexOf(j)]);
    return free.includes(j) ? Math.sqrt(correction * dot(own, own)) : undefined;
  });
}

function problemsOf(parameters: readonly Bounded[], { values, found, converged, problems }: Summit<Pass>): string[] {
  const onBound = parameters.filter(({ low, high }, j) => values[j] === low || values[j] === high);
  const months = found.byMonth.size;
  return [
    ...problems,
    !converged && 'The fit did not converge to a maximum. Try other starting values, or fewer parameters.',
    onBound.length > 0 && `The fit stopped at a bound of ${listOf(onBound.map(({ name }) => name))}.`,
    months < FEWEST_SOUND_MONTHS &&
      `The standard errors are clustered by month, and cannot be relied on with only ${countOf(months, 'month')}.`,
  ].filter((problem) => problem !== false);
}

/** A term that marks only rows with no prepayment has no finite estimate, though the likelihood levels off. */
function checkSeparation(summit: Summit<Pass>, first: Pass): Summit<Pass> {
  if (summit.found.leastChance > Math.min(VANISHING.chance, VANISHING.fall * first.leastChance)) return summit;
  const problem =
    'Separation: some terms single out rows with no prepayment, and have no finite estimate; remove or merge them.';
  return { ...summit, converged: false, problems: [problem] };
}

/** The design has no ranges, as those depend on the fitted constants. */
export async function fitPools(
  history: LoanHistory,
  model: Model,
  constants: readonly Bounded[],
  { isSelected, pause }: FitOptions,
): Promise<ScoreFit> {
  const coefficients = model.scores.flatMap(({ name: score, terms }) =>
    terms.map(({ name: term, coefficient: start }) => ({ score, term, start })),
  );
  const parameters = [
    ...coefficients.map(({ score, term, start }) => ({
      name: nameOfCoefficient(score, term),
      start,
      low: -Infinity,
      high: Infinity,
    })),
    ...constants.map((constant) => ({ ...constant, start: inside(constant.start, constant) })),
  ];
  if (parameters.length === 0)
    throw new InputError(`${model.name} has nothing to fit; add scores, or list some constants under bounds`);
  const constantNames = constants.map(({ name }) => name);
  const names = parameters.map(({ name }) => name);
  const passAt = passesOver(history, withOpenParameters(model, constantNames), names, isSelected);

  const first = passAt(parameters.map(({ start }) => start));
  if (first.impossible) {
    const { row, chance } = first.impossible;
    const problem = `the model gives a probability of ${chance}, and what happened no chance; start from other values`;
    throw badRow(history, row, problem);
  }
  const top = await climbWithin(parameters, first, (values) => pause().then(() => passAt(values)));
  const summit = coefficients.length > 0 ? checkSeparation(top, first) : top;
  const { values, found, free, converged } = summit;
  return {
    values,
    errors: clusteredErrors(summit),
    logLikelihood: found.logLikelihood,
    estimated: free.length,
    converged,
    problems: problemsOf(parameters, summit),
    design: { coefficients, ranges: [], size: found.rows },
    byCause: false,
    constants: constantNames,
  };
}
