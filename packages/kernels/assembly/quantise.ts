/**
 * Rounds a block of a row of A, or of a column of B, to 16-bit multiples of a step of its own. The step keeps the
 * block's L2 norm under 2^15.5, so by Cauchy-Schwarz no dot product of two blocks overflows 32 bits.
 */
import { multiplyAdd, splat } from "./simd";

/** 2^15.5 is 46,341, and rounding adds at most √depth / 2 to a norm. */
const MAX_NORM: f32 = 46300;
const MAX_VALUE: f32 = 32767;
/** Adding 1.5 · 2^23 rounds to a whole number, and leaves it in the low bits. */
const ROUNDER: f32 = 12582912;

/** A line holds two elements in each lane, and the last line holds the steps. */
// @inline
export function quantisedLines(depth: i32): i32 {
  return ((depth + 1) >> 1) + 1;
}

/** Measures in units of `peak`, for values whose squares would overflow or vanish. */
function extremeStep(from: usize, stride: usize, depth: i32, peak: v128): v128 {
  let squares = splat(0);
  for (let i = 0; i < depth; i++, from += stride) {
    const value = f32x4.div(v128.load(from), peak);
    squares = multiplyAdd(value, value, squares);
  }
  return f32x4.mul(f32x4.mul(f32x4.sqrt(squares), splat(1 / MAX_NORM)), peak);
}

/** NaN for a lane that holds a NaN or an infinity, which makes all its products NaN. */
// @inline
function stepOf(from: usize, stride: usize, depth: i32): v128 {
  let evenSquares = splat(0);
  let oddSquares = evenSquares;
  let evenPeak = evenSquares;
  let oddPeak = evenSquares;
  let line = from;
  // Magnitudes are compared as integers, which is quicker and orders them alike.
  const magnitude = i32x4.splat(0x7fffffff);
  if (depth & 1) {
    evenPeak = v128.and(v128.load(line), magnitude);
    evenSquares = f32x4.mul(evenPeak, evenPeak);
    line += stride;
  }
  const end = from + <usize>depth * stride;
  if (line !== end) {
    do {
      const even = v128.and(v128.load(line), magnitude);
      const odd = v128.and(v128.load(line + stride), magnitude);
      evenSquares = multiplyAdd(even, even, evenSquares);
      oddSquares = multiplyAdd(odd, odd, oddSquares);
      evenPeak = i32x4.max_s(evenPeak, even);
      oddPeak = i32x4.max_s(oddPeak, odd);
      line += 2 * stride;
    } while (line !== end);
  }
  const peak = i32x4.max_s(evenPeak, oddPeak);
  let step = f32x4.mul(f32x4.sqrt(f32x4.add(evenSquares, oddSquares)), splat(1 / MAX_NORM));
  const tiny = v128.and(f32x4.lt(peak, splat(1e-15)), f32x4.gt(peak, splat(0)));
  const extreme = v128.or(tiny, f32x4.gt(peak, splat(1e15)));
  if (v128.any_true(extreme)) step = v128.bitselect(extremeStep(from, stride, depth, peak), step, extreme);
  return f32x4.max(step, f32x4.pmax(f32x4.mul(peak, splat(1 / MAX_VALUE)), splat(f32.MIN_NORMAL_VALUE)));
}

/** Quantises each lane of `depth` vectors. Lines are `stride` bytes apart, in `from` and in `to`. */
export function quantiseLanes(to: usize, from: usize, stride: usize, depth: i32): void {
  const step = stepOf(from, stride, depth);
  const scale = f32x4.div(splat(1), step);
  const rounder = splat(ROUNDER);
  const low = i32x4.splat(0xffff);
  const end = from + <usize>(depth & ~1) * stride;
  if (from !== end) {
    do {
      const even = multiplyAdd(v128.load(from), scale, rounder);
      const odd = multiplyAdd(v128.load(from + stride), scale, rounder);
      v128.store(to, v128.or(v128.and(even, low), i32x4.shl(odd, 16)));
      from += 2 * stride;
      to += stride;
    } while (from !== end);
  }
  if (depth & 1) {
    v128.store(to, v128.and(multiplyAdd(v128.load(from), scale, rounder), low));
    to += stride;
  }
  v128.store(to, step);
}
