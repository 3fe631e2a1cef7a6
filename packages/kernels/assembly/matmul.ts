/**
 * C = activation(A · B + bias) + residual, for packed B. A is read where it lies, unless it must first be gathered,
 * transposed or quantised, which is done a block at a time.
 * Every element sums its products in the order of k, so blocking and threads never change a result.
 */
import { BYTE_COLS, multiplyBytes, PANEL_RUN_BYTES, RUN, rowToBytes } from "./bytes";
import { finishRow } from "./epilogue";
import { transpose } from "./pack";
import { QUANTISED_ROW_BYTES, quantiseRow } from "./quantise";
import { at, copy, fill, intAt, roundUp4 } from "./simd";
import { multiplyPanel, multiplyQuantised, PANEL_COLS, QUANTISED_COLS } from "./tile";

/** Elements `from .. from + count - 1` of the row that joins the rows of `x` that `sources` names. */
export function gatherRow(to: usize, x: usize, channels: i32, sources: usize, from: i32, count: i32): void {
  let tap = from / channels;
  for (let done = 0, channel = from - tap * channels; done < count; tap++, channel = 0) {
    const length = min(channels - channel, count - done);
    const row = intAt(sources, tap);
    if (row < 0) fill(at(to, done), length, 0);
    else copy(at(to, done), at(x, row * channels + channel), length);
    done += length;
  }
}

/**
 * Items are blocks of C. Given `sources`, a row of A joins `taps` rows of `a`. With `bits` under 32, scratch holds a
 * block of A quantised. The rest is for A in f32, and then for `multiplyBytes`.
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
  bits: i32,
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
  const quantised = bits < 32;
  const panelCols = bits === 8 ? BYTE_COLS : quantised ? QUANTISED_COLS : PANEL_COLS;
  const staged = scratch + (quantised ? <usize>roundUp4(blockRows) * QUANTISED_ROW_BYTES : 0);
  const inPlace = !sources && !transposeA;
  // A spare cache line keeps staged rows out of one cache set.
  const aStride = <usize>(inPlace ? k : blockDepth + 16) * 4;
  const cStride = <usize>n * 4;
  for (let item = begin; item < end; item++) {
    const batch = item / (down * across);
    const top = (item % down) * blockRows;
    const left = ((item / down) % across) * blockCols;
    const rows = min(blockRows, m - top);
    const cols = min(blockCols, n - left);
    const corner = (batch * m + top) * n + left;
    let block = packed + <usize>(batch * ((n + panelCols - 1) / panelCols) + left / panelCols) * panelBytes;
    for (let from = 0; from < k; from += blockDepth) {
      const depth = min(blockDepth, k - from);
      const pairs = (depth + 1) >> 1;
      const first = inPlace ? at(a, (batch * m + top) * k + from) : staged;
      if (transposeA) transpose(staged, aStride, at(a, (batch * k + from) * m + top), <usize>m * 4, depth, rows);
      for (let row = 0; row < rows && (sources || quantised); row++) {
        // A gathered row that is quantised at once needs no place of its own.
        const line = sources && quantised ? staged : first + <usize>row * aStride;
        if (sources) gatherRow(line, a, k / taps, at(sources, (top + row) * taps), from, depth);
        if (bits === 8) rowToBytes(scratch + <usize>row * QUANTISED_ROW_BYTES, line, depth);
        else if (quantised) quantiseRow(scratch + <usize>row * QUANTISED_ROW_BYTES, line, depth);
      }
      for (let col = 0, panel = block; col < cols; col += panelCols, panel += panelBytes) {
        const c = at(out, corner + col);
        if (bits === 8) multiplyBytes(c, cStride, scratch, rows, panel, depth / RUN, from > 0, staged);
        else if (quantised) multiplyQuantised(c, cStride, scratch, rows, panel, cols - col, pairs, from > 0);
        else multiplyPanel(c, cStride, first, aStride, rows, panel, cols - col, depth, from > 0);
      }
      if (bits === 8) block += <usize>(depth / RUN) * PANEL_RUN_BYTES;
      else block += quantised ? <usize>(pairs + 1) * 32 : <usize>depth * 48;
    }
    for (let row = 0; row < rows && (k === 0 || bias || activation || residual); row++) {
      const start = corner + row * n;
      if (k === 0) fill(at(out, start), cols, 0);
      finishRow(at(out, start), cols, bias ? at(bias, left) : 0, activation, residual ? at(residual, start) : 0);
    }
  }
}
