/** Joins a contract, a prepayment model and the rates into one month's step. */
import { at, inputError } from '../base/errors.ts';
import type { Value } from '../formula/build.ts';
import { type Callable, shareOfStep } from '../formula/functions.ts';
import {
  add,
  constant,
  div,
  equal,
  type Input,
  input,
  isConstant,
  LOAN,
  MONTH,
  mul,
  type Node,
  type Operand,
} from '../formula/graph.ts';
import { between } from '../formula/range.ts';
import type { Carried } from '../formula/sweep.ts';
import { bindModel, type BoundModel, type Scope } from '../prepayment/bind.ts';
import { probabilities, scaleCpr } from '../prepayment/causes.ts';
import type { Cause, Model } from '../prepayment/model.ts';
import { type BookShape, kindOf, LOAN_TYPES } from '../products/book.ts';
import { type Contract, contractOf } from '../products/contract.ts';
import { type LoanFlows, loanFlows, SURVIVAL } from '../products/flows.ts';
import { afterTaxIncentive } from '../products/incentive.ts';
import { penaltyOf } from '../products/penalty.ts';
import { type ObservedRates, rateFunctions } from '../rates/observed.ts';

/** The names that every loan offers to formulas. */
export const LOAN_NAMES = [
  'rate',
  'fee',
  'balance',
  'originalBalance',
  'freeFraction',
  'type',
  'age',
  'term',
  'monthsToReset',
  'month',
  'elapsed',
  'survival',
] as const;

/** Changes to what the model says, for scenarios. */
export interface Adjustment {
  /** Multiplies each cause's monthly probability. */
  readonly speeds?: Readonly<Partial<Record<Cause, Operand>>>;
  /** Multiplies the yearly rate of prepayment. */
  readonly cprMultiple?: number;
  /** Multiplies every penalty. */
  readonly penaltyMultiple?: number;
}

export interface StepSetting {
  readonly model: Model;
  readonly shape: BookShape;
  readonly rates: ObservedRates;
  /** The number of the payment: 1 is the next. */
  readonly k: Node;
  readonly adjustment?: Adjustment;
  readonly paymentsPerYear?: number;
}

export interface LoanStep {
  readonly contract: Contract;
  readonly bound: BoundModel;
  readonly flows: LoanFlows;
  readonly carried: readonly Carried[];
}

export const paymentNumber = (first: number, last: number): Input => input('clock:k', MONTH, between(first, last));
export const CALENDAR_MONTH = input('clock:month', MONTH, between(1, 12));

function columnValues({ columns }: BookShape): Map<string, Value> {
  return new Map(
    columns.map(({ name, range, labels, closed = false }) => {
      const code = input(`column:${name}`, LOAN, range);
      return [name, labels ? { code, labels, closed } : code];
    }),
  );
}

/** What formulas see of a loan. */
export function loanScope(contract: Contract, { shape, rates, k }: StepSetting): Scope {
  const { terms } = contract;
  const names: Record<(typeof LOAN_NAMES)[number], Value> = {
    rate: terms.rate,
    fee: terms.fee,
    balance: contract.closing,
    originalBalance: terms.originalBalance,
    freeFraction: terms.freeFraction,
    type: { code: constant(LOAN_TYPES.indexOf(contract.type)), labels: LOAN_TYPES, closed: true },
    age: contract.age,
    term: contract.term,
    monthsToReset: contract.toReset,
    month: CALENDAR_MONTH,
    elapsed: div(k, contract.paymentsPerYear),
    survival: SURVIVAL,
  };
  const incentive: Callable = {
    parameters: ['marketRate', 'taxRate', 'fixedCost'],
    build: ([rate, taxRate, fixedCost]) => afterTaxIncentive(contract, rate, taxRate, fixedCost),
  };
  const valueAt: Callable = {
    parameters: ['rate'],
    build: ([rate]) => add(contract.closing, contract.premiumAt(rate)),
  };
  return {
    names: new Map(Object.entries(names)),
    functions: [
      ...rateFunctions(rates),
      ['afterTaxIncentive', incentive],
      ['valueAt', valueAt],
      ['perPayment', shareOfStep(contract.paymentsPerYear)],
    ],
    columns: columnValues(shape),
    isFirst: equal(k, 1),
  };
}

export function loanStep(kind: number, setting: StepSetting): LoanStep {
  const { model, shape, rates, k, adjustment = {}, paymentsPerYear = 12 } = setting;
  if (model.parRule ?? model.debtors) {
    throw inputError('--model', `${model.name} is for Danish bonds, not for loans or pass-throughs; choose another`);
  }
  const { type, penalty: rule } = kindOf(kind);
  const contract = contractOf(type, shape.terms, k, paymentsPerYear);
  const bound = bindModel(model, loanScope(contract, setting));

  const { speeds, cprMultiple = 1, penaltyMultiple = 1 } = adjustment;
  const modelled = probabilities(bound.causes, speeds);
  const behaviour = cprMultiple === 1 ? modelled : scaleCpr(modelled, cprMultiple, paymentsPerYear);
  const charged = isConstant(behaviour.refinance, 0) ? 'none' : rule;
  const penalty = at(`the ${rule} penalty`, () => mul(penaltyOf(charged, contract, rates), penaltyMultiple));
  const { flows, carried } = loanFlows(contract, behaviour, { rule, penalty, month: CALENDAR_MONTH });
  return { contract, bound, flows, carried: [...carried, ...bound.memories] };
}
