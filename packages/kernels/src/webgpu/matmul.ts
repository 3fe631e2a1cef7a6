import type { MatmulOptions, PackedWeights } from "@webgop/core/backend";
import { isPacked, matmulShape } from "../shapes.ts";
import { type Arena, GpuTensor, viewAs } from "./arena.ts";
import { mapElements } from "./elementwise.ts";
import { type MatmulVariant, matmulBody, matmulDeclarations } from "./matmul-shader.ts";

export interface GpuMatmulOptions extends MatmulOptions {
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

export function pack(arena: Arena, weights: GpuTensor): PackedWeights {
  const { rows, cols } = weights;
  return new GpuWeights(rows, cols, relay(arena, weights, 1, rows, cols, false).block);
}

export function matmul(arena: Arena, a: GpuTensor, b: GpuTensor, options: GpuMatmulOptions): GpuTensor {
  const { batches, m, k, n } = matmulShape(a, b, options);
  const { transposeA = false, transposeB = false, bias, residual, activation } = options;
  const { tile, threadWork } = arena.device.tuning;
  const y = arena.allocate(batches * m, n);
  const ready = isPacked(b) || (!transposeB && n % 4 === 0);
  const right = ready ? b : relay(arena, b, batches, k, n, transposeB);

  const variant: MatmulVariant = { tile, transposeA, alignedA: a.cols % 4 === 0, alignedY: n % 4 === 0 };
  const typeY = variant.alignedY ? "vec4f" : "f32";
  const [blockRows, blockCols] = [tile.threadsY * tile.rows, tile.threadsX * tile.cols];
  const [blocksDown, blocksAcross] = [Math.ceil(m / blockRows), Math.ceil(n / blockCols)];
  const kStep = 4 * Math.ceil(threadWork / 64);
  // With k = 0 there is still a bias to apply.
  for (let kStart = 0; kStart < Math.max(k, 1); kStart += kStep) {
    const kEnd = Math.min(k, kStart + kStep);
    const applies = (option: unknown): number => Number(kEnd === k && option !== undefined);
    arena.device.launch({
      name: `matmul${transposeA ? "-transposeA" : ""}${variant.alignedA ? "-alignedA" : ""}-${typeY}`,
      inputs: {
        a: viewAs(variant.alignedA ? "vec4f" : "f32", a),
        b: viewAs("vec4f", right),
        // Every binding needs a buffer, even one that is never read.
        bias: viewAs(typeY, bias ?? a),
        residual: viewAs(typeY, residual ?? a),
      },
      outputs: { y: viewAs(typeY, y) },
      integers: {
        ...{ m, k, n, quads: Math.ceil(n / 4), kStart, kEnd, blocksDown, blocksAcross },
        ...{ hasBias: applies(bias), hasRelu: applies(activation), hasResidual: applies(residual) },
      },
      items: batches * blocksDown * blocksAcross,
      work: blockRows * blockCols * (kEnd - kStart + 1),
      lanes: tile.threadsX * tile.threadsY,
      declarations: () => matmulDeclarations(variant),
      body: () => matmulBody(variant),
    });
  }
  if (!ready) arena.free(right);
  return y;
}
