/**
 * y[i, j] = activation(Σₖ a[i, k] · b[k, j] + bias[j]) + residual[i, j], for each of the batches.
 * `a` is m × k, or k × m when transposed. `b` is k × n with rows padded to whole vec4s.
 *
 * A workgroup takes one block of y, and each thread a tile of that block, which it keeps in registers. For four steps of
 * k at a time, a thread loads vec4 fragments of both operands and adds their product to the tile. Neighbouring threads
 * take neighbouring vec4s of b and y, so loads coalesce and workgroup memory has no bank conflict.
 */
import { unroll } from "./shader.ts";
import type { MatmulTile } from "./tuning.ts";

export interface MatmulVariant {
  tile: MatmulTile;
  transposeA: boolean;
  /** Whether the stored rows of `a`, and of `y`, are whole vec4s. */
  alignedA: boolean;
  alignedY: boolean;
}

/**
 * Loads never branch. Past the end of k, `a` reads as zero and `b` repeats its last row. Past the end of m or n they
 * read something in bounds, which only reaches results that are never stored.
 */
function loaders({ transposeA, alignedA }: MatmulVariant): string {
  const [rows, cols] = transposeA ? ["p.k", "p.m"] : ["p.m", "p.k"];
  const fetch = alignedA
    ? `a[(start + min(col, ${cols} - 4)) >> 2]`
    : `vec4f(${unroll(4, (i) => `a[start + min(col + ${i}, ${cols} - 1)],`)})`;
  const withinK = transposeA ? "row < p.kEnd" : alignedA ? "col < p.kEnd" : "col + vec4(0, 1, 2, 3) < vec4(p.kEnd)";
  return /* wgsl */ `
// Four values of a row of a as it is stored.
fn loadA(batch: i32, row: i32, col: i32) -> vec4f {
  let start = (batch * ${rows} + min(row, ${rows} - 1)) * ${cols};
  return select(vec4f(), ${fetch}, ${withinK});
}
fn loadB(batch: i32, row: i32, quad: i32) -> vec4f {
  return b[(batch * p.k + min(row, p.k - 1)) * p.quads + min(quad, p.quads - 1)];
}`;
}

/** A long k takes several dispatches. Each adds to what the one before left, and the last applies the rest. */
function storer({ alignedY }: MatmulVariant): string {
  const finish = (zero: string, sum: string): string => /* wgsl */ `
    var value = ${sum};
    let at = (batch * p.m + row) * ${alignedY ? "p.quads" : "p.n"} + column;
    if (p.kStart > 0) { value += y[at]; }
    if (p.hasBias != 0) { value += bias[column]; }
    if (p.hasRelu != 0) { value = max(value, ${zero}); }
    if (p.hasResidual != 0) { value += residual[at]; }
    y[at] = value;`;
  const store = alignedY
    ? `let column = quad; ${finish("vec4f()", "sums")}`
    : `for (var column = 4 * quad; column < min(4 * quad + 4, p.n); column++) { ${finish("0.0", "sums[column & 3]")} }`;
  return `fn store(batch: i32, row: i32, quad: i32, sums: vec4f) { if (row < p.m && quad < p.quads) { ${store} } }`;
}

/** The block of each operand that is staged at once, in rows of vec4s. */
function stagedShapes({ tile, transposeA }: MatmulVariant): Record<"a" | "b", { rows: number; quads: number }> {
  const blockRows = tile.threadsY * tile.rows;
  return {
    a: transposeA ? { rows: tile.depth, quads: blockRows / 4 } : { rows: blockRows, quads: tile.depth / 4 },
    b: { rows: tile.depth, quads: (tile.threadsX * tile.cols) / 4 },
  };
}

export function matmulDeclarations(variant: MatmulVariant): string {
  const { a, b } = stagedShapes(variant);
  const staged = /* wgsl */ `
var<workgroup> stagedA: array<vec4f, ${a.rows * a.quads}>;
var<workgroup> stagedB: array<vec4f, ${b.rows * b.quads}>;`;
  return [loaders(variant), storer(variant), variant.tile.depth > 0 ? staged : ""].join("\n");
}

/** Adds steps k .. k + 3 to the tile. With staging, k counts from the staged block's start. */
function fourSteps(variant: MatmulVariant): string {
  const { tile, transposeA } = variant;
  const { a, b } = stagedShapes(variant);
  const staged = tile.depth > 0;
  const quads = tile.cols / 4;
  const alongK = (i: number): string =>
    staged ? `stagedA[(tileRow + ${i}) * ${a.quads} + (k >> 2)]` : `loadA(batch, blockRow + tileRow + ${i}, k)`;
  const alongM = (step: number, i: number): string =>
    staged
      ? `stagedA[(k + ${step}) * ${a.quads} + ((tileRow + ${i}) >> 2)]`
      : `loadA(batch, k + ${step}, blockRow + tileRow + ${i})`;
  const fromB = (step: number, q: number): string =>
    staged
      ? `stagedB[(k + ${step}) * ${b.quads} + tileQuad + ${q * tile.threadsX}]`
      : `loadB(batch, k + ${step}, blockQuad + tileQuad + ${q * tile.threadsX})`;
  const fragmentA = (i: number): string => {
    if (!transposeA) return `let a${i} = ${alongK(i)};`;
    return i % 4 === 0 ? unroll(4, (step) => `let a${i + step} = ${alongM(step, i)};`) : "";
  };
  const elementA = (i: number, step: number): string =>
    transposeA ? `a${i - (i % 4) + step}[${i % 4}]` : `a${i}[${step}]`;
  const update = (i: number, q: number): string =>
    `sum${i}_${q} = sum${i}_${q}${unroll(4, (step) => ` + ${elementA(i, step)} * b${step}_${q}`)};`;
  return [
    unroll(4, (step) => unroll(quads, (q) => `let b${step}_${q} = ${fromB(step, q)};`)),
    unroll(tile.rows, (i) => `${fragmentA(i)}\n${unroll(quads, (q) => update(i, q))}`),
  ].join("\n");
}

function loopOverK(variant: MatmulVariant): string {
  const { tile, transposeA } = variant;
  if (tile.depth === 0) return `for (var k = p.kStart; k < p.kEnd; k += 4) { ${fourSteps(variant)} }`;
  const { a, b } = stagedShapes(variant);
  const [rowA, colA] = transposeA ? ["kBlock", "blockRow"] : ["blockRow", "kBlock"];
  return /* wgsl */ `
  for (var kBlock = p.kStart; kBlock < p.kEnd; kBlock += ${tile.depth}) {
    for (var i = lane; i < ${a.rows * a.quads}; i += LANES) {
      stagedA[i] = loadA(batch, ${rowA} + i / ${a.quads}, ${colA} + 4 * (i % ${a.quads}));
    }
    for (var i = lane; i < ${b.rows * b.quads}; i += LANES) {
      stagedB[i] = loadB(batch, kBlock + i / ${b.quads}, blockQuad + i % ${b.quads});
    }
    sync();
    for (var k = 0; k < ${tile.depth}; k += 4) { ${fourSteps(variant)} }
    sync();
  }`;
}

/** A larger tile, which only a software adapter takes, is stored by a loop: unrolled, it takes seconds to compile. */
const MOST_UNROLLED_STORES = 64;

export function matmulBody(variant: MatmulVariant): string {
  const { threadsX, threadsY, rows, cols } = variant.tile;
  const overTile = (line: (i: number, q: number) => string): string =>
    unroll(rows, (i) => unroll(cols / 4, (q) => line(i, q)));
  const store = (i: number | string, q: number | string, sums: string): string =>
    `store(batch, blockRow + tileRow + ${i}, blockQuad + tileQuad + ${q} * ${threadsX}, ${sums});`;
  const storeTile =
    rows * cols <= MOST_UNROLLED_STORES
      ? overTile((i, q) => store(i, q, `sum${i}_${q}`))
      : `var sums = array(${overTile((i, q) => `sum${i}_${q},`)});
         for (var i = 0; i < ${(rows * cols) / 4}; i++) { ${store(`i / ${cols / 4}`, `i % ${cols / 4}`, "sums[i]")} }`;
  return /* wgsl */ `
  let batch = item / (p.blocksDown * p.blocksAcross);
  let blockRow = (item / p.blocksAcross) % p.blocksDown * ${threadsY * rows};
  let blockQuad = item % p.blocksAcross * ${(threadsX * cols) / 4};
  let tileRow = ${threadsY === 1 ? "0" : `lane / ${threadsX} * ${rows}`};
  let tileQuad = lane % ${threadsX};
  ${overTile((i, q) => `var sum${i}_${q} = vec4f();`)}
  ${loopOverK(variant)}
  ${storeTile}`;
}
