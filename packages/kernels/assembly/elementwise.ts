/** Kernels over single elements. Unless said otherwise items are vectors of four, and the last runs into padding. */
import { at, exponential, multiplyAdd, splat, storeFirst, vectorAt } from "./simd";

export function constant(begin: i32, end: i32, _scratch: usize, out: usize, value: f32): void {
  const vector = splat(value);
  for (let i = begin * 4; i < end * 4; i += 4) v128.store(at(out, i), vector);
}

export function exp(begin: i32, end: i32, _scratch: usize, out: usize, x: usize): void {
  let i = begin * 4;
  do {
    v128.store(at(out, i), exponential(f32x4.pmin(vectorAt(x, i), splat(89))));
    i += 4;
  } while (i < end * 4);
}

export function reluBackward(begin: i32, end: i32, _scratch: usize, out: usize, y: usize, gradient: usize): void {
  for (let i = begin * 4; i < end * 4; i += 4) {
    v128.store(at(out, i), v128.and(vectorAt(gradient, i), f32x4.gt(vectorAt(y, i), splat(0))));
  }
}

// @inline
function combined(x: v128, y: v128, product: bool, alpha: v128, beta: v128): v128 {
  return product ? f32x4.mul(x, y) : multiplyAdd(alpha, x, f32x4.mul(beta, y));
}

/** alpha · a + beta · b, or a · b. Items are rows. A step of 0 repeats `b` that way. */
export function combine(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  a: usize,
  b: usize,
  cols: i32,
  rowStep: i32,
  colStep: i32,
  product: bool,
  alpha: f32,
  beta: f32,
): void {
  const alphas = splat(alpha);
  const betas = splat(beta);
  for (let row = begin; row < end; row++) {
    const line = at(b, row * rowStep);
    for (let col = 0; col < cols; col += 4) {
      const x = vectorAt(a, row * cols + col);
      const y = colStep ? vectorAt(line, col) : v128.load32_splat(line);
      const value = combined(x, y, product, alphas, betas);
      storeFirst(at(out, row * cols + col), value, cols - col);
    }
  }
}

/** `combine` where `b` is shaped as `a`. */
export function combineFlat(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  a: usize,
  b: usize,
  product: bool,
  alpha: f32,
  beta: f32,
): void {
  const alphas = splat(alpha);
  const betas = splat(beta);
  for (let i = begin * 4; i < end * 4; i += 4) {
    v128.store(at(out, i), combined(vectorAt(a, i), vectorAt(b, i), product, alphas, betas));
  }
}

/** The mask is `mix32` of core's random.ts. */
export function dropout(
  begin: i32,
  end: i32,
  _scratch: usize,
  out: usize,
  x: usize,
  seed: i32,
  threshold: i32,
  scale: f32,
): void {
  const golden = <i32>0x9e3779b9;
  const indices = i32x4.add(i32x4.splat(begin * 4), i32x4(0, 1, 2, 3));
  let counters = i32x4.add(i32x4.splat(seed), i32x4.mul(indices, i32x4.splat(golden)));
  let i = begin * 4;
  do {
    let hash = i32x4.mul(v128.xor(counters, i32x4.shr_u(counters, 16)), i32x4.splat(<i32>0x85ebca6b));
    hash = i32x4.mul(v128.xor(hash, i32x4.shr_u(hash, 13)), i32x4.splat(<i32>0xc2b2ae35));
    hash = v128.xor(hash, i32x4.shr_u(hash, 16));
    const dropped = i32x4.lt_s(i32x4.shr_u(hash, 8), i32x4.splat(threshold));
    v128.store(at(out, i), v128.andnot(f32x4.mul(vectorAt(x, i), splat(scale)), dropped));
    counters = i32x4.add(counters, i32x4.splat(golden * 4));
    i += 4;
  } while (i < end * 4);
}

/** A dead unit's moments decay for ever: stop them before they turn denormal and slow. */
// @inline
function flushTiny(x: v128): v128 {
  return v128.andnot(x, f32x4.lt(f32x4.abs(x), splat(1e-34)));
}

/** m += gain1 (g - m); v += gain2 (g² - v); p = keep · p - rate · m / (sqrt(correction · v) + epsilon). */
export function adamw(
  begin: i32,
  end: i32,
  _scratch: usize,
  parameter: usize,
  gradient: usize,
  first: usize,
  second: usize,
  gain1: f32,
  gain2: f32,
  keep: f32,
  rate: f32,
  correction: f32,
  epsilon: f32,
): void {
  let i = begin * 4;
  do {
    const g = vectorAt(gradient, i);
    const m = flushTiny(multiplyAdd(splat(gain1), f32x4.sub(g, vectorAt(first, i)), vectorAt(first, i)));
    const v = flushTiny(
      multiplyAdd(splat(gain2), f32x4.sub(f32x4.mul(g, g), vectorAt(second, i)), vectorAt(second, i)),
    );
    const spread = f32x4.add(f32x4.sqrt(f32x4.mul(v, splat(correction))), splat(epsilon));
    const change = f32x4.div(f32x4.mul(m, splat(-rate)), spread);
    v128.store(at(first, i), m);
    v128.store(at(second, i), v);
    v128.store(at(parameter, i), multiplyAdd(vectorAt(parameter, i), splat(keep), change));
    i += 4;
  } while (i < end * 4);
}
