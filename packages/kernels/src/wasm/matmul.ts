/** Chooses blocks for assembly/matmul.ts. */
import type { PackOptions, Tensor } from "@webgop/core/compute/backend";
import type { MatmulShape } from "../shapes.ts";
import type { Machine } from "./machine.ts";

/** As in assembly/tile.ts, assembly/quantise.ts, assembly/bytes.ts and assembly/pack.ts. */
export const PANEL_COLS = 12;
const QUANTISED_ROW_BYTES = 1216;
const RUN = 32;
const PANEL_RUN_BYTES = 576;
const GROUP_COLS = 48;
/** Whole tiles of any kind. */
const ROW_MULTIPLE = 12;

export type Bits = 32 | 16 | 8;

interface Format {
  panelCols: number;
  /** A block of a panel stays in the first-level cache while the rows of A pass by. */
  maxDepth: number;
  maxCols: number;
  weightBytes: number;
  productsPerNanosecond: number;
}

export const F32: Format = {
  panelCols: PANEL_COLS,
  maxDepth: 320,
  maxCols: 264,
  weightBytes: 4,
  productsPerNanosecond: 20,
};
/** Its relative error is about 1e-5 · √depth. Blocks are wider, since each quantises its rows of A again. */
const QUANTISED: Format = { panelCols: 8, maxDepth: 512, maxCols: 512, weightBytes: 2, productsPerNanosecond: 35 };
/** Its relative error is about 0.013. */
const BYTES: Format = { panelCols: 16, maxDepth: 512, maxCols: 1024, weightBytes: 1, productsPerNanosecond: 50 };
const FORMATS = { 32: F32, 16: QUANTISED, 8: BYTES };

/** Columns of B up to this size stay in the second-level cache from one block to the next. */
const CACHED_BYTES = 600_000;
/** Short blocks keep A and C near. Tall ones repay fetching B from further away. */
const SHORT_ROWS = 24;
const TALL_ROWS = 192;
/** Enough for the threads to finish together. */
const BLOCKS_PER_THREAD = 6;

const ACTIVATIONS = { relu: 1, gelu: 2 };

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** The size, a multiple of `multiple`, that cuts `total` into the fewest even parts of at most `limit`. */
export function evenBlock(total: number, limit: number, multiple: number): number {
  return roundUp(total / Math.ceil(total / limit), multiple);
}

/** The fewest bits that the options allow, of those that this machine and this shape can have. */
export function bitsFor({ fma }: Machine, { rows, cols }: Tensor, { quantise, coarse }: PackOptions): Bits {
  if (!quantise) return 32;
  return coarse && fma && rows % RUN === 0 && cols % BYTES.panelCols === 0 ? 8 : 16;
}

/** It depends on `k` alone, since the weights are quantised block by block. */
function blockDepth(k: number, bits: Bits): number {
  return evenBlock(Math.max(k, 1), FORMATS[bits].maxDepth, bits === 8 ? RUN : 4);
}

function panelBytes(k: number, bits: Bits): number {
  if (bits === 8) return (k / RUN) * PANEL_RUN_BYTES;
  const lines = bits === 16 ? Math.ceil(k / 2) + Math.ceil(k / blockDepth(k, 16)) + 3 : roundUp(k, 4);
  return 4 * FORMATS[bits].panelCols * lines;
}

export function packedBytes(batches: number, k: number, n: number, bits: Bits = 32): number {
  return batches * Math.ceil(n / FORMATS[bits].panelCols) * panelBytes(k, bits);
}

export function packPanels(
  machine: Machine,
  out: number,
  b: number,
  { batches, k, n }: Omit<MatmulShape, "m">,
  transposed: boolean,
): void {
  const work = { items: batches * Math.ceil(n / GROUP_COLS), nanoseconds: batches * k * n * 0.3 };
  machine.run("packPanels", work, out, b, k, n, transposed);
}

export function quantisePanels(machine: Machine, out: number, b: number, k: number, n: number, bits: 16 | 8): void {
  if (bits === 8) {
    machine.run("bytePanels", { items: n / BYTES.panelCols, nanoseconds: k * n * 0.5 }, out, b, k, n);
    return;
  }
  const depth = blockDepth(k, bits);
  const work = {
    items: Math.ceil(n / GROUP_COLS),
    nanoseconds: k * n * 0.5,
    scratchBytes: QUANTISED.panelCols * QUANTISED_ROW_BYTES + GROUP_COLS * 4 * (depth + 16),
  };
  machine.run("quantisePanels", work, out, b, k, n, depth, panelBytes(k, bits));
}

/** Here and below, tensors are addresses. */
export interface LeftOperand {
  a: number;
  transposeA?: boolean;
  /** For a convolution: the rows of `a` to join, the same number for each row of the result. */
  sources?: Int32Array;
}

export interface RightOperand {
  panels: number;
  bits: Bits;
}

/** 0 for a missing bias or residual. */
export interface Finish {
  bias: number;
  activation?: keyof typeof ACTIVATIONS;
  residual: number;
}

export function epilogueArguments({ bias, activation, residual }: Finish): number[] {
  return [bias, activation ? ACTIVATIONS[activation] : 0, residual];
}

/** The most rows and columns in a block of the result. They never change a value. */
export function blockShape(
  { batches, m, k, n }: MatmulShape,
  format: Format,
  threads: number,
  mostRows?: number,
): { rows: number; cols: number } {
  let cols = evenBlock(n, format.maxCols, format.panelCols);
  const cached = k * cols * format.weightBytes <= CACHED_BYTES;
  let rows = evenBlock(m, mostRows ?? (cached ? SHORT_ROWS : TALL_ROWS), ROW_MULTIPLE);
  while (threads > 1 && batches * Math.ceil(m / rows) * Math.ceil(n / cols) < BLOCKS_PER_THREAD * threads) {
    if (cols > 4 * rows) cols = evenBlock(n, cols / 2 + format.panelCols, format.panelCols);
    else if (rows > ROW_MULTIPLE) rows = roundUp(rows / 2, ROW_MULTIPLE);
    else break;
  }
  return { rows, cols };
}

export function multiply(
  machine: Machine,
  shape: MatmulShape,
  out: number,
  { a, transposeA = false, sources }: LeftOperand,
  { panels, bits }: RightOperand,
  finish: Finish,
): void {
  const { batches, m, k, n } = shape;
  if (m === 0 || n === 0) return;
  const format = FORMATS[bits];
  const depth = blockDepth(k, bits);
  const { rows, cols } = blockShape(shape, format, machine.threads);
  const work = {
    items: batches * Math.ceil(m / rows) * Math.ceil(n / cols),
    nanoseconds: (batches * m * (k + 8) * (n + 8)) / format.productsPerNanosecond,
    scratchBytes:
      rows * ((bits < 32 ? QUANTISED_ROW_BYTES : 0) + (sources || transposeA || bits === 8 ? 4 * (depth + 16) : 0)),
  };
  const left = [a, sources ?? 0, sources ? sources.length / m : 1, transposeA];
  const right = [panels, panelBytes(k, bits), bits];
  machine.run("matmul", work, out, ...left, ...right, ...epilogueArguments(finish), m, k, n, rows, cols, depth);
}
