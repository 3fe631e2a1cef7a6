/** The kernels that are counted in bytes: each input once, and each output. */
import type { Scope, Spans, Tensor } from "@webgop/core/compute/backend";
import { tapRows, uploadMatrix } from "@webgop/core/compute/layers";
import { offsetsOf } from "@webgop/core/math/matrix";
import { EXACT, type Tolerance } from "@webgop/kernels/test/case";
import { BATCH_ROWS, type Benchmark, PERIOD, UTTERANCE_ROWS, uniform } from "./benchmark.ts";

const CLOSE: Tolerance = { absolute: 4e-5, relative: 1e-5 };
const PHONE_ROWS = 5;
const ADAM = { rate: 0.01, beta1: 0.9, beta2: 0.999, epsilon: 1e-8, weightDecay: 0.1, step: 1 };

interface Stream extends Partial<Omit<Benchmark, "prepare">> {
  kernel: Benchmark["kernel"];
  use: string;
  cols: number;
  /** How many values move for each one of the input. */
  traffic: number;
  /** `x` and `y` are rows × cols. */
  prepare(scope: Scope, x: Tensor, y: Tensor): () => Tensor | Tensor[];
}

function stream({ cols, traffic, prepare, ...rest }: Stream): Benchmark {
  const period = "period" in rest ? rest.period : PERIOD;
  const input = (seed: number, rows: number) => uniform(seed, rows, cols, period, 4);
  return {
    rows: BATCH_ROWS,
    period,
    unit: "byte",
    tolerance: CLOSE,
    shape: (rows) => `${rows}×${cols}`,
    work: (rows) => 4 * rows * cols * traffic,
    prepare(scope, rows) {
      const call = prepare(scope, uploadMatrix(scope, input(1, rows)), uploadMatrix(scope, input(2, rows)));
      return () => [call()].flat();
    },
    task: rest.kernel === "logSoftmax" ? (rows) => ({ kind: "logSoftmax", x: input(1, rows) }) : undefined,
    ...rest,
  };
}

const evenOffsets = (total: number, length: number): Int32Array => offsetsOf(Array(total / length).fill(length));

function evenSpans(total: number, length: number): Spans {
  const offsets = evenOffsets(total, length);
  return { starts: offsets.slice(0, -1), ends: offsets.slice(1) };
}

const byUtterance = { period: UTTERANCE_ROWS, step: UTTERANCE_ROWS };

export function logSoftmax(use: string, rows: number, cols: number): Benchmark {
  return stream({ kernel: "logSoftmax", use, rows, cols, traffic: 2, prepare: (s, x) => () => s.logSoftmax(x) });
}

function layerNorm(use: string, rows: number, cols: number): Benchmark {
  return stream({ kernel: "layerNorm", use, rows, cols, traffic: 2, prepare: (s, x) => () => s.layerNorm(x) });
}

const others: Stream[] = [
  {
    kernel: "reduceColumns",
    use: "GMM mixtures",
    cols: 512,
    traffic: 1 + 1 / 16,
    prepare(scope, x) {
      const runs = evenOffsets(x.cols, 16);
      return () => scope.reduceColumns(x, runs, "logsumexp");
    },
  },
  {
    kernel: "reduceRows",
    use: "means over phones",
    cols: 40,
    traffic: 1 + 1 / PHONE_ROWS,
    ...byUtterance,
    prepare(scope, x) {
      const spans = evenSpans(x.rows, PHONE_ROWS);
      return () => scope.reduceRows(x, spans, "mean");
    },
  },
  {
    kernel: "pick",
    use: "scores of a path",
    cols: 120,
    traffic: 3 / 120,
    tolerance: EXACT,
    prepare(scope, x) {
      const columns = Float32Array.from({ length: x.rows }, (_, row) => 3 * (row % PERIOD));
      const path = scope.upload(columns, x.rows, 1);
      return () => scope.pick(x, path);
    },
  },
  {
    kernel: "runs",
    use: "segments of a path",
    cols: 1,
    traffic: 1 + 2 / PHONE_ROWS,
    tolerance: EXACT,
    period: undefined,
    step: UTTERANCE_ROWS,
    prepare(scope, { rows }) {
      const units = Float32Array.from({ length: rows }, (_, row) => Math.floor(row / PHONE_ROWS));
      const labels = scope.upload(units, rows, 1);
      const spans = evenSpans(rows, UTTERANCE_ROWS);
      const slots = evenOffsets(rows / PHONE_ROWS, UTTERANCE_ROWS / PHONE_ROWS);
      return () => scope.runs(labels, spans, slots);
    },
  },
  {
    kernel: "splice",
    use: "TDNN context",
    cols: 192,
    traffic: 4,
    tolerance: EXACT,
    ...byUtterance,
    prepare(scope, x) {
      const sources = tapRows(evenOffsets(x.rows, UTTERANCE_ROWS), [-2, 0, 2]);
      return () => scope.splice(x, sources, 3);
    },
  },
  {
    kernel: "sparseMatmul",
    use: "pooling",
    cols: 48,
    traffic: 1 + 1 / PHONE_ROWS + 2 / 48,
    ...byUtterance,
    prepare(scope, x) {
      const indices = Int32Array.from({ length: x.rows }, (_, row) => row);
      const weights = new Float32Array(x.rows).fill(1 / PHONE_ROWS);
      const matrix = { offsets: evenOffsets(x.rows, PHONE_ROWS), indices, weights };
      return () => scope.sparseMatmul(matrix, x);
    },
  },
  {
    kernel: "concatColumns",
    use: "GMM terms",
    cols: 39,
    traffic: 4,
    prepare: (s, x, y) => () => s.concatColumns([x, y]),
  },
  { kernel: "sliceColumns", use: "training", cols: 96, traffic: 1, prepare: (s, x) => () => s.sliceColumns(x, 48, 96) },
  { kernel: "add", use: "state scores", cols: 120, traffic: 3, prepare: (s, x, y) => () => s.add(x, y, 1, -1) },
  { kernel: "multiply", use: "GMM terms", cols: 39, traffic: 3, prepare: (s, x, y) => () => s.multiply(x, y) },
  { kernel: "exp", use: "posteriors", cols: 120, traffic: 2, prepare: (s, x) => () => s.exp(x) },
  {
    kernel: "layerNormBackward",
    use: "training",
    cols: 192,
    traffic: 3,
    prepare: (s, x, y) => () => s.layerNormBackward(x, y),
  },
  { kernel: "reluBackward", use: "training", cols: 192, traffic: 3, prepare: (s, x, y) => () => s.reluBackward(x, y) },
  {
    kernel: "dropout",
    use: "training",
    cols: 192,
    traffic: 2,
    period: undefined,
    prepare: (s, x) => () => s.dropout(x, 0.1, 7),
  },
  {
    kernel: "adamw",
    use: "training",
    rows: 576,
    step: "fixed",
    cols: 192,
    traffic: 7,
    inPlace: true,
    prepare(scope, parameter, gradient) {
      const [first, second] = [0, 1].map(() => scope.zeros(parameter.rows, parameter.cols));
      return () => {
        scope.adamw(parameter, gradient, first, second, ADAM);
        return [parameter, first, second];
      };
    },
  },
];

export const streamBenchmarks: Benchmark[] = [
  logSoftmax("state posteriors", BATCH_ROWS, 120),
  logSoftmax("a Kaldi model's states", 400, 2000),
  { ...logSoftmax("square", 1024, 1024), step: "fixed" },
  layerNorm("TDNN", BATCH_ROWS, 192),
  layerNorm("Whisper", 300, 512),
  ...others.map(stream),
];
