/** Chooses blocks for assembly/matmul.ts. */
import type { MatmulShape } from "../shapes.ts";
import type { Machine } from "./machine.ts";

/** A 384 × 8 panel of B is 12 KiB, and stays in the first-level cache while the strips of A pass by. */
const MAX_DEPTH = 384;
/** A block's strips (96 KiB) and sums (128 KiB) stay in the second-level cache. */
const MAX_ROWS = 64;
const MAX_COLS = 512;

function roundUp(value: number, multiple: number): number {
  return Math.ceil(value / multiple) * multiple;
}

/** The size, a multiple of `multiple`, that cuts `total` into the fewest even parts of at most `limit`. */
function evenBlock(total: number, limit: number, multiple: number): number {
  return roundUp(total / Math.ceil(total / limit), multiple);
}

export function packedBytes(batches: number, k: number, n: number): number {
  return batches * roundUp(k, 4) * roundUp(n, 8) * 4;
}

export function packPanels(
  machine: Machine,
  out: number,
  b: number,
  { batches, k, n }: Omit<MatmulShape, "m">,
  transposed: boolean,
): void {
  const work = { items: batches * Math.ceil(n / 8), nanoseconds: batches * k * n * 0.3 };
  machine.run("packPanels", work, out, b, k, n, transposed);
}

/** Addresses; 0 for a missing bias or residual. */
export interface Operands {
  out: number;
  a: number;
  panels: number;
  bias: number;
  residual: number;
  transposeA: boolean;
  relu: boolean;
}

export function multiply(machine: Machine, { batches, m, k, n }: MatmulShape, operands: Operands): void {
  if (m === 0 || n === 0) return;
  const { out, a, panels, bias, residual, transposeA, relu } = operands;
  const depth = evenBlock(Math.max(k, 1), MAX_DEPTH, 4);
  const cols = evenBlock(n, MAX_COLS, 8);
  const columnBlocks = batches * Math.ceil(n / cols);
  // Shorter blocks when there would be too few to go round the threads.
  const fairRows = machine.threads > 1 ? roundUp((m * columnBlocks) / (4 * machine.threads), 16) : MAX_ROWS;
  const rows = evenBlock(m, Math.min(MAX_ROWS, fairRows), 4);
  const work = {
    items: columnBlocks * Math.ceil(m / rows),
    nanoseconds: (batches * m * (k + 8) * (n + 8)) / 20,
    scratchBytes: (cols / 8) * (rows * 32 + 64) + (rows * depth + 16) * 4,
  };
  machine.run("matmul", work, out, a, panels, bias, residual, m, k, n, transposeA, relu, rows, cols, depth);
}
