import type {
  AdamStep,
  Alignment,
  DeviceGraphs,
  Epilogue,
  Graphs,
  Jobs,
  MatmulOptions,
  PackedWeights,
  PackOptions,
  Scope,
  Spans,
  SparseRows,
  Substitutions,
  Tensor,
} from "@webgop/core/compute/backend";
import * as shapes from "../shapes.ts";
import { attend } from "./attention.ts";
import type { Block } from "./heap.ts";
import { runJobs, storeGraphs } from "./hmm.ts";
import type { Argument, KernelName, Machine, Work } from "./machine.ts";
import {
  bitsFor,
  type Finish,
  type LeftOperand,
  multiply,
  packedBytes,
  packPanels,
  quantisePanels,
  type RightOperand,
} from "./matmul.ts";
import {
  Allocation,
  allocationOf,
  MAX_ELEMENTS,
  type WasmGraphs,
  type WasmTensor,
  type WasmWeights,
} from "./tensor.ts";
import { convolveByTiles, POINTS, packAtPoints } from "./winograd.ts";

/** Work whose items are vectors of four elements. */
function byVector({ rows, cols }: Tensor, elementNanoseconds: number): Work {
  return { items: Math.ceil((rows * cols) / 4), nanoseconds: rows * cols * elementNanoseconds };
}

function byRow({ rows, cols }: Tensor, elementNanoseconds: number, scratchBytes = 0): Work {
  return { items: cols > 0 ? rows : 0, nanoseconds: rows * (cols + 8) * elementNanoseconds, scratchBytes };
}

/** Kernels run at once, so nothing is ever pending. */
export class WasmScope implements Scope {
  private readonly owned = new Set<Allocation>();

  constructor(private readonly machine: Machine) {}

  upload(data: Float32Array, rows: number, cols: number): Tensor {
    shapes.checkLength("upload", data.length, rows, cols);
    const out = this.create(rows, cols);
    this.machine.heap.floats(this.address(out), data.length).set(data);
    return out;
  }

  zeros(rows: number, cols: number): Tensor {
    return this.filled(rows, cols, 0);
  }

  pack(weights: Tensor, options: PackOptions = {}): WasmWeights {
    const { machine } = this;
    const { rows, cols } = weights;
    if (options.sliding && rows > 0) return this.packSliding(weights);
    const from = this.address(weights);
    const bits = bitsFor(machine, weights, options);
    const block = machine.heap.allocate(packedBytes(1, rows, cols, bits));
    const allocation = this.own(block);
    if (bits !== 32) quantisePanels(machine, block.address, from, rows, cols, bits);
    else packPanels(machine, block.address, from, { batches: 1, k: rows, n: cols }, false);
    return { rows, cols, packed: true, bits, allocation };
  }

  uploadGraphs(graphs: Graphs): WasmGraphs {
    const sizes = shapes.checkGraphs(graphs);
    return { count: sizes.count, sizes, allocation: this.own(storeGraphs(this.machine.heap, graphs)) };
  }

  reshape(x: Tensor, rows: number, cols: number): WasmTensor {
    shapes.checkSize(rows, cols, MAX_ELEMENTS);
    shapes.checkLength("reshape", x.rows * x.cols, rows, cols);
    this.address(x);
    return { rows, cols, allocation: allocationOf(x), view: true };
  }

  async read(...tensors: Tensor[]): Promise<Float32Array[]> {
    this.machine.check();
    return tensors.map((x) => this.machine.heap.floats(this.address(x), x.rows * x.cols).slice());
  }

  free(...tensors: Tensor[]): void {
    for (const x of tensors) if (!("view" in x)) allocationOf(x).free();
  }

  release(): void {
    for (const allocation of this.owned) allocation.free();
  }

  matmul(a: Tensor, b: Tensor | PackedWeights, options: MatmulOptions = {}): Tensor {
    const { machine } = this;
    const shape = shapes.matmulShape(a, b, options);
    const left = { a: this.address(a), transposeA: options.transposeA };
    if (shapes.isPacked(b)) return this.product(shape, left, this.panelsOf(b), options);
    const temporary = machine.heap.allocate(packedBytes(shape.batches, shape.k, shape.n));
    try {
      packPanels(machine, temporary.address, this.address(b), shape, options.transposeB ?? false);
      return this.product(shape, left, { panels: temporary.address, bits: 32 }, options);
    } finally {
      machine.heap.free(temporary);
    }
  }

  convolve(x: Tensor, rows: Int32Array, taps: number, weights: PackedWeights, options: Epilogue = {}): Tensor {
    const shape = shapes.convolveShape(x, rows, taps, weights, options);
    if (taps !== 3 || !(weights as WasmWeights).sliding) {
      return this.product(shape, { a: this.address(x), sources: rows }, this.panelsOf(weights), options);
    }
    const out = this.create(shape.m, shape.n);
    const input = { x: this.address(x), inputs: x.rows, sources: rows };
    const panels = allocationOf(weights).addressIn(this.machine.heap);
    convolveByTiles(this.machine, shape, this.address(out), input, panels, this.finishOf(options));
    return out;
  }

  attention(qkv: Tensor, offsets: Int32Array, heads: number): Tensor {
    const shape = shapes.attentionShape(qkv, offsets, heads);
    const out = this.create(qkv.rows, shape.width);
    attend(this.machine, this.address(out), this.address(qkv), offsets, shape);
    return out;
  }

  logSoftmax(x: Tensor, bias?: Tensor): Tensor {
    if (bias) shapes.checkShape("logSoftmax", "bias", bias, 1, x.cols);
    return this.compute("logSoftmax", x, byRow(x, 1, 4 * x.cols), this.address(x), this.address(bias), x.cols);
  }

  reduceColumns(x: Tensor, offsets: Int32Array, reduction: "logsumexp" | "max"): Tensor {
    const { rows, cols } = x;
    const runs = shapes.checkOffsets("reduceColumns", offsets, cols);
    const work = { items: Math.ceil(rows / 4), nanoseconds: rows * (cols + runs), scratchBytes: 16 * cols };
    const args = [this.address(x), rows, cols, offsets, runs, reduction === "logsumexp"];
    return this.compute("reduceColumns", { rows, cols: runs }, work, ...args);
  }

  reduceRows(x: Tensor, spans: Spans, reduction: "sum" | "mean" | "max" | "logsumexp"): Tensor {
    const { cols } = x;
    const { starts, ends } = spans;
    const items = shapes.checkSpans("reduceRows", spans, x.rows);
    let rows = items;
    for (let i = 0; i < items; i++) rows += ends[i] - starts[i];
    const work = { items, nanoseconds: rows * (cols + 4) * 0.4, scratchBytes: 8 * cols };
    const kernel = reduction === "sum" || reduction === "mean" ? "sumRows" : "maxRows";
    const variant = reduction === "mean" || reduction === "logsumexp";
    return this.compute(kernel, { rows: items, cols }, work, this.address(x), cols, starts, ends, variant);
  }

  pick(x: Tensor, columns: Tensor): Tensor {
    shapes.checkShape("pick", "columns", columns, x.rows, 1);
    return this.compute("pick", columns, byRow(columns, 0.3), this.address(x), this.address(columns), x.cols);
  }

  forward(scores: Tensor, graphs: DeviceGraphs, jobs: Jobs, semiring: "max" | "sum"): Tensor {
    return this.runJobs("forward", semiring, scores, graphs, jobs, []);
  }

  viterbi(scores: Tensor, graphs: DeviceGraphs, jobs: Jobs): Alignment {
    const outputs = [-1, -1, -1, 0].map((value) => this.filled(scores.rows, 1, value));
    const [states, pdfs, units, transitions] = outputs;
    return { totals: this.runJobs("viterbi", "max", scores, graphs, jobs, outputs), states, pdfs, units, transitions };
  }

  forwardBackward(scores: Tensor, graphs: DeviceGraphs, jobs: Jobs): { totals: Tensor; occupancies: Tensor } {
    const occupancies = this.zeros(scores.rows, scores.cols);
    return { totals: this.runJobs("forwardBackward", "sum", scores, graphs, jobs, [occupancies]), occupancies };
  }

  substitute(scores: Tensor, graphs: DeviceGraphs, windows: Substitutions): Tensor {
    const { starts, ends, before, after, rivals, count } = windows;
    const table = allocationOf(graphs).addressIn(this.machine.heap);
    const longest = shapes.checkSubstitutions(scores, (graphs as WasmGraphs).sizes, windows);
    const y = this.create(starts.length, count);
    const work = { items: starts.length, nanoseconds: 60 * rivals.length, scratchBytes: 1664 + 12 * (longest + 1) };
    const lists = [starts, ends, before, after, rivals];
    this.machine.run("substitute", work, this.address(y), this.address(scores), scores.cols, table, ...lists, count);
    return y;
  }

  runs(labels: Tensor, spans: Spans, slotOffsets: Int32Array): Tensor {
    const out = this.filled(shapes.checkRuns(labels, spans, slotOffsets), 2, -1);
    const work = { items: spans.starts.length, nanoseconds: labels.rows };
    this.machine.run("runs", work, this.address(out), this.address(labels), spans.starts, spans.ends, slotOffsets);
    return out;
  }

  splice(x: Tensor, rows: Int32Array, taps: number): Tensor {
    const shape = { rows: shapes.checkSplice(x, rows, taps), cols: taps * x.cols };
    return this.compute(
      "splice",
      shape,
      byRow({ rows: rows.length, cols: x.cols }, 0.2),
      this.address(x),
      rows,
      x.cols,
    );
  }

  sparseMatmul(matrix: SparseRows, x: Tensor): Tensor {
    const { offsets, indices, weights } = matrix;
    const { cols } = x;
    const rows = shapes.checkSparse(matrix, x);
    const work = { items: rows, nanoseconds: (rows + indices.length) * (cols + 8) * 0.15 };
    return this.compute("sparseMatmul", { rows, cols }, work, this.address(x), cols, offsets, indices, weights);
  }

  concatColumns(parts: Tensor[]): Tensor {
    const { rows, cols } = shapes.concatShape(parts);
    const out = this.create(rows, cols);
    let to = this.address(out);
    for (const part of parts) {
      this.machine.run("copyColumns", byRow(part, 0.2), to, cols, this.address(part), part.cols, part.cols);
      to += 4 * part.cols;
    }
    return out;
  }

  sliceColumns(x: Tensor, start: number, end: number): Tensor {
    shapes.checkSlice(x, start, end);
    const shape = { rows: x.rows, cols: end - start };
    return this.compute(
      "copyColumns",
      shape,
      byRow(shape, 0.2),
      shape.cols,
      this.address(x) + 4 * start,
      x.cols,
      shape.cols,
    );
  }

  add(a: Tensor, b: Tensor, alpha = 1, beta = 1): Tensor {
    return this.combine("add", a, b, alpha, beta);
  }

  multiply(a: Tensor, b: Tensor): Tensor {
    return this.combine("multiply", a, b, 1, 1);
  }

  exp(x: Tensor): Tensor {
    return this.compute("exp", x, byVector(x, 0.7), this.address(x));
  }

  layerNorm(x: Tensor): Tensor {
    return this.compute("layerNorm", x, byRow(x, 0.5), this.address(x), x.cols);
  }

  layerNormBackward(x: Tensor, gradient: Tensor): Tensor {
    shapes.checkShape("layerNormBackward", "gradient", gradient, x.rows, x.cols);
    return this.compute("layerNormBackward", x, byRow(x, 0.8), this.address(x), this.address(gradient), x.cols);
  }

  reluBackward(y: Tensor, gradient: Tensor): Tensor {
    shapes.checkShape("reluBackward", "gradient", gradient, y.rows, y.cols);
    return this.compute("reluBackward", y, byVector(y, 0.2), this.address(y), this.address(gradient));
  }

  dropout(x: Tensor, rate: number, seed: number): Tensor {
    const threshold = shapes.dropoutThreshold(rate);
    return this.compute("dropout", x, byVector(x, 0.4), this.address(x), seed, threshold, 1 / (1 - rate));
  }

  adamw(parameter: Tensor, gradient: Tensor, first: Tensor, second: Tensor, settings: AdamStep): void {
    const { rate, beta1, beta2, epsilon, weightDecay, step } = settings;
    const addresses = Object.entries({ parameter, gradient, first, second }).map(([name, x]) => {
      shapes.checkShape("adamw", name, x, parameter.rows, parameter.cols);
      return this.address(x);
    });
    const factors = [1 - beta1, 1 - beta2, 1 - rate * weightDecay, rate / (1 - beta1 ** step), 1 / (1 - beta2 ** step)];
    this.machine.run("adamw", byVector(parameter, 0.8), ...addresses, ...factors, epsilon);
  }

  private own(block: Block): Allocation {
    return new Allocation(this.machine.heap, block, this.owned);
  }

  private create(rows: number, cols: number): WasmTensor {
    shapes.checkSize(rows, cols, MAX_ELEMENTS);
    return { rows, cols, allocation: this.own(this.machine.heap.allocate(4 * rows * cols)) };
  }

  private address(x: Tensor | undefined): number {
    if (!x) return 0;
    if (shapes.isPacked(x)) throw shapes.misuse("tensor", "packed weights can only be the right-hand side of a matmul");
    return allocationOf(x).addressIn(this.machine.heap);
  }

  /** Runs a kernel whose first argument is a new tensor. */
  private compute(kernel: KernelName, { rows, cols }: Tensor, work: Work, ...args: Argument[]): Tensor {
    const out = this.create(rows, cols);
    this.machine.run(kernel, work, this.address(out), ...args);
    return out;
  }

  private packSliding(weights: Tensor): WasmWeights {
    const { rows, cols } = weights;
    if (rows % 3 !== 0) throw shapes.misuse("pack", `${rows} rows are not three taps`);
    const from = this.address(weights);
    const block = this.machine.heap.allocate(packedBytes(POINTS, rows / 3, cols));
    const allocation = this.own(block);
    packAtPoints(this.machine, block.address, from, rows / 3, cols);
    return { rows, cols, packed: true, bits: 32, sliding: true, allocation };
  }

  private finishOf({ bias, activation, residual }: Epilogue): Finish {
    return { bias: this.address(bias), activation, residual: this.address(residual) };
  }

  private panelsOf(weights: PackedWeights): RightOperand {
    if ((weights as WasmWeights).sliding) throw shapes.misuse("matmul", "sliding weights are for three taps");
    return {
      panels: allocationOf(weights).addressIn(this.machine.heap),
      bits: (weights as WasmWeights).bits,
    };
  }

  private product(shape: shapes.MatmulShape, left: LeftOperand, right: RightOperand, epilogue: Epilogue): Tensor {
    const out = this.create(shape.batches * shape.m, shape.n);
    multiply(this.machine, shape, this.address(out), left, right, this.finishOf(epilogue));
    return out;
  }

  private filled(rows: number, cols: number, value: number): Tensor {
    return this.compute("constant", { rows, cols }, byVector({ rows, cols }, 0.1), value);
  }

  private combine(name: "add" | "multiply", a: Tensor, b: Tensor, alpha: number, beta: number): Tensor {
    shapes.checkBroadcast(name, a, b);
    const operands = [this.address(a), this.address(b)];
    const operation = [name === "multiply", alpha, beta];
    if (b.rows === a.rows && b.cols === a.cols) {
      return this.compute("combineFlat", a, byVector(a, 0.3), ...operands, ...operation);
    }
    const steps = [b.rows === 1 ? 0 : b.cols, b.cols === 1 ? 0 : 1];
    return this.compute("combine", a, byRow(a, 0.3), ...operands, a.cols, ...steps, ...operation);
  }

  private runJobs(
    name: string,
    semiring: "max" | "sum",
    scores: Tensor,
    graphs: DeviceGraphs,
    jobs: Jobs,
    outputs: Tensor[],
  ): Tensor {
    const table = allocationOf(graphs).addressIn(this.machine.heap);
    const { sizes } = graphs as WasmGraphs;
    const totals = this.create(
      shapes.checkJobs(name, scores, sizes, jobs, outputs.length ? MAX_ELEMENTS : Infinity),
      1,
    );
    runJobs(this.machine, {
      semiring,
      scores: this.address(scores),
      cols: scores.cols,
      table,
      sizes,
      jobs,
      totals: this.address(totals),
      outputs: outputs.map((x) => this.address(x)),
    });
    return totals;
  }
}
