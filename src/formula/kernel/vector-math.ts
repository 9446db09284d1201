/** exp, log and their relatives, made of the operations that every back end has. */
import { NORMAL_TAIL } from '../../numerics/normal.ts';
import { between, magnitude, type Range } from '../range.ts';
import { v, type Vector } from './vectors.ts';

export interface Constants {
  readonly constant: (value: number) => Vector;
}

/** Added to a small number, it rounds that to a whole one and leaves it, with the exponent's bias, in the low bits. */
const ROUNDER = 1.5 * 2 ** 52 + 1023;

/** Where 2ᵏ becomes 0 and ∞. */
const [UNDERFLOW, OVERFLOW] = [-709.1, 709.9];

export const magnitudeOf = (e: Constants, x: Vector): Vector => v.andNot(x, e.constant(-0));

function horner(e: Constants, [first, second, ...rest]: readonly number[], x: Vector): Vector {
  const start = v.add(first === 1 ? x : v.mul(x, e.constant(first)), e.constant(second));
  return rest.reduce((sum, coefficient) => v.add(v.mul(sum, x), e.constant(coefficient)), start);
}

function clamped(e: Constants, x: Vector, range: Range, low: number, high: number): Vector {
  const floored = range.low < low ? v.quickMax(x, e.constant(low)) : x;
  return range.high > high ? v.quickMin(floored, e.constant(high)) : floored;
}

/** The (5,5) Padé form of exp(r · ln 2), as the coefficients of its even and its odd powers of r, highest first. */
const inPowersOfTwo = (coefficients: readonly number[], highest: number): number[] =>
  coefficients.map((coefficient, i) => coefficient / Math.LN2 ** (5 - highest + 2 * i));
const PADE = { even: inPowersOfTwo([30, 3360, 30240], 4), odd: inPowersOfTwo([1, 420, 15120], 5) };

type Reduced = Record<'scale' | 'even' | 'odd', Vector>;

/** 2ᵗ = scale · (even + odd) ÷ (even − odd), good to 1e-15: the scale is 2ᵏ for the whole k nearest to t. */
function reducePowerOfTwo(e: Constants, t: Vector): Reduced {
  const rounded = v.add(t, e.constant(ROUNDER));
  const r = v.sub(t, v.sub(rounded, e.constant(ROUNDER)));
  const square = v.mul(r, r);
  return {
    scale: v.toExponent(rounded),
    even: horner(e, PADE.even, square),
    odd: v.mul(r, horner(e, PADE.odd, square)),
  };
}

const reduce = (e: Constants, x: Vector): Reduced => reducePowerOfTwo(e, v.mul(x, e.constant(Math.LOG2E)));

export function exp(e: Constants, x: Vector, range: Range): Vector {
  const { scale, even, odd } = reduce(e, clamped(e, x, range, UNDERFLOW, OVERFLOW));
  return v.mul(scale, v.div(v.add(even, odd), v.sub(even, odd)));
}

export function expm1(e: Constants, x: Vector, range: Range): Vector {
  const { scale, even, odd } = reduce(e, clamped(e, x, range, UNDERFLOW, 709));
  const small = v.div(v.add(odd, odd), v.sub(even, odd));
  return v.add(v.mul(scale, small), v.sub(scale, e.constant(1)));
}

/** exp(x) ÷ (1 + exp(x)) with one division. */
export function logistic(e: Constants, x: Vector, range: Range): Vector {
  const { scale, even, odd } = reduce(e, clamped(e, x, range, UNDERFLOW, 600));
  const above = v.mul(scale, v.add(even, odd));
  return v.div(above, v.add(above, v.sub(even, odd)));
}

/** 2·atanh(s) ÷ s as a polynomial in s², highest power first: a Chebyshev fit up to s = 3 − 2√2, good to 1e-17. */
const ATANH_SERIES = [
  0.14616449685043406, 0.15331721600556042, 0.18182889125261723, 0.2222221113479508, 0.28571428625975487,
  0.39999999999899505, 0.666666666666667, 2,
];

/** x = 2ᵏ·m with m in [√½, √2), and log m = 2·atanh((m − 1) ÷ (m + 1)). Subnormal numbers count as about 1e-308. */
export function log(e: Constants, x: Vector, range: Range): Vector {
  const one = e.constant(1);
  const biased = v.fromExponent(v.addBits(x, v.subBits(one, e.constant(Math.SQRT1_2))));
  const m = v.addBits(v.subBits(x, v.toExponent(biased)), one);
  const k = v.sub(v.or(biased, e.constant(2 ** 52)), e.constant(2 ** 52 + 1023));
  const s = v.div(v.sub(m, one), v.add(m, one));
  const result = v.add(v.mul(k, e.constant(Math.LN2)), v.mul(s, horner(e, ATANH_SERIES, v.mul(s, s))));
  if (range.low > 0 && range.high < Infinity && !range.nan) return result;

  const zero = e.constant(0);
  const ordinary = v.and(v.less(zero, x), v.less(x, e.constant(Infinity)));
  // The square root is NaN below zero and ∞ at ∞, as the logarithm is.
  return v.choose(result, v.choose(e.constant(-Infinity), v.sqrt(x), v.equal(x, zero)), ordinary);
}

/** Below this, as a month's coupon is, the series of log1p is quicker than the logarithm. */
const SHORT_SERIES = 1 / 32;

/** log(u) for u = 1 + x, plus the first-order effect of what rounding u lost. For finite x above −1. */
export function log1p(e: Constants, x: Vector, range: Range): Vector {
  if (magnitude(range) < SHORT_SERIES) {
    const terms = Math.max(Math.ceil(Math.log(Number.EPSILON) / Math.log(magnitude(range))), 2);
    const coefficients = Array.from({ length: terms }, (_, n) => (-1) ** n / (n + 1));
    return v.mul(x, horner(e, coefficients.reverse(), x));
  }
  const u = v.add(x, e.constant(1));
  const lost = v.div(v.sub(x, v.sub(u, e.constant(1))), u);
  return v.add(log(e, u, between(range.low + 1, range.high + 1, range.nan)), lost);
}

/** The tail's two fractions take one division. */
export function normalCdf(e: Constants, x: Vector): Vector {
  const [numerator, denominator] = [NORMAL_TAIL.numerator, NORMAL_TAIL.denominator].map((coefficients) =>
    coefficients.map((coefficient) => coefficient / NORMAL_TAIL.denominator[0]),
  );
  const z = v.quickMin(magnitudeOf(e, x), e.constant(Math.sqrt(-2 * UNDERFLOW)));
  const { scale, even, odd } = reducePowerOfTwo(e, v.mul(v.mul(z, z), e.constant(-Math.LOG2E / 2)));
  const above = v.mul(v.add(even, odd), horner(e, numerator, z));
  const tail = v.mul(scale, v.div(above, v.mul(v.sub(even, odd), horner(e, denominator, z))));
  return v.choose(v.sub(e.constant(1), tail), tail, v.less(e.constant(0), x));
}
