/** Joins a Danish bond, a prepayment model for each debtor group, and the rates into one term's step. */
import { inputError } from '../../base/errors.ts';
import { type Day, partsOf, yearsBetween } from '../../calendar/day.ts';
import { type Callable, shareOfStep } from '../../formula/functions.ts';
import * as g from '../../formula/graph.ts';
import type { Node } from '../../formula/graph.ts';
import { between } from '../../formula/range.ts';
import type { Carried } from '../../formula/sweep.ts';
import { bindModel, type BoundModel, type Scope } from '../../prepayment/bind.ts';
import { probabilities, scaleCpr } from '../../prepayment/causes.ts';
import { freeNames, type Model, NO_PREPAYMENT } from '../../prepayment/model.ts';
import type { DanishBond, DebtorGroup } from '../../products/bonds/bond.ts';
import {
  byTerm,
  type DanishKind,
  type DanishTerm,
  danishTerm,
  ofBond,
  TERM,
  termValues,
} from '../../products/bonds/danish-term.ts';
import type { Period } from '../../products/bonds/dates.ts';
import { type ObservedRates, rateFunctions } from '../../rates/observed.ts';
import type { Adjustment } from '../loan-step.ts';

/** The share of the model's prepayment that the par rule lets through, by term and path. */
export const ALLOWED = g.input('rule:allowed', g.EVERY_AXIS, between(0, 1));

/** What is left of the bond, by its schedule alone. */
const ON_SCHEDULE = g.input('state:onSchedule', g.EVERY_AXIS, between(0, 1));

const POOL_FACTOR = ofBond('poolFactor', 0, 1);
const CLOCK = { isFirst: byTerm('isFirst', 0, 1), month: byTerm('month', 1, 12), elapsed: byTerm('elapsed', 0, 200) };
/** The share that has given notice, and whether it is too late for any more to. */
const NOTICE = { announced: byTerm('announced', 0, 1), isClosed: byTerm('isClosed', 0, 1) };

const GROUP_FIELDS = ['weight', 'meanLoan', 'privateShare', 'cashShare', 'cashRate'] as const;
const groupInput = (group: number, field: keyof DebtorGroup): g.Input =>
  ofBond(`${field}:${group}`, field === 'cashRate' ? -1 : 0, field === 'meanLoan' ? 1e15 : 1);

/** The bond's own groups if the model has groups, else the model's, in which all borrowers are private. */
function groupsOf(bond: DanishBond, model: Model): readonly DebtorGroup[] {
  const assumed = (model.debtors ?? [{ weight: 1, meanLoan: 1 }]).map((group) => ({
    ...group,
    privateShare: 1,
    cashShare: 0,
    cashRate: 0,
  }));
  const own = model.debtors && bond.debtors;
  return own?.map((group, i) => (group.weight > 0 ? group : { ...assumed[i], weight: 0 })) ?? assumed;
}

/** The numbers behind all of a step's inputs that come from the bond. */
export function danishValues(
  bond: DanishBond,
  periods: readonly Period[],
  model: Model,
  asOf: Day,
): [g.Input, number[]][] {
  const first = (value: number): number[] => periods.map((_, k) => (k === 0 ? value : 0));
  const groups = groupsOf(bond, model);
  return [
    ...termValues(bond, periods),
    [POOL_FACTOR, [bond.poolFactor]],
    [CLOCK.isFirst, first(1)],
    [CLOCK.month, periods.map(({ end }) => partsOf(end).month)],
    [CLOCK.elapsed, periods.map(({ end }) => yearsBetween(asOf, end))],
    [NOTICE.announced, first(bond.announced ?? 0)],
    [NOTICE.isClosed, first(Number(bond.announced !== undefined && periods[0].decided < asOf))],
    ...groups.flatMap((group, i) =>
      GROUP_FIELDS.map((field): [g.Input, number[]] => [groupInput(i, field), [group[field]]]),
    ),
  ];
}

function groupScope(
  kind: DanishKind,
  term: DanishTerm,
  rates: ObservedRates,
  group: number,
  survival: Node,
  hasGroups: boolean,
): Scope {
  const of = (field: keyof DebtorGroup): Node => groupInput(group, field);
  const deductibleRate = g.add(g.mul(g.sub(1, of('cashShare')), term.coupon), g.mul(of('cashShare'), of('cashRate')));
  const names = {
    rate: term.coupon,
    yearsLeft: g.div(TERM.left, kind.frequency),
    callPrice: TERM.callPrice,
    month: CLOCK.month,
    elapsed: CLOCK.elapsed,
    survival,
    poolFactor: g.mul(POOL_FACTOR, survival),
    ...(hasGroups && {
      group: g.constant(group + 1),
      debt: g.mul(of('meanLoan'), ON_SCHEDULE, g.sub(1, term.scheduled)),
      privateShare: of('privateShare'),
    }),
  };
  const valueAfterTax: Callable = {
    parameters: ['rate', 'tax'],
    build: ([rate, tax]) => term.valueAfterTax(rate, tax, deductibleRate),
  };
  return {
    names: new Map(Object.entries(names)),
    functions: [...rateFunctions(rates), ['valueAfterTax', valueAfterTax], ['perPayment', shareOfStep(kind.frequency)]],
    columns: new Map(),
    isFirst: CLOCK.isFirst,
    prefix: `${group}:`,
  };
}

export interface DanishStep {
  readonly carried: readonly Carried[];
  /** The model as each debtor group runs it. */
  readonly groups: readonly BoundModel[];
  /** The par rule's width, if there is a rule. */
  readonly width?: number;
  /** For each unit bought. */
  readonly flows: Readonly<Record<'cash' | 'interest' | 'scheduled' | 'prepaid', Node>>;
  /** For each unit left before the term: the cash and what remains if the rule lets nothing through, and what it can. */
  readonly unit: Readonly<Record<'cash' | 'left' | 'optional', Node>>;
  /** What a path's price depends on besides its rates. */
  readonly regressors: readonly Node[];
}

function widthOf({ parRule }: BoundModel, model: Model): number | undefined {
  if (!parRule) return undefined;
  if (parRule.width.op === 'constant' && parRule.width.value >= 0) return parRule.width.value;
  throw inputError(
    model.parRule?.width.place ?? model.name,
    'expected a fixed width of zero or more, in price points, such as 0.5',
  );
}

/** What a loan offers to formulas, and a Danish bond does not. */
const LOAN_NAMES = ['age', 'term', 'monthsToReset', 'balance', 'originalBalance'];

function refuseLoanModel(model: Model): void {
  const read = freeNames(model).find((name) => LOAN_NAMES.includes(name));
  if (!read) return;
  throw inputError(
    '--model',
    `${model.name} reads a loan's ${read}, which a Danish bond does not have; choose fipam, optimal or a rate such as cpr:6%`,
  );
}

/** A negative share becomes NaN, so that it cannot pass unnoticed. */
const checkedShare = (share: Node): Node => g.select(g.less(share, 0), NaN, g.clamp(share, 0, 1));

export function danishStep(
  kind: DanishKind,
  given: Model,
  rates: ObservedRates,
  { speeds, cprMultiple = 1 }: Adjustment = {},
): DanishStep {
  const model = kind.type === 'non-callable' ? NO_PREPAYMENT : given;
  refuseLoanModel(model);
  const term = danishTerm(kind);
  const ifCallable = (share: Node): Node => g.select(term.isCallable, share, 0);
  const groups = (model.debtors ?? [undefined]).map((_, i) => {
    const survival = g.input(`state:survival:${i}`, g.EVERY_AXIS, between(0, 1));
    const bound = bindModel(model, groupScope(kind, term, rates, i, survival, model.debtors !== undefined));
    const modelled = probabilities(bound.causes, speeds);
    const { move, refinance, curtail } = cprMultiple === 1 ? modelled : scaleCpr(modelled, cprMultiple, kind.frequency);
    const regardless = ifCallable(checkedShare(bound.parRule?.exogenous ?? g.constant(0)));
    const optional = g.mul(ifCallable(g.min(g.add(move, refinance, curtail), 1)), g.sub(1, regardless));
    return { bound, survival, regardless, optional, debt: g.mul(groupInput(i, 'weight'), survival) };
  });
  const debt = g.add(0, ...groups.map((group) => group.debt));
  const byDebt = (share: (group: (typeof groups)[number]) => Node): Node =>
    groups.length === 1
      ? share(groups[0])
      : g.div(g.add(0, ...groups.map((group) => g.mul(group.debt, share(group)))), g.max(debt, 1e-100));

  const width = widthOf(groups[0].bound, model);
  const shareOf = ({ regardless, optional }: (typeof groups)[number]): Node =>
    g.select(NOTICE.isClosed, 0, g.add(regardless, g.mul(optional, width === undefined ? 1 : ALLOWED)));
  // What has been announced beyond the model's share comes evenly from those whom the model leaves.
  const modelled = byDebt(shareOf);
  const more = g.select(
    CLOCK.isFirst,
    g.div(g.max(g.sub(ifCallable(NOTICE.announced), modelled), 0), g.max(g.sub(1, modelled), 1e-100)),
    0,
  );
  const stays = (share: Node): Node => g.max(g.mul(g.sub(1, share), g.sub(1, more)), 0);

  const rest = g.sub(1, term.scheduled);
  const call = g.div(TERM.callPrice, 100);
  const weights = g.add(0, ...groups.map((_, i) => groupInput(i, 'weight')));
  const outstanding = g.mul(ON_SCHEDULE, g.div(debt, weights));
  const [interest, scheduled] = [g.mul(outstanding, term.interest), g.mul(outstanding, term.scheduled)];
  const prepaid = g.mul(outstanding, rest, g.sub(1, stays(modelled)));
  const certain = g.mul(
    rest,
    byDebt(({ regardless }) => regardless),
  );
  return {
    carried: [
      { state: ON_SCHEDULE, start: g.constant(1), next: g.mul(ON_SCHEDULE, rest) },
      ...groups.map((group) => ({
        state: group.survival,
        start: g.constant(1),
        next: g.mul(group.survival, stays(shareOf(group))),
      })),
      ...groups.flatMap(({ bound }) => bound.memories),
    ],
    groups: groups.map(({ bound }) => bound),
    width,
    flows: { cash: g.add(interest, scheduled, g.mul(prepaid, call)), interest, scheduled, prepaid },
    unit: {
      cash: g.add(term.interest, term.scheduled, g.mul(certain, call)),
      left: g.sub(rest, certain),
      optional: g.mul(
        rest,
        byDebt(({ optional }) => optional),
      ),
    },
    regressors: groups.map(({ survival }) => survival),
  };
}
