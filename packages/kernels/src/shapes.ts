/** Checks of kernel arguments, shared by the backends. A kernel that passes them cannot read or write out of bounds. */
import type {
  Epilogue,
  Graphs,
  Jobs,
  MatmulOptions,
  PackedWeights,
  Spans,
  SparseRows,
  Substitutions,
  Tensor,
} from "@webgop/core/compute/backend";
import { MOST_RIVAL_STATES } from "@webgop/core/compute/backend";
import { WebgopError } from "@webgop/core/errors";

/** The error for a caller's mistake. */
export function misuse(kernel: string, problem: string): WebgopError {
  return new WebgopError("internal", `${kernel}: ${problem}`);
}

function shapeOf(x: Tensor): string {
  return `${x.rows} × ${x.cols}`;
}

export function isPacked(b: Tensor | PackedWeights): b is PackedWeights {
  return "packed" in b && b.packed;
}

/** For every new tensor. */
export function checkSize(rows: number, cols: number, maxElements: number): void {
  if (!Number.isInteger(rows) || !Number.isInteger(cols) || rows < 0 || cols < 0) {
    throw misuse("tensor", `${rows} × ${cols} is not a shape`);
  }
  if (rows * cols > maxElements) {
    throw new WebgopError(
      "out-of-memory",
      `A ${rows} × ${cols} matrix is over this backend's limit of ${maxElements} elements. Use shorter recordings or smaller batches.`,
    );
  }
}

/** For `upload` and `reshape`. */
export function checkLength(kernel: string, length: number, rows: number, cols: number): void {
  if (length !== rows * cols) throw misuse(kernel, `${length} values do not make ${rows} × ${cols}`);
}

export function checkShape(kernel: string, name: string, x: Tensor, rows: number, cols: number): void {
  if (x.rows !== rows || x.cols !== cols) throw misuse(kernel, `${name} is ${shapeOf(x)}, not ${rows} × ${cols}`);
}

/** Each of `batches` products is (m × k) · (k × n). The result is (batches · m) × n. */
export interface MatmulShape {
  batches: number;
  m: number;
  k: number;
  n: number;
}

export function matmulShape(a: Tensor, b: Tensor | PackedWeights, options: MatmulOptions): MatmulShape {
  const { batches = 1, transposeA, transposeB } = options;
  if (isPacked(b) && (transposeB || batches !== 1 || (b.groups ?? 1) !== 1)) {
    throw misuse("matmul", "packed weights cannot be transposed, batched or grouped");
  }
  if (!Number.isInteger(batches) || batches < 1 || a.rows % batches !== 0 || b.rows % batches !== 0) {
    throw misuse("matmul", `${shapeOf(a)} and ${shapeOf(b)} do not split into ${batches} batches`);
  }
  const [m, k] = transposeA ? [a.cols, a.rows / batches] : [a.rows / batches, a.cols];
  const [inner, n] = transposeB ? [b.cols, b.rows / batches] : [b.rows / batches, b.cols];
  if (k !== inner) throw misuse("matmul", `cannot multiply ${m} × ${k} by ${inner} × ${n}`);
  checkEpilogue("matmul", options, batches * m, n);
  return { batches, m, k, n };
}

function checkEpilogue(kernel: string, { bias, residual }: Epilogue, rows: number, cols: number): void {
  if (bias) checkShape(kernel, "bias", bias, 1, cols);
  if (residual) checkShape(kernel, "residual", residual, rows, cols);
}

/** Returns the number of columns in each group. */
export function checkGroups(x: Tensor, groups: number): number {
  if (!Number.isInteger(groups) || groups < 1 || x.cols % groups !== 0) {
    throw misuse("groups", `${shapeOf(x)} does not split into ${groups} groups`);
  }
  return x.cols / groups;
}

/** The shape of the product that a convolution stands for. Each group is a batch, and their results lie side by side. */
export function convolveShape(
  x: Tensor,
  rows: Int32Array,
  taps: number,
  weights: PackedWeights,
  options: Epilogue,
): MatmulShape {
  const m = checkSplice(x, rows, taps, "convolve");
  if (!isPacked(weights)) throw misuse("convolve", "the weights must be packed");
  const { groups = 1 } = weights;
  checkShape("convolve", "the weight matrix", weights, taps * checkGroups(x, groups), weights.cols);
  checkEpilogue("convolve", options, m, weights.cols);
  return { batches: groups, m, k: weights.rows, n: weights.cols / groups };
}

/** The result is rows × `width`, and `width` is heads · `size`. */
export interface AttentionShape {
  runs: number;
  /** The most rows in one run. */
  longest: number;
  size: number;
  width: number;
}

export function attentionShape(qkv: Tensor, offsets: Int32Array, heads: number): AttentionShape {
  const size = qkv.cols / (3 * heads);
  if (!Number.isInteger(heads) || size % 8 !== 0 || size < 8 || size > 64) {
    throw misuse("attention", `${qkv.cols} columns are not 3 × ${heads} heads of 8, 16, .. or 64 columns`);
  }
  const runs = checkOffsets("attention", offsets, qkv.rows);
  if (offsets[0] !== 0 || offsets[runs] !== qkv.rows) {
    throw misuse("attention", `the runs cover rows ${offsets[0]} .. ${offsets[runs]}, not 0 .. ${qkv.rows}`);
  }
  let longest = 0;
  for (let run = 0; run < runs; run++) longest = Math.max(longest, offsets[run + 1] - offsets[run]);
  return { runs, longest, size, width: heads * size };
}

/** Offsets must rise, within 0 .. limit. Returns the number of runs. */
export function checkOffsets(kernel: string, offsets: Int32Array, limit: number): number {
  if (offsets.length === 0) throw misuse(kernel, "offsets need at least one entry");
  for (let i = 0, previous = 0; i < offsets.length; previous = offsets[i++]) {
    if (offsets[i] < previous || offsets[i] > limit) {
      throw misuse(kernel, `offset ${i} is ${offsets[i]}, outside ${previous} .. ${limit}`);
    }
  }
  return offsets.length - 1;
}

/** Returns the number of spans. */
export function checkSpans(kernel: string, { starts, ends }: Spans, rows: number): number {
  if (starts.length !== ends.length) throw misuse(kernel, `${starts.length} starts but ${ends.length} ends`);
  for (let i = 0; i < starts.length; i++) {
    if (starts[i] < 0 || ends[i] < starts[i] || ends[i] > rows) {
      throw misuse(kernel, `span ${i} is ${starts[i]} .. ${ends[i]}, in a matrix of ${rows} rows`);
    }
  }
  return starts.length;
}

function checkIndices(kernel: string, name: string, indices: Int32Array, lowest: number, count: number): void {
  for (let i = 0; i < indices.length; i++) {
    if (indices[i] < lowest || indices[i] >= count) {
      throw misuse(kernel, `${name} ${indices[i]} is outside ${lowest} .. ${count - 1}`);
    }
  }
}

/** Returns the number of slots. */
export function checkRuns(labels: Tensor, spans: Spans, slotOffsets: Int32Array): number {
  checkShape("runs", "labels", labels, labels.rows, 1);
  const count = checkSpans("runs", spans, labels.rows);
  if (checkOffsets("runs", slotOffsets, Infinity) !== count) {
    throw misuse("runs", `${count} spans need ${count + 1} slot offsets, not ${slotOffsets.length}`);
  }
  return slotOffsets[count];
}

/** Returns the result's number of rows. */
export function checkSplice(x: Tensor, rows: Int32Array, taps: number, kernel = "splice"): number {
  if (!Number.isInteger(taps) || taps < 1 || rows.length % taps !== 0) {
    throw misuse(kernel, `${rows.length} rows do not split into groups of ${taps}`);
  }
  checkIndices(kernel, "row", rows, -1, x.rows);
  return rows.length / taps;
}

/** Returns the result's number of rows. */
export function checkSparse({ offsets, indices, weights }: SparseRows, x: Tensor): number {
  if (indices.length !== weights.length) {
    throw misuse("sparseMatmul", `${indices.length} indices but ${weights.length} weights`);
  }
  checkIndices("sparseMatmul", "row", indices, 0, x.rows);
  return checkOffsets("sparseMatmul", offsets, indices.length);
}

/** Returns the result's shape. */
export function concatShape(parts: Tensor[]): Tensor {
  if (parts.length === 0) throw misuse("concatColumns", "there is nothing to join");
  for (const part of parts) checkShape("concatColumns", "a part", part, parts[0].rows, part.cols);
  return { rows: parts[0].rows, cols: parts.reduce((sum, part) => sum + part.cols, 0) };
}

export function checkSlice(x: Tensor, start: number, end: number): void {
  if (!Number.isInteger(start) || !Number.isInteger(end) || start < 0 || end < start || end > x.cols) {
    throw misuse("sliceColumns", `${start} .. ${end} is not within ${x.cols} columns`);
  }
}

export function checkBroadcast(kernel: string, a: Tensor, b: Tensor): void {
  if ((b.rows !== a.rows && b.rows !== 1) || (b.cols !== a.cols && b.cols !== 1)) {
    throw misuse(kernel, `${shapeOf(b)} cannot be repeated to ${shapeOf(a)}`);
  }
}

/** Returns the 24-bit threshold under which an element is dropped. */
export function dropoutThreshold(rate: number): number {
  if (!(rate >= 0 && rate < 1)) throw misuse("dropout", `the rate must be at least 0 and under 1, not ${rate}`);
  return Math.floor(rate * 2 ** 24);
}

/** What the host keeps of uploaded graphs, to check jobs and size their memory. Each array is by graph. */
export interface GraphSizes {
  count: number;
  states: Int32Array;
  arcs: Int32Array;
  /** How many score columns the graph needs. */
  columns: Int32Array;
}

export function checkGraphs(graphs: Graphs): GraphSizes {
  const kernel = "uploadGraphs";
  const { stateOffsets, pdfs, arcOffsets, sources } = graphs;
  const count = checkOffsets(kernel, stateOffsets, pdfs.length);
  const arcRuns = checkOffsets(kernel, arcOffsets, sources.length);
  if ([graphs.units.length, graphs.initial.length, graphs.final.length, arcRuns].some((n) => n !== pdfs.length)) {
    throw misuse(kernel, `units, initial, final and arcOffsets must each describe ${pdfs.length} states`);
  }
  if (graphs.weights.length !== sources.length) {
    throw misuse(kernel, `${sources.length} sources but ${graphs.weights.length} weights`);
  }
  const sizes = { count, states: new Int32Array(count), arcs: new Int32Array(count), columns: new Int32Array(count) };
  for (let graph = 0; graph < count; graph++) {
    const first = stateOffsets[graph];
    const end = stateOffsets[graph + 1];
    sizes.states[graph] = end - first;
    sizes.arcs[graph] = arcOffsets[end] - arcOffsets[first];
    for (let state = first; state < end; state++) {
      if (pdfs[state] < 0) throw misuse(kernel, `graph ${graph} emits pdf ${pdfs[state]}`);
      sizes.columns[graph] = Math.max(sizes.columns[graph], Math.min(pdfs[state] + 1, 2 ** 31 - 1));
    }
    for (let arc = arcOffsets[first]; arc < arcOffsets[end]; arc++) {
      if (sources[arc] < 0 || sources[arc] >= end - first) {
        throw misuse(kernel, `graph ${graph} has ${end - first} states but an arc from state ${sources[arc]}`);
      }
    }
  }
  return sizes;
}

/** Returns the number of jobs. `maxCells` bounds one job's frames × states, for kernels that keep the whole trellis. */
export function checkJobs(kernel: string, scores: Tensor, sizes: GraphSizes, jobs: Jobs, maxCells = Infinity): number {
  const count = checkSpans(kernel, jobs, scores.rows);
  if (jobs.graphs.length !== count) throw misuse(kernel, `${count} spans but ${jobs.graphs.length} graphs`);
  checkIndices(kernel, "graph", jobs.graphs, 0, sizes.count);
  for (let job = 0; job < count; job++) {
    const graph = jobs.graphs[job];
    if (sizes.columns[graph] > scores.cols) {
      throw misuse(kernel, `graph ${graph} emits pdf ${sizes.columns[graph] - 1}, but scores are ${shapeOf(scores)}`);
    }
    const frames = jobs.ends[job] - jobs.starts[job];
    if (frames * sizes.states[graph] > maxCells) {
      throw new WebgopError(
        "out-of-memory",
        `${frames} frames × ${sizes.states[graph]} states is over this backend's limit of ${maxCells}. Split the recording and its text.`,
      );
    }
  }
  return count;
}

/** Gives the most frames in a window. */
export function checkSubstitutions(scores: Tensor, sizes: GraphSizes, windows: Substitutions): number {
  const { starts, ends, before, after, rivals, count } = windows;
  const spans = checkSpans("substitute", windows, scores.rows);
  if (before.length !== spans || after.length !== spans || rivals.length !== spans * count) {
    throw misuse("substitute", `${spans} windows of ${count} rivals, but lists of other lengths`);
  }
  for (const graphs of [before, after, rivals]) checkIndices("substitute", "graph", graphs, -1, sizes.count);
  for (let graph = 0; graph < sizes.count; graph++) {
    if (sizes.states[graph] > MOST_RIVAL_STATES || sizes.columns[graph] > scores.cols) {
      throw misuse("substitute", `graph ${graph} has over ${MOST_RIVAL_STATES} states, or a pdf past ${scores.cols}`);
    }
  }
  return ends.reduce((most, end, window) => Math.max(most, end - starts[window]), 0);
}
