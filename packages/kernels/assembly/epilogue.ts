/** What follows a product: activation(sum + bias) + residual, in place, while the sums are still in the cache. */
import { at, multiplyAdd, splat, storeFirst, vectorAt } from "./simd";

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
function finish(row: usize, col: i32, bias: usize, activation: i32, residual: usize): v128 {
  let value = vectorAt(row, col);
  if (bias) value = f32x4.add(value, vectorAt(bias, col));
  if (activation === RELU) value = f32x4.pmax(value, splat(0));
  if (activation === GELU) value = gelu(value);
  return residual ? f32x4.add(value, vectorAt(residual, col)) : value;
}

// @inline
function finishWith(row: usize, cols: i32, bias: usize, activation: i32, residual: usize): void {
  let col = 0;
  if (cols >= 4) {
    do {
      v128.store(at(row, col), finish(row, col, bias, activation, residual));
      col += 4;
    } while (col + 4 <= cols);
  }
  if (col < cols) storeFirst(at(row, col), finish(row, col, bias, activation, residual), cols - col);
}

/** A loop of its own, or V8 would rebuild the polynomial's constants on every pass. */
export function finishGelu(row: usize, cols: i32, bias: usize, residual: usize): void {
  finishWith(row, cols, bias, GELU, residual);
}

export function finishRow(row: usize, cols: i32, bias: usize, activation: i32, residual: usize): void {
  if (activation === GELU) finishGelu(row, cols, bias, residual);
  else finishWith(row, cols, bias, activation & RELU, residual);
}
