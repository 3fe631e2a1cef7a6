/**
 * Vector helpers. Tensors are padded, so a load may run up to 47 bytes past a row's end; a store may not.
 * Hot loops are do-while, because V8 rebuilds vector constants on every pass of any other loop.
 * Nothing here may use static data or the heap: the host owns all of the memory, and threads share it.
 */

export const LOG_ZERO: f32 = -1e30;
export const LOG2_E: f32 = <f32>Math.LOG2E;

// @inline
export function splat(value: f32): v128 {
  return f32x4.splat(value);
}

// @inline
export function roundUp4(count: i32): i32 {
  return (count + 3) & ~3;
}

/** The address of 32-bit element `index`. */
// @inline
export function at(base: usize, index: i32): usize {
  return base + ((<usize>index) << 2);
}

// @inline
export function intAt(base: usize, index: i32): i32 {
  return load<i32>(at(base, index));
}

// @inline
export function floatAt(base: usize, index: i32): f32 {
  return load<f32>(at(base, index));
}

// @inline
export function vectorAt(base: usize, index: i32): v128 {
  return v128.load(at(base, index));
}

/** Stores the first `count` lanes: at least one, and all if `count` is 4 or more. */
// @inline
export function storeFirst(to: usize, value: v128, count: i32): void {
  if (count >= 4) {
    v128.store(to, value);
  } else {
    v128.store32_lane(to, value, 0);
    if (count > 1) v128.store32_lane(to, value, 1, 4);
    if (count > 2) v128.store32_lane(to, value, 2, 8);
  }
}

/** The first `count` lanes of `value`, and the rest from `other`. */
// @inline
export function keepFirst(value: v128, count: i32, other: v128): v128 {
  return v128.bitselect(value, other, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(count)));
}

// @inline
export function fill(to: usize, count: i32, value: f32): void {
  const vector = splat(value);
  for (let i = 0; i < count; i += 4) storeFirst(at(to, i), vector, count - i);
}

// @inline
export function copy(to: usize, from: usize, count: i32): void {
  let i = 0;
  for (; i + 16 <= count; i += 16) {
    const source = at(from, i);
    const target = at(to, i);
    v128.store(target, v128.load(source));
    v128.store(target, v128.load(source, 16), 16);
    v128.store(target, v128.load(source, 32), 32);
    v128.store(target, v128.load(source, 48), 48);
  }
  for (; i < count; i += 4) storeFirst(at(to, i), vectorAt(from, i), count - i);
}

// @inline
export function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return ASC_FEATURE_RELAXED_SIMD ? f32x4.relaxed_madd(a, b, c) : f32x4.add(f32x4.mul(a, b), c);
}

/** The largest lane, in every lane. */
// @inline
export function maxAcross(x: v128): v128 {
  const pairs = f32x4.pmax(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** The sum of the lanes, in every lane. */
// @inline
export function sumAcross(x: v128): v128 {
  const pairs = f32x4.add(x, v128.shuffle<f32>(x, x, 2, 3, 0, 1));
  return f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** Stores the columns of the 4 × 4 matrix with rows a, b, c and d, `stride` bytes apart. */
// @inline
export function storeTransposed(to: usize, stride: usize, a: v128, b: v128, c: v128, d: v128): void {
  const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
  const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
  const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
  const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
  v128.store(to, v128.shuffle<f64>(abLow, cdLow, 0, 2));
  v128.store(to + stride, v128.shuffle<f64>(abLow, cdLow, 1, 3));
  v128.store(to + 2 * stride, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
  v128.store(to + 3 * stride, v128.shuffle<f64>(abHigh, cdHigh, 1, 3));
}

/** 2^n for whole n in -127 .. 128, which give 0 and infinity. Adding 2^23 puts n + 127 in the low bits. */
// @inline
export function powerOfTwo(n: v128): v128 {
  return i32x4.shl(f32x4.add(n, splat(8388735)), 23);
}

/** 2^r for |r| <= 1/2: the minimax polynomial through (0, 1), good to 1e-7. */
// @inline
export function powerNearZero(r: v128): v128 {
  const square = f32x4.mul(r, r);
  const high = multiplyAdd(r, splat(0.0013264727), splat(0.009671513));
  const middle = multiplyAdd(square, high, multiplyAdd(r, splat(0.055507336), splat(0.24022242)));
  // biome-ignore lint/suspicious/noApproximativeNumericConstant: a fitted coefficient, not ln 2
  return multiplyAdd(square, middle, multiplyAdd(r, splat(0.693147), splat(1)));
}

/** e^x for x up to 89. It is 0 under -87, never a denormal, which some processors take 100 times longer over. */
// @inline
export function exponential(x: v128): v128 {
  const power = f32x4.pmax(f32x4.mul(x, splat(LOG2_E)), splat(-126));
  const n = f32x4.nearest(power);
  const scale = v128.andnot(powerOfTwo(n), f32x4.eq(n, splat(-126)));
  return f32x4.mul(powerNearZero(f32x4.sub(power, n)), scale);
}

/** 2^x for x up to 0, but no less than 2^-60: for the terms of a sum whose largest is 1. Quicker than `exponential`. */
// @inline
export function termOfSum(x: v128): v128 {
  const power = f32x4.pmax(x, splat(-60));
  // Adding 1.5 · 2^23 rounds, and leaves the whole number plus 127 in the low bits.
  const shifted = f32x4.add(power, splat(12583039));
  return f32x4.mul(powerNearZero(f32x4.sub(power, f32x4.sub(shifted, splat(12583039)))), i32x4.shl(shifted, 23));
}

/** ln x for positive normal x = m · 2^n, with m within a factor √2 of 1: n ln 2 + 2 atanh((m - 1) / (m + 1)). */
// @inline
export function logarithm(x: v128): v128 {
  const n = i32x4.shr_s(i32x4.sub(x, splat(<f32>Math.SQRT1_2)), 23);
  const m = i32x4.sub(x, i32x4.shl(n, 23));
  const s = f32x4.div(f32x4.sub(m, splat(1)), f32x4.add(m, splat(1)));
  const square = f32x4.mul(s, s);
  const series = multiplyAdd(square, multiplyAdd(square, splat(2 / 7.0), splat(2 / 5.0)), splat(2 / 3.0));
  const logM = f32x4.mul(s, multiplyAdd(square, series, splat(2)));
  return multiplyAdd(f32x4.convert_i32x4_s(n), splat(<f32>Math.LN2), logM);
}
