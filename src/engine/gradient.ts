/**
 * The derivative of a block's value by everything that it reads from the market and the paths, in one adjoint pass: a
 * forward sweep records each path's states, and a backward sweep carries the derivatives through them.
 */
import type { Task } from '../compute/task.ts';
import { adjointOf, adjointSweeps, sharedAdjoint } from '../formula/adjoint.ts';
import { add, input, type Input, isConstant, LOAN, MONTH, mul, type Node, PATH } from '../formula/graph.ts';
import { hoist } from '../formula/hoist.ts';
import { between } from '../formula/range.ts';
import { rootsOf, type Sweep, sweepFor } from '../formula/sweep.ts';
import { takeTally, tallied } from '../formula/tally.ts';
import { inputsOf } from '../formula/traverse.ts';
import { addScaled, addTo, indices, sum } from '../numerics/vectors.ts';
import { MODEL_CAUSES } from '../prepayment/causes.ts';
import { productOf, stepsOf } from '../products/catalogue.ts';
import { EXERCISED } from '../products/exercise.ts';
import { type CohortTerms, inputValues, type PeriodFlows } from '../products/product.ts';
import { isMarketInput, type MarketInput, type MarketKey, type PathKey } from '../rates/inputs.ts';
import type { PathRates } from '../rates/observed.ts';
import { discountWithSpread, Exercising, laggedSpreadFactor, SPREAD, spreadValues } from './exercising.ts';
import { kernelCache, PathKernel } from './path-kernel.ts';
import { type Block, type Plan, stepSettingOf } from './plan.ts';
import { SCALE } from './tallying.ts';
import { tilingOf } from './tiles.ts';

/** Each is 1. Its range is wider than that one number, which the compiler would take for a constant and fold away. */
const SPEEDS = Object.fromEntries(
  MODEL_CAUSES.map((cause) => [cause, input(`engine:speed:${cause}`, LOAN, between(1 - 1e-12, 1))]),
);

/** It is 0, with such a range too. */
const SEVERITY_SHIFT = input('engine:severityShift', LOAN, between(0, 1e-12));

/** For one tile of paths, a row for each payment. */
export interface PathDerivatives {
  readonly key: PathKey;
  readonly first: number;
  readonly width: number;
  readonly rows: Float64Array;
}

/** Derivatives of the value of some contracts of one cohort. */
export interface Gradient {
  /** By the spread, by severity, and then by the speed of each cause. */
  readonly byParameter: Float64Array;
  /** By an input's value at each payment. */
  readonly byMarket: readonly { readonly key: MarketKey; readonly values: Float64Array }[];
  /** By the name of the input and the tile. */
  readonly byPaths: Map<string, PathDerivatives>;
}

/** The backward sweep reads and writes three times the rows that a valuation does, so it takes fewer paths at a time. */
const ADJOINT_TILE = 256;

const PARAMETERS = [SPREAD, SEVERITY_SHIFT, ...MODEL_CAUSES.map((cause) => SPEEDS[cause])];

/** A step's rule, and where its sweeps start in the kernel. */
interface PlacedRule {
  readonly exercising: Exercising;
  readonly first: number;
}

interface Compiled {
  /** A forward and a backward sweep for each step, the backward sweep of what all contracts share, and the rules' own. */
  readonly kernel: PathKernel;
  /** For each sweep, which of its sums can be other than zero. */
  readonly summed: readonly (readonly number[])[];
  readonly rules: readonly (PlacedRule | undefined)[];
  /** The market's inputs that the contracts' sweeps read, and those that the shared one does. */
  readonly ofContracts: readonly MarketInput[];
  readonly ofShared: readonly MarketInput[];
  /** The rows that the backward sweeps add to. */
  readonly accumulators: readonly Input[];
}

/** What a period's flows add to the value, with what is recovered of its defaults. */
function valueOfFlows({ total, defaults }: PeriodFlows, rates: PathRates, { compounding }: Plan): Node {
  const value = mul(total, mul(discountWithSpread(rates, compounding), SCALE));
  if (!defaults) return value;
  const weight = mul(laggedSpreadFactor(compounding, defaults), SCALE);
  return add(value, mul(defaults.received, defaults.atLag(rates.discountAhead), weight));
}

function compile(plan: Plan, cohort: CohortTerms): Compiled {
  const setting = { ...stepSettingOf(plan), adjustment: { speeds: SPEEDS, severityShift: SEVERITY_SHIFT } };
  const steps = stepsOf(cohort, setting);
  const discounts = discountWithSpread(setting.rates, plan.compounding);
  const rules = steps.map((step) => Exercising.of(step, discounts, { keepsAll: true }));
  const { sweeps, shared } = hoist(
    steps.map(({ carried, flows }, i) =>
      sweepFor(carried, [valueOfFlows(flows, setting.rates, plan)], rules[i]?.writes),
    ),
    { hasFewLoans: productOf(cohort).needsAllPaths },
  );
  const ofContracts = inputsOf(sweeps.flatMap(rootsOf)).filter(isMarketInput);
  const ofShared = inputsOf(shared.map(({ value }) => value)).filter(isMarketInput);
  const all = [
    ...sweeps
      .map((sweep) => adjointSweeps(sweep, [...PARAMETERS, ...ofContracts], [EXERCISED]))
      .flatMap(({ forwards, backwards }) => [forwards, plan.pathsPerLoan ? tallied(backwards) : backwards]),
    sharedAdjoint(shared, ofShared),
  ].map((sweep): Sweep => ({ ...sweep, isUngrouped: true }));
  const added = all.flatMap(({ writes }) => writes.filter(({ adds }) => adds).map(({ target }) => target));
  const accumulators = inputsOf(added).filter(({ varies }) => varies === (MONTH | PATH));
  const placed = rules.map((exercising) => {
    const first = all.length;
    all.push(...(exercising?.sweeps ?? []));
    return exercising && { exercising, first };
  });
  const kernel = new PathKernel({ shared, sweeps: all }, tilingOf(plan, cohort, ADJOINT_TILE));
  const summed = all.map(({ sums }) => indices(sums.length).filter((n) => !isConstant(sums[n], 0)));
  return { kernel, summed, rules: placed, ofContracts, ofShared, accumulators };
}

const compiled = kernelCache<Compiled>();

/** One contract's sweeps. Each backward sweep's sums are added to the gradient. */
interface Sweeps {
  readonly forwards: () => void;
  readonly backwards: () => void;
}

/**
 * The value depends on the market directly, and through the rule's answer. That depends on what the step showed the
 * rule, which depends on the answer of the round before: so the rounds are undone one by one.
 */
function differentiateWithRule(
  kernel: PathKernel,
  { exercising, first }: PlacedRule,
  payments: number,
  sweeps: Sweeps,
): void {
  const problem = { kernel: kernel.from(first), payments };
  const answersBefore: Float64Array[] = [];
  exercising.settle(problem, () => {
    answersBefore.push(kernel.field(EXERCISED.name).slice());
    sweeps.forwards();
  });
  const byGiven = exercising.rowsIn(kernel, adjointOf);
  const clearGiven = (): void => [byGiven.discounts, ...byGiven.read].forEach((rows) => rows.fill(0));
  const byExercised = kernel.field(adjointOf(EXERCISED).name).fill(0);
  clearGiven();
  sweeps.forwards();
  sweeps.backwards();

  kernel.fill([[SCALE.name, [0]]]);
  for (const exercised of answersBefore.reverse()) {
    kernel.field(EXERCISED.name).set(exercised);
    sweeps.forwards();
    clearGiven();
    exercising.rule.differentiate(problem, exercising.rowsIn(kernel), byExercised, byGiven);
    byExercised.fill(0);
    kernel.field(EXERCISED.name).set(exercised);
    sweeps.backwards();
  }
}

export interface GradientBlock extends Block {
  readonly spreads: Float64Array;
}

/** Runs every contract of a block on the tile that is loaded. `collect` takes the sums of a backward sweep. */
function differentiateContracts(
  { kernel, rules }: Compiled,
  { contracts, spreads }: GradientBlock,
  sign: number,
  collect: (sweep: number, payments: number) => void,
): void {
  const scales = spreads.map((_, i) => (sign * contracts.balances[i]) / contracts.units[i]);
  const loadContract = kernel.contractLoader(contracts);
  const loadWeights = kernel.loader(
    inputValues([
      [SPREAD, spreads],
      [SCALE, scales],
    ]),
  );
  let step = 0;
  let payments = 0;
  const forwards = (): void => kernel.run(2 * step, 0, payments);
  const backwards = (): void => {
    kernel.run(2 * step + 1, 0, payments);
    collect(2 * step + 1, payments);
  };
  for (let i = 0; i < contracts.size; i++) {
    step = contracts.steps[i];
    payments = contracts.payments[i];
    loadContract(i);
    loadWeights(i);
    const rule = rules[step];
    if (rule) differentiateWithRule(kernel, rule, payments, { forwards, backwards });
    else {
      forwards();
      backwards();
    }
  }
}

function differentiateBlock(plan: Plan, block: GradientBlock): Gradient {
  const cohort = plan.cohorts[block.cohort];
  const extent = tilingOf(plan, cohort, ADJOINT_TILE);
  const purpose = plan.pathsPerLoan ? 'tallied gradient' : 'gradient';
  const program = compiled(plan, cohort, { purpose, extent }, () => compile(plan, cohort));
  const { kernel, rules, ofContracts, ofShared, accumulators } = program;
  const { months, groups, groupSize, startsOf } = extent;
  const starts = startsOf(block);
  const width = groups * groupSize;
  const [fromContracts, fromShared] = [[...PARAMETERS, ...ofContracts], ofShared].map((inputs) =>
    inputs.map(() => new Float64Array(months)),
  );
  // Each tile's sums are a part of the mean over all of them.
  const addSums = (totals: readonly Float64Array[], sweep: number, payments: number): void => {
    for (const n of program.summed[sweep]) addScaled(totals[n], kernel.sums[n], payments, 1 / (width * starts.length));
  };
  kernel.fill([
    ...spreadValues(cohort.schedule.timeline),
    ...MODEL_CAUSES.map((cause) => [SPEEDS[cause].name, [1]] as const),
  ]);

  const byPaths = new Map<string, PathDerivatives>();
  for (const first of starts) {
    kernel.load(plan, cohort.schedule, first);
    for (const { name } of accumulators) kernel.field(name).fill(0);
    differentiateContracts(program, block, cohort.isShort ? -1 : 1, (sweep, payments) =>
      addSums(fromContracts, sweep, payments),
    );
    fromContracts.forEach((totals, n) => takeTally(kernel, n, totals, 1 / width));
    kernel.runByMonth(2 * rules.length, months);
    addSums(fromShared, 2 * rules.length, months);
    for (const source of kernel.pathInputs.filter((each) => kernel.has(adjointOf(each).name))) {
      const rows = new Float64Array(months * width);
      addScaled(rows, kernel.field(adjointOf(source).name), rows.length, 1 / (width * starts.length));
      byPaths.set(`${source.name} ${first}`, { key: source.path, first, width, rows });
    }
  }
  const ofMarket = [...fromContracts.slice(PARAMETERS.length), ...fromShared];
  return {
    byParameter: Float64Array.from(fromContracts.slice(0, PARAMETERS.length), sum),
    byMarket: [...ofContracts, ...ofShared].map(({ market }, i) => ({ key: market, values: ofMarket[i] })),
    byPaths,
  };
}

export const gradientTask: Task<Plan, GradientBlock, Gradient> = {
  name: 'gradient',
  prepare: (plan) => (block) => differentiateBlock(plan, block),
};

/** Adds a further block of the same cohort. */
export function addGradient(total: Gradient, more: Gradient): void {
  addTo(total.byParameter, more.byParameter);
  more.byMarket.forEach(({ values }, i) => addTo(total.byMarket[i].values, values));
  for (const [name, tile] of more.byPaths) {
    const into = total.byPaths.get(name);
    if (into) addTo(into.rows, tile.rows);
    else total.byPaths.set(name, tile);
  }
}
