/**
 * Probabilities as mantissa · 2^exponent, in two f32s. Logs would cost an exp an arc, and scaled probabilities lose any
 * path that falls 87 nats behind. This has the range of logs, for a shift and a multiplication an arc.
 * An exponent near LOG_ZERO means 0, whatever the mantissa.
 */
import { LOG_ZERO, LOG2_E, logarithm, powerNearZero, powerOfTwo, splat } from "./simd";

/** Terms this many binary places under the largest are too small to matter in a sum, yet far from denormal. */
export const PLACES: f32 = 60;

// @inline
export function toBinaryLog(naturalLog: v128): v128 {
  return f32x4.mul(f32x4.pmax(splat(LOG_ZERO), naturalLog), splat(LOG2_E));
}

// @inline
export function exponentOf(binaryLog: v128): v128 {
  return f32x4.nearest(binaryLog);
}

// @inline
export function mantissaOf(binaryLog: v128): v128 {
  return powerNearZero(f32x4.sub(binaryLog, exponentOf(binaryLog)));
}

/** 2^(exponent - peak), but no less than 2^-PLACES. */
// @inline
export function relative(exponent: v128, peak: v128): v128 {
  return powerOfTwo(f32x4.pmax(f32x4.sub(exponent, peak), splat(-PLACES)));
}

/** What a mantissa adds to its exponent on being `normalised`. */
// @inline
export function carryOf(mantissa: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.shr_s(i32x4.sub(mantissa, splat(1)), 23));
}

/** Between 1 and 2. */
// @inline
export function normalised(mantissa: v128): v128 {
  return v128.or(v128.and(mantissa, i32x4.splat(0x7fffff)), splat(1));
}

// @inline
export function toNaturalLog(exponent: f64, mantissa: f32): f32 {
  return <f32>(exponent * Math.LN2 + f32x4.extract_lane(logarithm(splat(mantissa)), 0));
}
