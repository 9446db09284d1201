/** Resolves a model's names against what a product offers, which gives its formulas as graph nodes. */
import { InputError, inputError } from '../base/errors.ts';
import { LIMITS } from '../base/limits.ts';
import { closest, quoted, suggest } from '../base/words.ts';
import { weightedSum } from '../formula/bands.ts';
import { build, codeOfLabel, type Environment, isText, type Text, type Value } from '../formula/build.ts';
import type { Expression, Formula } from '../formula/expression.ts';
import { type Callable, onGrid } from '../formula/functions.ts';
import type { Node } from '../formula/graph.ts';
import * as g from '../formula/graph.ts';
import type { Carried } from '../formula/sweep.ts';
import { inOrder } from '../formula/traverse.ts';
import { byCause, DEFAULT_CAUSE, type ModelCause } from './causes.ts';
import { type Model, namesInUse, type Score, type Surface } from './model.ts';

/** What a product offers to formulas. */
export interface Scope {
  readonly names: ReadonlyMap<string, Value>;
  readonly functions: Iterable<[string, Callable]>;
  /** NaN in a column is an empty cell. */
  readonly columns: ReadonlyMap<string, Value>;
  /** Whether this is the first step. */
  readonly isFirst: Node;
  /** Keeps apart the memories of several bindings in one graph. */
  readonly prefix?: string;
}

export interface BoundModel {
  readonly causes: Readonly<Record<ModelCause, Node>>;
  readonly severity?: Node;
  /** Every input, variable and score that is a number, in the file's order. */
  readonly variables: ReadonlyMap<string, Node>;
  readonly memories: readonly (Carried & { readonly name: string })[];
  readonly parRule?: { readonly width: Node; readonly exogenous: Node };
  /** For each variable in use that calls `clamp`: 1 where that holds a value back. */
  readonly clamps: ReadonlyMap<string, Node>;
}

/** An error that already names its place. */
class Placed extends InputError {}

/** A chain of definitions this long would exhaust the stack. */
const LONGEST_CHAIN = 50;

class Binder implements Environment {
  readonly functions: ReadonlyMap<string, Callable>;
  readonly clamps = new Map<string, Node>();
  readonly remembered = new Map<string, { state: g.Input; start: Node; value: Node; written: string; at: string }>();
  private readonly values = new Map<string, Value>();
  private readonly definitions: ReadonlyMap<string, () => Value>;
  /** The names being defined, innermost last. */
  private readonly chain: string[] = [];
  private place = '';

  constructor(
    private readonly model: Model,
    private readonly scope: Scope,
  ) {
    const clamp: Callable = { parameters: ['x', 'low', 'high'], build: ([x, low, high]) => this.clamp(x, low, high) };
    this.functions = new Map([...scope.functions, ['clamp', clamp]]);
    const inputs = model.inputs.filter(({ name }) => !scope.names.has(name));
    this.definitions = new Map<string, () => Value>([
      ...inputs.map(({ name, formula }) => [name, () => this.input(name, formula)] as const),
      ...model.variables.map(({ name, formula }) => [name, () => this.formula(formula)] as const),
      ...model.scores.map((score) => [score.name, () => this.score(score)] as const),
      ...(model.surfaces ?? []).map((surface) => [surface.name, () => this.surface(surface)] as const),
    ]);
  }

  formula({ expression, place }: Formula): Node {
    const outer = this.place;
    this.place = place;
    try {
      return build(expression, this);
    } catch (error) {
      throw error instanceof InputError && !(error instanceof Placed)
        ? new Placed(`${place}: ${error.message}`)
        : error;
    } finally {
      this.place = outer;
    }
  }

  lookUp(name: string): Value {
    const value = this.resolve(name);
    const isInScore = this.model.scores.some((score) => score.name === this.chain.at(-1));
    const range = isInScore ? this.model.ranges?.find((each) => each.name === name) : undefined;
    return range && !isText(value) ? this.within(name, () => this.clamp(value, range.low, range.high)) : value;
  }

  private resolve(name: string): Value {
    const given = this.scope.names.get(name) ?? this.scope.columns.get(name);
    const define = this.definitions.get(name);
    // In its own formula a name is the product's, so that `age: min(age, 60)` means what it says.
    if (given && (!define || (this.chain.at(-1) === name && this.scope.names.has(name)))) return given;
    if (!define) throw this.unknown(name);
    if (this.chain.includes(name)) {
      throw new InputError(`${name} depends on itself; write previous(${name}, 0) for last month's value`);
    }
    if (this.chain.length > LONGEST_CHAIN) {
      throw new InputError(`${name} is defined far below its first use; list each variable after those that it uses`);
    }
    const value = this.values.get(name) ?? this.within(name, define);
    this.values.set(name, value);
    return value;
  }

  previous(name: string, start: Expression): Node {
    const written = JSON.stringify(start);
    const earlier = this.remembered.get(name);
    if (earlier && earlier.written !== written) {
      throw new InputError(`previous(${name}, …) has another start at ${earlier.at}; give both the same`);
    }
    if (earlier) return earlier.value;

    const column = this.definitions.has(name) || this.scope.names.has(name) ? this.scope.columns.get(name) : undefined;
    const seed = column && !isText(column) ? column : g.constant(NaN);
    const first = g.orElse(seed, build(start, this));
    const state = g.input(`memory:${this.scope.prefix ?? ''}${name}`, g.EVERY_AXIS);
    const isLate = (first.varies & ~g.LOAN) !== 0;
    const value = isLate ? g.select(this.scope.isFirst, first, state) : state;
    this.remembered.set(name, { state, start: isLate ? g.constant(0) : first, value, written, at: this.place });
    return value;
  }

  within<T>(name: string, action: () => T): T {
    this.chain.push(name);
    const result = action();
    this.chain.pop();
    return result;
  }

  private clamp(x: Node, low: g.Operand, high: g.Operand): Node {
    const name = this.chain[this.chain.length - 1];
    this.clamps.set(name, g.max(this.clamps.get(name) ?? 0, g.less(x, low), g.less(high, x)));
    return g.clamp(x, low, high);
  }

  private score({ terms }: Score): Node {
    return weightedSum(terms.map(({ coefficient, formula }) => ({ node: this.formula(formula), weight: coefficient })));
  }

  private surface({ axes, values }: Surface): Node {
    const positions = axes.map(({ formula, from, to, points }) => {
      return {
        points,
        position: g.mul(g.sub(this.clamp(this.formula(formula), from, to), from), (points - 1) / (to - from)),
      };
    });
    return onGrid(positions, values);
  }

  /** The tape's column, with the default where that is empty or absent. A default that names nothing is text. */
  private input(name: string, fallback: Formula): Value {
    const column = this.scope.columns.get(name);
    const { expression } = fallback;
    const isWord =
      expression.kind === 'name' && ![this.definitions, this.scope.names].some((m) => m.has(expression.name));
    const word = expression.kind === 'text' ? expression.value : isWord ? expression.name : undefined;
    if (word !== undefined && (!column || isText(column))) return withDefault(column, word, fallback.place);
    if (column && isText(column)) {
      throw inputError(fallback.place, `the tape's ${name} holds text, expected numbers like this default`);
    }
    return column && !column.range.nan ? column : g.orElse(column ?? g.constant(NaN), this.formula(fallback));
  }

  private unknown(name: string): InputError {
    const likely = closest(name, [
      ...this.definitions.keys(),
      ...this.scope.names.keys(),
      ...this.scope.columns.keys(),
    ]);
    const cure = likely ? `did you mean ${likely}?` : 'define it under variables, or add it to the tape as a column';
    return new InputError(`${name} is not a variable, a built-in name or a column; ${cure}`);
  }
}

function withDefault(column: Text | undefined, word: string, place: string): Text {
  const { code, labels, closed } = column ?? { code: g.constant(NaN), labels: [], closed: false };
  const found = codeOfLabel({ labels, closed }, word);
  if (found >= 0) return { code: g.orElse(code, found), labels, closed };
  if (closed) throw inputError(place, `found ${quoted(word)}; ${suggest(word, labels)}`);
  return { code: g.orElse(code, labels.length), labels: [...labels, word], closed };
}

function boundSeverity(binder: Binder, formula: Formula): Node {
  const severity = binder.within('severity', () => binder.formula(formula));
  const { low, high } = severity.range;
  if (high >= 0 && low <= 1) return severity;
  throw inputError(formula.place, `found ${low}, expected a share from 0% to 100%; write % after a percentage`);
}

export function bindModel(model: Model, scope: Scope): BoundModel {
  const binder = new Binder(model, scope);
  const variables = new Map<string, Node>();
  for (const { name } of [...model.inputs, ...model.variables, ...model.scores, ...(model.surfaces ?? [])]) {
    const value = binder.lookUp(name);
    if (!isText(value)) variables.set(name, value);
  }
  const cause = (name: ModelCause): Node => {
    const formula = model.smm[name];
    return formula ? binder.within(name, () => binder.formula(formula)) : g.constant(0);
  };
  const causes = { ...byCause(cause), [DEFAULT_CAUSE]: cause(DEFAULT_CAUSE) };
  const severity = model.severity && boundSeverity(binder, model.severity);
  const rule = model.parRule;
  const parRule =
    rule &&
    binder.within('parRule', () => ({
      width: binder.formula(rule.width),
      exogenous: rule.exogenous ? binder.formula(rule.exogenous) : g.constant(0),
    }));
  const memories = [...binder.remembered].map(([name, { state, start, at }]) => {
    const next = binder.formula({ expression: { kind: 'name', name }, place: at });
    return { name, state, start, next };
  });

  if (inOrder([...variables.values(), ...Object.values(causes)]).length > LIMITS.formulaNodes) {
    throw inputError(model.name, `the model takes more than ${LIMITS.formulaNodes} operations a month; simplify it`);
  }
  const used = namesInUse(model);
  const clamps = new Map([...binder.clamps].filter(([name]) => used.has(name) || !variables.has(name)));
  return { causes, severity, variables, memories, parRule, clamps };
}
