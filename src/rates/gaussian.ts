/**
 * The Gaussian short-rate model, under the risk-neutral measure:
 *
 *     r(t) = φ(t) + Σ xᵢ(t),     dxᵢ = −aᵢ xᵢ dt + σᵢ(t) dWᵢ,     dW₁ dW₂ = ρ dt,     xᵢ(0) = 0
 *
 * One factor is Hull-White and two are G2++ (Brigo and Mercurio, Interest Rate Models, 3.3 and 4.2). φ fits today's
 * curve and never needs computing: with I(t) = ∫ Σ xᵢ ds and Bᵢ = (1 − exp(−aᵢ τ)) ÷ aᵢ,
 *
 *     D(t)        = P(0, t) · exp(−I) ÷ E exp(−I)
 *     P(t, t + τ) = P(0, t + τ) ÷ P(0, t) · exp(−Σ Bᵢ xᵢ − Σ Bᵢ Cov(xᵢ, I) − ½ ΣΣ Bᵢ Bⱼ Cov(xᵢ, xⱼ))
 *
 * A mean reversion may be zero or negative. The state is (x₁, …, xₙ, I), in that order.
 */
import type { RateModel } from '../market/market.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import { dot, indices, rank, sum } from '../numerics/vectors.ts';

export type Matrix = number[][];

/** B(τ): how far the logarithm of a bond's price falls for a unit of the factor. */
export function loading(meanReversion: number, tau: number): number {
  return meanReversion === 0 ? tau : -Math.expm1(-meanReversion * tau) / meanReversion;
}

const zeroMatrix = (size: number): Matrix => indices(size).map(() => new Array<number>(size).fill(0));

const RULE = gaussLegendre(8);

/** The stretches of [from, to] on which volatility is constant, with each pair of factors' ρσσ there. */
function pieces(model: RateModel, from: number, to: number): { from: number; to: number; variance: Matrix }[] {
  const edges = [from, ...model.steps.filter((t) => t > from && t < to), to];
  return edges.slice(1).map((end, i) => {
    const sigma = model.volatility.map((levels) => levels[rank(model.steps, edges[i])]);
    const variance = sigma.map((a, f) => sigma.map((b, g) => a * b * (f === g ? 1 : model.correlation)));
    return { from: edges[i], to: end, variance };
  });
}

/** Cov(xᵢ, xⱼ) at time t, in closed form. */
export function factorCovariance(model: RateModel, t: number): Matrix {
  const stretches = pieces(model, 0, t);
  const between = (i: number, j: number): number => {
    const speed = model.meanReversion[i] + model.meanReversion[j];
    const share = (from: number, to: number): number => Math.exp(-speed * (t - to)) * loading(speed, to - from);
    return stretches.reduce((total, { from, to, variance }) => total + variance[i][j] * share(from, to), 0);
  };
  return model.meanReversion.map((_, i) => model.meanReversion.map((_, j) => between(i, j)));
}

/** The standard deviation of the short rate at time t. */
export function shortRateDeviation(model: RateModel, t: number): number {
  return Math.sqrt(sum(factorCovariance(model, t).flat()));
}

/** What a step of this length does to the state, noise aside. */
export function carryOver({ meanReversion: a }: RateModel, length: number): Matrix {
  const carry = zeroMatrix(a.length + 1);
  a.forEach((speed, i) => {
    carry[i][i] = Math.exp(-speed * length);
    carry[a.length][i] = loading(speed, length);
  });
  carry[a.length][a.length] = 1;
  return carry;
}

/** Adds the covariance at a step's end of the shocks that come `left` years before it, weighted. */
function addShocks(noise: Matrix, a: readonly number[], variance: Matrix, left: number, weight: number): void {
  const n = a.length;
  for (let i = 0; i < n; i++) {
    const decay = Math.exp(-a[i] * left);
    const onIntegral = loading(a[i], left);
    for (let j = 0; j < n; j++) {
      const share = weight * variance[i][j];
      const other = j === i ? onIntegral : loading(a[j], left);
      noise[i][j] += share * decay * (j === i ? decay : Math.exp(-a[j] * left));
      noise[i][n] += share * decay * other;
      noise[n][n] += share * onIntegral * other;
    }
    noise[n][i] = noise[i][n];
  }
}

export interface Transition {
  readonly carry: Matrix;
  readonly noise: Matrix;
}

/**
 * The exact law of one step: state(to) = carry · state(from) + a normal vector with covariance `noise`.
 * The closed forms for `noise` cancel badly at small mean reversion. Their integrands are sums of exponentials, which
 * the quadrature integrates to the last digit over stretches this short.
 */
export function transition(model: RateModel, from: number, to: number): Transition {
  const a = model.meanReversion;
  const noise = zeroMatrix(a.length + 1);
  const partsPerYear = Math.max(1, ...a.map(Math.abs));
  for (const piece of pieces(model, from, to)) {
    const parts = Math.ceil((piece.to - piece.from) * partsPerYear);
    const width = (piece.to - piece.from) / parts;
    for (let part = 0; part < parts; part++) {
      for (let q = 0; q < RULE.points.length; q++)
        addShocks(noise, a, piece.variance, to - piece.from - (part + RULE.points[q]) * width, RULE.weights[q] * width);
    }
  }
  return { carry: carryOver(model, to - from), noise };
}

/**
 * `law` for some ascending times, remembered. Where volatility is constant it depends only on how far apart they lie,
 * and months come in few lengths.
 */
export function oncePerStretch<Times extends number[], Law>(
  model: RateModel,
  law: (model: RateModel, ...times: Times) => Law,
): (...times: Times) => Law {
  const known = new Map<string, Law>();
  return (...times) => {
    const level = rank(model.steps, times[0]);
    if (model.steps[level] < times[times.length - 1]) return law(model, ...times);
    const key = `${level} ${times.map((time) => time - times[0]).join()}`;
    const found = known.get(key) ?? law(model, ...times);
    known.set(key, found);
    return found;
  };
}

/** The state's covariance at each of the ascending times. */
export function stateCovariances(model: RateModel, times: readonly number[]): Matrix[] {
  let covariance = transition(model, 0, 0).noise;
  const transitionOver = oncePerStretch(model, transition);
  return times.map((t, k) => {
    const { carry, noise } = transitionOver(times[k - 1] ?? 0, t);
    const carried = carry.map((row) => covariance.map((column) => dot(row, column)));
    covariance = noise.map((row, i) => row.map((added, j) => added + dot(carried[i], carry[j])));
    return covariance;
  });
}

/** What volatility takes off log P(t, t + τ), for each of the state's covariances at some t. */
export function convexities(model: RateModel, covariances: readonly Matrix[], tau: number): number[] {
  const b = model.meanReversion.map((speed) => loading(speed, tau));
  return covariances.map((covariance) => {
    let total = 0;
    for (let i = 0; i < b.length; i++) total += b[i] * (covariance[i][b.length] + dot(b, covariance[i]) / 2);
    return total;
  });
}
