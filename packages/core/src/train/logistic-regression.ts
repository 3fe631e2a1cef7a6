import { cholesky, solveLower, solveUpper } from "../math/cholesky.ts";
import { dot, sigmoid } from "../math/numeric.ts";

const STEPS = 25;
/** Newton's step overshoots where the curve is flat. */
const LONGEST_STEP = 2;
const SWEEPS = 300;

export interface RegressionOptions {
  /** How much each row counts. The default is 1. */
  counts?: number[];
  /** For each weight: 1 or -1 if it may not have the other sign, else 0. The prior must keep to them. */
  signs?: number[];
}

function freeChange(hessian: Float64Array[], gradient: Float64Array): ArrayLike<number> & Iterable<number> {
  const lower = cholesky(hessian);
  return solveUpper(lower, solveLower(lower, gradient));
}

/** What to subtract from the weights: the least of Newton's quadratic within the signs, by coordinate descent. */
function signedChange(
  hessian: Float64Array[],
  gradient: Float64Array,
  weights: number[],
  signs: number[],
): Float64Array {
  const change = new Float64Array(weights.length);
  for (let sweep = 0, moved = 1; sweep < SWEEPS && moved > 1e-9; sweep++) {
    moved = 0;
    for (const [i, row] of hessian.entries()) {
      const free = change[i] + (gradient[i] - dot(row, change)) / row[i];
      const next = signs[i] * (weights[i] - free) < 0 ? weights[i] : free;
      moved = Math.max(moved, Math.abs(next - change[i]));
      change[i] = next;
    }
  }
  return change;
}

/** Fits sigmoid(w · x) to targets from 0 to 1 by Newton's method, with `ridge` drawing w toward `prior`. */
export function logisticRegression(
  rows: number[][],
  targets: number[],
  prior: number[],
  ridge: number,
  { counts, signs }: RegressionOptions = {},
): number[] {
  const filled = rows.map((x) => [...x.keys()].filter((i) => x[i] !== 0));
  let weights = prior;
  for (let step = 0; step < STEPS; step++) {
    const gradient = Float64Array.from(weights, (weight, i) => ridge * (weight - prior[i]));
    const hessian = weights.map((_, i) => new Float64Array(weights.length).fill(ridge, i, i + 1));
    for (const [n, x] of rows.entries()) {
      const p = sigmoid(dot(weights, x));
      const count = counts?.[n] ?? 1;
      for (const i of filled[n]) {
        gradient[i] += count * (p - targets[n]) * x[i];
        for (const j of filled[n]) hessian[i][j] += count * p * (1 - p) * x[i] * x[j];
      }
    }
    const change = signs ? signedChange(hessian, gradient, weights, signs) : freeChange(hessian, gradient);
    const length = Math.hypot(...change);
    weights = weights.map((weight, i) => weight - change[i] * Math.min(1, LONGEST_STEP / (length + 1e-12)));
    if (length < (signs ? 1e-3 : 1e-8)) break;
  }
  return weights;
}
