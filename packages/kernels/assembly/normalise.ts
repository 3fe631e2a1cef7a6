/** Kernels that normalise each row. Items are rows. */
import {
  at,
  exponential,
  keepFirst,
  logarithm,
  maxAcross,
  multiplyAdd,
  splat,
  storeFirst,
  sumAcross,
  vectorAt,
} from "./simd";

/** Scratch holds a row. */
export function logSoftmax(begin: i32, end: i32, scratch: usize, out: usize, x: usize, bias: usize, cols: i32): void {
  const lowest = splat(-f32.MAX_VALUE);
  for (let row = begin; row < end; row++) {
    let peak = lowest;
    for (let col = 0; col < cols; col += 4) {
      let value = vectorAt(x, row * cols + col);
      if (bias) value = f32x4.add(value, vectorAt(bias, col));
      if (col + 4 > cols) value = keepFirst(value, cols - col, lowest);
      v128.store(at(scratch, col), value);
      peak = f32x4.pmax(peak, value);
    }
    peak = maxAcross(peak);
    let sum = splat(0);
    let col = 0;
    do {
      sum = f32x4.add(sum, exponential(f32x4.sub(vectorAt(scratch, col), peak)));
      col += 4;
    } while (col < cols);
    const logSum = logarithm(sumAcross(sum));
    for (col = 0; col < cols; col += 4) {
      storeFirst(at(out, row * cols + col), f32x4.sub(f32x4.sub(vectorAt(scratch, col), peak), logSum), cols - col);
    }
  }
}

// @inline
function meanOf(x: usize, cols: i32): v128 {
  let sum = splat(0);
  let col = 0;
  for (; col + 4 <= cols; col += 4) sum = f32x4.add(sum, vectorAt(x, col));
  if (col < cols) sum = f32x4.add(sum, keepFirst(vectorAt(x, col), cols - col, splat(0)));
  return f32x4.div(sumAcross(sum), splat(<f32>cols));
}

// @inline
function centredProduct(x: usize, xMean: v128, y: usize, yMean: v128, col: i32): v128 {
  return f32x4.mul(f32x4.sub(vectorAt(x, col), xMean), f32x4.sub(vectorAt(y, col), yMean));
}

// @inline
function covariance(x: usize, xMean: v128, y: usize, yMean: v128, cols: i32): v128 {
  let sum = splat(0);
  let col = 0;
  for (; col + 4 <= cols; col += 4) sum = f32x4.add(sum, centredProduct(x, xMean, y, yMean, col));
  if (col < cols) sum = f32x4.add(sum, keepFirst(centredProduct(x, xMean, y, yMean, col), cols - col, splat(0)));
  return f32x4.div(sumAcross(sum), splat(<f32>cols));
}

// @inline
function inverseDeviation(x: usize, mean: v128, cols: i32): v128 {
  return f32x4.div(splat(1), f32x4.sqrt(f32x4.add(covariance(x, mean, x, mean, cols), splat(1e-5))));
}

export function layerNorm(begin: i32, end: i32, _scratch: usize, out: usize, x: usize, cols: i32): void {
  for (let row = begin; row < end; row++) {
    const line = at(x, row * cols);
    const mean = meanOf(line, cols);
    const scale = inverseDeviation(line, mean, cols);
    for (let col = 0; col < cols; col += 4) {
      storeFirst(at(out, row * cols + col), f32x4.mul(f32x4.sub(vectorAt(line, col), mean), scale), cols - col);
    }
  }
}

/** With y the output and g its gradient: (g - mean(g) - y · mean(g · y)) / deviation. */
export function layerNormBackward(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  x: usize,
  gradient: usize,
  cols: i32,
): void {
  for (let row = begin; row < end; row++) {
    const line = at(x, row * cols);
    const g = at(gradient, row * cols);
    const mean = meanOf(line, cols);
    const scale = inverseDeviation(line, mean, cols);
    const gMean = meanOf(g, cols);
    const slope = f32x4.neg(f32x4.mul(covariance(line, mean, g, gMean, cols), f32x4.mul(scale, scale)));
    for (let col = 0; col < cols; col += 4) {
      const value = multiplyAdd(f32x4.sub(vectorAt(line, col), mean), slope, f32x4.sub(vectorAt(g, col), gMean));
      storeFirst(at(out, row * cols + col), f32x4.mul(value, scale), cols - col);
    }
  }
}
