/** The problems on which the autotune checks and times a design. */
import type { Scope, Tensor } from "@webgop/core/compute/backend";
import { Random } from "@webgop/core/math/random";

export interface Trial {
  /** Its sizes are no multiple of a block or a team, but whole vec4s, so that it runs the shaders that are timed. */
  solve(scope: Scope): Tensor[];
  /** Against float64. */
  isRight(answer: Float32Array[]): boolean;
  /** Sets up `rows` rows of work, and returns what records it. */
  prepare(scope: Scope, rows: number): () => Tensor[];
}

/** A layer of a network, by which both trials are timed. */
export const LAYER = { k: 384, n: 768 };

const [M, K, N] = [70, 44, 276];
/** Zeros would let a GPU draw less power, and so run faster, than on real work. */
const SEED_ROWS = 8;

function noise(rows: number, cols: number): Float32Array {
  const random = new Random(rows);
  return new Float32Array(rows * cols).map(() => random.uniform(-1, 1));
}

function uploadNoise(scope: Scope, rows: number, cols: number): Tensor {
  return scope.upload(noise(rows, cols), rows, cols);
}

function repeatedNoise(scope: Scope, rows: number, cols: number): Tensor {
  const sources = Int32Array.from({ length: rows }, (_, row) => row % SEED_ROWS);
  return scope.splice(uploadNoise(scope, SEED_ROWS, cols), sources, 1);
}

function sum(count: number, term: (index: number) => number): number {
  let total = 0;
  for (let index = 0; index < count; index++) total += term(index);
  return total;
}

/** Whether each row of an M × N matrix is what `rowOf` makes. */
function matches(values: Float32Array, rowOf: (row: number) => (col: number) => number): boolean {
  return Array.from({ length: M }, (_, row) => rowOf(row)).every((expected, row) =>
    values.subarray(row * N, (row + 1) * N).every((value, col) => Math.abs(value - expected(col)) < 1e-4),
  );
}

export const MATMUL_TRIAL: Trial = {
  solve: (scope) => [scope.matmul(uploadNoise(scope, M, K), uploadNoise(scope, K, N))],
  isRight([product]) {
    const [a, b] = [noise(M, K), noise(K, N)];
    return matches(product, (row) => (col) => sum(K, (k) => a[row * K + k] * b[k * N + col]));
  },
  prepare(scope, rows) {
    const [a, b] = [repeatedNoise(scope, rows, LAYER.k), repeatedNoise(scope, LAYER.k, LAYER.n)];
    return () => [scope.matmul(a, b)];
  },
};

export const ROW_TRIAL: Trial = {
  solve(scope) {
    const x = uploadNoise(scope, M, N);
    return [scope.logSoftmax(x), scope.layerNorm(x)];
  },
  isRight([logs, normalised]) {
    const x = noise(M, N);
    const logSoftmax = (row: number) => {
      const logSum = Math.log(sum(N, (col) => Math.exp(x[row * N + col])));
      return (col: number) => x[row * N + col] - logSum;
    };
    const layerNorm = (row: number) => {
      const mean = sum(N, (col) => x[row * N + col]) / N;
      const deviation = Math.sqrt(sum(N, (col) => (x[row * N + col] - mean) ** 2) / N + 1e-5);
      return (col: number) => (x[row * N + col] - mean) / deviation;
    };
    return matches(logs, logSoftmax) && matches(normalised, layerNorm);
  },
  prepare(scope, rows) {
    const x = repeatedNoise(scope, rows, LAYER.k);
    return () => [scope.logSoftmax(x), scope.layerNorm(x)];
  },
};
