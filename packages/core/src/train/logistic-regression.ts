import { cholesky, solveLower, solveUpper } from "../math/cholesky.ts";
import { dot, sigmoid } from "../math/numeric.ts";

const STEPS = 25;
/** Newton's step overshoots where the curve is flat. */
const LONGEST_STEP = 2;

/** Fits sigmoid(w · x) to targets from 0 to 1 by Newton's method, with `ridge` drawing w toward `prior`. */
export function logisticRegression(rows: number[][], targets: number[], prior: number[], ridge: number): number[] {
  let weights = prior;
  for (let step = 0; step < STEPS; step++) {
    const gradient = Float64Array.from(weights, (weight, i) => ridge * (weight - prior[i]));
    const hessian = weights.map((_, i) => new Float64Array(weights.length).fill(ridge, i, i + 1));
    for (const [n, x] of rows.entries()) {
      const p = sigmoid(dot(weights, x));
      for (let i = 0; i < x.length; i++) {
        gradient[i] += (p - targets[n]) * x[i];
        for (let j = 0; j < x.length; j++) hessian[i][j] += p * (1 - p) * x[i] * x[j];
      }
    }
    const lower = cholesky(hessian);
    const change = solveUpper(lower, solveLower(lower, gradient));
    const length = Math.hypot(...change);
    weights = weights.map((weight, i) => weight - change[i] * Math.min(1, LONGEST_STEP / (length + 1e-12)));
    if (length < 1e-8) break;
  }
  return weights;
}
