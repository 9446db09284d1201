/**
 * The lower triangle L with L·Lᵀ = `covariance`. Unlike a library's, it takes a singular matrix: a variable that the
 * earlier ones explain in full (zero volatility, perfect correlation) gets a column of zeros.
 */
export function cholesky(covariance: readonly (readonly number[])[]): number[][] {
  const lower = covariance.map((row) => row.slice());
  for (let i = 0; i < lower.length; i++) {
    const row = lower[i];
    // Zeros at the start of a row stay zeros, and a banded matrix has many.
    let first = 0;
    while (first < i && row[first] === 0) first++;
    for (let j = first; j <= i; j++) {
      const other = lower[j];
      let rest = row[j];
      for (let k = first; k < j; k++) rest -= row[k] * other[k];
      if (i === j) row[i] = rest > 1e-13 * row[i] ? Math.sqrt(rest) : 0;
      else row[j] = other[j] > 0 ? rest / other[j] : 0;
    }
    for (let j = i + 1; j < row.length; j++) row[j] = 0;
  }
  return lower;
}

/** The x with `matrix` · x = b, for a symmetric matrix with no negative eigenvalue. A redundant unknown is zero. */
export function solveSymmetric(matrix: readonly (readonly number[])[], b: ArrayLike<number>): number[] {
  return solveFactored(cholesky(matrix), b);
}

/** The same, given the matrix's lower triangle from `cholesky`. */
export function solveFactored(lower: readonly (readonly number[])[], b: ArrayLike<number>): number[] {
  const x = lower.map((_, i) => b[i]);
  for (let i = 0; i < x.length; i++) {
    const row = lower[i];
    let rest = x[i];
    for (let j = 0; j < i; j++) rest -= row[j] * x[j];
    x[i] = row[i] > 0 ? rest / row[i] : 0;
  }
  for (let i = x.length - 1; i >= 0; i--) {
    let rest = x[i];
    for (let j = i + 1; j < x.length; j++) rest -= lower[j][i] * x[j];
    x[i] = lower[i][i] > 0 ? rest / lower[i][i] : 0;
  }
  return x;
}
