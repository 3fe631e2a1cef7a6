/**
 * What the engine asks of a device. Batches are ragged: utterances lie one after another in the rows of one matrix.
 * An `offsets` array of length n + 1 marks n runs, run i being `offsets[i] .. offsets[i + 1] - 1`.
 */
import type { Matrix } from "../math/matrix.ts";

/** Stands for log 0, since WGSL has no infinity. Anything under half of it counts as log 0 too. */
export const LOG_ZERO = -1e30;

export function isLogZero(value: number): boolean {
  return value < LOG_ZERO / 2;
}

/** A row-major f32 matrix on the device. Either size may be 0. Whole numbers (states, frames) are stored as f32 too. */
export interface Tensor {
  readonly rows: number;
  readonly cols: number;
}

/** The right-hand side of a matmul, in the layout that the backend multiplies fastest. */
export interface PackedWeights extends Tensor {
  readonly packed: true;
  /** As it was packed. */
  readonly groups?: number;
}

export interface PackOptions {
  /**
   * Lets a GPU round both sides of each product to f16, which may put a result off by three times what `quantise` does.
   * Unlike that, it does not scale them: it suits a trained network's layers, and not gradients, which would underflow.
   */
  half?: boolean;
  /**
   * Only for `convolve`: the weights are this many matrices side by side, and each takes its own equal share of the
   * input's columns. So an ensemble's layer is one product.
   */
  groups?: number;
  /**
   * Lets the backend round both sides of each product to 16 bits, if that is faster. A result may then be off by about
   * 1e-3 of |row of a| · |column of b| / √k, which suits a network's layers and not sums that cancel, as a GMM's do.
   */
  quantise?: boolean;
  /** With `quantise`: even to 8 bits, which is 70 times as far off. */
  coarse?: boolean;
  /**
   * The weights serve only `convolve` with three taps that slide along runs of many rows, at any dilation. A backend may
   * then share products between a run's rows, so that a row's last bits depend on where its run starts.
   */
  sliding?: boolean;
}

/** What a product is followed by, in the same kernel. */
export interface Epilogue {
  /** 1 × n. */
  bias?: Tensor;
  /** GELU is x · Φ(x), not its tanh approximation. */
  activation?: "relu" | "gelu";
  /** Shaped as the result, and added after the activation. */
  residual?: Tensor;
}

export interface MatmulOptions extends Epilogue {
  transposeA?: boolean;
  /** Not for packed weights. */
  transposeB?: boolean;
  /** `a`, `b` and the result each hold this many equal matrices, stacked by rows. Not for packed weights. */
  batches?: number;
}

/** A sparse matrix by rows: row r has the entries `offsets[r] .. offsets[r + 1] - 1`. */
export interface SparseRows {
  offsets: Int32Array;
  indices: Int32Array;
  weights: Float32Array;
}

/** Row ranges `starts[i] .. ends[i] - 1`. They may overlap, or be empty. */
export interface Spans {
  starts: Int32Array;
  ends: Int32Array;
}

/**
 * HMM graphs whose states emit, with no epsilon arcs. Arrays by state and by arc run over all the graphs;
 * a state number in `sources` or in a path counts from its own graph's first state. Weights are logs.
 */
export interface Graphs {
  stateOffsets: Int32Array;
  /** The column of the score matrix that each state emits. */
  pdfs: Int32Array;
  /** What each state belongs to, such as one phone of the prompt. A path is cut into segments where this changes. */
  units: Int32Array;
  initial: Float32Array;
  final: Float32Array;
  /** Each state's incoming arcs. */
  arcOffsets: Int32Array;
  sources: Int32Array;
  weights: Float32Array;
}

/** `Graphs` on the device. */
export interface DeviceGraphs {
  readonly count: number;
}

/** Job j runs graph `graphs[j]` over its span of the score matrix's rows. Many jobs may share a graph. */
export interface Jobs extends Spans {
  graphs: Int32Array;
}

/** The most states in a graph of `substitute`, which keeps their scores in a thread's own memory. */
export const MOST_RIVAL_STATES = 8;

/** Windows of rows, in each of which `count` rival graphs are tried between two others. Graph -1 is none. */
export interface Substitutions extends Spans {
  before: Int32Array;
  after: Int32Array;
  /** windows × count. */
  rivals: Int32Array;
  count: number;
}

export interface Alignment {
  /** jobs × 1: the best path's score; LOG_ZERO when there is no path or no frame. */
  totals: Tensor;
  /** frames × 1 each: the state, its pdf and its unit. -1 on rows that no path covers. */
  states: Tensor;
  pdfs: Tensor;
  units: Tensor;
  /** frames × 1: the weight of the arc that led into the frame; the initial weight on a job's first; else 0. */
  transitions: Tensor;
}

export interface AdamStep {
  rate: number;
  beta1: number;
  beta2: number;
  epsilon: number;
  weightDecay: number;
  /** Counts from 1, for the bias correction. */
  step: number;
}

/**
 * Kernels return new tensors at once, and the work may wait until the next `read`. They are done with host arrays when
 * they return. A row's result never depends on the rest of the batch, or on the number of threads.
 */
export interface Kernels {
  /** activation(a · b + bias) + residual. */
  matmul(a: Tensor, b: Tensor | PackedWeights, options?: MatmulOptions): Tensor;
  /** A convolution over rows: `matmul(splice(x, rows, taps), weights, options)`, with no spliced matrix in memory. */
  convolve(x: Tensor, rows: Int32Array, taps: number, weights: PackedWeights, options?: Epilogue): Tensor;
  /**
   * rows × width: softmax(q · kᵀ / √size) · v for each head, within each run of rows, with no rows × rows matrix in
   * memory. `qkv` is rows × (3 · width): queries, keys, then values, each `heads` blocks of `size` columns.
   * `size` is a multiple of 8, up to 64. The runs cover all the rows.
   */
  attention(qkv: Tensor, offsets: Int32Array, heads: number): Tensor;
  /** Over each row, after adding `bias` (1 × cols). */
  logSoftmax(x: Tensor, bias?: Tensor): Tensor;
  /** rows × runs: reduces each run of columns. An empty run gives LOG_ZERO. */
  reduceColumns(x: Tensor, offsets: Int32Array, reduction: "logsumexp" | "max"): Tensor;
  /** spans × cols: reduces each span of rows. An empty span gives 0, or LOG_ZERO for "max" and "logsumexp". */
  reduceRows(x: Tensor, spans: Spans, reduction: "sum" | "mean" | "max" | "logsumexp"): Tensor;
  /** rows × 1: `x[r, columns[r]]`, or 0 where `x` has no such column. */
  pick(x: Tensor, columns: Tensor): Tensor;

  /** jobs × 1: the best path's score, or the log of the sum over all paths. LOG_ZERO with no path or no frame. */
  forward(scores: Tensor, graphs: DeviceGraphs, jobs: Jobs, semiring: "max" | "sum"): Tensor;
  /** Jobs must not share rows. Ties go to the earlier arc, and at the end to the lower state. */
  viterbi(scores: Tensor, graphs: DeviceGraphs, jobs: Jobs): Alignment;
  /**
   * `totals` as from `forward`. `occupancies`, shaped as `scores`, sums each frame's state posteriors by pdf, and is 0
   * where no path goes. Jobs may share rows only if their graphs share no pdf.
   */
  forwardBackward(scores: Tensor, graphs: DeviceGraphs, jobs: Jobs): { totals: Tensor; occupancies: Tensor };
  /**
   * windows × count: the best path over each window through the graph before, a rival and the graph after, wherever
   * their boundaries fall. LOG_ZERO with no path or no frame.
   */
  substitute(scores: Tensor, graphs: DeviceGraphs, windows: Substitutions): Tensor;
  /**
   * slots × 2: the runs of equal values in `labels` (rows × 1), as [label, first row]. Span j writes its runs to slots
   * `slotOffsets[j] ..`, drops those that do not fit, and fills the rest with -1.
   */
  runs(labels: Tensor, spans: Spans, slotOffsets: Int32Array): Tensor;

  /** (rows.length / taps) × (taps · cols): each result row joins `taps` rows of `x`. Row -1 is zeros. */
  splice(x: Tensor, rows: Int32Array, taps: number): Tensor;
  /** matrix · x. */
  sparseMatmul(matrix: SparseRows, x: Tensor): Tensor;
  /** Side by side. */
  concatColumns(parts: Tensor[]): Tensor;
  sliceColumns(x: Tensor, start: number, end: number): Tensor;
  /** alpha · a + beta · b; both default to 1. `b` may have one row, one column or both, and is then repeated. */
  add(a: Tensor, b: Tensor, alpha?: number, beta?: number): Tensor;
  /** Element by element; `b` is repeated as in `add`. */
  multiply(a: Tensor, b: Tensor): Tensor;
  exp(x: Tensor): Tensor;
  /** (x - mean) / sqrt(variance + 1e-5) over each row. */
  layerNorm(x: Tensor): Tensor;

  /** The gradient at `layerNorm`'s input `x`, from the gradient at its output. */
  layerNormBackward(x: Tensor, gradient: Tensor): Tensor;
  /** `gradient` where the output `y` is positive, else 0. */
  reluBackward(y: Tensor, gradient: Tensor): Tensor;
  /** Zeroes element i when `mix32(seed, i) >>> 8` is under floor(rate · 2^24), and divides the rest by 1 - rate. */
  dropout(x: Tensor, rate: number, seed: number): Tensor;
  /** One AdamW step, in place on `parameter` and both moments. */
  adamw(parameter: Tensor, gradient: Tensor, first: Tensor, second: Tensor, step: AdamStep): void;
}

/** Owns what it creates. Other scopes of the same backend may use its tensors until they are freed. */
export interface Scope extends Kernels {
  upload(data: Float32Array, rows: number, cols: number): Tensor;
  zeros(rows: number, cols: number): Tensor;
  pack(weights: Tensor, options?: PackOptions): PackedWeights;
  uploadGraphs(graphs: Graphs): DeviceGraphs;
  /** The same memory under another shape. It lives as long as `x`. */
  reshape(x: Tensor, rows: number, cols: number): Tensor;
  /** Finishes all the backend's pending work, in one submit, and copies the tensors out. Rejects if the device failed. */
  read(...tensors: Tensor[]): Promise<Float32Array[]>;
  /** Gives memory back early. Work already asked for is unharmed. */
  free(...tensors: Tensor[]): void;
  /** Frees everything that this scope made. */
  release(): void;
}

/** Frames of `window.length` samples, `shift` apart. */
export interface FilterBank {
  shift: number;
  removeMean: boolean;
  /** After the mean, each sample loses this share of the one before it. */
  preemphasis: number;
  window: Float32Array;
  /** The transform's length, a multiple of 4, to which frames are padded with zeros. */
  size: number;
  /** bands × bins 0 .. size / 2. */
  filters: SparseRows;
}

/** Changes the sample rate `from` into `to`. Times that fall between two phases are interpolated. */
export interface PolyphaseFilter {
  from: number;
  to: number;
  phases: number;
  /** A multiple of 4. */
  taps: number;
  /** [phases + 1][taps]. Row p gives the signal p / phases of a sample after the input under tap taps / 2 - 1. */
  weights: Float32Array;
}

/** Frames of `hops` · `hop` samples, `hop` apart, and their copies from `firstLag` samples later on. */
export interface LagWindows {
  hop: number;
  hops: number;
  firstLag: number;
  /** A multiple of 32. */
  lags: number;
}

/** The heavy loops over audio, and networks too small to repay a trip to the device. They run on the CPU and return at once. Beyond its ends, a signal is zeros. */
export interface SignalKernels {
  /** frames × bands: the power spectrum of each whole frame, weighed by each filter. */
  filterBank(samples: Float32Array, bank: FilterBank): Float32Array;
  /** Output i lies at time i / to. */
  polyphase(samples: Float32Array, filter: PolyphaseFilter): Float32Array;
  /** Fills `out`, frames × lags, with 2 x · y / (|x|² + |y|²) for a frame x and its copy y; 0 where both are silent. */
  correlate(samples: Float32Array, windows: LagWindows, out: Float32Array): void;
  /** ln max(value + offset, floor), which must be a positive normal f32. */
  logarithm(values: Float32Array, offset: number, floor: number): Float32Array;
  add(values: Float32Array, constant: number, out: Float32Array): void;
  /** Each row through the layers, with a ReLU between them. */
  perceptron(rows: Float32Array[], layers: { weights: Matrix; bias: Float32Array }[]): Float32Array[];
  /** In f64. */
  sum(values: Float32Array): number;
}

export interface Backend {
  readonly name: "wasm" | "webgpu";
  /** For people: the adapter's name, marked when it is software, or the number of threads. */
  readonly description: string;
  /** The most elements in one tensor, and in one job's frames × states. */
  readonly maxElements: number;
  /** How many frames make an efficient batch. */
  readonly batchFrames: number;
  readonly signal: SignalKernels;
  scope(): Scope;
  dispose(): Promise<void>;
}

/** Runs `work` in a scope of its own. */
export async function withScope<T>(backend: Backend, work: (scope: Scope) => Promise<T>): Promise<T> {
  const scope = backend.scope();
  try {
    return await work(scope);
  } finally {
    scope.release();
  }
}
