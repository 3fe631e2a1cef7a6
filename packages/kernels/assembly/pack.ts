/** Lays B out in the panels of tile.ts. Lanes beyond its last column hold anything, and their sums are dropped. */
import { QUANTISED_ROW_BYTES, quantiseRow } from "./quantise";
import { at, roundUp4, storeTransposed, vectorAt } from "./simd";
import { PANEL_COLS, QUANTISED_COLS } from "./tile";

/** The columns that one item packs: whole panels of either kind, and whole cache lines. */
const GROUP_COLS = 48;

/**
 * Writes the columns of a `rows` × `cols` matrix as rows. Strides are in bytes. It works in squares of 4, repeating
 * the last row and running past the last column.
 */
export function transpose(to: usize, toStride: usize, from: usize, fromStride: usize, rows: i32, cols: i32): void {
  for (; rows > 0; rows -= 4, from += 4 * fromStride, to += 16) {
    const second = rows > 1 ? from + fromStride : from;
    const third = rows > 2 ? second + fromStride : second;
    const fourth = rows > 3 ? third + fromStride : third;
    let square = to;
    for (let i = 0; i < cols; i += 4, square += 4 * toStride) {
      storeTransposed(
        square,
        toStride,
        vectorAt(from, i),
        vectorAt(second, i),
        vectorAt(third, i),
        vectorAt(fourth, i),
      );
    }
  }
}

/** A panel of up to 12 columns, from the rows of Bᵀ. */
// @inline
export function transposePanel(to: usize, from: usize, stride: usize, cols: i32, depth: i32): void {
  for (let col = 0; col < PANEL_COLS; col += 4) {
    const first = min(col, cols - 1);
    transpose(at(to, col), 48, from + <usize>first * stride, stride, min(4, cols - first), depth);
  }
}

export function copyPanels(to: usize, panelBytes: usize, from: usize, stride: usize, cols: i32, depth: i32): void {
  for (let i = 0; i < depth; i++, from += stride, to += 48) {
    let panel = to;
    for (let col = 0; col < cols; col += PANEL_COLS, panel += panelBytes) {
      const line = at(from, col);
      v128.store(panel, v128.load(line));
      v128.store(panel, v128.load(line, 16), 16);
      v128.store(panel, v128.load(line, 32), 32);
    }
  }
}

/** Items are the groups of columns of all batches. A panel has `k` rounded up to 4 lines. */
export function packPanels(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  b: usize,
  k: i32,
  n: i32,
  transposed: bool,
): void {
  const panels = (n + PANEL_COLS - 1) / PANEL_COLS;
  const groups = (n + GROUP_COLS - 1) / GROUP_COLS;
  const panelBytes = <usize>roundUp4(k) * 48;
  for (let item = begin; item < end; item++) {
    const batch = item / groups;
    const left = (item % groups) * GROUP_COLS;
    const right = min(left + GROUP_COLS, n);
    const from = at(b, batch * k * n);
    let to = out + <usize>(batch * panels + left / PANEL_COLS) * panelBytes;
    if (transposed) {
      for (let col = left; col < right; col += PANEL_COLS, to += panelBytes) {
        transposePanel(to, at(from, col * k), <usize>k * 4, n - col, k);
      }
    } else {
      copyPanels(to, panelBytes, at(from, left), <usize>n * 4, right - left, k);
    }
  }
}

/**
 * Items are groups of columns, and each block of a column is quantised by itself. Scratch holds a panel's columns once
 * quantised, then a group's before. A panel ends in three spare lines, for `transpose` to run into.
 */
export function quantisePanels(
  begin: i32,
  end: i32,
  scratch: usize,
  out: usize,
  b: usize,
  k: i32,
  n: i32,
  blockDepth: i32,
  panelBytes: usize,
): void {
  const columns = scratch + <usize>QUANTISED_COLS * QUANTISED_ROW_BYTES;
  const stride = <usize>blockDepth * 4 + 64;
  for (let item = begin; item < end; item++) {
    const left = item * GROUP_COLS;
    const cols = min(GROUP_COLS, n - left);
    let block = out + <usize>(left / QUANTISED_COLS) * panelBytes;
    for (let from = 0; from < k; from += blockDepth) {
      const depth = min(blockDepth, k - from);
      const lines = ((depth + 1) >> 1) + 1;
      transpose(columns, stride, at(b, from * n + left), <usize>n * 4, depth, cols);
      for (let first = 0, to = block; first < cols; first += QUANTISED_COLS, to += panelBytes) {
        for (let col = 0; col < QUANTISED_COLS; col++) {
          const column = columns + <usize>min(first + col, cols - 1) * stride;
          quantiseRow(scratch + <usize>col * QUANTISED_ROW_BYTES, column, depth);
        }
        transpose(to, 32, scratch, QUANTISED_ROW_BYTES, QUANTISED_COLS, lines);
      }
      block += <usize>lines * 32;
    }
  }
}
