import { type Matrix, zeroMatrix } from "../math/matrix.ts";
import { dot } from "../math/numeric.ts";
import { oncePer } from "../once.ts";
import type { IvectorConfig } from "./config.ts";
import { addContext } from "./context.ts";
import { lessSlidingMean } from "./sliding-mean.ts";

/*
 * Kaldi's online i-vectors. Gaussian g gives a frame x the mean M w and the precision S. With γ its posterior, the
 * estimate of w from the frames so far solves (I + Σ γ Mᵀ S M) w = prior + Σ γ Mᵀ S x.
 */

/** Kaldi takes this many steps from the last estimate, and does not solve exactly. */
const SOLVER_STEPS = 15;

/** A row for every `period` frames. */
export type Ivectors = Matrix & { period: number };

/** What one Gaussian adds: S M (features × size), and Mᵀ S M (its lower triangle, by rows). */
interface Terms {
  linear: Float32Array;
  quadratic: Float32Array;
}

/** y ← y + weight · x, for the part of x that starts at `from`. */
function addScaled(y: Float64Array, weight: number, x: Float32Array | Float64Array, from = 0): void {
  for (let i = 0; i < y.length; i++) y[i] += weight * x[from + i];
}

function termsOf({ projections, precisions }: IvectorConfig, gaussian: number): Terms {
  const [dimension, size] = [precisions.cols, projections.cols];
  const first = gaussian * dimension;
  const linear = new Float64Array(dimension * size);
  const quadratic = new Float64Array((size * (size + 1)) / 2);
  for (let d = 0; d < dimension; d++) {
    const row = linear.subarray(d * size, (d + 1) * size);
    for (let e = 0; e < dimension; e++) {
      addScaled(row, precisions.data[(first + d) * dimension + e], projections.data, (first + e) * size);
    }
    for (let i = 0, at = 0; i < size; i++) {
      const weight = projections.data[(first + d) * size + i];
      for (let j = 0; j <= i; j++) quadratic[at++] += weight * row[j];
    }
  }
  return { linear: new Float32Array(linear), quadratic: new Float32Array(quadratic) };
}

/** Filled as Gaussians come up, since one short recording meets few of them. */
const termsCache = oncePer((_: IvectorConfig): Terms[] => []);

/** The likeliest Gaussians and their posteriors, pruned as Kaldi prunes them. */
function selectGaussians(config: IvectorConfig, x: Float32Array): { gaussian: number; posterior: number }[] {
  const { rows, cols, data } = config.background;
  const scores = new Float64Array(rows);
  let best = -Infinity;
  for (let g = 0; g < rows; g++) {
    let score = data[(g + 1) * cols - 1];
    for (let d = 0, at = g * cols; d < x.length; d++, at += 2) score += x[d] * (data[at] + data[at + 1] * x[d]);
    scores[g] = score;
    if (score > best) best = score;
  }
  const floor = best + Math.log(config.minPosterior);
  const found: { gaussian: number; posterior: number }[] = [];
  for (let g = 0; g < rows; g++) {
    if (scores[g] >= floor) found.push({ gaussian: g, posterior: Math.exp(scores[g] - best) });
  }
  const totalOf = (some: typeof found): number => some.reduce((total, { posterior }) => total + posterior, 0);
  const likeliest = found.sort((a, b) => b.posterior - a.posterior).slice(0, config.gaussiansKept);
  const least = config.minPosterior * totalOf(likeliest);
  const kept = likeliest.filter(({ posterior }, rank) => rank === 0 || posterior >= least);
  const total = totalOf(kept);
  return kept.map(({ gaussian, posterior }) => ({ gaussian, posterior: posterior / total }));
}

/** Moves `w` toward the solution of (ridge · I + A) w = b by conjugate gradients. `lower` is A's lower triangle. */
function refine(lower: Float64Array, ridge: number, b: Float64Array, w: Float64Array): void {
  const times = (x: Float64Array): Float64Array => {
    const y = new Float64Array(x.length);
    for (let i = 0, at = 0; i < x.length; i++) {
      const own = x[i];
      let total = 0;
      for (let j = 0; j < i; j++, at++) {
        total += lower[at] * x[j];
        y[j] += lower[at] * own;
      }
      y[i] = total + (ridge + lower[at++]) * own;
    }
    return y;
  };
  const residual = times(w).map((value, i) => b[i] - value);
  const direction = residual.slice();
  let error = dot(residual, residual);
  for (let step = 0; step < SOLVER_STEPS && error > 1e-20; step++) {
    const image = times(direction);
    const length = error / dot(direction, image);
    addScaled(w, length, direction);
    addScaled(residual, -length, image);
    const before = error;
    error = dot(residual, residual);
    for (let i = 0; i < w.length; i++) direction[i] = residual[i] + (error / before) * direction[i];
  }
}

/** Row i is the estimate from frames 0 .. i · period, as `ivector-extract-online2` writes it for a new speaker. */
export function onlineIvectors(cepstra: Matrix, config: IvectorConfig): Ivectors {
  const { period, priorOffset, maxCount } = config;
  const size = config.projections.cols;
  const normalised = addContext(lessSlidingMean(cepstra, config.mean), config.context);
  const { cols, data } = config.normalisesStatistics ? normalised : addContext(cepstra, config.context);
  const terms = termsCache(config);
  const out = zeroMatrix(Math.ceil(cepstra.rows / period), size);
  const [linear, quadratic] = [new Float64Array(size), new Float64Array((size * (size + 1)) / 2)];
  const w = new Float64Array(size).fill(priorOffset, 0, 1);
  let count = 0;
  for (let row = 0, t = 0; row < out.rows; row++) {
    // Neighbouring frames mostly share their Gaussians, so each one's terms are added once a period.
    const moments = new Map<number, { weight: number; sum: Float64Array }>();
    for (; t <= row * period; t++) {
      for (const { gaussian, posterior } of selectGaussians(
        config,
        normalised.data.subarray(t * cols, (t + 1) * cols),
      )) {
        const moment = moments.get(gaussian) ?? { weight: 0, sum: new Float64Array(cols) };
        moments.set(gaussian, moment);
        moment.weight += config.posteriorScale * posterior;
        addScaled(moment.sum, config.posteriorScale * posterior, data, t * cols);
      }
    }
    for (const [gaussian, { weight, sum }] of moments) {
      terms[gaussian] ??= termsOf(config, gaussian);
      for (let d = 0; d < cols; d++) addScaled(linear, sum[d], terms[gaussian].linear, d * size);
      addScaled(quadratic, weight, terms[gaussian].quadratic);
      count += weight;
    }
    const priorWeight = maxCount > 0 ? Math.max(1, count / maxCount) : 1;
    const target = linear.slice();
    target[0] += priorWeight * priorOffset;
    refine(quadratic, priorWeight, target, w);
    out.data.set(w, row * size);
    out.data[row * size] = w[0] - priorOffset;
  }
  return { ...out, period };
}

/** Each frame followed by the i-vector of its period, so that any stretch of frames carries its own. */
export function withIvectors({ rows, cols, data }: Matrix, ivectors: Ivectors): Matrix {
  const out = zeroMatrix(rows, cols + ivectors.cols);
  for (let row = 0; row < rows; row++) {
    const from = Math.floor(row / ivectors.period) * ivectors.cols;
    out.data.set(data.subarray(row * cols, (row + 1) * cols), row * out.cols);
    out.data.set(ivectors.data.subarray(from, from + ivectors.cols), row * out.cols + cols);
  }
  return out;
}
