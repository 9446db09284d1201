/** How the engine runs a step that has an exercise rule: the step shows the rule what it needs, and the rule answers. */
import type { SpreadCompounding } from '../base/units.ts';
import { DEPENDENCE, dependenceOf } from '../formula/dependence.ts';
import { div, EVERY_AXIS, exp, input, type Input, LOAN, log1p, MONTH, mul, type Node } from '../formula/graph.ts';
import { isInner } from '../formula/optimise.ts';
import { between } from '../formula/range.ts';
import type { Sweep, Write } from '../formula/sweep.ts';
import { inputsOf } from '../formula/traverse.ts';
import { type Decision, EXERCISED, type ExerciseProblem, type ExerciseRule, type Shown } from '../products/exercise.ts';
import { type DefaultFlows, type InputValues, inputValues, type Step } from '../products/product.ts';
import { rateInputs } from '../rates/inputs.ts';
import type { ObservedRates } from '../rates/observed.ts';
import type { Timeline } from '../rates/paths.ts';
import type { PathKernel } from './path-kernel.ts';

export const SPREAD = input('engine:spread', LOAN, between(-1, 10));
const SPREAD_YEARS = input('engine:spreadYears', MONTH, between(0, 200));

/** A spread discounts from each payment to the day that the value is for. */
export const spreadYearsOf = ({ paid, settled = 0 }: Timeline): number[] => paid.map((t) => t - settled);

export const spreadValues = (timeline: Timeline): InputValues<number[]> =>
  inputValues([[SPREAD_YEARS, spreadYearsOf(timeline)]]);

/** The spread's own discount factor. */
function spreadFactor(compounding: SpreadCompounding, { growth, years }: Record<'growth' | 'years', Node>): Node {
  const continuous = compounding === 'annual' ? log1p(div(SPREAD, growth)) : SPREAD;
  return exp(mul(years, continuous, -1));
}

/** That of the step's own payment. */
export const ownSpreadFactor = (compounding: SpreadCompounding): Node =>
  spreadFactor(compounding, { growth: rateInputs.growth, years: SPREAD_YEARS });

/** That of the payment at which the step's defaults are recovered. */
export const laggedSpreadFactor = (compounding: SpreadCompounding, { atLag }: DefaultFlows): Node =>
  atLag((lag) => spreadFactor(compounding, rateInputs.ahead(lag)));

/** The path's discount factor with the spread. */
export function discountWithSpread({ discount }: ObservedRates, compounding: SpreadCompounding): Node {
  return mul(discount, ownSpreadFactor(compounding));
}

/** Where the rule stops less prepayment than this, a second round moves a price by a few hundredths of its error. */
const LITTLE_STOPPED = 0.03;

/** A step's rule, joined to the kernel. */
export class Exercising {
  /** What the step's sweep must write for the rule. */
  readonly writes: readonly (Write & { readonly target: Input })[];
  /** The rule's own, which go into the same kernel. */
  readonly sweeps: readonly Sweep[];
  /** Whether what the rule is shown depends on its own answer, as who is left does. */
  private readonly feedsBack: boolean;

  private constructor(
    readonly rule: ExerciseRule,
    { carried }: Step,
    discounts: Node,
    keepsAll: boolean,
  ) {
    const shown = [discounts, ...rule.reads].map((value, i) => ({ target: input(`exercise:${i}`, EVERY_AXIS), value }));
    const isState = ({ name }: Input): boolean => carried.some(({ state }) => state.name === name);
    const isAtHand = (value: Node): boolean =>
      value === discounts || !(isInner(value) || inputsOf([value]).some(isState));
    this.writes = shown.filter(({ value }) => keepsAll || !isAtHand(value));
    const [first, ...read] = shown.map((each) => (this.writes.includes(each) ? each.target : each.value));
    this.sweeps = rule.sweepsOn({ discounts: first, read });
    this.feedsBack = dependenceOf(rule.reads, carried, ({ name }) => name === EXERCISED.name) !== DEPENDENCE.none;
  }

  /**
   * The rule of a step, unless there is none or it can change nothing. It works out for itself what is cheaper than a
   * row of paths, unless it `keepsAll` in rows, as its derivative needs.
   */
  static of(step: Step, discounts: Node, { keepsAll = false } = {}): Exercising | undefined {
    const matters = step.exercise && inputsOf([step.flows.total]).some(({ name }) => name === EXERCISED.name);
    return step.exercise && matters ? new Exercising(step.exercise, step, discounts, keepsAll) : undefined;
  }

  /** For a rule that `keepsAll`. */
  rowsIn(kernel: PathKernel, of: (written: Input) => Input = (written) => written): Shown<Float64Array> {
    const { months, groups, groupSize } = kernel.extent;
    // A derivative that no sweep reads still needs room.
    const rowsOf = ({ name }: Input): Float64Array =>
      kernel.has(name) ? kernel.field(name) : new Float64Array(months * groups * groupSize);
    const [discounts, ...read] = this.writes.map(({ target }) => rowsOf(of(target)));
    return { discounts, read };
  }

  /**
   * Leaves the rule's answer in the kernel, and gives any control. Each round starts with `show`, which runs the step on
   * the answer so far. The first takes it that all prepayment goes ahead, and a second follows where that was far off.
   */
  settle(problem: ExerciseProblem, show: (round: number) => void): Decision['control'] {
    const decideIn = (round: number): Decision => {
      show(round);
      return this.rule.decide(problem);
    };
    problem.kernel.field(EXERCISED).fill(1);
    const first = decideIn(0);
    return (this.feedsBack && first.stopped > LITTLE_STOPPED ? decideIn(1) : first).control;
  }
}
