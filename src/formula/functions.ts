/** The operators and functions that every formula has. */
import { InputError } from '../base/errors.ts';
import * as g from './graph.ts';
import type { Node } from './graph.ts';

export interface Callable {
  /** How it is called. An argument in square brackets is a list of fixed numbers; `...` takes one or more. */
  readonly parameters: readonly string[];
  /** Gets the ordinary arguments and the lists apart, each in order. */
  readonly build: (args: readonly Node[], lists: readonly (readonly number[])[]) => Node;
}

const isTrue = (x: Node): Node => (g.isTruth(x) ? x : g.select(x, 1, 0));

function power(base: Node, exponent: Node): Node {
  if (exponent.op === 'constant' && exponent.value === 0.5) return g.sqrt(base);
  if (exponent.op === 'constant' && Number.isInteger(exponent.value) && Math.abs(exponent.value) <= 1024) {
    const whole = (n: number): Node => {
      if (n === 0) return g.constant(1);
      const half = whole(n >> 1);
      return g.mul(half, half, n % 2 ? base : 1);
    };
    return exponent.value < 0 ? g.div(1, whole(-exponent.value)) : whole(exponent.value);
  }
  const general = g.exp(g.mul(exponent, g.log(base)));
  return base.range.low > 0 ? general : g.select(g.seamless(g.not(exponent)), 1, general);
}

function checkAscending(points: readonly number[], values: readonly number[], spare: number): void {
  if (points.some((point, i) => i > 0 && point <= points[i - 1])) {
    throw new InputError(`found [${points.join(', ')}], expected numbers that rise; put them in order`);
  }
  if (values.length !== points.length + spare) {
    throw new InputError(`found ${values.length} values, expected ${points.length + spare} to go with the first list`);
  }
}

/** The value of the band that x is in. A band includes its lower edge. */
function step(x: Node, edges: readonly number[], values: readonly number[]): Node {
  checkAscending(edges, values, 1);
  const band = edges.reduce(
    (value, edge, i) => g.select(g.atMost(edge, x), values[i + 1], value),
    g.constant(values[0]),
  );
  return x.range.nan ? g.select(g.equal(x, x), band, x) : band;
}

/** Linear between the points, flat outside them. */
function interpolate(x: Node, xs: readonly number[], ys: readonly number[]): Node {
  checkAscending(xs, ys, 0);
  const rises = xs
    .slice(1)
    .map((right, i) => g.mul(g.sub(g.clamp(x, xs[i], right), xs[i]), (ys[i + 1] - ys[i]) / (right - xs[i])));
  return g.add(ys[0], ...rises);
}

/** Multilinear interpolation in a flat table, at a position from 0 along each axis. The last axis runs fastest. */
export function onGrid(
  axes: readonly { position: Node; points: number }[],
  values: readonly number[],
  offset: Node = g.constant(0),
): Node {
  if (axes.length === 0) return g.table(offset, values);
  const [{ position, points }, ...rest] = axes;
  const cell = g.min(g.seamless(g.floor(position)), points - 2);
  const [low, high] = [0, 1].map((side) => onGrid(rest, values, g.add(g.mul(offset, points), cell, side)));
  return g.add(low, g.mul(g.sub(position, cell), g.sub(high, low)));
}

const ofOne = (build: (x: Node) => Node): Callable => ({ parameters: ['x'], build: ([x]) => build(x) });
const ofTwo = (build: (a: Node, b: Node) => Node): Callable => ({
  parameters: ['a', 'b'],
  build: ([a, b]) => build(a, b),
});
const ofMany = (build: (first: Node, ...rest: Node[]) => Node): Callable => ({
  parameters: ['...'],
  build: ([first, ...rest]) => build(first, ...rest),
});

/** The share of one step, at so many steps a year, that compounds to a yearly share. */
export const shareOfStep = (stepsPerYear: number): Callable =>
  ofOne((yearly) => g.sub(1, power(g.sub(1, yearly), g.constant(1 / stepsPerYear))));

export const OPERATORS: ReadonlyMap<string, Callable> = new Map([
  ['+', ofMany(g.add)],
  ['-', ofMany((a, ...rest) => (rest.length > 0 ? g.sub(a, rest[0]) : g.negate(a)))],
  ['*', ofTwo(g.mul)],
  ['/', ofTwo(g.div)],
  ['^', ofTwo(power)],
  ['<', ofTwo(g.less)],
  ['<=', ofTwo(g.atMost)],
  ['>', ofTwo((a, b) => g.less(b, a))],
  ['>=', ofTwo((a, b) => g.atMost(b, a))],
  ['==', ofTwo(g.equal)],
  ['!=', ofTwo((a, b) => g.not(g.equal(a, b)))],
  ['and', ofMany((first, ...rest) => g.mul(isTrue(first), ...rest.map(isTrue)))],
  ['or', ofMany((first, ...rest) => g.max(isTrue(first), ...rest.map(isTrue)))],
  ['not', ofOne(g.not)],
  ['?', { parameters: ['condition', 'yes', 'no'], build: ([condition, yes, no]) => g.select(condition, yes, no) }],
]);

export const FUNCTIONS: ReadonlyMap<string, Callable> = new Map([
  ['min', ofMany(g.min)],
  ['max', ofMany(g.max)],
  ['clamp', { parameters: ['x', 'low', 'high'], build: ([x, low, high]) => g.clamp(x, low, high) }],
  ['abs', ofOne(g.abs)],
  ['floor', ofOne(g.floor)],
  ['ceil', ofOne((x) => g.sub(0, g.floor(g.negate(x))))],
  ['sqrt', ofOne(g.sqrt)],
  ['exp', ofOne(g.exp)],
  ['log', ofOne(g.log)],
  ['logistic', ofOne((x) => g.operate('logistic', x))],
  ['normalCdf', ofOne((x) => g.operate('normalCdf', x))],
  ['monthly', shareOfStep(12)],
  ['step', { parameters: ['x', '[edges]', '[values]'], build: ([x], [edges, values]) => step(x, edges, values) }],
  ['interpolate', { parameters: ['x', '[xs]', '[ys]'], build: ([x], [xs, ys]) => interpolate(x, xs, ys) }],
  ['table', { parameters: ['position', '[values]'], build: ([at], [values]) => g.table(g.sub(at, 1), values) }],
]);
