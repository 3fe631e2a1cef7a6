/** Chooses blocks for assembly/matmul.ts. */
import type { MatmulShape } from "../shapes.ts";
import type { Machine } from "./machine.ts";

/** A 384 × 8 panel of B is 12 KiB, and stays in the first-level cache while the strips of A pass by. */
const MAX_DEPTH = 384;
/** A quantised product's relative error is about 1e-5 · √depth, and each block costs a conversion of its sums. */
const MAX_QUANTISED_DEPTH = 512;
/** A block's strips (96 KiB) and sums (128 KiB) stay in the second-level cache. */
const MAX_ROWS = 64;
const MAX_COLS = 512;
/** The columns that one item of assembly/pack.ts packs. */
const GROUP_COLS = 64;

const ACTIVATIONS = { relu: 1, gelu: 2 };

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** The size, a multiple of `multiple`, that cuts `total` into the fewest even parts of at most `limit`. */
function evenBlock(total: number, limit: number, multiple: number): number {
  return roundUp(total / Math.ceil(total / limit), multiple);
}

/** It depends on `k` alone, since the weights are quantised block by block. */
function blockDepth(k: number, quantised: boolean): number {
  return evenBlock(Math.max(k, 1), quantised ? MAX_QUANTISED_DEPTH : MAX_DEPTH, 4);
}

function panelBytes(k: number, quantised: boolean): number {
  return 32 * (quantised ? Math.ceil(k / 2) + Math.ceil(k / blockDepth(k, true)) : roundUp(k, 4));
}

export function packedBytes(batches: number, k: number, n: number, quantised = false): number {
  return batches * Math.ceil(n / 8) * panelBytes(k, quantised);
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

export function quantisePanels(machine: Machine, out: number, b: number, k: number, n: number): void {
  const depth = blockDepth(k, true);
  const work = {
    items: Math.ceil(n / GROUP_COLS),
    nanoseconds: k * n * 0.5,
    scratchBytes: (GROUP_COLS / 8) * (depth * 32 + 64),
  };
  machine.run("quantisePanels", work, out, b, k, n, depth, panelBytes(k, true));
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
  quantised: boolean;
}

/** 0 for a missing bias or residual. */
interface Finish {
  bias: number;
  activation?: keyof typeof ACTIVATIONS;
  residual: number;
}

export function multiply(
  machine: Machine,
  { batches, m, k, n }: MatmulShape,
  out: number,
  { a, transposeA = false, sources }: LeftOperand,
  { panels, quantised }: RightOperand,
  { bias, activation, residual }: Finish,
): void {
  if (m === 0 || n === 0) return;
  const depth = blockDepth(k, quantised);
  const cols = evenBlock(n, MAX_COLS, 8);
  const columnBlocks = batches * Math.ceil(n / cols);
  // Shorter blocks when there would be too few to go round the threads.
  const fairRows = machine.threads > 1 ? roundUp((m * columnBlocks) / (4 * machine.threads), 16) : MAX_ROWS;
  const rows = evenBlock(m, Math.min(MAX_ROWS, fairRows), 4);
  const work = {
    items: columnBlocks * Math.ceil(m / rows),
    nanoseconds: (batches * m * (k + 8) * (n + 8)) / (quantised ? 35 : 20),
    scratchBytes: (cols / 8) * (rows * 32 + 64) + ((rows + 5) * depth + 32) * 4,
  };
  const left = [a, sources ?? 0, sources ? sources.length / m : 1, transposeA];
  const right = [panels, panelBytes(k, quantised), quantised];
  const epilogue = [bias, activation ? ACTIVATIONS[activation] : 0, residual];
  machine.run("matmul", work, out, ...left, ...right, ...epilogue, m, k, n, rows, cols, depth);
}
