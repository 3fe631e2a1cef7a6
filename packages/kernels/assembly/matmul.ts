/**
 * C = activation(A · B + bias) + residual, in register tiles over packed operands.
 * Every element sums its products in the order of k, so blocking and threads never change a result.
 */
import { gatherStrips, packStrips } from "./pack";
import { quantisedLines, quantiseLanes } from "./quantise";
import { at, fill, multiplyAdd, splat, storeFirst, vectorAt } from "./simd";
import { multiplyPanel, multiplyQuantised } from "./tile";

const NONE = 0;
const RELU = 1;
const GELU = 2;

/** x · Φ(x) = max(x, 0) - |x| · Φ(-|x|), where Φ(-t) is 1 / p(t)^16 for a fitted p. It is good to 3e-7. */
// @inline
function gelu(x: v128): v128 {
  const t = f32x4.abs(x);
  let p = multiplyAdd(t, splat(6.4081818e-6), splat(4.5067541e-5));
  p = multiplyAdd(t, p, splat(5.6118916e-5));
  p = multiplyAdd(t, p, splat(0.0034029385));
  p = multiplyAdd(t, p, splat(0.022086965));
  p = multiplyAdd(t, p, splat(0.052073721));
  p = multiplyAdd(t, p, splat(1.0442737));
  p = f32x4.mul(p, p);
  p = f32x4.mul(p, p);
  p = f32x4.mul(p, p);
  return f32x4.sub(f32x4.pmax(x, splat(0)), f32x4.div(t, f32x4.mul(p, p)));
}

// @inline
function finish(value: v128, col: i32, bias: usize, activation: i32, residual: usize): v128 {
  if (bias) value = f32x4.add(value, vectorAt(bias, col));
  if (activation === RELU) value = f32x4.pmax(value, splat(0));
  return residual ? f32x4.add(value, vectorAt(residual, col)) : value;
}

/** Writes one row from its sums, which lie 8 together, `stride` bytes apart. */
export function finishRow(
  out: usize,
  sums: usize,
  stride: usize,
  cols: i32,
  bias: usize,
  activation: i32,
  residual: usize,
): void {
  let col = 0;
  for (; col + 8 <= cols; col += 8, sums += stride) {
    v128.store(at(out, col), finish(v128.load(sums), col, bias, activation, residual));
    v128.store(at(out, col), finish(v128.load(sums, 16), col + 4, bias, activation, residual), 16);
  }
  for (; col < cols; col += 4, sums += 16) {
    storeFirst(at(out, col), finish(v128.load(sums), col, bias, activation, residual), cols - col);
  }
}

/** Adds the bias to the first `rows` rows of a panel's sums, and applies GELU in place. */
export function activatePanel(sums: usize, rows: i32, bias: usize): void {
  const left = bias ? v128.load(bias) : splat(0);
  const right = bias ? v128.load(bias, 16) : splat(0);
  const end = at(sums, rows * 8);
  do {
    const first = gelu(f32x4.add(v128.load(sums), left));
    const second = gelu(f32x4.add(v128.load(sums, 16), right));
    v128.store(sums, first);
    v128.store(sums, second, 16);
    sums += 32;
  } while (sums !== end);
}

/**
 * Items are blocks of C. Given `sources`, a row of A joins `taps` rows of `a`. Scratch holds a block's sums, a row of
 * zeros, a strip that waits to be quantised, and the block's strips.
 */
export function matmul(
  begin: i32,
  end: i32,
  scratch: usize,
  out: usize,
  a: usize,
  sources: usize,
  taps: i32,
  transposeA: bool,
  packed: usize,
  panelBytes: usize,
  quantised: bool,
  bias: usize,
  activation: i32,
  residual: usize,
  m: i32,
  k: i32,
  n: i32,
  blockRows: i32,
  blockCols: i32,
  blockDepth: i32,
): void {
  const down = (m + blockRows - 1) / blockRows;
  const across = (n + blockCols - 1) / blockCols;
  // A spare cache line between panels keeps a row's sums out of one cache set.
  const sumsStride = <usize>blockRows * 32 + 64;
  const zeros = scratch + sumsStride * <usize>(blockCols >> 3);
  const staged = at(zeros, blockDepth);
  const strips = at(staged, blockDepth * 4 + 16);
  if (sources) fill(zeros, blockDepth, 0);
  for (let item = begin; item < end; item++) {
    const batch = item / (down * across);
    const top = (item % down) * blockRows;
    const left = ((item / down) % across) * blockCols;
    const rows = min(blockRows, m - top);
    const cols = min(blockCols, n - left);
    const panels = (cols + 7) >> 3;
    let block = packed + <usize>(batch * ((n + 7) >> 3) + (left >> 3)) * panelBytes;
    if (k === 0) fill(scratch, <i32>((zeros - scratch) >> 2), 0);
    for (let from = 0; from < k; from += blockDepth) {
      const depth = min(blockDepth, k - from);
      const lines = quantised ? quantisedLines(depth) : depth;
      // One strip at a time if it is to be quantised, so that it is still in the cache.
      const step = quantised ? 4 : rows;
      for (let row = 0; row < rows; row += step) {
        const to = quantised ? staged : strips;
        const first = top + row;
        const count = min(step, rows - row);
        if (sources) gatherStrips(to, a, k / taps, at(sources, first * taps), taps, zeros, count, from, depth);
        else if (transposeA) packStrips(to, at(a, batch * m * k + from * m + first), m, count, depth, true);
        else packStrips(to, at(a, (batch * m + first) * k + from), k, count, depth, false);
        if (quantised) quantiseLanes(at(strips, row * lines), staged, 16, depth);
      }
      for (let panel: usize = 0; panel < <usize>panels; panel++) {
        const sums = scratch + panel * sumsStride;
        const b = block + panel * panelBytes;
        if (quantised) multiplyQuantised(sums, strips, b, (rows + 3) >> 2, lines - 1, from > 0);
        else multiplyPanel(sums, strips, b, (rows + 3) >> 2, depth, from > 0);
      }
      block += <usize>lines * 32;
    }
    const activated = activation === GELU;
    for (let panel = 0; activated && panel < panels; panel++) {
      activatePanel(scratch + <usize>panel * sumsStride, rows, bias ? at(bias, left + panel * 8) : 0);
    }
    const biases = bias && !activated ? at(bias, left) : 0;
    for (let row = 0; row < rows; row++) {
      const first = (batch * m + top + row) * n + left;
      const residuals = residual ? at(residual, first) : 0;
      finishRow(
        at(out, first),
        at(scratch, row * 8),
        sumsStride,
        cols,
        biases,
        activated ? NONE : activation,
        residuals,
      );
    }
  }
}
