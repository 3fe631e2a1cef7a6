import { type Matrix, zeroMatrix } from "../math/matrix.ts";
import type { ContextConfig } from "./config.ts";

/** Kaldi's regression over ±2 frames, and that filter convolved with itself. */
const DELTA_FILTERS = [[1], [-0.2, -0.1, 0, 0.1, 0.2], [0.04, 0.04, 0.01, -0.04, -0.1, -0.04, 0.01, 0.04, 0.04]];

/** The first and last frames repeat beyond the edges. */
const clampRow = (row: number, rows: number): number => Math.min(Math.max(row, 0), rows - 1);

function addDeltas({ rows, cols, data }: Matrix): Matrix {
  const out = zeroMatrix(rows, DELTA_FILTERS.length * cols);
  const sums = out.data;
  for (const [order, filter] of DELTA_FILTERS.entries()) {
    for (let row = 0; row < rows; row++) {
      const to = row * out.cols + order * cols;
      for (let tap = 0; tap < filter.length; tap++) {
        const from = clampRow(row + tap - (filter.length >> 1), rows) * cols;
        const weight = filter[tap];
        for (let col = 0; col < cols; col++) sums[to + col] += weight * data[from + col];
      }
    }
  }
  return out;
}

/** A transform with one column more than the spliced frame is affine. */
function spliceAndTransform({ rows, cols, data }: Matrix, left: number, right: number, transform: Matrix): Matrix {
  const out = zeroMatrix(rows, transform.rows);
  const spliced = new Float32Array((left + 1 + right) * cols + 1).fill(1);
  const { cols: width, data: weights } = transform;
  for (let row = 0; row < rows; row++) {
    for (let shift = -left, at = 0; shift <= right; shift++) {
      const from = clampRow(row + shift, rows) * cols;
      for (let col = 0; col < cols; col++) spliced[at++] = data[from + col];
    }
    for (let k = 0; k < out.cols; k++) {
      let sum = 0;
      for (let i = 0; i < width; i++) sum += weights[k * width + i] * spliced[i];
      out.data[row * out.cols + k] = sum;
    }
  }
  return out;
}

export function addContext(features: Matrix, config: ContextConfig): Matrix {
  switch (config.kind) {
    case "none":
      return features;
    case "deltas":
      return addDeltas(features);
    case "splice":
      return spliceAndTransform(features, config.left, config.right, config.transform);
  }
}
