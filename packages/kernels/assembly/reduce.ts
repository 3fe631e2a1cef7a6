/** Segmented reductions. */
import {
  at,
  exponential,
  fill,
  intAt,
  LOG_ZERO,
  logarithm,
  roundUp4,
  splat,
  storeFirst,
  storeTransposed,
  vectorAt,
} from "./simd";

/** Down `count` vectors, `stride` bytes apart. `count` is at least 1. */
// @inline
function reduceLanes(first: usize, stride: usize, count: i32, logSumExp: bool): v128 {
  const end = first + <usize>count * stride;
  let peak = splat(LOG_ZERO);
  let from = first;
  do {
    peak = f32x4.pmax(peak, v128.load(from));
    from += stride;
  } while (from !== end);
  if (!logSumExp) return peak;
  let sum = splat(0);
  from = first;
  do {
    sum = f32x4.add(sum, exponential(f32x4.sub(v128.load(from), peak)));
    from += stride;
  } while (from !== end);
  return f32x4.add(peak, logarithm(sum));
}

/** Items are groups of four rows, which scratch holds transposed: runs of any length then fill every lane. */
export function reduceColumns(
  begin: i32,
  end: i32,
  scratch: usize,
  out: usize,
  x: usize,
  rows: i32,
  cols: i32,
  offsets: usize,
  runs: i32,
  logSumExp: bool,
): void {
  for (let row = begin * 4; row < end * 4; row += 4) {
    // Past the last row the lanes repeat it, and store the same values again.
    const second = min(row + 1, rows - 1);
    const third = min(row + 2, rows - 1);
    const fourth = min(row + 3, rows - 1);
    for (let col = 0; col < cols; col += 4) {
      const a = vectorAt(x, row * cols + col);
      const b = vectorAt(x, second * cols + col);
      const c = vectorAt(x, third * cols + col);
      storeTransposed(at(scratch, col * 4), 16, a, b, c, vectorAt(x, fourth * cols + col));
    }
    for (let run = 0; run < runs; run++) {
      const first = intAt(offsets, run);
      const count = intAt(offsets, run + 1) - first;
      const value = count ? reduceLanes(at(scratch, first * 4), 16, count, logSumExp) : splat(LOG_ZERO);
      v128.store32_lane(at(out, row * runs + run), value, 0);
      v128.store32_lane(at(out, second * runs + run), value, 1);
      v128.store32_lane(at(out, third * runs + run), value, 2);
      v128.store32_lane(at(out, fourth * runs + run), value, 3);
    }
  }
}

/** Items are spans. */
export function maxRows(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  x: usize,
  cols: i32,
  starts: usize,
  ends: usize,
  logSumExp: bool,
): void {
  for (let span = begin; span < end; span++) {
    const start = intAt(starts, span);
    const count = intAt(ends, span) - start;
    for (let col = 0; col < cols; col += 4) {
      const value = count ? reduceLanes(at(x, start * cols + col), <usize>cols * 4, count, logSumExp) : splat(LOG_ZERO);
      storeFirst(at(out, span * cols + col), value, cols - col);
    }
  }
}

/** Items are spans. Scratch holds a row of f64 sums, so that long spans do not drift. */
export function sumRows(
  begin: i32,
  end: i32,
  scratch: usize,
  out: usize,
  x: usize,
  cols: i32,
  starts: usize,
  ends: usize,
  mean: bool,
): void {
  for (let span = begin; span < end; span++) {
    const start = intAt(starts, span);
    const stop = intAt(ends, span);
    fill(scratch, roundUp4(cols) * 2, 0);
    for (let row = start; row < stop; row++) {
      for (let col = 0; col < cols; col += 4) {
        const from = at(x, row * cols + col);
        const sums = at(scratch, col * 2);
        v128.store(sums, f64x2.add(v128.load(sums), f64x2.promote_low_f32x4(v128.load64_zero(from))));
        v128.store(sums, f64x2.add(v128.load(sums, 16), f64x2.promote_low_f32x4(v128.load64_zero(from, 8))), 16);
      }
    }
    const scale = f64x2.splat(mean && stop > start ? 1 / <f64>(stop - start) : 1);
    for (let col = 0; col < cols; col += 4) {
      const low = f32x4.demote_f64x2_zero(f64x2.mul(vectorAt(scratch, col * 2), scale));
      const high = f32x4.demote_f64x2_zero(f64x2.mul(vectorAt(scratch, col * 2 + 4), scale));
      storeFirst(at(out, span * cols + col), v128.shuffle<f64>(low, high, 0, 2), cols - col);
    }
  }
}
