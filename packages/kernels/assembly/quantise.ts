/**
 * Rounds a block of a row of A, or of a column of B, to 16-bit multiples of a step of its own. The step keeps the
 * block's L2 norm under 2^15.5, so by Cauchy-Schwarz no dot product of two blocks overflows 32 bits.
 */
import { at, floatAt, keepFirst, maxAcross, multiplyAdd, splat, sumAcross, vectorAt } from "./simd";

/** Room for 512 values, the most in a block, in either quantised form. */
export const QUANTISED_ROW_BYTES: usize = 1216;

/** 2^15.5 is 46,341, and rounding adds at most √depth / 2 to a norm. */
const MAX_NORM: f32 = 46300;
const MAX_VALUE: f32 = 32767;
/** Adding 1.5 · 2^23 rounds to a whole number, and leaves it in the low bits. */
const ROUNDER: f32 = 12582912;

/** Elements `first .. first + 3`, with zeros from `count` on. */
// @inline
function padded(from: usize, first: i32, count: i32): v128 {
  return keepFirst(vectorAt(from, first), count - first, splat(0));
}

/** In f64, for values whose squares would overflow or vanish. */
function extremeNorm(from: usize, count: i32): f64 {
  let squares: f64 = 0;
  for (let i = 0; i < count; i++) squares += <f64>floatAt(from, i) * floatAt(from, i);
  return sqrt(squares);
}

/** NaN or infinite if a value is, which leaves none of the block's products finite. */
// @inline
function stepOf(from: usize, count: i32): f32 {
  const whole = count & ~7;
  let low = f32x4.abs(padded(from, whole, count));
  let high = f32x4.abs(padded(from, whole + 4, count));
  let lowSquares = f32x4.mul(low, low);
  let highSquares = f32x4.mul(high, high);
  let i = 0;
  if (whole) {
    do {
      const first = vectorAt(from, i);
      const second = v128.load(at(from, i), 16);
      lowSquares = multiplyAdd(first, first, lowSquares);
      highSquares = multiplyAdd(second, second, highSquares);
      low = f32x4.pmax(low, f32x4.abs(first));
      high = f32x4.pmax(high, f32x4.abs(second));
      i += 8;
    } while (i < whole);
  }
  const peak = f32x4.extract_lane(maxAcross(f32x4.pmax(low, high)), 0);
  const squares = f32x4.extract_lane(sumAcross(f32x4.add(lowSquares, highSquares)), 0);
  const extreme = peak > 1e15 || (peak < 1e-15 && peak > 0);
  const step = extreme ? <f32>(extremeNorm(from, count) / MAX_NORM) : sqrt(squares) / MAX_NORM;
  return max(step, max(peak / MAX_VALUE, f32.MIN_NORMAL_VALUE));
}

// @inline
function rounded(first: v128, second: v128, scale: v128): v128 {
  const rounder = splat(ROUNDER);
  const low = i32x4.sub(multiplyAdd(first, scale, rounder), rounder);
  return i16x8.narrow_i32x4_s(low, i32x4.sub(multiplyAdd(second, scale, rounder), rounder));
}

/** Writes `count` values in pairs, the last filled out with 0, and then their step in f32. */
export function quantiseRow(to: usize, from: usize, count: i32): void {
  const step = stepOf(from, count);
  const scale = splat(1 / step);
  let i = 0;
  if (count >= 8) {
    do {
      v128.store(to + <usize>i * 2, rounded(vectorAt(from, i), v128.load(at(from, i), 16), scale));
      i += 8;
    } while (i + 8 <= count);
  }
  v128.store(to + <usize>i * 2, rounded(padded(from, i, count), padded(from, i + 4, count), scale));
  store<f32>(at(to, (count + 1) >> 1), step);
}
