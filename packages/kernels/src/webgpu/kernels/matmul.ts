import type { Epilogue, MatmulOptions, PackedWeights } from "@webgop/core/compute/backend";
import { convolveShape, isPacked, type MatmulShape, matmulShape } from "../../shapes.ts";
import { type Arena, GpuTensor, viewAs } from "../device/arena.ts";
import { type Binding, MEMORY_WORK } from "../device/shader.ts";
import { mapElements } from "./elementwise.ts";
import { elementOf } from "./gather.ts";
import { type MatmulVariant, matmulBody, matmulDeclarations } from "./matmul-shader.ts";

export interface GpuEpilogue extends Epilogue {
  bias?: GpuTensor;
  residual?: GpuTensor;
}

/** Its buffer's rows are padded to whole vec4s. */
class GpuWeights extends GpuTensor implements PackedWeights {
  readonly packed = true;
}

/** Copies `batches` matrices to k × n with rows padded to whole vec4s: little work beside the product itself. */
function relay(arena: Arena, x: GpuTensor, batches: number, k: number, n: number, transposed: boolean): GpuTensor {
  const padded = 4 * Math.ceil(n / 4);
  return mapElements(arena, batches * k, padded, {
    name: "pack",
    inputs: { x },
    integers: { k, n, padded, rowStep: transposed ? 1 : n, colStep: transposed ? k : 1 },
    body: /* wgsl */ `
      let column = item % p.padded;
      let row = item / p.padded % p.k;
      let batch = item / p.padded / p.k;
      var value = 0.0;
      if (column < p.n) { value = x[batch * p.k * p.n + row * p.rowStep + column * p.colStep]; }
      y[item] = value;`,
  });
}

/** Weights stay f32 even when they may be quantised: a tiled product waits for arithmetic, not for them. */
export function pack(arena: Arena, weights: GpuTensor): PackedWeights {
  const { rows, cols } = weights;
  return new GpuWeights(rows, cols, relay(arena, weights, 1, rows, cols, false).block);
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
  const y = arena.allocate(batches * m, n);
  const [typeA, typeY] = [elementOf(a).type, elementOf(y).type];
  const variant: MatmulVariant = { tile, layout, alignedA: typeA === "vec4f", alignedY: typeY === "vec4f" };
  const [blockRows, blockCols] = [tile.threadsY * tile.rows, tile.threadsX * tile.cols];
  const [blocksDown, blocksAcross] = [Math.ceil(m / blockRows), Math.ceil(n / blockCols)];
  const kStep = 4 * Math.ceil(threadWork / 64);
  // With k = 0 there is still a bias to apply.
  for (let kStart = 0; kStart < Math.max(k, 1); kStart += kStep) {
    const kEnd = Math.min(k, kStart + kStep);
    const applies = (option: unknown): number => Number(kEnd === k && Boolean(option));
    arena.device.launch({
      name: `matmul-${layout}-${typeA}-${typeY}`,
      inputs: {
        a: viewAs(typeA, a),
        b: viewAs("vec4f", b),
        // Every binding needs a buffer, even one that is never read.
        bias: viewAs(typeY, bias ?? a),
        residual: viewAs(typeY, residual ?? a),
        ...(sources && { sources }),
      },
      outputs: { y: viewAs(typeY, y) },
      integers: {
        ...{ m, k, n, quads: Math.ceil(n / 4), taps, channels: a.cols, kStart, kEnd, blocksDown, blocksAcross },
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
  const ready = isPacked(b) || (!transposeB && shape.n % 4 === 0);
  const right = ready ? b : relay(arena, b, shape.batches, shape.k, shape.n, transposeB);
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
