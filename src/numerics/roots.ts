/**
 * The root of a continuous function between `low` and `high`, or nothing if it has one sign at both or is NaN
 * on the way.
 * False position with the Anderson-Björck weights, which bisects whenever that stalls.
 */
export function findRoot(f: (x: number) => number, low: number, high: number, tolerance = 1e-15): number | undefined {
  let [a, b, fa, fb] = [low, high, f(low), f(high)];
  if (fa === 0) return a;
  if (!(Math.sign(fa) * Math.sign(fb) <= 0)) return undefined;
  for (let step = 1; fb !== 0 && Math.abs(b - a) > tolerance * (1 + Math.abs(b)) && step < 500; step++) {
    const secant = b - (fb * (b - a)) / (fb - fa);
    const x = step % 6 !== 0 && (secant - a) * (secant - b) < 0 ? secant : (a + b) / 2;
    const fx = f(x);
    if (Number.isNaN(fx)) return undefined;
    if (Math.sign(fx) === -Math.sign(fb)) [a, fa] = [b, fb];
    else fa *= fx / fb < 1 ? 1 - fx / fb : 0.5;
    [b, fb] = [x, fx];
  }
  return b;
}

/**
 * The z at which Σ amountₖ · exp(−z · timeₖ) is `target`, or nothing if there is none.
 * Newton's method on the logarithm of the sum, which is nearly a straight line in z.
 */
export function discountRate(amounts: ArrayLike<number>, times: ArrayLike<number>, target: number): number | undefined {
  let z = 0;
  for (let step = 0; step < 100; step++) {
    let [value, slope] = [0, 0];
    for (let k = 0; k < amounts.length; k++) {
      const term = amounts[k] * Math.exp(-z * times[k]);
      value += term;
      slope += term * times[k];
    }
    const miss = Math.log(value / target);
    z += (miss * value) / slope;
    if (!Number.isFinite(z)) return undefined;
    if (Math.abs(miss) < 1e-11) return z;
  }
  return undefined;
}
