/** Kernels that normalise each row. Items are rows. Loops take 16 columns a pass while they can, then 4. */
import {
  at,
  keepFirst,
  LOG2_E,
  logarithm,
  maxAcross,
  multiplyAdd,
  splat,
  storeFirst,
  sumAcross,
  termOfSum,
  vectorAt,
} from "./simd";

// @inline
function peakOf(x: usize, cols: i32): v128 {
  let peak = splat(-f32.MAX_VALUE);
  for (; cols >= 16; cols -= 16, x += 64) {
    const low = f32x4.pmax(v128.load(x), v128.load(x, 16));
    peak = f32x4.pmax(peak, f32x4.pmax(low, f32x4.pmax(v128.load(x, 32), v128.load(x, 48))));
  }
  for (; cols > 0; cols -= 4, x += 16) peak = f32x4.pmax(peak, keepFirst(v128.load(x), cols, peak));
  return maxAcross(peak);
}

// @inline
function term(x: v128, peak: v128): v128 {
  return termOfSum(f32x4.mul(f32x4.sub(x, peak), splat(LOG2_E)));
}

/** ln Σ e^(x - peak). */
// @inline
function logSumOf(x: usize, cols: i32, peak: v128): v128 {
  let sum = splat(0);
  let terms = sum;
  // Each pass adds the terms of the one before, so that the last vector can be cut short after the loop.
  do {
    sum = f32x4.add(sum, terms);
    terms = term(v128.load(x), peak);
    x += 16;
    cols -= 4;
  } while (cols > 0);
  return logarithm(sumAcross(f32x4.add(sum, keepFirst(terms, cols + 4, splat(0)))));
}

// @inline
function rescaled(x: v128, centre: v128, scale: v128, shift: v128): v128 {
  return multiplyAdd(f32x4.sub(x, centre), scale, shift);
}

/** (x - centre) · scale + shift. */
// @inline
function storeRescaled(to: usize, x: usize, cols: i32, centre: v128, scale: v128, shift: v128): void {
  for (; cols >= 16; cols -= 16, x += 64, to += 64) {
    v128.store(to, rescaled(v128.load(x), centre, scale, shift));
    v128.store(to, rescaled(v128.load(x, 16), centre, scale, shift), 16);
    v128.store(to, rescaled(v128.load(x, 32), centre, scale, shift), 32);
    v128.store(to, rescaled(v128.load(x, 48), centre, scale, shift), 48);
  }
  for (; cols > 0; cols -= 4, x += 16, to += 16) storeFirst(to, rescaled(v128.load(x), centre, scale, shift), cols);
}

/** Scratch holds a row. */
export function logSoftmax(begin: i32, end: i32, scratch: usize, out: usize, x: usize, bias: usize, cols: i32): void {
  for (let row = begin; row < end; row++) {
    let line = at(x, row * cols);
    if (bias) {
      for (let col = 0; col < cols; col += 4)
        v128.store(at(scratch, col), f32x4.add(vectorAt(line, col), vectorAt(bias, col)));
      line = scratch;
    }
    const peak = peakOf(line, cols);
    storeRescaled(at(out, row * cols), line, cols, peak, splat(1), f32x4.neg(logSumOf(line, cols, peak)));
  }
}

// @inline
function meanOf(x: usize, cols: i32): v128 {
  let sum = splat(0);
  let left = cols;
  for (; left >= 16; left -= 16, x += 64) {
    const low = f32x4.add(v128.load(x), v128.load(x, 16));
    sum = f32x4.add(sum, f32x4.add(low, f32x4.add(v128.load(x, 32), v128.load(x, 48))));
  }
  for (; left > 0; left -= 4, x += 16) sum = f32x4.add(sum, keepFirst(v128.load(x), left, splat(0)));
  return f32x4.div(sumAcross(sum), splat(<f32>cols));
}

// @inline
function addSquare(x: v128, mean: v128, sum: v128): v128 {
  const centred = f32x4.sub(x, mean);
  return multiplyAdd(centred, centred, sum);
}

// @inline
function inverseDeviation(x: usize, mean: v128, cols: i32): v128 {
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  let left = cols;
  for (; left >= 16; left -= 16, x += 64) {
    a = addSquare(v128.load(x), mean, a);
    b = addSquare(v128.load(x, 16), mean, b);
    c = addSquare(v128.load(x, 32), mean, c);
    d = addSquare(v128.load(x, 48), mean, d);
  }
  for (; left > 0; left -= 4, x += 16) a = addSquare(keepFirst(v128.load(x), left, mean), mean, a);
  const variance = f32x4.div(sumAcross(f32x4.add(f32x4.add(a, b), f32x4.add(c, d))), splat(<f32>cols));
  return f32x4.div(splat(1), f32x4.sqrt(f32x4.add(variance, splat(1e-5))));
}

export function layerNorm(begin: i32, end: i32, _scratch: usize, out: usize, x: usize, cols: i32): void {
  for (let row = begin; row < end; row++) {
    const line = at(x, row * cols);
    const mean = meanOf(line, cols);
    storeRescaled(at(out, row * cols), line, cols, mean, inverseDeviation(line, mean, cols), splat(0));
  }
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
