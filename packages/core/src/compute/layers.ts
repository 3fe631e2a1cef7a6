import type { Matrix } from "../math/matrix.ts";
import type { PackedWeights, PackOptions, Scope, SparseRows, Tensor } from "./backend.ts";

/** inputs × outputs, and a bias for each output. */
export interface Linear {
  weights: Matrix;
  bias: Float32Array;
}

export interface LinearOptions {
  /** Training also applies dropout after it. */
  relu?: boolean;
  residual?: Tensor;
}

/** A network is written once against this. `Inference` runs it, and training's `Tape` also differentiates it. */
export interface Layers {
  linear(x: Tensor, layer: number, options?: LinearOptions): Tensor;
  /** `linear` of the kernel `splice`. */
  convolve(x: Tensor, rows: Int32Array, taps: number, layer: number, options?: LinearOptions): Tensor;
  layerNorm(x: Tensor): Tensor;
  pool(matrix: SparseRows, x: Tensor): Tensor;
  concat(parts: Tensor[]): Tensor;
  /** Says that the forward pass needs these no more. */
  done(...tensors: Tensor[]): void;
}

export interface DeviceLinear {
  weights: PackedWeights;
  bias: Tensor;
}

export function uploadMatrix(scope: Scope, { data, rows, cols }: Matrix): Tensor {
  return scope.upload(data, rows, cols);
}

export function uploadRow(scope: Scope, values: Float32Array): Tensor {
  return scope.upload(values, 1, values.length);
}

export function packMatrix(scope: Scope, matrix: Matrix, options?: PackOptions): PackedWeights {
  const plain = uploadMatrix(scope, matrix);
  const packed = scope.pack(plain, options);
  scope.free(plain);
  return packed;
}

export function loadLayers(scope: Scope, layers: Linear[], options?: PackOptions): DeviceLinear[] {
  return layers.map(({ weights, bias }) => ({
    weights: packMatrix(scope, weights, options),
    bias: uploadRow(scope, bias),
  }));
}

export class Inference implements Layers {
  constructor(
    protected readonly scope: Scope,
    private readonly layers: DeviceLinear[],
  ) {}

  linear(x: Tensor, layer: number, { relu, residual }: LinearOptions = {}): Tensor {
    const { weights, bias } = this.layers[layer];
    return this.scope.matmul(x, weights, { bias, activation: relu ? "relu" : undefined, residual });
  }

  convolve(x: Tensor, rows: Int32Array, taps: number, layer: number, { relu, residual }: LinearOptions = {}): Tensor {
    const { weights, bias } = this.layers[layer];
    return this.scope.convolve(x, rows, taps, weights, { bias, activation: relu ? "relu" : undefined, residual });
  }

  layerNorm(x: Tensor): Tensor {
    return this.scope.layerNorm(x);
  }

  pool(matrix: SparseRows, x: Tensor): Tensor {
    return this.scope.sparseMatmul(matrix, x);
  }

  concat(parts: Tensor[]): Tensor {
    return this.scope.concatColumns(parts);
  }

  done(...tensors: Tensor[]): void {
    this.scope.free(...tensors);
  }
}

/** The rows for `splice`: every `stride`th row of each run, shifted by each tap. Past a run's ends it is held, or zero. */
export function tapRows(offsets: Int32Array, taps: number[], stride = 1, ends: "held" | "zero" = "held"): Int32Array {
  let count = 0;
  for (let u = 0; u + 1 < offsets.length; u++) count += Math.ceil((offsets[u + 1] - offsets[u]) / stride);
  const rows = new Int32Array(count * taps.length);
  const shifts = Int32Array.from(taps);
  let at = 0;
  for (let u = 0; u + 1 < offsets.length; u++) {
    const [first, last] = [offsets[u], offsets[u + 1] - 1];
    const [before, after] = ends === "held" ? [first, last] : [-1, -1];
    for (let t = first; t <= last; t += stride) {
      for (let i = 0; i < shifts.length; i++) {
        const row = t + shifts[i];
        rows[at++] = row < first ? before : row > last ? after : row;
      }
    }
  }
  return rows;
}
