/** Runs Danish bonds through the kernel, and the par rule around it. */
import { recentCache } from '../../base/cache.ts';
import { InputError, inputError } from '../../base/errors.ts';
import { formatDay } from '../../calendar/day.ts';
import { EVERY_AXIS, type Input, input, mul, type Node } from '../../formula/graph.ts';
import { hoist } from '../../formula/hoist.ts';
import { stage } from '../../formula/stage.ts';
import type { Extent } from '../../formula/sweep.ts';
import { inputsOf } from '../../formula/traverse.ts';
import { sum } from '../../numerics/vectors.ts';
import { type DanishBond, isFloater } from '../../products/bonds/bond.ts';
import { danishKindOf, floaterSweep, TERM } from '../../products/bonds/danish-term.ts';
import { periodsOf } from '../../products/bonds/dates.ts';
import { loading } from '../../rates/gaussian.ts';
import { observedRates } from '../../rates/observed.ts';
import { SCRAMBLES } from '../../rates/sampling.ts';
import { PathKernel } from '../path-kernel.ts';
import { addMeans } from '../projector.ts';
import { findFault, traceOn } from '../trace.ts';
import { type PartOfTimeline, pathsOf, rateModelOf, rateStructureOf } from '../world.ts';
import type { BondFlows, BondPlan, BondTimelines, Projected } from './bond-plan.ts';
import { ALLOWED, type DanishStep, danishStep, danishValues } from './danish-step.ts';
import { applyParRule } from './par-rule.ts';

const [ONCE, REPEATED] = [0, 1];
const output = (name: string | number): Input => input(`rule:${name}`, EVERY_AXIS);

/** The regression's main variable is the move in a rate this many years long. */
const LONG_RATE = 10;

interface Compiled {
  readonly step: DanishStep;
  readonly main: PathKernel;
  readonly floater?: PathKernel;
  /** Whether what borrowers want depends on who has left, and so on the rule. */
  readonly hasFeedback: boolean;
  readonly regressors: number;
}

function stepOf(plan: BondPlan, bond: DanishBond): DanishStep {
  return danishStep(danishKindOf(bond), plan.model, observedRates(rateStructureOf(plan)), plan.adjustment);
}

function compile(plan: BondPlan, bond: DanishBond, extent: Extent): Compiled {
  const rates = observedRates(rateStructureOf(plan));
  const step = stepOf(plan, bond);
  const { cash, interest, scheduled, prepaid } = step.flows;
  const needed = inputsOf([
    step.unit.optional,
    ...step.groups.flatMap(({ memories }) => memories.map(({ next }) => next)),
  ]);
  const hasFeedback = needed.some(({ name }) => name.startsWith('state:survival'));
  const regressors = [
    ...(hasFeedback ? step.regressors : []),
    ...(isFloater(bond) ? [TERM.floatingCoupon, TERM.isLocked] : []),
  ];
  const forRule: [string | number, Node][] = [
    ...Object.entries({ ...step.unit, discount: rates.discount }),
    ...regressors.entries(),
  ];
  const writes = step.width === undefined ? [] : forRule.map(([name, value]) => ({ target: output(name), value }));
  const sweep = {
    carried: step.carried,
    sums: [mul(cash, rates.discount), cash, interest, scheduled, prepaid],
    writes,
  };
  return {
    step,
    main: new PathKernel(hoist(stage(sweep, [ALLOWED])), extent),
    floater: isFloater(bond)
      ? new PathKernel(hoist([floaterSweep(bond.type, rates.swapRate(0.5))]), extent)
      : undefined,
    hasFeedback,
    regressors: regressors.length,
  };
}

const compiled = recentCache<Compiled>(4);

export function projectDanish(plan: BondPlan, bond: DanishBond, { decisions, fixings }: BondTimelines): Projected {
  const { sampling, model } = plan;
  const periods = periodsOf(bond, plan.settlement);
  const months = periods.length;
  // The regression needs every path at once, so there is one tile.
  const extent = {
    months: decisions.paid.length,
    ...(sampling === 'static'
      ? { groups: 1, groupSize: 2 }
      : { groups: SCRAMBLES, groupSize: sampling.paths / SCRAMBLES }),
  };
  const key = JSON.stringify([danishKindOf(bond), model, plan.adjustment, rateStructureOf(plan), extent]);
  const { step, main, floater, hasFeedback, regressors } = compiled(key, () => compile(plan, bond, extent));
  const { kernel } = main;

  const values = danishValues(bond, periods, model, plan.market.asOf);
  for (const [target, numbers] of values) for (const each of [main, floater]) each?.set(target, numbers);
  if (floater && fixings) {
    floater.load(plan, fixings, 0);
    floater.kernel.run(0, 0, months);
    for (const { name } of [TERM.floatingCoupon, TERM.isLocked])
      if (kernel.has(name)) kernel.field(name).set(floater.kernel.field(name));
  }
  main.load(plan, decisions, 0);
  kernel.runByMonth(ONCE, months);

  const settleRule = (spread: number, width: number): void => {
    const field = (name: string | number): Float64Array => kernel.field(output(name).name);
    const problem = {
      paths: extent.groups * extent.groupSize,
      callPrice: bond.callPrice,
      width,
      weights: decisions.paid.slice(0, months).map((t) => Math.exp(-spread * t)),
      ...{ discounts: field('discount'), cash: field('cash'), left: field('left'), optional: field('optional') },
      factors: pathsOf(plan, decisions).factors,
      loadings: rateModelOf(plan).meanReversion.map((speed) => loading(speed, LONG_RATE)),
      regressors: Array.from({ length: regressors }, (_, i) => field(i)),
    };
    const allowed = kernel.field(ALLOWED.name).fill(1);
    for (let round = 0; round < (hasFeedback ? 2 : 1); round++) {
      kernel.run(REPEATED, 0, months);
      applyParRule(problem, allowed);
    }
  };
  const width = kernel.has(ALLOWED.name) ? step.width : undefined;

  const flowsAt = (spread: number): BondFlows => {
    if (width !== undefined) settleRule(spread, width);
    kernel.run(REPEATED, 0, months);
    const discounted = kernel.sums[0].slice(0, months * extent.groups).map((total) => total / extent.groupSize);
    if (!Number.isFinite(sum(discounted))) throw diagnose(plan, bond, decisions);
    const [cash, interest, scheduled, prepaid] = [1, 2, 3, 4].map((n) => {
      const means = new Float64Array(months);
      addMeans(means, { ...extent, months, sums: kernel.sums }, n);
      return means;
    });
    return { discounted, groups: extent.groups, cash, interest, scheduled, prepaid };
  };
  return { readsSpread: width !== undefined, flowsAt };
}

/** Through the plain evaluator, with no par rule, and with a floater at today's coupon. */
function trace(
  plan: BondPlan,
  bond: DanishBond,
  timeline: PartOfTimeline,
  { carried }: DanishStep,
  outputs: Node[],
): Iterable<Float64Array[]> {
  const periods = periodsOf(bond, plan.settlement);
  const fixed: [Input, number[]][] = [
    [ALLOWED, [1]],
    [TERM.floatingCoupon, [bond.coupon]],
    [TERM.isLocked, [1]],
  ];
  const given = new Map(
    [...danishValues(bond, periods, plan.model, plan.market.asOf), ...fixed].map(([{ name }, values]) => [
      name,
      values,
    ]),
  );
  return traceOn(plan, timeline, periods.length, ({ name }) => given.get(name), { carried, outputs });
}

function diagnose(plan: BondPlan, bond: DanishBond, timeline: PartOfTimeline): InputError {
  const step = stepOf(plan, bond);
  const periods = periodsOf(bond, plan.settlement);
  const describe = (k: number): string => `bond ${bond.id} at the term of ${formatDay(periods[k - 1].end)}`;
  const faults = step.groups.map((bound) =>
    findFault(plan.model, bound, (outputs) => trace(plan, bond, timeline, step, outputs), describe),
  );
  const exogenous = plan.model.parRule?.exogenous;
  const otherwise = exogenous
    ? inputError(
        exogenous.place,
        `the share is negative or not a number for bond ${bond.id}; give it a rate from 0% to 100%`,
      )
    : new InputError(`the flows of bond ${bond.id} are not numbers; check the model's formulas and the spread`);
  return faults.find(Boolean) ?? otherwise;
}

/** The model's variable `gain` for each debtor group, at today's rates, for the first term that is still open to notice. */
export function gainsToday(given: BondPlan, bond: DanishBond): number[] | undefined {
  const plan = { ...given, sampling: 'static' as const };
  const step = stepOf(plan, bond);
  const gains = step.groups.flatMap(({ variables }) => variables.get('gain') ?? []);
  const periods = periodsOf(bond, plan.settlement);
  const open = periods.findIndex(({ decided }) => decided >= plan.market.asOf);
  if (gains.length === 0 || open < 0 || open === periods.length - 1) return undefined;
  const today = { observed: periods.map(() => 0), paid: periods.map(() => 1) };
  let k = 0;
  for (const values of trace(plan, bond, today, step, gains)) if (k++ === open) return values.map(([gain]) => gain);
  return undefined;
}
