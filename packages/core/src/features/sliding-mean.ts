import { type Matrix, zeroMatrix } from "../math/matrix.ts";

/** Kaldi's online CMVN, means only. */
export interface SlidingMean {
  /** How many frames the mean looks back over, this one included. */
  window: number;
  /** The training data's mean. It stands in for up to `priorFrames` of a window that is not yet full. */
  prior: Float32Array;
  priorFrames: number;
}

export function lessSlidingMean({ rows, cols, data }: Matrix, { window, prior, priorFrames }: SlidingMean): Matrix {
  const out = zeroMatrix(rows, cols);
  const sums = new Float64Array(cols);
  for (let row = 0; row < rows; row++) {
    const seen = Math.min(window, row + 1);
    const borrowed = Math.min(window - seen, priorFrames);
    for (let col = 0, at = row * cols; col < cols; col++, at++) {
      sums[col] += data[at] - (row >= window ? data[at - window * cols] : 0);
      out.data[at] = data[at] - (sums[col] + borrowed * prior[col]) / (seen + borrowed);
    }
  }
  return out;
}
