import { BASIS_POINT } from '../base/units.ts';
import { interpolate, rank } from '../numerics/vectors.ts';

/** Log-linear between the pillars, the first of which is today, with the last forward rate beyond them. */
export interface Pillars {
  readonly kind: 'pillars';
  readonly times: readonly number[];
  readonly logDiscounts: readonly number[];
}

/** The ECB's parametric curve, with the betas as decimals. */
export interface Svensson {
  readonly kind: 'svensson';
  readonly betas: readonly number[];
  readonly taus: readonly number[];
}

/** What is added to the continuous zero rate: `sizes`, linear between `times` and flat outside, plus the Basel shapes. */
export interface Shift {
  readonly times: readonly number[];
  readonly sizes: readonly number[];
  /** Times exp(−t/4). */
  readonly short?: number;
  /** Times 1 − exp(−t/4). */
  readonly long?: number;
  /** Whether the supervisory post-shock floor applies. */
  readonly floored?: boolean;
}

/** A discount curve, in ACT/365F years from the market's date. */
export interface Curve {
  readonly shape: Pillars | Svensson;
  readonly shifts: readonly Shift[];
}

function svenssonRate({ betas, taus }: Svensson, t: number): number {
  const slope = (tau: number): number => -Math.expm1(-t / tau) / (t / tau);
  const hump = (tau: number): number => slope(tau) - Math.exp(-t / tau);
  return betas[0] + betas[1] * slope(taus[0]) + betas[2] * hump(taus[0]) + betas[3] * hump(taus[1]);
}

function pillarRate({ times, logDiscounts }: Pillars, t: number): number {
  const right = Math.min(Math.max(rank(times, t), 1), times.length - 1);
  const forward = (logDiscounts[right - 1] - logDiscounts[right]) / (times[right] - times[right - 1]);
  return (forward * (t - times[right - 1]) - logDiscounts[right - 1]) / t;
}

export function shiftAt({ times, sizes, short = 0, long = 0 }: Shift, t: number): number {
  const decay = short === 0 && long === 0 ? 0 : Math.exp(-t / 4);
  return interpolate(times, sizes, t) + short * decay + long * (1 - decay);
}

/** Continuously compounded, for t above zero. */
export function zeroRate({ shape, shifts }: Curve, t: number): number {
  let rate = shape.kind === 'pillars' ? pillarRate(shape, t) : svenssonRate(shape, t);
  for (const shift of shifts) {
    const floor = shift.floored ? Math.min(rate, 0, (-150 + 3 * t) * BASIS_POINT) : -Infinity;
    rate = Math.max(rate + shiftAt(shift, t), floor);
  }
  return rate;
}

export function logDiscount(curve: Curve, t: number): number {
  return t === 0 ? 0 : -zeroRate(curve, t) * t;
}

export function discount(curve: Curve, t: number): number {
  return Math.exp(logDiscount(curve, t));
}

export function shifted(curve: Curve, shift: Shift): Curve {
  return { ...curve, shifts: [...curve.shifts, shift] };
}

export function parallel(size: number): Shift {
  return { times: [0], sizes: [size] };
}

/** Amounts at times in years. */
export interface Flows {
  readonly times: readonly number[];
  readonly amounts: readonly number[];
}

export function presentValue(curve: Curve, { times, amounts }: Flows): number {
  return amounts.reduce((value, amount, i) => value + amount * discount(curve, times[i]), 0);
}
