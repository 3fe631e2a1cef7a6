/** Chooses blocks for assembly/matmul.ts. */
import type { MatmulShape } from "../shapes.ts";
import type { Machine } from "./machine.ts";

/** As in assembly/tile.ts, assembly/quantise.ts and assembly/pack.ts. */
export const PANEL_COLS = 12;
const QUANTISED_ROW_BYTES = 1088;
const GROUP_COLS = 48;
/** Whole tiles of either kind. */
const ROW_MULTIPLE = 12;

interface Format {
  panelCols: number;
  /** A block of a panel stays in the first-level cache while the rows of A pass by. */
  maxDepth: number;
  maxCols: number;
  weightBytes: number;
  productsPerNanosecond: number;
}

export const F32: Format = { panelCols: PANEL_COLS, maxDepth: 320, maxCols: 264, weightBytes: 4, productsPerNanosecond: 20 };
/** Its relative error is about 1e-5 · √depth. Blocks are wider, since each quantises its rows of A again. */
const QUANTISED: Format = { panelCols: 8, maxDepth: 512, maxCols: 512, weightBytes: 2, productsPerNanosecond: 35 };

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

function formatOf(quantised: boolean): Format {
  return quantised ? QUANTISED : F32;
}

/** It depends on `k` alone, since the weights are quantised block by block. */
function blockDepth(k: number, quantised: boolean): number {
  return evenBlock(Math.max(k, 1), formatOf(quantised).maxDepth, 4);
}

function panelBytes(k: number, quantised: boolean): number {
  const lines = quantised ? Math.ceil(k / 2) + Math.ceil(k / blockDepth(k, true)) + 3 : roundUp(k, 4);
  return 4 * formatOf(quantised).panelCols * lines;
}

export function packedBytes(batches: number, k: number, n: number, quantised = false): number {
  return batches * Math.ceil(n / formatOf(quantised).panelCols) * panelBytes(k, quantised);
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
    scratchBytes: QUANTISED.panelCols * QUANTISED_ROW_BYTES + GROUP_COLS * 4 * (depth + 16),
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
  { panels, quantised }: RightOperand,
  finish: Finish,
): void {
  const { batches, m, k, n } = shape;
  if (m === 0 || n === 0) return;
  const format = formatOf(quantised);
  const depth = blockDepth(k, quantised);
  const { rows, cols } = blockShape(shape, format, machine.threads);
  const work = {
    items: batches * Math.ceil(m / rows) * Math.ceil(n / cols),
    nanoseconds: (batches * m * (k + 8) * (n + 8)) / format.productsPerNanosecond,
    scratchBytes: rows * ((quantised ? QUANTISED_ROW_BYTES : 0) + (sources || transposeA ? 4 * (depth + 16) : 0)),
  };
  const left = [a, sources ?? 0, sources ? sources.length / m : 1, transposeA];
  const right = [panels, panelBytes(k, quantised), quantised];
  machine.run("matmul", work, out, ...left, ...right, ...epilogueArguments(finish), m, k, n, rows, cols, depth);
}
