/** Joins a Danish bond's term, its debtor groups and the par rule into one step. */
import { inputError } from '../../base/errors.ts';
import { DEPENDENCE, dependenceOf } from '../../formula/dependence.ts';
import type { Input, Node } from '../../formula/graph.ts';
import { type Carried, carriedFor } from '../../formula/sweep.ts';
import { inputsOf } from '../../formula/traverse.ts';
import type { BoundModel } from '../../prepayment/bind.ts';
import { type Model, NO_PREPAYMENT } from '../../prepayment/model.ts';
import type { Product, Step, StepSetting } from '../product.ts';
import { securityIncome } from '../security.ts';
import { debtorGroups } from './debtors.ts';
import { beforeTheRule, danishFlows, debtLeft } from './flows.ts';
import { type CallableTerm, parRule } from './par-rule.ts';
import { type DanishKind, danishTerm } from './term.ts';

/** The par rule's regression is mainly on the move in a rate this many years long. */
const LONG_RATE = 10;

/** In price points, if the model has a par rule. */
export function parRuleWidth({ parRule }: BoundModel, model: Model): number | undefined {
  if (!parRule) return undefined;
  if (parRule.width.op === 'constant' && parRule.width.value >= 0) return parRule.width.value;
  throw inputError(
    model.parRule?.width.place ?? model.name,
    'expected a fixed width of zero or more, in price points, such as 0.5',
  );
}

/** What borrowers remember after a term that the day's rates do not tell, as burnout. */
function lastingMemories(
  { cash, optional }: CallableTerm,
  memories: readonly Carried[],
  survivals: readonly Input[],
): Node[] {
  const states = new Set([...memories.map(({ state }) => state), ...survivals].map(({ name }) => name));
  const isState = ({ name }: Input): boolean => states.has(name);
  return carriedFor(memories, [cash, optional])
    .map(({ next }) => next)
    .filter((next) => inputsOf([next]).some(isState));
}

function danishStep(kind: DanishKind, { model: given, rates, adjustment }: StepSetting): Step {
  const model = kind.type === 'non-callable' ? NO_PREPAYMENT : given;
  const term = danishTerm(kind, rates.fixing(0.5));
  const groups = debtorGroups(term, { model, rates, adjustment });
  const width = parRuleWidth(groups[0].model, model);
  const { flows, carried, borrowers } = danishFlows(term, groups, width !== undefined, adjustment?.ignoresNotices);
  const memories = groups.flatMap((group) => group.model.memories);
  const step = {
    flows,
    borrowers,
    carried: [...term.carried, ...carried, ...memories],
    income: () => securityIncome(flows),
  };
  if (width === undefined) return step;

  const callable = beforeTheRule(term, groups);
  const survivals = groups.map(({ survival }) => survival);
  const isSurvival = ({ name }: Input): boolean => survivals.some((survival) => survival.name === name);
  const readsSurvival = dependenceOf([callable.optional], memories, isSurvival) !== DEPENDENCE.none;
  const lasting = lastingMemories(callable, memories, survivals);
  // The groups' survivals move so much alike that one regressor fits as well as one for each.
  const burnout = readsSurvival ? [debtLeft(groups)] : [];
  const regressors = [...rates.factors.slice(1), ...burnout, ...term.regressors, ...lasting];
  // A price can bend with a memory in any way, so a fit that is linear in it may decide, but is too rough for a control.
  const setting = { width, hasControl: lasting.length === 0 };
  return { ...step, exercise: parRule(callable, rates.move(LONG_RATE), regressors, setting) };
}

export const DANISH_PRODUCT: Product<DanishKind> = {
  name: 'danish',
  steps: (kind, setting) => [danishStep(kind, setting)],
  needsAllPaths: true,
  describePayment: (_, day) => `at the term of ${day}`,
};
