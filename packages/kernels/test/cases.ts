/** The one list of cases that every backend must pass. They are small enough for a software GPU. */
import { LOG_ZERO, type Scope, type Spans, type Tensor } from "@webgop/core/compute/backend";
import type { Random } from "@webgop/core/math/random";
import { type Case, EXACT, noise, randomTensor, type Tolerance } from "./case.ts";
import { encoderCases } from "./cases-encoder.ts";
import { hmmCases } from "./cases-hmm.ts";
import { rivalCases } from "./cases-rivals.ts";
import { offsetsOf } from "./graphs.ts";

const ARITHMETIC: Tolerance = { absolute: 2e-6, relative: 1e-6 };
/** WGSL promises log to 2^-21, and exp to 3 + 2|x| units in the last place. */
const LOGARITHM: Tolerance = { absolute: 1e-5, relative: 1e-6 };
const EXPONENTIAL: Tolerance = { absolute: 1e-37, relative: 2e-5 };
const SUM: Tolerance = { absolute: 1e-4, relative: 1e-5 };

function logs(scope: Scope, random: Random, rows: number, cols: number): Tensor {
  return randomTensor(scope, rows, cols, (row, col) =>
    col > 0 && random.chance(0.1) ? LOG_ZERO : random.uniform(-1, 1) * (row % 2 ? 150 : 3) - (row % 3) * 100,
  );
}

interface MatmulForm {
  packed?: boolean;
  fused?: boolean;
  transposeA?: boolean;
  transposeB?: boolean;
  batches?: number;
}

export function matmulCase(m: number, k: number, n: number, form: MatmulForm = {}): Case {
  const { packed, fused, transposeA, transposeB, batches = 1 } = form;
  return {
    kernel: "matmul",
    name: [`${m} × ${k} × ${n}`, ...Object.keys(form)].join(", "),
    // Rounding errors add up like a random walk, on sums that grow like one.
    tolerance: { absolute: 1e-6 + 1e-7 * k, relative: 1e-6 },
    prepare(scope, random) {
      const a = transposeA ? noise(scope, random, batches * k, m) : noise(scope, random, batches * m, k);
      const b = transposeB ? noise(scope, random, batches * n, k) : noise(scope, random, batches * k, n);
      const right = packed ? scope.pack(b) : b;
      const extras = fused && {
        bias: noise(scope, random, 1, n),
        activation: "relu" as const,
        residual: noise(scope, random, batches * m, n),
      };
      return () => [scope.matmul(a, right, { transposeA, transposeB, batches, ...extras })];
    },
  };
}

const matmulCases: Case[] = [
  ...[
    [1, 1, 1],
    [3, 5, 2],
    [4, 8, 8],
    [33, 17, 13],
    [67, 79, 131],
    [5, 801, 21],
    [0, 4, 3],
    [3, 0, 5],
    [3, 4, 0],
  ].flatMap(([m, k, n]) =>
    [
      {},
      { packed: true, fused: true },
      { transposeA: true },
      { transposeB: true },
      { transposeA: true, transposeB: true, batches: 3, fused: true },
    ].map((form) => matmulCase(m, k, n, form)),
  ),
  matmulCase(101, 768, 256, { packed: true, fused: true }),
  matmulCase(70, 79, 2003, { packed: true }),
  matmulCase(1000, 39, 1, { packed: true }),
  matmulCase(70, 3200, 36, { transposeA: true }),
  matmulCase(9, 12, 7, { batches: 11 }),
];

const SHAPES = [
  [1, 1],
  [5, 3],
  [7, 41],
  [130, 96],
  [3, 1030],
  [0, 4],
  [3, 0],
];

/** One case for each awkward shape. */
function overShapes(
  kernel: Case["kernel"],
  tolerance: Case["tolerance"],
  prepare: (scope: Scope, random: Random, rows: number, cols: number) => () => Tensor[],
): Case[] {
  return SHAPES.map(([rows, cols]) => ({
    kernel,
    name: `${rows} × ${cols}`,
    tolerance,
    prepare: (scope, random) => prepare(scope, random, rows, cols),
  }));
}

/** The whole, an empty one, and some that overlap. */
function someSpans(random: Random, rows: number): Spans {
  const starts = Int32Array.from({ length: 9 }, (_, i) => (i === 0 ? 0 : random.integer(rows + 1)));
  return { starts, ends: starts.map((start, i) => [rows, start][i] ?? start + random.integer(rows - start + 1)) };
}

function broadcasts(scope: Scope, random: Random, rows: number, cols: number): Tensor[] {
  return [
    [rows, cols],
    [1, cols],
    [rows, 1],
    [1, 1],
  ].map(([r, c]) => noise(scope, random, r, c));
}

const tensorCases: Case[] = [
  ...overShapes("logSoftmax", { absolute: 4e-5, relative: 1e-6 }, (scope, random, rows, cols) => {
    const x = logs(scope, random, rows, cols);
    const bias = noise(scope, random, 1, cols);
    return () => [scope.logSoftmax(x), scope.logSoftmax(x, bias)];
  }),
  ...overShapes("reduceColumns", LOGARITHM, (scope, random, rows, cols) => {
    const x = logs(scope, random, rows, cols);
    const even = (size: number) => offsetsOf(Array(Math.floor(cols / size)).fill(size));
    const ragged = Int32Array.from({ length: 12 }, () => random.integer(cols + 1)).sort();
    const all = [even(16), even(3), ragged, Int32Array.of(0, 0, cols, cols)];
    return () =>
      all.flatMap((offsets) => [scope.reduceColumns(x, offsets, "logsumexp"), scope.reduceColumns(x, offsets, "max")]);
  }),
  ...overShapes("reduceRows", [SUM, ARITHMETIC, EXACT, LOGARITHM], (scope, random, rows, cols) => {
    const x = noise(scope, random, rows, cols);
    const y = logs(scope, random, rows, cols);
    const spans = someSpans(random, rows);
    return () => [
      scope.reduceRows(x, spans, "sum"),
      scope.reduceRows(x, spans, "mean"),
      scope.reduceRows(y, spans, "max"),
      scope.reduceRows(y, spans, "logsumexp"),
    ];
  }),
  {
    kernel: "reduceRows",
    name: "60,000 rows",
    tolerance: { absolute: 0, relative: 2e-5 },
    prepare(scope, random) {
      const x = noise(scope, random, 60_000, 3, 5, -70);
      const spans = someSpans(random, 60_000);
      return () => (["sum", "mean", "logsumexp"] as const).map((reduction) => scope.reduceRows(x, spans, reduction));
    },
  },
  ...overShapes("pick", EXACT, (scope, random, rows, cols) => {
    const x = noise(scope, random, rows, cols);
    const columns = randomTensor(scope, rows, 1, () => random.integer(cols + 1) - 1);
    return () => [scope.pick(x, columns)];
  }),
  ...[0, 1, 40, 700].map(
    (rows): Case => ({
      kernel: "runs",
      name: `${rows} rows`,
      tolerance: EXACT,
      prepare(scope, random) {
        const labels = randomTensor(scope, rows, 1, () => (random.chance(0.6) ? 2 : random.integer(3) - 1));
        const spans = someSpans(random, rows);
        const slots = offsetsOf([rows, 2, 0, 1, 3, rows, 5, 300, 2]);
        return () => [scope.runs(labels, spans, slots)];
      },
    }),
  ),
  ...overShapes("splice", EXACT, (scope, random, rows, cols) => {
    const x = noise(scope, random, rows, cols);
    const sources = Int32Array.from({ length: 3 * (rows + 2) }, () => random.integer(rows + 1) - 1);
    return () => [scope.splice(x, sources, 3), scope.splice(x, sources, 1), scope.splice(x, new Int32Array(), 2)];
  }),
  ...overShapes("sparseMatmul", SUM, (scope, random, rows, cols) => {
    const x = noise(scope, random, rows, cols);
    const offsets = offsetsOf([3, 0, 1, 300, 7, 0].map((count) => (rows ? count : 0)));
    const indices = Int32Array.from({ length: offsets[6] }, () => random.integer(rows));
    const weights = Float32Array.from(indices, () => random.uniform(-1, 1));
    return () => [scope.sparseMatmul({ offsets, indices, weights }, x)];
  }),
  ...overShapes("concatColumns", EXACT, (scope, random, rows, cols) => {
    const parts = [cols, 1, 0, 6, cols].map((width) => noise(scope, random, rows, width));
    return () => [scope.concatColumns(parts), scope.concatColumns([parts[0]])];
  }),
  ...overShapes("sliceColumns", EXACT, (scope, random, rows, cols) => {
    const x = noise(scope, random, rows, cols);
    const third = Math.floor(cols / 3);
    return () => [
      scope.sliceColumns(x, third, cols - third),
      scope.sliceColumns(x, cols, cols),
      scope.sliceColumns(scope.reshape(x, cols, rows), 0, Math.ceil(rows / 2)),
    ];
  }),
  ...overShapes("add", ARITHMETIC, (scope, random, rows, cols) => {
    const a = noise(scope, random, rows, cols);
    const others = broadcasts(scope, random, rows, cols);
    return () => [
      scope.add(a, a),
      scope.add(scope.zeros(rows, cols), a),
      ...others.map((b) => scope.add(a, b, 0.3, -2)),
    ];
  }),
  ...overShapes("multiply", ARITHMETIC, (scope, random, rows, cols) => {
    const a = noise(scope, random, rows, cols);
    const others = broadcasts(scope, random, rows, cols);
    return () => others.map((b) => scope.multiply(a, b));
  }),
  ...overShapes("exp", EXPONENTIAL, (scope, random, rows, cols) => {
    const inputs = [noise(scope, random, rows, cols, 95, -15), randomTensor(scope, rows, cols, () => LOG_ZERO)];
    return () => inputs.map((x) => scope.exp(x));
  }),
  ...overShapes("layerNorm", SUM, (scope, random, rows, cols) => {
    const inputs = [
      noise(scope, random, rows, cols, 3, 20),
      noise(scope, random, rows, cols, 0.01),
      scope.zeros(rows, cols),
    ];
    return () => inputs.map((x) => scope.layerNorm(x));
  }),
  ...overShapes("layerNormBackward", SUM, (scope, random, rows, cols) => {
    const x = noise(scope, random, rows, cols, 3, 1);
    const gradient = noise(scope, random, rows, cols, 1, 0.5);
    return () => [scope.layerNormBackward(x, gradient)];
  }),
  ...overShapes("reluBackward", EXACT, (scope, random, rows, cols) => {
    const y = randomTensor(scope, rows, cols, () => random.integer(3) - 1);
    const gradient = noise(scope, random, rows, cols);
    return () => [scope.reluBackward(y, gradient)];
  }),
  ...overShapes("dropout", ARITHMETIC, (scope, random, rows, cols) => {
    const x = noise(scope, random, rows, cols, 1, 2);
    return () => [scope.dropout(x, 0.3, 7), scope.dropout(x, 0.9, 0xfedcba98), scope.dropout(x, 0, 1)];
  }),
  ...overShapes("adamw", [ARITHMETIC, ARITHMETIC, { absolute: 1e-12, relative: 5e-5 }], (scope, random, rows, cols) => {
    const start = noise(scope, random, rows, cols);
    const gradients = [0, 1, 0.01].map((scale) => noise(scope, random, rows, cols, scale));
    return () => {
      const [parameter, first, second] = [scope.add(start, start), scope.zeros(rows, cols), scope.zeros(rows, cols)];
      for (const [i, gradient] of gradients.entries()) {
        const step = { rate: 0.01, beta1: 0.9, beta2: 0.999, epsilon: 1e-8, weightDecay: 0.1, step: i + 1 };
        scope.adamw(parameter, gradient, first, second, step);
      }
      return [parameter, first, second];
    };
  }),
];

export const cases: Case[] = [...matmulCases, ...encoderCases, ...tensorCases, ...hmmCases, ...rivalCases];
