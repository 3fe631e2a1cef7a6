/**
 * C = activation(A · B + bias) + residual, in 4 × 8 register tiles over packed operands.
 * Packed B is panels of 8 columns, each k × 8; packed A is strips of 4 rows, each depth × 4.
 * Every element sums its products in the order of k, so blocking and threads never change a result.
 */
import { at, fill, multiplyAdd, splat, storeFirst, storeTransposed, vectorAt } from "./simd";

/** Lays rows `first .. first + 3` of a matrix down the lanes, repeating row `last` beyond it. Overruns to 4 columns. */
// @inline
function transposeRows(to: usize, stride: usize, from: usize, cols: i32, first: i32, last: i32, count: i32): void {
  const a = at(from, min(first, last) * cols);
  const b = at(from, min(first + 1, last) * cols);
  const c = at(from, min(first + 2, last) * cols);
  const d = at(from, min(first + 3, last) * cols);
  for (let i = 0; i < count; i += 4) {
    storeTransposed(to + <usize>i * stride, stride, vectorAt(a, i), vectorAt(b, i), vectorAt(c, i), vectorAt(d, i));
  }
}

/** Items are the panels of all batches. A panel takes `k` rounded up to 4, times 8, elements. */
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
  const panels = (n + 7) >> 3;
  for (let item = begin; item < end; item++) {
    const to = at(out, item * ((k + 3) & ~3) * 8);
    const from = at(b, (item / panels) * k * n);
    const column = (item % panels) * 8;
    if (transposed) {
      transposeRows(to, 32, from, k, column, n - 1, k);
      transposeRows(to + 16, 32, from, k, column + 4, n - 1, k);
    } else {
      const second = n - column > 4 ? 4 : 0;
      for (let i = 0; i < k; i++) {
        v128.store(at(to, i * 8), vectorAt(from, i * n + column));
        v128.store(at(to, i * 8), vectorAt(from, i * n + column + second), 16);
      }
    }
  }
}

export function packStrips(to: usize, from: usize, stride: i32, rows: i32, depth: i32, transposed: bool): void {
  if (transposed) {
    for (let i = 0; i < depth; i++) {
      const line = at(from, i * stride);
      for (let row = 0; row < rows; row += 4) v128.store(at(to, row * depth + i * 4), vectorAt(line, row));
    }
  } else {
    for (let row = 0; row < rows; row += 4) transposeRows(at(to, row * depth), 16, from, stride, row, rows - 1, depth);
  }
}

/**
 * One panel times `count` strips, into the tiles at `c`. V8 moves a block's loads to its top, so a larger
 * tile, or unrolling by hand, spills registers and halves the speed.
 */
export function multiplyPanel(c: usize, strips: usize, panel: usize, count: i32, depth: i32, resume: bool): void {
  const end = at(panel, depth * 8);
  for (let strip = 0; strip < count; strip++, c += 128) {
    let c0 = splat(0);
    let c1 = c0;
    let c2 = c0;
    let c3 = c0;
    let c4 = c0;
    let c5 = c0;
    let c6 = c0;
    let c7 = c0;
    if (resume) {
      c0 = v128.load(c);
      c1 = v128.load(c, 16);
      c2 = v128.load(c, 32);
      c3 = v128.load(c, 48);
      c4 = v128.load(c, 64);
      c5 = v128.load(c, 80);
      c6 = v128.load(c, 96);
      c7 = v128.load(c, 112);
    }
    let a = at(strips, strip * depth * 4);
    let b = panel;
    do {
      const left = v128.load(b);
      const right = v128.load(b, 16);
      const a0 = v128.load32_splat(a);
      const a1 = v128.load32_splat(a, 4);
      const a2 = v128.load32_splat(a, 8);
      const a3 = v128.load32_splat(a, 12);
      c0 = multiplyAdd(a0, left, c0);
      c1 = multiplyAdd(a0, right, c1);
      c2 = multiplyAdd(a1, left, c2);
      c3 = multiplyAdd(a1, right, c3);
      c4 = multiplyAdd(a2, left, c4);
      c5 = multiplyAdd(a2, right, c5);
      c6 = multiplyAdd(a3, left, c6);
      c7 = multiplyAdd(a3, right, c7);
      a += 16;
      b += 32;
    } while (b !== end);
    v128.store(c, c0);
    v128.store(c, c1, 16);
    v128.store(c, c2, 32);
    v128.store(c, c3, 48);
    v128.store(c, c4, 64);
    v128.store(c, c5, 80);
    v128.store(c, c6, 96);
    v128.store(c, c7, 112);
  }
}

/** Writes one row from its sums, which lie 8 together, `stride` bytes apart. */
export function finishRow(
  out: usize,
  sums: usize,
  stride: usize,
  cols: i32,
  bias: usize,
  relu: bool,
  residual: usize,
): void {
  const floor = splat(relu ? 0 : -Infinity);
  let col = 0;
  for (; col + 8 <= cols; col += 8, sums += stride) {
    let left = v128.load(sums);
    let right = v128.load(sums, 16);
    if (bias) {
      left = f32x4.add(left, vectorAt(bias, col));
      right = f32x4.add(right, v128.load(at(bias, col), 16));
    }
    left = f32x4.pmax(left, floor);
    right = f32x4.pmax(right, floor);
    if (residual) {
      left = f32x4.add(left, vectorAt(residual, col));
      right = f32x4.add(right, v128.load(at(residual, col), 16));
    }
    v128.store(at(out, col), left);
    v128.store(at(out, col), right, 16);
  }
  for (; col < cols; col += 4, sums += 16) {
    let value = v128.load(sums);
    if (bias) value = f32x4.add(value, vectorAt(bias, col));
    value = f32x4.pmax(value, floor);
    if (residual) value = f32x4.add(value, vectorAt(residual, col));
    storeFirst(at(out, col), value, cols - col);
  }
}

/** Items are blocks of C. Scratch holds a block's sums, then its strips of A. */
export function matmul(
  begin: i32,
  end: i32,
  scratch: usize,
  out: usize,
  a: usize,
  packed: usize,
  bias: usize,
  residual: usize,
  m: i32,
  k: i32,
  n: i32,
  transposeA: bool,
  relu: bool,
  blockRows: i32,
  blockCols: i32,
  blockDepth: i32,
): void {
  const down = (m + blockRows - 1) / blockRows;
  const across = (n + blockCols - 1) / blockCols;
  const panelSize = ((k + 3) & ~3) * 8;
  // A spare cache line between panels keeps a row's sums out of one cache set.
  const sumsStride = <usize>blockRows * 32 + 64;
  const strips = scratch + sumsStride * <usize>(blockCols >> 3);
  for (let item = begin; item < end; item++) {
    const batch = item / (down * across);
    const top = (item % down) * blockRows;
    const left = ((item / down) % across) * blockCols;
    const rows = min(blockRows, m - top);
    const cols = min(blockCols, n - left);
    const panels = at(packed, (batch * ((n + 7) >> 3) + (left >> 3)) * panelSize);
    if (k === 0) fill(scratch, <i32>((strips - scratch) >> 2), 0);
    for (let from = 0; from < k; from += blockDepth) {
      const depth = min(blockDepth, k - from);
      const corner = batch * m * k + (transposeA ? from * m + top : top * k + from);
      packStrips(strips, at(a, corner), transposeA ? m : k, rows, depth, transposeA);
      for (let panel = 0; panel * 8 < cols; panel++) {
        const b = at(panels, panel * panelSize + from * 8);
        multiplyPanel(scratch + <usize>panel * sumsStride, strips, b, (rows + 3) >> 2, depth, from > 0);
      }
    }
    for (let row = 0; row < rows; row++) {
      const first = (batch * m + top + row) * n + left;
      const sums = at(scratch, row * 8);
      finishRow(
        at(out, first),
        sums,
        sumsStride,
        cols,
        bias ? at(bias, left) : 0,
        relu,
        residual ? at(residual, first) : 0,
      );
    }
  }
}
