/** The lower triangle L, with L Lᵀ = `matrix`, of a positive definite matrix. */
export function cholesky(matrix: readonly Float64Array[]): Float64Array[] {
  const lower = matrix.map((_, i) => new Float64Array(i + 1));
  for (const [i, row] of lower.entries()) {
    for (let j = 0; j <= i; j++) {
      let sum = matrix[i][j];
      for (let k = 0; k < j; k++) sum -= row[k] * lower[j][k];
      row[j] = j < i ? sum / lower[j][j] : Math.sqrt(sum);
    }
  }
  return lower;
}

/** Replaces the start of `b` with L⁻¹ b. */
export function solveLower(lower: readonly Float64Array[], b: Float64Array): Float64Array {
  for (let i = 0; i < lower.length; i++) {
    for (let k = 0; k < i; k++) b[i] -= lower[i][k] * b[k];
    b[i] /= lower[i][i];
  }
  return b;
}

/** Replaces the start of `b` with L⁻ᵀ b. */
export function solveUpper(lower: readonly Float64Array[], b: Float64Array): Float64Array {
  for (let i = lower.length - 1; i >= 0; i--) {
    for (let k = i + 1; k < lower.length; k++) b[i] -= lower[k][i] * b[k];
    b[i] /= lower[i][i];
  }
  return b;
}
