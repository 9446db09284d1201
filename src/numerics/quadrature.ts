export interface Rule {
  readonly points: readonly number[];
  readonly weights: readonly number[];
}

/** The Gauss-Legendre rule on [0, 1], exact for polynomials of degree 2n − 1. */
export function gaussLegendre(n: number): Rule {
  const points: number[] = [];
  const weights: number[] = [];
  for (let i = 0; i < n; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (n + 0.5));
    let slope = 1;
    for (let newton = 0; newton < 8; newton++) {
      let [lower, value] = [1, x];
      for (let k = 2; k <= n; k++) [lower, value] = [value, ((2 * k - 1) * x * value - (k - 1) * lower) / k];
      slope = (n * (x * value - lower)) / (x * x - 1);
      x -= value / slope;
    }
    points.push((1 - x) / 2);
    weights.push(1 / ((1 - x * x) * slope * slope));
  }
  return { points, weights };
}

const [INNER, OUTER] = [Math.sqrt(5 - Math.sqrt(10)), Math.sqrt(5 + Math.sqrt(10))];
const [HEAVY, LIGHT] = [(7 + 2 * Math.sqrt(10)) / 60, (7 - 2 * Math.sqrt(10)) / 60];

/** The five-point Gauss-Hermite rule for the mean over a standard normal, exact up to degree 9. */
export const NORMAL_RULE: Rule = {
  points: [-OUTER, -INNER, 0, INNER, OUTER],
  weights: [LIGHT, HEAVY, 8 / 15, HEAVY, LIGHT],
};
