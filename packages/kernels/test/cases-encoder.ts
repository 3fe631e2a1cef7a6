/** Cases for what a transformer encoder adds: GELU, quantised weights, convolution and attention. */
import type { Epilogue } from "@webgop/core/compute/backend";
import { tapRows } from "@webgop/core/compute/layers";
import { type Case, noise, randomTensor, type Tolerance } from "./case.ts";
import { offsetsOf } from "./graphs.ts";

interface LayerForm {
  quantise?: boolean;
  half?: boolean;
  /** With a bias and a residual. */
  activation?: Epilogue["activation"];
  /** Every 97th input channel is 100 times the rest, as a few of Whisper's are. */
  outliers?: boolean;
  /** Each has the case's channels and outputs. */
  groups?: number;
}

const OUTLIER = 100;

function nameOf(shape: string, form: LayerForm): string {
  return [
    shape,
    ...Object.entries(form).map(([key, value]) =>
      value === true ? key : key === "groups" ? `${value} groups` : value,
    ),
  ].join(", ");
}

/** For operands that are uniform in -1 .. 1, whose norms are √(k / 3). */
function layerTolerance(k: number, { quantise, half, outliers }: LayerForm): Tolerance {
  const gain = outliers ? Math.sqrt(1 + (OUTLIER ** 2 * Math.ceil(k / 97)) / k) : 1;
  return {
    absolute: 2e-6 + gain * (quantise || half ? ((half ? 3e-3 : 1e-3) * Math.sqrt(k)) / 3 : 1e-7 * k),
    relative: 2e-6,
  };
}

/** A matmul by packed weights or, given `taps`, a convolution whose rows are drawn at random, -1 among them. */
function productCase(m: number, channels: number, n: number, form: LayerForm, taps?: number): Case {
  const { quantise, half, activation, outliers, groups = 1 } = form;
  const k = channels * (taps ?? 1);
  return {
    kernel: taps ? "convolve" : "matmul",
    name: nameOf(`${m} × ${taps ? `(${taps} × ${channels})` : k} × ${n}`, form),
    tolerance: layerTolerance(k, form),
    prepare(scope, random) {
      const x = randomTensor(
        scope,
        m,
        groups * channels,
        (_, col) => random.uniform(-1, 1) * (outliers && col % 97 === 0 ? OUTLIER : 1),
      );
      const weights = scope.pack(noise(scope, random, k, groups * n), { quantise, half, groups });
      const epilogue = activation && {
        activation,
        bias: noise(scope, random, 1, groups * n),
        residual: noise(scope, random, m, groups * n),
      };
      if (!taps) return () => [scope.matmul(x, weights, epilogue)];
      const rows = Int32Array.from({ length: m * taps }, () => (random.chance(0.2) ? -1 : random.integer(m)));
      return () => [scope.convolve(x, rows, taps, weights, epilogue)];
    },
  };
}

export function layerCase(m: number, k: number, n: number, form: LayerForm = {}): Case {
  return productCase(m, k, n, form);
}

export function convolveCase(m: number, taps: number, channels: number, n: number, form: LayerForm = {}): Case {
  return productCase(m, channels, n, form, taps);
}

/** Three taps, `dilation` apart, that slide along runs. Past a run's ends its rows are held, or zeros. */
export function slidingCase(
  lengths: number[],
  dilation: number,
  channels: number,
  n: number,
  ends: "held" | "zero",
): Case {
  return {
    kernel: "convolve",
    name: `sliding along [${lengths.join(", ")}] by ${dilation}, ${channels} × ${n}, ${ends}`,
    tolerance: layerTolerance(9 * channels, {}),
    prepare(scope, random) {
      const rows = tapRows(offsetsOf(lengths), [-dilation, 0, dilation], 1, ends);
      const m = rows.length / 3;
      const x = noise(scope, random, m, channels);
      const weights = scope.pack(noise(scope, random, 3 * channels, n), { sliding: true });
      const [bias, residual] = [noise(scope, random, 1, n), noise(scope, random, m, n)];
      const scattered = rows.map(() => random.integer(m + 1) - 1);
      return () => [
        scope.convolve(x, rows, 3, weights, { bias, activation: "relu", residual }),
        scope.convolve(x, scattered, 3, weights),
      ];
    },
  };
}

/** Queries and keys are uniform in ±`scale`, so logits have a deviation of `scale`² / 3. */
export function attentionCase(lengths: number[], heads: number, size: number, scale = 2): Case {
  return {
    kernel: "attention",
    name: `runs of [${lengths.join(", ")}], ${heads} × ${size}, within ±${scale}`,
    // A logit's rounding error is its weight's relative error.
    tolerance: { absolute: 1e-5 + 1e-6 * scale ** 2, relative: 1e-5 },
    prepare(scope, random) {
      const offsets = offsetsOf(lengths);
      const width = heads * size;
      const qkv = randomTensor(
        scope,
        offsets[lengths.length],
        3 * width,
        (_, col) => random.uniform(-1, 1) * (col < 2 * width ? scale : 1),
      );
      return () => [scope.attention(qkv, offsets, heads)];
    },
  };
}

const FORMS: LayerForm[] = [{ activation: "gelu" }, { quantise: true }, { quantise: true, activation: "gelu" }];

export const encoderCases: Case[] = [
  ...[
    [1, 1, 1],
    [33, 17, 13],
    [67, 79, 131],
    [5, 801, 21],
    [0, 4, 3],
    [3, 0, 5],
    [3, 4, 0],
  ].flatMap(([m, k, n]) => FORMS.map((form) => layerCase(m, k, n, form))),
  layerCase(200, 3, 530, { activation: "gelu" }),
  layerCase(200, 3, 530, { quantise: true, activation: "gelu" }),
  layerCase(30, 384, 100, { quantise: true, outliers: true }),
  layerCase(9, 3072, 40, { quantise: true, activation: "relu", outliers: true }),
  {
    kernel: "matmul",
    name: "GELU from -12 to 12, and far beyond",
    // The tanh approximation is off by 5e-4.
    tolerance: { absolute: 1e-6, relative: 1e-6 },
    prepare(scope) {
      const far = [-1e20, -1e4, -90, -1e-20, 1e-20, 90, 1e4, 1e20];
      const x = randomTensor(scope, 1209, 1, (row) => far[row] ?? (row - 608) / 50);
      const one = randomTensor(scope, 1, 1, () => 1);
      return () => [scope.matmul(x, one, { activation: "gelu" })];
    },
  },
  {
    kernel: "matmul",
    name: "quantised rows parallel to the columns, which give the largest sums",
    tolerance: { absolute: 0, relative: 1e-3 },
    prepare(scope) {
      const value = (line: number, i: number) => [1, -1, i === 5 ? 3 : 0, i < 2 ? -1 : 0, 0][line];
      const a = randomTensor(scope, 5, 1100, value);
      const weights = scope.pack(
        randomTensor(scope, 1100, 5, (i, col) => value(col, i)),
        { quantise: true },
      );
      return () => [scope.matmul(a, weights)];
    },
  },
  ...[
    [1, 1, 1, 1],
    [7, 3, 5, 2],
    [70, 3, 80, 36],
    [33, 5, 39, 13],
    [9, 3, 301, 21],
    [0, 3, 4, 3],
    [3, 2, 0, 5],
    [3, 2, 4, 0],
  ].flatMap(([m, taps, channels, n]) => [{}, ...FORMS].map((form) => convolveCase(m, taps, channels, n, form))),
  convolveCase(70, 5, 8, 20, { groups: 3, activation: "relu" }),
  convolveCase(33, 1, 8, 1, { groups: 4, activation: "relu" }),
  convolveCase(7, 2, 6, 5, { groups: 2 }),
  convolveCase(70, 3, 80, 36, { half: true, activation: "gelu" }),
  convolveCase(9, 3, 7, 5, { half: true, groups: 2 }),
  layerCase(30, 384, 100, { half: true, outliers: true }),
  convolveCase(0, 2, 4, 4, { groups: 3 }),
  convolveCase(21, 3, 384, 24, { quantise: true, activation: "relu", outliers: true }),
  {
    kernel: "convolve",
    name: "a stride of 2, and padding alone",
    tolerance: layerTolerance(24, {}),
    prepare(scope, random) {
      const [x, empty] = [noise(scope, random, 21, 8), scope.zeros(0, 8)];
      const weights = scope.pack(noise(scope, random, 24, 12));
      const bias = noise(scope, random, 1, 12);
      const rows = Int32Array.from({ length: 33 }, (_, i) => (i === 32 ? -1 : 2 * Math.floor(i / 3) + (i % 3) - 1));
      return () => [
        scope.convolve(x, rows, 3, weights, { bias }),
        scope.convolve(empty, new Int32Array(6).fill(-1), 3, weights, { bias }),
      ];
    },
  },
  slidingCase([1], 1, 1, 1, "held"),
  slidingCase([7, 0, 2, 33], 2, 13, 21, "zero"),
  slidingCase([150, 11], 3, 40, 270, "held"),
  slidingCase([3], 1, 0, 5, "held"),
  attentionCase([1], 1, 8),
  attentionCase([3, 0, 1, 17, 0], 3, 8),
  attentionCase([33, 64, 5], 2, 24),
  attentionCase([65, 2, 130], 2, 64),
  attentionCase([401], 1, 16),
  attentionCase([70, 9], 2, 64, 20),
  attentionCase([40], 1, 40, 0),
  attentionCase([0], 2, 8),
  attentionCase([], 2, 8),
  {
    kernel: "attention",
    name: "logits that are all far under zero",
    tolerance: { absolute: 1e-5, relative: 1e-5 },
    prepare(scope, random) {
      const qkv = randomTensor(scope, 13, 24, (_, col) => [-64, 64][col >> 3] ?? random.uniform(-1, 1));
      return () => [scope.attention(qkv, Int32Array.of(0, 13), 1)];
    },
  },
];
