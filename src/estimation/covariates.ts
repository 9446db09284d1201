/** Binds a model's formulas to the columns of a history, so that fitting sees what valuation would have seen. */
import { givenInput, type Value } from '../formula/build.ts';
import type { Callable } from '../formula/functions.ts';
import type { Node } from '../formula/graph.ts';
import * as g from '../formula/graph.ts';
import { between } from '../formula/range.ts';
import { type Carried, mapSweeps, type Sweep, sweepFor } from '../formula/sweep.ts';
import { rewrite } from '../formula/traverse.ts';
import { bindModel, type BoundModel, type Scope } from '../prepayment/bind.ts';
import { type Model, rememberedNames, withGiven } from '../prepayment/model.ts';
import { LOAN_TYPES, mapTerms, rangeOfColumn } from '../products/loan/book.ts';
import { contractOf, isTermInput } from '../products/loan/contract.ts';
import { LOAN_NAMES, loanScope } from '../products/loan/step.ts';
import type { ObservedRates } from '../rates/observed.ts';
import { givenRates } from './given-rates.ts';
import type { LoanHistory } from './history.ts';

const clock = (name: string, low: number, high: number): g.Input =>
  g.input(`clock:${name}`, g.LOAN | g.MONTH, between(low, high));
/** The number of the payment, which is negative in the past. */
export const PAYMENT = clock('k', -1200, 1200);
export const MONTH_OF_YEAR = clock('month', 1, 12);
/** The month's place, from 0, among those that are run for its loan. */
export const POSITION = clock('row', 0, 1e9);
/** From the history's series of mortgage rates. */
export const MARKET_RATE = clock('rate', -1, 1);

/** A model bound to a history. */
export interface Observed {
  readonly history: LoanHistory;
  readonly bound: BoundModel;
  readonly names: Scope['names'];
  /** Whether a loan that enters late is first replayed from its origination. */
  readonly replays: boolean;
}

/** With one series of mortgage rates no quote differs from another, so each counts as zero. */
function pastRates({ columns, rates }: LoanHistory): ObservedRates {
  const mortgageRate = (): Node => (rates && !columns.has('mortgageRate') ? MARKET_RATE : givenInput('mortgageRate'));
  return givenRates(mortgageRate, () => g.constant(0));
}

/** A loan's scope for whichever type each row has. */
function scopeOf(history: LoanHistory, model: Model, k: Node): Scope {
  const { columns, payments } = history;
  const valueOf = (name: string): Value => {
    const column = columns.get(name);
    const code = { ...givenInput(name), range: column ? rangeOfColumn(column.values) : between(-1e15, 1e15) };
    return column?.labels ? { code, labels: column.labels, closed: column.closed ?? false } : code;
  };
  const types = [...new Set(columns.get('type')?.values ?? [0])];
  const type = types.length > 1 ? givenInput('type') : g.constant(types[0]);
  const shape = { kinds: [], columns: [], terms: mapTerms(() => between(-1e15, 1e15)) };
  const scopes = types.map((code) =>
    loanScope(contractOf(LOAN_TYPES[code], shape.terms, k), { shape, rates: pastRates(history), k }),
  );
  const byType = (nodes: readonly Node[]): Node =>
    nodes.reduce((earlier, node, i) => g.select(g.equal(type, types[i]), node, earlier));

  const calls = scopes.map(({ functions }) => new Map(functions));
  const functions = [...calls[0]].map(([name, { parameters }]): [string, Callable] => {
    const own = calls.flatMap((each) => each.get(name) ?? []);
    const dependsOnType = name === 'afterTaxIncentive' || name === 'valueAt';
    return [
      name,
      {
        parameters,
        build: (args, lists) => byType((dependsOnType ? own : own.slice(0, 1)).map(({ build }) => build(args, lists))),
      },
    ];
  });
  const onSchedule = k.op !== 'constant' && columns.has('rate') && columns.has('term');
  const names = new Map<string, Value>([
    ...scopes[0].names,
    ['type', { code: type, labels: LOAN_TYPES, closed: true }],
    ['age', g.add(givenInput('age'), k)],
    [
      'balance',
      onSchedule ? byType(scopes.map(({ names: own }) => own.get('balance') as Node)) : givenInput('balance'),
    ],
    ['month', MONTH_OF_YEAR],
    // A row's columns are as of that row; a tape's are as at origination.
    ['elapsed', payments || k.op !== 'constant' ? g.div(k, 12) : g.constant(0)],
    ...(columns.has('survival') ? [['survival', givenInput('survival')] as const] : []),
  ]);
  return {
    names,
    functions,
    columns: new Map([...columns.keys()].map((name) => [name, valueOf(name)])),
    isFirst: g.equal(POSITION, 0),
  };
}

/** The variables that are read from the history, not computed. One such as `age: min(age, 60)` is still computed. */
export function variablesRead({ columns }: LoanHistory, { variables }: Model): string[] {
  const builtIn: readonly string[] = LOAN_NAMES;
  return variables.map(({ name }) => name).filter((name) => columns.has(name) && !builtIn.includes(name));
}

export function observe(history: LoanHistory, given: Model): Observed {
  const read = variablesRead(history, given);
  const model = withGiven(given, read);
  const hasPast =
    history.rates !== undefined &&
    history.columns.has('age') &&
    !history.columns.has('mortgageRate') &&
    read.length === 0;
  const replays = rememberedNames(model).length > 0 && (hasPast || history.payments !== undefined);
  const scope = scopeOf(history, model, replays || history.payments ? PAYMENT : g.constant(0));
  const columns = new Map([...scope.columns].filter(([name]) => !read.includes(name)));
  return { history, bound: bindModel(model, { ...scope, columns }), names: scope.names, replays };
}

/** A contract's number as the history has it. */
function termOf({ columns }: LoanHistory, term: string): Node {
  if (term === 'principal') {
    const isSavings =
      columns.has('type') && columns.has('originalBalance')
        ? g.equal(givenInput('type'), LOAN_TYPES.indexOf('savings'))
        : 0;
    return g.select(isSavings, givenInput('originalBalance'), givenInput('balance'));
  }
  if (columns.has(term)) return givenInput(term);
  if (term === 'monthsToReset') return givenInput('term');
  return ['fee', 'freeFraction', 'penaltyShare'].includes(term)
    ? g.constant(0)
    : { ...givenInput(term), range: between(0, 1e15) };
}

export function sweepOf(history: LoanHistory, outputs: readonly Node[], states: readonly Carried[]): Sweep {
  const toHistory = (node: Node): Node => (isTermInput(node) ? termOf(history, node.term) : node);
  const [sweep] = mapSweeps([sweepFor(states, outputs)], (roots) => rewrite(roots, toHistory));
  return sweep;
}
