import type { Scope, SparseRows, Tensor } from "../compute/backend.ts";
import type { Layers, LinearOptions } from "../compute/layers.ts";
import { offsetsOf } from "../math/matrix.ts";
import type { Random } from "../math/random.ts";
import { identity } from "./muon.ts";

/** A linear layer's parameters on the device, or their gradients. */
export interface LinearTensors {
  weights: Tensor;
  bias: Tensor;
}

function transpose({ offsets, indices, weights }: SparseRows, cols: number): SparseRows {
  const counts = new Int32Array(cols);
  for (let i = 0; i < indices.length; i++) counts[indices[i]]++;
  const result = { offsets: offsetsOf(counts), indices: indices.slice(), weights: weights.slice() };
  const next = result.offsets.slice();
  for (let row = 0; row + 1 < offsets.length; row++) {
    for (let i = offsets[row]; i < offsets[row + 1]; i++) {
      result.indices[next[indices[i]]] = row;
      result.weights[next[indices[i]]++] = weights[i];
    }
  }
  return result;
}

/** Reverse-mode differentiation: each layer records how to carry a gradient from its output to its inputs. */
export class Tape implements Layers {
  private readonly steps = new Map<Tensor, (gradient: Tensor) => void>();
  private readonly gradients = new Map<Tensor, Tensor>();
  private readonly found: LinearTensors[] = [];

  constructor(
    private readonly scope: Scope,
    private readonly parameters: LinearTensors[],
    private readonly dropout?: { rate: number; random: Random },
    /** Lets the backend round each product's sides to 16 bits. */
    private readonly quantise = false,
  ) {}

  linear(x: Tensor, layer: number, { relu, residual }: LinearOptions = {}): Tensor {
    const { scope, dropout, quantise } = this;
    const { weights, bias } = this.parameters[layer];
    const seed = dropout?.random.uint32() ?? 0;
    const drop = (t: Tensor): Tensor => (relu && dropout ? scope.dropout(t, dropout.rate, seed) : t);
    const right = (t: Tensor): Tensor => (quantise ? scope.pack(t, { quantise }) : t);
    const activated = scope.matmul(x, right(weights), { bias, activation: relu ? "relu" : undefined });
    const output = residual ? scope.add(drop(activated), residual) : drop(activated);
    return this.record(output, (gradient) => {
      if (residual) this.send(residual, () => gradient);
      const inner = relu ? scope.reluBackward(activated, drop(gradient)) : gradient;
      this.found[layer] = {
        weights: scope.matmul(x, right(inner), { transposeA: true }),
        bias: scope.reduceRows(inner, { starts: Int32Array.of(0), ends: Int32Array.of(inner.rows) }, "sum"),
      };
      this.send(x, () => {
        if (!quantise) return scope.matmul(inner, weights, { transposeB: true });
        // Packed weights cannot be transposed afterwards.
        return scope.matmul(inner, right(scope.matmul(identity(scope, weights.cols), weights, { transposeB: true })));
      });
    });
  }

  /** The weights' gradient needs the spliced matrix. */
  convolve(x: Tensor, rows: Int32Array, taps: number, layer: number, options?: LinearOptions): Tensor {
    return this.linear(this.splice(x, rows, taps), layer, options);
  }

  layerNorm(x: Tensor): Tensor {
    const { scope } = this;
    return this.record(scope.layerNorm(x), (gradient) => this.send(x, () => scope.layerNormBackward(x, gradient)), x);
  }

  /** Rows of -1 are not supported here. */
  private splice(x: Tensor, rows: Int32Array, taps: number): Tensor {
    const { scope } = this;
    const scatter = (gradient: Tensor): Tensor => {
      const offsets = new Int32Array(rows.length + 1).map((_, i) => i);
      const gather = { offsets, indices: rows, weights: new Float32Array(rows.length).fill(1) };
      return scope.sparseMatmul(transpose(gather, x.rows), scope.reshape(gradient, rows.length, x.cols));
    };
    return this.record(scope.splice(x, rows, taps), (gradient) => this.send(x, () => scatter(gradient)), x);
  }

  pool(matrix: SparseRows, x: Tensor): Tensor {
    const { scope } = this;
    const spread = (gradient: Tensor): Tensor => scope.sparseMatmul(transpose(matrix, x.rows), gradient);
    return this.record(scope.sparseMatmul(matrix, x), (gradient) => this.send(x, () => spread(gradient)), x);
  }

  concat(parts: Tensor[]): Tensor {
    const edges = offsetsOf(parts.map(({ cols }) => cols));
    return this.record(this.scope.concatColumns(parts), (gradient) => {
      for (const [i, part] of parts.entries()) {
        this.send(part, () => this.scope.sliceColumns(gradient, edges[i], edges[i + 1]));
      }
    });
  }

  done(): void {
    // The backward pass needs them.
  }

  /** Each layer's gradients, given the loss's gradient at each output. Every layer must lead to an output. */
  backward(outputs: Tensor[], gradients: Tensor[]): LinearTensors[] {
    for (const [i, output] of outputs.entries()) this.send(output, () => gradients[i]);
    for (const [output, step] of [...this.steps].reverse()) {
      const gradient = this.gradients.get(output);
      if (gradient) step(gradient);
    }
    return this.found;
  }

  /** What is made from `only`, when that is plain input, needs no gradient either. */
  private record(output: Tensor, step: (gradient: Tensor) => void, only?: Tensor): Tensor {
    if (!only || this.steps.has(only)) this.steps.set(output, step);
    return output;
  }

  private send(to: Tensor, gradient: () => Tensor): void {
    if (!this.steps.has(to)) return;
    const earlier = this.gradients.get(to);
    this.gradients.set(to, earlier ? this.scope.add(earlier, gradient()) : gradient());
  }
}
