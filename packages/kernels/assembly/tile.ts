/**
 * The inner loops of a matmul: rows of A times one panel of B, a tile of sums at a time, straight into the result.
 * V8 has 15 vector registers on x64 and does a pass's loads first, so the sums and the operands must fit together. A
 * larger tile, or unrolling by hand, spills and halves the speed.
 */
import { QUANTISED_ROW_BYTES } from "./quantise";
import { multiplyAdd, splat, storeFirst } from "./simd";

/** A panel is depth × 12 in f32. Nine sums keep two multiply-add units busy, where eight leave them no slack. */
export const PANEL_COLS = 12;
/** A quantised panel has a line of 8 pairs for each two rows of B, then a line of the columns' steps. */
export const QUANTISED_COLS = 8;

// @inline
function storeRow(to: usize, first: v128, second: v128, third: v128, cols: i32): void {
  if (cols >= PANEL_COLS) {
    v128.store(to, first);
    v128.store(to, second, 16);
    v128.store(to, third, 32);
  } else {
    storeFirst(to, first, cols);
    if (cols > 4) storeFirst(to + 16, second, cols - 4);
    if (cols > 8) storeFirst(to + 32, third, cols - 8);
  }
}

/** Tiles are 3 × 12, and the last repeats a row if it is short of them. Strides are in bytes. With `resume`, adds to `c`. */
export function multiplyPanel(
  c: usize,
  cStride: usize,
  from: usize,
  aStride: usize,
  rows: i32,
  panel: usize,
  cols: i32,
  depth: i32,
  resume: bool,
): void {
  const end = panel + <usize>depth * 48;
  for (; rows > 0; rows -= 3, from += 3 * aStride, c += 3 * cStride) {
    const second = rows > 1 ? aStride : 0;
    const third = rows > 2 ? aStride * 2 : 0;
    const c0 = c;
    const c1 = rows > 1 ? c + cStride : c;
    const c2 = rows > 2 ? c + 2 * cStride : c;
    let c00 = splat(0);
    let c01 = c00;
    let c02 = c00;
    let c10 = c00;
    let c11 = c00;
    let c12 = c00;
    let c20 = c00;
    let c21 = c00;
    let c22 = c00;
    if (resume) {
      c00 = v128.load(c0);
      c01 = v128.load(c0, 16);
      c02 = v128.load(c0, 32);
      c10 = v128.load(c1);
      c11 = v128.load(c1, 16);
      c12 = v128.load(c1, 32);
      c20 = v128.load(c2);
      c21 = v128.load(c2, 16);
      c22 = v128.load(c2, 32);
    }
    let a = from;
    let b = panel;
    do {
      const b0 = v128.load(b);
      const b1 = v128.load(b, 16);
      const b2 = v128.load(b, 32);
      const a0 = v128.load32_splat(a);
      c00 = multiplyAdd(a0, b0, c00);
      c01 = multiplyAdd(a0, b1, c01);
      c02 = multiplyAdd(a0, b2, c02);
      const a1 = v128.load32_splat(a + second);
      c10 = multiplyAdd(a1, b0, c10);
      c11 = multiplyAdd(a1, b1, c11);
      c12 = multiplyAdd(a1, b2, c12);
      const a2 = v128.load32_splat(a + third);
      c20 = multiplyAdd(a2, b0, c20);
      c21 = multiplyAdd(a2, b1, c21);
      c22 = multiplyAdd(a2, b2, c22);
      a += 4;
      b += 48;
    } while (b !== end);
    storeRow(c0, c00, c01, c02, cols);
    storeRow(c1, c10, c11, c12, cols);
    storeRow(c2, c20, c21, c22, cols);
  }
}

/** Adds two products to each lane. */
// @inline
function dotAdd(a: v128, b: v128, c: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(a, b), c);
}

/** Scales one row of a tile back to f32. */
// @inline
function storeScaled(
  to: usize,
  first: v128,
  second: v128,
  rowStep: usize,
  columnSteps: usize,
  cols: i32,
  resume: bool,
): void {
  const step = v128.load32_splat(rowStep);
  first = f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(first), step), v128.load(columnSteps));
  second = f32x4.mul(f32x4.mul(f32x4.convert_i32x4_s(second), step), v128.load(columnSteps, 16));
  if (resume) {
    first = f32x4.add(first, v128.load(to));
    second = f32x4.add(second, v128.load(to, 16));
  }
  if (cols >= QUANTISED_COLS) {
    v128.store(to, first);
    v128.store(to, second, 16);
  } else {
    storeFirst(to, first, cols);
    if (cols > 4) storeFirst(to + 16, second, cols - 4);
  }
}

/** As `multiplyPanel`, in 4 × 8 tiles, for rows from `quantiseRow`. It reads whole tiles' rows. */
export function multiplyQuantised(
  c: usize,
  cStride: usize,
  from: usize,
  rows: i32,
  panel: usize,
  cols: i32,
  pairs: i32,
  resume: bool,
): void {
  const end = panel + <usize>pairs * 32;
  for (; rows > 0; rows -= 4, from += 4 * QUANTISED_ROW_BYTES, c += 4 * cStride) {
    let c00 = splat(0);
    let c01 = c00;
    let c10 = c00;
    let c11 = c00;
    let c20 = c00;
    let c21 = c00;
    let c30 = c00;
    let c31 = c00;
    let a = from;
    let b = panel;
    do {
      const b0 = v128.load(b);
      const b1 = v128.load(b, 16);
      const a0 = v128.load32_splat(a);
      c00 = dotAdd(a0, b0, c00);
      c01 = dotAdd(a0, b1, c01);
      const a1 = v128.load32_splat(a, QUANTISED_ROW_BYTES);
      c10 = dotAdd(a1, b0, c10);
      c11 = dotAdd(a1, b1, c11);
      const a2 = v128.load32_splat(a, 2 * QUANTISED_ROW_BYTES);
      c20 = dotAdd(a2, b0, c20);
      c21 = dotAdd(a2, b1, c21);
      const a3 = v128.load32_splat(a, 3 * QUANTISED_ROW_BYTES);
      c30 = dotAdd(a3, b0, c30);
      c31 = dotAdd(a3, b1, c31);
      a += 4;
      b += 32;
    } while (b !== end);
    storeScaled(c, c00, c01, a, end, cols, resume);
    if (rows > 1) storeScaled(c + cStride, c10, c11, a + QUANTISED_ROW_BYTES, end, cols, resume);
    if (rows > 2) storeScaled(c + 2 * cStride, c20, c21, a + 2 * QUANTISED_ROW_BYTES, end, cols, resume);
    if (rows > 3) storeScaled(c + 3 * cStride, c30, c31, a + 3 * QUANTISED_ROW_BYTES, end, cols, resume);
  }
}
