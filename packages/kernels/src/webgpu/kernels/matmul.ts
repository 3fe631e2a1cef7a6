import type { Epilogue, MatmulOptions, PackedWeights, PackOptions } from "@webgop/core/compute/backend";
import { checkGroups, convolveShape, isPacked, type MatmulShape, matmulShape } from "../../shapes.ts";
import { type Arena, GpuTensor, viewAs } from "../device/arena.ts";
import { type Binding, MEMORY_WORK, unroll } from "../device/shader.ts";
import { type MatmulVariant, matmulBody, matmulDeclarations, operandSource } from "./matmul-shader.ts";

export interface GpuEpilogue extends Epilogue {
  bias?: GpuTensor;
  residual?: GpuTensor;
}

/** Its buffer holds one group under another, with rows padded to whole vec4s. */
class GpuWeights extends GpuTensor implements PackedWeights {
  readonly packed = true;

  constructor(
    { rows, cols }: GpuTensor,
    { block }: GpuTensor,
    readonly groups: number,
    readonly half: boolean,
  ) {
    super(rows, cols, block);
  }
}

/** How far apart the stored values of matrices are. */
type Steps = Record<"batchStep" | "rowStep" | "colStep", number>;

/** Copies `batches` matrices to k × n with rows padded to whole vec4s: little work beside the product itself. */
function relay(arena: Arena, x: GpuTensor, shape: Omit<MatmulShape, "m">, steps: Steps, half = false): GpuTensor {
  const { batches, k, n } = shape;
  const quads = Math.ceil(n / 4);
  const y = arena.allocate(batches * k, (half ? 2 : 4) * quads);
  arena.device.launch({
    name: half ? "pack-f16" : "pack",
    inputs: { x },
    outputs: { y: viewAs("Operand", y) },
    integers: { k, n, quads, ...steps },
    items: batches * k * quads,
    work: 8 * MEMORY_WORK,
    half,
    declarations: () => operandSource(half),
    body: /* wgsl */ `
      let columns = 4 * (item % p.quads) + vec4(0, 1, 2, 3);
      let row = item / p.quads;
      let at = row / p.k * p.batchStep + row % p.k * p.rowStep + min(columns, vec4(p.n - 1)) * p.colStep;
      y[item] = narrow(select(vec4f(), vec4(${unroll(4, (i) => `x[at[${i}]],`)}), columns < vec4(p.n)));`,
  });
  return y;
}

/** `quantise` is ignored: a GPU has no 16-bit dot product. */
export function pack(arena: Arena, weights: GpuTensor, options: PackOptions): PackedWeights {
  const { groups = 1 } = options;
  const half = Boolean(options.half) && arena.device.tuning.half;
  const n = checkGroups(weights, groups);
  const steps = { batchStep: n, rowStep: weights.cols, colStep: 1 };
  const stored = relay(arena, weights, { batches: groups, k: weights.rows, n }, steps, half);
  return new GpuWeights(weights, stored, groups, half);
}

/** The left-hand side of a product. With `taps`, each of its rows joins that many rows of `a`, listed in `sources`. */
interface Left {
  a: GpuTensor;
  layout: MatmulVariant["layout"];
  sources?: Binding;
  taps?: number;
}

/** `b` has rows of whole vec4s. */
function product(arena: Arena, left: Left, b: GpuTensor, shape: MatmulShape, epilogue: GpuEpilogue): GpuTensor {
  const { a, layout, sources, taps = 1 } = left;
  const { batches, m, k, n } = shape;
  const { bias, activation, residual } = epilogue;
  const { tile, threadWork, matmulWork } = arena.device.tuning;
  const grouped = layout === "gathered";
  const y = grouped ? arena.allocate(m, batches * n) : arena.allocate(batches * m, n);
  const channels = grouped ? a.cols / batches : a.cols;
  const [typeA, typeY] = [channels, n].map((cols) => (cols % 4 === 0 ? "vec4f" : "f32"));
  const half = b instanceof GpuWeights && b.half;
  const variant: MatmulVariant = { tile, layout, half, alignedA: typeA === "vec4f", alignedY: typeY === "vec4f" };
  const [blockRows, blockCols] = [tile.threadsY * tile.rows, tile.threadsX * tile.cols];
  const [blocksDown, blocksAcross] = [Math.ceil(m / blockRows), Math.ceil(n / blockCols)];
  const kStep = 4 * Math.ceil(threadWork / 64);
  // With k = 0 there is still a bias to apply.
  for (let kStart = 0; kStart < Math.max(k, 1); kStart += kStep) {
    const kEnd = Math.min(k, kStart + kStep);
    const applies = (option: unknown): number => Number(kEnd === k && Boolean(option));
    arena.device.launch({
      name: `matmul-${layout}-${typeA}-${typeY}${half ? "-f16" : ""}`,
      half,
      inputs: {
        a: viewAs(typeA, a),
        b: viewAs("Operand", b),
        // Every binding needs a buffer, even one that is never read.
        bias: viewAs(typeY, bias ?? a),
        residual: viewAs(typeY, residual ?? a),
        ...(sources && { sources }),
      },
      outputs: { y: viewAs(typeY, y) },
      integers: {
        ...{ batches, m, k, n, quads: Math.ceil(n / 4), taps, channels, aCols: a.cols },
        ...{ kStart, kEnd, blocksDown, blocksAcross },
        ...{ hasBias: applies(bias), hasResidual: applies(residual) },
        ...{ hasRelu: applies(activation === "relu"), hasGelu: applies(activation === "gelu") },
      },
      items: batches * blocksDown * blocksAcross,
      work: blockRows * blockCols * (kEnd - kStart + 2 * MEMORY_WORK),
      mostWork: matmulWork,
      lanes: tile.threadsX * tile.threadsY,
      declarations: () => matmulDeclarations(variant),
      body: () => matmulBody(variant),
    });
  }
  return y;
}

export function matmul(arena: Arena, a: GpuTensor, b: GpuTensor, options: MatmulOptions & GpuEpilogue): GpuTensor {
  const shape = matmulShape(a, b, options);
  const { transposeA, transposeB = false } = options;
  const { k, n } = shape;
  const ready = isPacked(b) || (!transposeB && n % 4 === 0);
  const steps = { batchStep: k * n, rowStep: transposeB ? 1 : n, colStep: transposeB ? k : 1 };
  const right = ready ? b : relay(arena, b, shape, steps);
  const y = product(arena, { a, layout: transposeA ? "transposed" : "plain" }, right, shape, options);
  if (!ready) arena.free(right);
  return y;
}

export function convolve(
  arena: Arena,
  x: GpuTensor,
  rows: Int32Array,
  taps: number,
  weights: GpuTensor & PackedWeights,
  epilogue: GpuEpilogue,
): GpuTensor {
  const shape = convolveShape(x, rows, taps, weights, epilogue);
  const left: Left = { a: x, layout: "gathered", sources: arena.device.argument(rows), taps };
  return product(arena, left, weights, shape, epilogue);
}
