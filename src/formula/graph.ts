/**
 * Formulas as a graph of immutable nodes. The functions here make nodes, folding what is constant as they go.
 * Each node knows what it varies with, and the range of values that it can take.
 */
import { isComparison, meaningOf, type Operation } from './operations.ts';
import { ANYTHING, between, holdsZero, isFinite, type Range, rangeOf, union } from './range.ts';

/** The axes that a node can vary with, as bits. A "loan" is any one item of a run, and a "month" any one step. */
export const LOAN = 1;
export const MONTH = 2;
export const PATH = 4;
export const EVERY_AXIS = LOAN | MONTH | PATH;

interface Common {
  readonly args: readonly Node[];
  readonly varies: number;
  readonly range: Range;
  /** See `seamless`. */
  readonly isSeamless?: boolean;
}

/** A value from outside the graph. Inputs with one name are one input. */
export type Input = Common & { readonly op: 'input'; readonly name: string };

export type Node =
  | Input
  | (Common & { readonly op: 'constant'; readonly value: number })
  | (Common & { readonly op: 'table'; readonly entries: readonly number[] })
  | (Common & { readonly op: Operation | 'assume' | 'pick' });

export type Operand = Node | number;

export function constant(value: number): Node {
  // Adding zero makes one constant of 0 and −0.
  return { op: 'constant', value: value + 0, args: [], varies: 0, range: between(value, value) };
}

export function input(name: string, varies: number, range: Range = ANYTHING): Input {
  return { op: 'input', name, args: [], varies, range };
}

function toNode(operand: Operand): Node {
  return typeof operand === 'number' ? constant(operand) : operand;
}

export function isConstant(node: Node, value: number): boolean {
  return node.op === 'constant' && node.value === value;
}

/** Whether it is 1 or 0: a comparison, or a product of such. */
export const isTruth = (node: Node): boolean =>
  isComparison(node.op) || (node.op === 'mul' && node.args.every(isTruth));

/** A node that can take only one value is that constant. */
function folded(node: Node): Node {
  return isFinite(node.range) && node.range.low === node.range.high ? constant(node.range.low) : node;
}

const variesOf = (args: readonly Node[]): number => args.reduce((axes, arg) => axes | arg.varies, 0);

/** The argument that an operation is sure to return as it is, if there is one. */
function passedThrough(op: Operation, [a, b, c]: readonly Node[]): Node | undefined {
  const below = (x: Node, y: Node): boolean => x.range.high <= y.range.low;
  switch (op) {
    case 'add':
      return isConstant(a, 0) ? b : isConstant(b, 0) ? a : undefined;
    case 'sub':
      return isConstant(b, 0) ? a : undefined;
    case 'mul':
      return isConstant(a, 1) ? b : isConstant(b, 1) ? a : undefined;
    case 'div':
      return isConstant(b, 1) ? a : undefined;
    case 'min':
      return below(a, b) && !b.range.nan ? a : below(b, a) && !a.range.nan ? b : undefined;
    case 'max':
      return below(b, a) && !b.range.nan ? a : below(a, b) && !a.range.nan ? b : undefined;
    case 'select':
      return isConstant(a, 0) ? c : !holdsZero(a.range) || b === c ? b : undefined;
    default:
      return undefined;
  }
}

const unassumed = (node: Node): Node => (node.op === 'assume' ? unassumed(node.args[0]) : node);

/** (a + k) + (b − k) is a + b. So a loan's age and its months left add up to what does not vary with the month. */
function cancelled(args: readonly Node[]): Node | undefined {
  const parts = args.map(unassumed);
  const [rising, falling] = ['add', 'sub'].map((op) => parts.find((part) => part.op === op));
  if (!rising || !falling) return undefined;
  const k = rising.args[1];
  const isClock = k.op === 'input' && k.varies === MONTH && isFinite(k.range);
  return isClock && k === falling.args[1] ? operate('add', rising.args[0], falling.args[0]) : undefined;
}

const isAnyConstant = (node: Node): node is Node & { readonly op: 'constant' } => node.op === 'constant';

export function operate(op: Operation, ...operands: Operand[]): Node {
  const args = operands.map(toNode);
  const meaning = meaningOf(op);
  if (args.every(isAnyConstant)) return constant(meaning.apply(args[0].value, args[1]?.value, args[2]?.value));
  const range = (): Range => meaning.range(args[0].range, args[1]?.range, args[2]?.range);
  const simpler = passedThrough(op, args) ?? (op === 'add' ? cancelled(args) : undefined);
  return simpler ?? folded({ op, args, varies: variesOf(args), range: range() });
}

const unary = (op: Operation) => (x: Operand) => operate(op, x);
const binary = (op: Operation) => (a: Operand, b: Operand) => operate(op, a, b);
const chained =
  (op: Operation) =>
  (first: Operand, ...rest: Operand[]) =>
    rest.reduce<Node>((result, next) => operate(op, result, next), toNode(first));

export const add = chained('add');
export const mul = chained('mul');
export const min = chained('min');
export const max = chained('max');
export const sub = binary('sub');
export const div = binary('div');
export const less = binary('less');
export const atMost = binary('atMost');
export const equal = binary('equal');
export const abs = unary('abs');
export const floor = unary('floor');
export const sqrt = unary('sqrt');
export const exp = unary('exp');
export const expm1 = unary('expm1');
export const log = unary('log');
export const log1p = unary('log1p');

export const negate = (x: Operand): Node => mul(x, -1);
export const not = (x: Operand): Node => equal(x, 0);
export const clamp = (x: Operand, low: Operand, high: Operand): Node => min(max(x, low), high);
export const select = (condition: Operand, yes: Operand, no: Operand): Node => operate('select', condition, yes, no);

/** A comparison or a floor, on the caller's word that the pieces which it chooses between meet without a jump. */
export function seamless(choice: Node): Node {
  return { ...choice, isSeamless: true };
}

/** `x`, on the caller's word that it is a number between `low` and `high`. */
export function assume(x: Node, low: number, high: number): Node {
  if (x.op === 'constant') return x;
  const range = between(Math.max(low, x.range.low), Math.min(high, x.range.high));
  return folded({ op: 'assume', args: [x], varies: x.varies, range });
}

/** `x` where it is a number, else `fallback`: NaN stands for an empty cell. */
export function orElse(x: Node, fallback: Operand): Node {
  return x.range.nan ? select(equal(x, x), assume(x, x.range.low, x.range.high), fallback) : x;
}

/** `options[index]`, for a whole index from 0 that is the same on every path. The kernel reads only that option. */
export function pick(index: Node, options: readonly Node[]): Node {
  const first = Math.max(index.range.low, 0);
  const reached = options.slice(first, index.range.high + 1);
  if (reached.length === 1) return reached[0];
  const args = [sub(index, first), ...reached];
  return { op: 'pick', args, varies: variesOf(args), range: reached.map((option) => option.range).reduce(union) };
}

/** The entry at `position`, counted from 0, rounded down and kept inside the table; NaN if the position is. */
export function table(position: Node, entries: readonly number[]): Node {
  if (position.op === 'constant') return constant(tableEntry(entries, position.value));
  const range = { ...rangeOf(entries), nan: position.range.nan };
  return folded({ op: 'table', entries, args: [position], varies: position.varies, range });
}

export function tableEntry(entries: readonly number[], position: number): number {
  return entries[Math.min(Math.max(Math.floor(position), 0), entries.length - 1)] ?? NaN;
}
