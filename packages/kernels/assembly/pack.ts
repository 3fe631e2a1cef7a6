/**
 * Lays out a matmul's operands. Packed B is panels of 8 columns, each k × 8; packed A is strips of 4 rows, each
 * depth × 4. Lanes beyond the matrix hold anything, and their sums are dropped.
 */
import { quantisedLines, quantiseLanes } from "./quantise";
import { at, intAt, roundUp4, storeTransposed, vectorAt } from "./simd";

/** The panels that one item packs: 256 bytes of each row of B, so that whole cache lines are read. */
const GROUP = 8;

/** Lays `count` elements of four rows down the lanes, `stride` bytes apart. Overruns to a multiple of 4. */
// @inline
function interleave(to: usize, stride: usize, a: usize, b: usize, c: usize, d: usize, count: i32): void {
  for (let i = 0; i < count; i += 4, to += 4 * stride) {
    storeTransposed(to, stride, vectorAt(a, i), vectorAt(b, i), vectorAt(c, i), vectorAt(d, i));
  }
}

/** Interleaves rows `first .. first + 3` of a matrix, repeating row `last` beyond it. */
export function transposeRows(
  to: usize,
  stride: usize,
  from: usize,
  cols: i32,
  first: i32,
  last: i32,
  count: i32,
): void {
  const a = at(from, min(first, last) * cols);
  const b = at(from, min(first + 1, last) * cols);
  const c = at(from, min(first + 2, last) * cols);
  const d = at(from, min(first + 3, last) * cols);
  interleave(to, stride, a, b, c, d, count);
}

/** Copies `depth` rows of `cols` columns into panels that lie `panelBytes` apart. */
export function copyPanels(to: usize, panelBytes: usize, from: usize, stride: i32, cols: i32, depth: i32): void {
  for (let i = 0; i < depth; i++) {
    const line = at(from, i * stride);
    let panel = at(to, i * 8);
    for (let col = 0; col < cols; col += 8, panel += panelBytes) {
      const left = vectorAt(line, col);
      const right = vectorAt(line, cols - col > 4 ? col + 4 : col);
      v128.store(panel, left);
      v128.store(panel, right, 16);
    }
  }
}

/** Items are the groups of panels of all batches. A panel takes `k` rounded up to 4, times 8, elements. */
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
  const groups = (panels + GROUP - 1) / GROUP;
  const panelBytes = <usize>roundUp4(k) * 32;
  for (let item = begin; item < end; item++) {
    const batch = item / groups;
    const left = (item % groups) * GROUP * 8;
    const cols = min(GROUP * 8, n - left);
    const from = at(b, batch * k * n);
    let to = out + <usize>(batch * panels + (left >> 3)) * panelBytes;
    if (transposed) {
      for (let col = left; col < left + cols; col += 8, to += panelBytes) {
        transposeRows(to, 32, from, k, col, n - 1, k);
        transposeRows(to + 16, 32, from, k, col + 4, n - 1, k);
      }
    } else {
      copyPanels(to, panelBytes, at(from, left), n, cols, k);
    }
  }
}

/** Items are groups of panels. Each block of a panel is quantised by itself. Scratch holds a group's block in f32. */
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
  const stagedBytes = <usize>blockDepth * 32 + 64;
  for (let item = begin; item < end; item++) {
    const left = item * GROUP * 8;
    const cols = min(GROUP * 8, n - left);
    let block = out + <usize>(left >> 3) * panelBytes;
    for (let from = 0; from < k; from += blockDepth, block += <usize>quantisedLines(blockDepth) * 32) {
      const depth = min(blockDepth, k - from);
      copyPanels(scratch, stagedBytes, at(b, from * n + left), n, cols, depth);
      for (let panel: usize = 0; panel * 8 < <usize>cols; panel++) {
        quantiseLanes(block + panel * panelBytes, scratch + panel * stagedBytes, 32, depth);
        quantiseLanes(block + panel * panelBytes + 16, scratch + panel * stagedBytes + 16, 32, depth);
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

// @inline
function sourceRow(x: usize, channels: i32, sources: usize, index: i32, zeros: usize): usize {
  const row = intAt(sources, index);
  return row < 0 ? zeros : at(x, row * channels);
}

/** As `packStrips`, for columns `from ..` of the matrix whose rows each join `taps` of the rows that `sources` names. */
export function gatherStrips(
  to: usize,
  x: usize,
  channels: i32,
  sources: usize,
  taps: i32,
  zeros: usize,
  rows: i32,
  from: i32,
  depth: i32,
): void {
  for (let row = 0; row < rows; row += 4) {
    for (let done = 0; done < depth; ) {
      const tap = (from + done) / channels;
      const channel = from + done - tap * channels;
      const count = min(channels - channel, depth - done);
      const part = at(x, channel);
      const a = sourceRow(part, channels, sources, row * taps + tap, zeros);
      const b = sourceRow(part, channels, sources, min(row + 1, rows - 1) * taps + tap, zeros);
      const c = sourceRow(part, channels, sources, min(row + 2, rows - 1) * taps + tap, zeros);
      const d = sourceRow(part, channels, sources, min(row + 3, rows - 1) * taps + tap, zeros);
      interleave(at(to, row * depth + done * 4), 16, a, b, c, d, count);
      done += count;
    }
  }
}
