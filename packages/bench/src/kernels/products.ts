/** The kernels that are counted in floating-point operations. */
import type { Epilogue, PackOptions } from "@webgop/core/compute/backend";
import { tapRows, uploadMatrix } from "@webgop/core/compute/layers";
import { offsetsOf } from "@webgop/core/math/matrix";
import type { Tolerance } from "@webgop/kernels/test/case";
import { QUANTISED } from "../result.ts";
import { BATCH_ROWS, type Benchmark, PERIOD, UTTERANCE_ROWS, uniform } from "./benchmark.ts";

/** Six seconds of speech. */
const WHISPER_ROWS = 300;
const TRAINING_ROWS = 1800;

export const SQUARE = "square";

interface Layer extends Pick<PackOptions, "quantise" | "coarse" | "sliding"> {
  k: number;
  n: number;
  use: string;
  rows: number;
  /** `k` is this many rows of the input. */
  taps?: number;
  /** With a bias. */
  activation?: Epilogue["activation"];
}

/** Wide enough for any order of summing f32, and far too narrow for half precision. */
function toleranceOf(k: number, { quantise, coarse }: PackOptions = {}): Tolerance {
  if (coarse) return { absolute: 0.03 * Math.sqrt(k), relative: 0 };
  return { absolute: 2e-6 + (quantise ? 4e-4 * Math.sqrt(k) : 2e-7 * k), relative: 2e-6 };
}

function utterances(rows: number, length: number): Int32Array {
  return offsetsOf(Array(rows / length).fill(length));
}

/** A product with packed weights. The peers run the plain ones. */
export function layer({ k, n, use, rows, taps, activation, ...packing }: Layer): Benchmark {
  const { quantise, coarse, sliding } = packing;
  const form = sliding ? ", sliding" : quantise ? `, ${QUANTISED}${coarse ? " to 8 bits" : ""}` : "";
  const kernel = taps ? "convolve" : "matmul";
  const period = taps ? UTTERANCE_ROWS / 4 : PERIOD;
  const inputs = (m: number) => ({ a: uniform(1, m, k / (taps ?? 1), period), b: uniform(2, k, n) });
  const plain = !taps && !activation && !quantise;
  return {
    kernel,
    name: `${kernel}${activation ? ` + ${{ relu: "ReLU", gelu: "GELU" }[activation]}` : ""}${form}`,
    use,
    rows,
    period,
    step: use === SQUARE ? "fixed" : taps ? period : undefined,
    unit: "FLOP",
    tolerance: toleranceOf(k, packing),
    shape: (m) => `${m}×${taps ? `(${taps}×${k / taps})` : k}×${n}`,
    work: (m) => 2 * m * k * n,
    prepare(scope, m) {
      const { a, b } = inputs(m);
      const x = uploadMatrix(scope, a);
      const weights = scope.pack(uploadMatrix(scope, b), packing);
      const epilogue = activation && { activation, bias: uploadMatrix(scope, uniform(3, 1, n)) };
      if (!taps) return () => [scope.matmul(x, weights, epilogue)];
      const offsets = Array.from({ length: taps }, (_, tap) => tap - (taps >> 1));
      const sources = tapRows(utterances(m, period), offsets);
      return () => [scope.convolve(x, sources, taps, weights, epilogue)];
    },
    task: plain ? (m) => ({ kind: "matmul", ...inputs(m) }) : undefined,
  };
}

const gradients: Benchmark[] = [
  {
    kernel: "matmul",
    name: "matmul, a · bᵀ",
    use: "TDNN input gradient",
    rows: TRAINING_ROWS,
    period: PERIOD,
    unit: "FLOP",
    tolerance: toleranceOf(192),
    shape: (rows) => `${rows}×192×576`,
    work: (rows) => 2 * rows * 192 * 576,
    prepare(scope, rows) {
      const [a, b] = [uniform(1, rows, 192, PERIOD), uniform(2, 576, 192)].map((each) => uploadMatrix(scope, each));
      return () => [scope.matmul(a, b, { transposeB: true })];
    },
  },
  {
    // Here the result's rows are the layer's inputs, and the frames are summed over.
    kernel: "matmul",
    name: "matmul, aᵀ · b",
    use: "TDNN weight gradient",
    rows: 576,
    step: "fixed",
    period: PERIOD,
    unit: "FLOP",
    tolerance: toleranceOf(TRAINING_ROWS),
    shape: (rows) => `${rows}×${TRAINING_ROWS}×192`,
    work: (rows) => 2 * rows * TRAINING_ROWS * 192,
    prepare(scope, rows) {
      const block = uniform(1, TRAINING_ROWS, PERIOD).data;
      const values = new Float32Array(TRAINING_ROWS * rows);
      for (let i = 0; i < values.length; i++) values[i] = block[Math.floor(i / rows) * PERIOD + ((i % rows) % PERIOD)];
      const a = scope.upload(values, TRAINING_ROWS, rows);
      const b = uploadMatrix(scope, uniform(2, TRAINING_ROWS, 192));
      return () => [scope.matmul(a, b, { transposeA: true })];
    },
  },
];

const attention: Benchmark = {
  kernel: "attention",
  use: "Whisper, 8 heads",
  rows: WHISPER_ROWS,
  step: WHISPER_ROWS,
  period: WHISPER_ROWS,
  unit: "FLOP",
  tolerance: { absolute: 2e-5, relative: 1e-5 },
  shape: (rows) => `${rows / WHISPER_ROWS}×${WHISPER_ROWS}×512`,
  work: (rows) => 4 * rows * WHISPER_ROWS * 512,
  prepare(scope, rows) {
    const qkv = uploadMatrix(scope, uniform(1, rows, 3 * 512, WHISPER_ROWS, 2));
    const offsets = utterances(rows, WHISPER_ROWS);
    return () => [scope.attention(qkv, offsets, 8)];
  },
};

const tdnnLayer: Layer = { k: 576, n: 192, use: "TDNN layer", rows: BATCH_ROWS };
const whisperStem: Layer = { k: 1536, n: 512, use: "Whisper stem", rows: WHISPER_ROWS, taps: 3, activation: "gelu" };
const whisperUp: Layer = { k: 512, n: 2048, use: "Whisper MLP in", rows: WHISPER_ROWS };
const whisperDown: Layer = { k: 2048, n: 512, use: "Whisper MLP out", rows: WHISPER_ROWS };
const whisperProjection: Layer = { k: 512, n: 512, use: "Whisper projection", rows: WHISPER_ROWS };
const square = (size: number): Layer => ({ k: size, n: size, use: SQUARE, rows: size });
const tdnnConvolution: Layer = { ...tdnnLayer, taps: 3, activation: "relu" };
const whisperGelu: Layer = { ...whisperUp, activation: "gelu" };

const plain: Layer[] = [
  { k: 200, n: 192, use: "TDNN input", rows: BATCH_ROWS },
  tdnnLayer,
  { k: 192, n: 120, use: "TDNN output", rows: BATCH_ROWS },
  { k: 79, n: 512, use: "GMM", rows: BATCH_ROWS },
  { k: 240, n: 48, use: "scorer", rows: 200 },
  whisperProjection,
  whisperUp,
  whisperDown,
  ...[128, 256, 512, 1024].map(square),
];
const fused = [tdnnConvolution, { ...tdnnConvolution, sliding: true }, whisperStem, whisperGelu];
const quantised = [tdnnConvolution, whisperProjection, whisperGelu, whisperDown, square(1024)];

export const productBenchmarks: Benchmark[] = [
  ...[...plain, ...fused].map(layer),
  ...gradients,
  attention,
  ...quantised.map((each) => layer({ ...each, quantise: true })),
  layer({ ...whisperGelu, quantise: true, coarse: true }),
];
