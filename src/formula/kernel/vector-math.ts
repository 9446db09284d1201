/**
 * exp, log and their relatives as WebAssembly text on two doubles at once. They are expanded in line, because Node 20
 * inlines no WebAssembly call.
 */
import { NORMAL_TAIL } from '../../numerics/normal.ts';
import { between, type Range } from '../range.ts';

/** A WebAssembly expression of type v128. */
export type Code = string;

export interface Emitter {
  constant(value: number): Code;
  /** Computes an expression now, for use more than once. */
  keep(code: Code): Code;
}

const instruction =
  (name: string) =>
  (...args: Code[]): Code =>
    `(${name} ${args.join(' ')})`;

export const v = {
  add: instruction('f64x2.add'),
  sub: instruction('f64x2.sub'),
  mul: instruction('f64x2.mul'),
  div: instruction('f64x2.div'),
  abs: instruction('f64x2.abs'),
  sqrt: instruction('f64x2.sqrt'),
  floor: instruction('f64x2.floor'),
  min: instruction('f64x2.min'),
  max: instruction('f64x2.max'),
  /** One machine instruction each, but they pass on a NaN only from their first argument. */
  quickMin: instruction('f64x2.pmin'),
  quickMax: instruction('f64x2.pmax'),
  less: instruction('f64x2.lt'),
  atMost: instruction('f64x2.le'),
  equal: instruction('f64x2.eq'),
  unequal: instruction('f64x2.ne'),
  and: instruction('v128.and'),
  andNot: instruction('v128.andnot'),
  or: instruction('v128.or'),
  /** (yes, no, mask) */
  choose: instruction('v128.bitselect'),
  subBits: instruction('i64x2.sub'),
  addBits: instruction('i64x2.add'),
  toExponent: (x: Code): Code => `(i64x2.shl ${x} (i32.const 52))`,
  fromExponent: (x: Code): Code => `(i64x2.shr_u ${x} (i32.const 52))`,
};

/** Added to a small number, it rounds that to a whole one and leaves it, with the exponent's bias, in the low bits. */
const ROUNDER = 1.5 * 2 ** 52 + 1023;

/** Where 2ᵏ becomes 0 and ∞. */
const [UNDERFLOW, OVERFLOW] = [-709.1, 709.9];

function horner(e: Emitter, [first, second, ...rest]: readonly number[], x: Code): Code {
  const start = v.add(first === 1 ? x : v.mul(x, e.constant(first)), e.constant(second));
  return rest.reduce((sum, coefficient) => v.add(v.mul(sum, x), e.constant(coefficient)), start);
}

function clamped(e: Emitter, x: Code, range: Range, low: number, high: number): Code {
  const floored = range.low < low ? v.quickMax(x, e.constant(low)) : x;
  return e.keep(range.high > high ? v.quickMin(floored, e.constant(high)) : floored);
}

/** exp(x) = scale · (even + odd) ÷ (even − odd): x = k·ln 2 + r, and the (5,5) Padé form of exp(r), good to 1e-15. */
function reduce(e: Emitter, x: Code): { scale: Code; even: Code; odd: Code } {
  const rounded = e.keep(v.add(v.mul(x, e.constant(Math.LOG2E)), e.constant(ROUNDER)));
  const r = e.keep(v.sub(x, v.mul(v.sub(rounded, e.constant(ROUNDER)), e.constant(Math.LN2))));
  const square = e.keep(v.mul(r, r));
  return {
    scale: e.keep(v.toExponent(rounded)),
    even: e.keep(horner(e, [30, 3360, 30240], square)),
    odd: e.keep(v.mul(r, horner(e, [1, 420, 15120], square))),
  };
}

export function exp(e: Emitter, x: Code, range: Range): Code {
  const { scale, even, odd } = reduce(e, clamped(e, x, range, UNDERFLOW, OVERFLOW));
  return v.mul(scale, v.div(v.add(even, odd), v.sub(even, odd)));
}

export function expm1(e: Emitter, x: Code, range: Range): Code {
  const { scale, even, odd } = reduce(e, clamped(e, x, range, UNDERFLOW, 709));
  const small = v.div(v.add(odd, odd), v.sub(even, odd));
  return v.add(v.mul(scale, small), v.sub(scale, e.constant(1)));
}

/** exp(x) ÷ (1 + exp(x)) with one division. */
export function logistic(e: Emitter, x: Code, range: Range): Code {
  const { scale, even, odd } = reduce(e, clamped(e, x, range, UNDERFLOW, 600));
  const above = e.keep(v.mul(scale, v.add(even, odd)));
  return v.div(above, v.add(above, v.sub(even, odd)));
}

const ATANH_SERIES = [21, 19, 17, 15, 13, 11, 9, 7, 5, 3, 1].map((n) => 2 / n);

/** x = 2ᵏ·m with m in [√½, √2), and log m = 2·atanh((m − 1) ÷ (m + 1)). Subnormal numbers count as about 1e-308. */
export function log(e: Emitter, x: Code, range: Range): Code {
  const one = e.constant(1);
  const biased = e.keep(v.fromExponent(v.addBits(x, v.subBits(one, e.constant(Math.SQRT1_2)))));
  const m = e.keep(v.addBits(v.subBits(x, v.toExponent(biased)), one));
  const k = v.sub(v.or(biased, e.constant(2 ** 52)), e.constant(2 ** 52 + 1023));
  const s = e.keep(v.div(v.sub(m, one), v.add(m, one)));
  const result = v.add(v.mul(k, e.constant(Math.LN2)), v.mul(s, horner(e, ATANH_SERIES, e.keep(v.mul(s, s)))));
  if (range.low > 0 && range.high < Infinity && !range.nan) return result;

  const zero = e.constant(0);
  const ordinary = v.and(v.less(zero, x), v.less(x, e.constant(Infinity)));
  // The square root is NaN below zero and ∞ at ∞, as the logarithm is.
  return v.choose(result, v.choose(e.constant(-Infinity), v.sqrt(x), v.equal(x, zero)), ordinary);
}

/** log(u) for u = 1 + x, plus the first-order effect of what rounding u lost. For finite x above −1. */
export function log1p(e: Emitter, x: Code, range: Range): Code {
  const u = e.keep(v.add(x, e.constant(1)));
  const lost = v.div(v.sub(x, v.sub(u, e.constant(1))), u);
  return v.add(log(e, u, between(range.low + 1, range.high + 1, range.nan)), lost);
}

export function normalCdf(e: Emitter, x: Code): Code {
  const { numerator, denominator, reach } = NORMAL_TAIL;
  const z = e.keep(v.quickMin(v.abs(x), e.constant(reach)));
  const density = exp(e, e.keep(v.mul(v.mul(z, z), e.constant(-0.5))), between(-Infinity, 0));
  const tail = e.keep(v.mul(density, v.div(horner(e, numerator, z), horner(e, denominator, z))));
  return v.choose(v.sub(e.constant(1), tail), tail, v.less(e.constant(0), x));
}
