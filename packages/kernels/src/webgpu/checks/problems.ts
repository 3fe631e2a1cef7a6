/** A small problem for each kernel. Their sizes are no multiple of a block or a team, and reach the variants that models use. */
import type { DeviceGraphs, Graphs, Jobs, Kernels, PackOptions, Scope, Tensor } from "@webgop/core/compute/backend";
import { offsetsOf } from "@webgop/core/math/matrix";
import { Random } from "@webgop/core/math/random";
import { HARDWARE_TUNING } from "../device/tuning.ts";

const [ROWS, PDFS] = [70, 44];
const SPANS = { starts: Int32Array.of(0, 9, 30), ends: Int32Array.of(9, 30, ROWS) };
/** Graphs for one thread, for workgroup memory and for a storage buffer. */
const STATES = [3, 150, HARDWARE_TUNING.workgroupStates + 1];

/** Makes inputs: the same ones on every backend. */
class Inputs {
  private readonly random = new Random(1);

  constructor(private readonly scope: Scope) {}

  /** Multiples of 1/64, which f16 holds and f32 adds exactly, so that a best path does not hang on rounding. */
  values(count: number): Float32Array {
    return new Float32Array(count).map(() => (this.random.integer(129) - 64) / 64);
  }

  matrix(rows = ROWS, cols = PDFS): Tensor {
    return this.scope.upload(this.values(rows * cols), rows, cols);
  }

  indices(count: number, from: number, end: number): Int32Array {
    return new Int32Array(count).map(() => from + this.random.integer(end - from));
  }

  column(end: number): Tensor {
    return this.scope.upload(Float32Array.from(this.indices(ROWS, 0, end)), ROWS, 1);
  }

  /** Each state has three arcs in, from anywhere in its graph. */
  graphs(sizes: number[]): DeviceGraphs {
    const stateOffsets = offsetsOf(sizes);
    const states = stateOffsets[sizes.length];
    const graphs: Graphs = {
      stateOffsets,
      pdfs: this.indices(states, 0, PDFS),
      units: this.indices(states, 0, 9),
      initial: this.values(states),
      final: this.values(states),
      arcOffsets: new Int32Array(states + 1).map((_, state) => 3 * state),
      sources: Int32Array.from(sizes.flatMap((size) => [...this.indices(3 * size, 0, size)])),
      weights: this.values(3 * states),
    };
    return this.scope.uploadGraphs(graphs);
  }

  /** The last row is in no job. */
  search(): [Tensor, DeviceGraphs, Jobs] {
    return [this.matrix(ROWS + 1), this.graphs(STATES), { ...SPANS, graphs: Int32Array.of(0, 2, 1) }];
  }

  convolution(channels: number, n: number, options: PackOptions): Tensor {
    const { groups = 1 } = options;
    const weights = this.scope.pack(this.matrix(3 * channels, groups * n), options);
    const x = this.matrix(ROWS, groups * channels);
    const epilogue = { bias: this.matrix(1, groups * n), residual: this.matrix(ROWS, groups * n) };
    return this.scope.convolve(x, this.indices(3 * ROWS, -1, ROWS), 3, weights, { ...epilogue, activation: "relu" });
  }
}

const PROBLEMS: Record<keyof Kernels, (scope: Scope, make: Inputs) => Tensor[]> = {
  matmul: (scope, make) => [
    scope.matmul(make.matrix(), make.matrix(PDFS, 132), { bias: make.matrix(1, 132), activation: "gelu" }),
    scope.matmul(make.matrix(), scope.pack(make.matrix(PDFS, 68), { half: true })),
    scope.matmul(make.matrix(ROWS, 7), make.matrix(10, 7), { transposeB: true, batches: 2 }),
    scope.matmul(make.matrix(), make.matrix(), { transposeA: true }),
  ],
  convolve: (_, make) => [
    make.convolution(12, 68, {}),
    make.convolution(13, 12, {}),
    make.convolution(8, 5, { groups: 3 }),
  ],
  attention: (scope, make) => [scope.attention(make.matrix(ROWS, 3 * 2 * 64), Int32Array.of(0, 3, ROWS), 2)],
  logSoftmax: (scope, make) => [scope.logSoftmax(make.matrix()), scope.logSoftmax(make.matrix(9, 301))],
  reduceColumns: (scope, make) => [
    scope.reduceColumns(make.matrix(), Int32Array.of(0, 3, 3, PDFS), "logsumexp"),
    scope.reduceColumns(make.matrix(9, 301), Int32Array.of(0, 3, 301), "max"),
  ],
  reduceRows: (scope, make) =>
    (["sum", "mean", "max", "logsumexp"] as const).map((kind) => scope.reduceRows(make.matrix(), SPANS, kind)),
  pick: (scope, make) => [scope.pick(make.matrix(), make.column(PDFS + 1))],
  forward: (scope, make) => (["max", "sum"] as const).map((semiring) => scope.forward(...make.search(), semiring)),
  viterbi(scope, make) {
    const { totals, states, pdfs, units, transitions } = scope.viterbi(...make.search());
    return [totals, states, pdfs, units, transitions];
  },
  forwardBackward(scope, make) {
    const { totals, occupancies } = scope.forwardBackward(...make.search());
    return [totals, occupancies];
  },
  substitute(scope, make) {
    const [before, after, rivals] = [3, 3, 3 * 23].map((count) => make.indices(count, -1, 4));
    return [scope.substitute(make.matrix(), make.graphs([3, 1, 8, 2]), { ...SPANS, before, after, rivals, count: 23 })];
  },
  runs: (scope, make) => [scope.runs(make.column(2), SPANS, Int32Array.of(0, 2, 23, 63))],
  splice: (scope, make) =>
    [PDFS, 7].map((cols) => scope.splice(make.matrix(ROWS, cols), make.indices(90, -1, ROWS), 3)),
  sparseMatmul(scope, make) {
    const matrix = {
      offsets: Int32Array.of(0, 1, 1, 90),
      indices: make.indices(90, 0, ROWS),
      weights: make.values(90),
    };
    return [scope.sparseMatmul(matrix, make.matrix())];
  },
  concatColumns: (scope, make) => [scope.concatColumns([PDFS, 2, 7].map((cols) => make.matrix(ROWS, cols)))],
  sliceColumns: (scope, make) => [scope.sliceColumns(make.matrix(), 3, 20)],
  add: (scope, make) => [scope.add(make.matrix(), make.matrix(1), 2, -1)],
  multiply: (scope, make) => [scope.multiply(make.matrix(), make.matrix(ROWS, 1))],
  exp: (scope, make) => [scope.exp(make.matrix())],
  layerNorm: (scope, make) => [scope.layerNorm(make.matrix(9, 396))],
  layerNormBackward: (scope, make) => [scope.layerNormBackward(make.matrix(), make.matrix())],
  reluBackward: (scope, make) => [scope.reluBackward(make.matrix(), make.matrix())],
  dropout: (scope, make) => [scope.dropout(make.matrix(), 0.25, 7)],
  adamw(scope, make) {
    const [parameter, first, second] = [make.matrix(), make.matrix(), scope.exp(make.matrix())];
    const step = { rate: 0.1, beta1: 0.9, beta2: 0.999, epsilon: 1e-8, weightDecay: 0.1, step: 2 };
    scope.adamw(parameter, make.matrix(), first, second, step);
    return [parameter, first, second];
  },
};

export const KERNELS = Object.keys(PROBLEMS) as (keyof Kernels)[];

export function solve(scope: Scope, kernel: keyof Kernels): Tensor[] {
  return PROBLEMS[kernel](scope, new Inputs(scope));
}
