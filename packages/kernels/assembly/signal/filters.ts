/** Sliding dot products: of a signal with a polyphase filter, and with itself. */
import { at, floatAt, splat, sumAcross, vectorAt } from "../simd";

/** `count` is a multiple of 4. Four sums, so that one addition need not wait for the last. */
// @inline
function dot(x: usize, y: usize, count: i32): f32 {
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  const end = at(x, count);
  for (; x + 64 <= end; x += 64, y += 64) {
    a = f32x4.add(a, f32x4.mul(v128.load(x), v128.load(y)));
    b = f32x4.add(b, f32x4.mul(v128.load(x, 16), v128.load(y, 16)));
    c = f32x4.add(c, f32x4.mul(v128.load(x, 32), v128.load(y, 32)));
    d = f32x4.add(d, f32x4.mul(v128.load(x, 48), v128.load(y, 48)));
  }
  for (; x < end; x += 16, y += 16) a = f32x4.add(a, f32x4.mul(v128.load(x), v128.load(y)));
  return f32x4.extract_lane(sumAcross(f32x4.add(f32x4.add(a, b), f32x4.add(c, d))), 0);
}

/** Outputs `first ..` of `SignalKernels.polyphase`. `samples` starts under the first tap of an output at `origin`. */
export function polyphase(
  out: usize,
  first: f64,
  count: i32,
  samples: usize,
  origin: f64,
  from: f64,
  to: f64,
  weights: usize,
  phases: i32,
  taps: i32,
): void {
  for (let i = 0; i < count; i++) {
    const position = ((first + i) * from * phases) / to;
    const centre = floor(position / phases);
    const source = at(samples, <i32>(centre - origin));
    const row = at(weights, <i32>(floor(position) - centre * phases) * taps);
    const between = <f32>(position - floor(position));
    let value = dot(source, row, taps);
    if (between > 0) value += between * (dot(source, at(row, taps), taps) - value);
    store<f32>(at(out, i), value);
  }
}

// @inline
function addProduct(sum: v128, weights: v128, from: usize): v128 {
  return f32x4.add(sum, f32x4.mul(weights, v128.load(from)));
}

/** Stores the sum of each vector's lanes, `gap` bytes apart. */
// @inline
function storeSums(to: usize, gap: usize, a: v128, b: v128, c: v128, d: v128): void {
  const ab = f32x4.add(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7));
  const cd = f32x4.add(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7));
  const sums = f32x4.add(v128.shuffle<f64>(ab, cd, 0, 2), v128.shuffle<f64>(ab, cd, 1, 3));
  v128.store32_lane(to, sums, 0);
  v128.store32_lane(to + gap, sums, 1);
  v128.store32_lane(to + 2 * gap, sums, 2);
  v128.store32_lane(to + 3 * gap, sums, 3);
}

/** Six outputs of one phase, which share each load of its weights. Their inputs start `gap` bytes apart. */
function filterSix(to: usize, toGap: usize, from: usize, gap: usize, row: usize, taps: i32): void {
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  const end = at(row, taps);
  do {
    const weights = v128.load(row);
    a = addProduct(a, weights, from);
    b = addProduct(b, weights, from + gap);
    c = addProduct(c, weights, from + 2 * gap);
    d = addProduct(d, weights, from + 3 * gap);
    e = addProduct(e, weights, from + 4 * gap);
    f = addProduct(f, weights, from + 5 * gap);
    from += 16;
    row += 16;
  } while (row !== end);
  storeSums(to, toGap, a, b, c, d);
  storeSums(to + 2 * toGap, toGap, c, d, e, f);
}

/**
 * `polyphase` where no output falls between phases: each period of `phases` outputs takes `advance` inputs. `periods`
 * is rounded up to a multiple of 6.
 */
export function wholePhases(
  out: usize,
  periods: i32,
  samples: usize,
  advance: i32,
  weights: usize,
  phases: i32,
  taps: i32,
): void {
  for (let i = 0; i < phases; i++) {
    const row = at(weights, ((i * advance) % phases) * taps);
    const source = at(samples, (i * advance) / phases);
    for (let period = 0; period < periods; period += 6) {
      filterSix(
        at(out, period * phases + i),
        <usize>phases * 4,
        at(source, period * advance),
        <usize>advance * 4,
        row,
        taps,
      );
    }
  }
}

/** out[k] = Σ x[n] · y[n + k] over n < length, for 32 lags. */
function laggedProducts(out: usize, x: usize, y: usize, length: i32): void {
  let a = splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  const end = at(x, length);
  do {
    const value = v128.load32_splat(x);
    a = f32x4.add(a, f32x4.mul(value, v128.load(y)));
    b = f32x4.add(b, f32x4.mul(value, v128.load(y, 16)));
    c = f32x4.add(c, f32x4.mul(value, v128.load(y, 32)));
    d = f32x4.add(d, f32x4.mul(value, v128.load(y, 48)));
    e = f32x4.add(e, f32x4.mul(value, v128.load(y, 64)));
    f = f32x4.add(f, f32x4.mul(value, v128.load(y, 80)));
    g = f32x4.add(g, f32x4.mul(value, v128.load(y, 96)));
    h = f32x4.add(h, f32x4.mul(value, v128.load(y, 112)));
    x += 4;
    y += 4;
  } while (x < end);
  v128.store(out, a);
  v128.store(out, b, 16);
  v128.store(out, c, 32);
  v128.store(out, d, 48);
  v128.store(out, e, 64);
  v128.store(out, f, 80);
  v128.store(out, g, 96);
  v128.store(out, h, 112);
}

/** out[n] = Σ x[n + i]² over i < length. Squares of f32 are exact in f64, so the running sum hardly drifts. */
function windowEnergies(out: usize, count: i32, x: usize, length: i32): void {
  let sum: f64 = 0;
  for (let i = 0; i < length; i++) sum += <f64>floatAt(x, i) * <f64>floatAt(x, i);
  for (let n = 0; n < count; n++) {
    store<f32>(at(out, n), <f32>sum);
    const entering = <f64>floatAt(x, n + length);
    const leaving = <f64>floatAt(x, n);
    sum += entering * entering - leaving * leaving;
  }
}

/**
 * `SignalKernels.correlate`. Frames overlap, so each hop's products are computed once: `products` holds
 * (frames + hops - 1) × lags of them, and `energies` one value for each sample at which a window starts.
 */
export function correlate(
  out: usize,
  samples: usize,
  frames: i32,
  hop: i32,
  hops: i32,
  firstLag: i32,
  lags: i32,
  products: usize,
  energies: usize,
): void {
  for (let h = 0; h < frames + hops - 1; h++) {
    const start = at(samples, h * hop);
    for (let k = 0; k < lags; k += 32) laggedProducts(at(products, h * lags + k), start, at(start, firstLag + k), hop);
  }
  windowEnergies(energies, (frames - 1) * hop + firstLag + lags, samples, hops * hop);
  for (let frame = 0; frame < frames; frame++) {
    const own = v128.load32_splat(at(energies, frame * hop));
    for (let k = 0; k < lags; k += 4) {
      let sum = vectorAt(products, frame * lags + k);
      for (let h = 1; h < hops; h++) sum = f32x4.add(sum, vectorAt(products, (frame + h) * lags + k));
      const both = f32x4.add(own, vectorAt(energies, frame * hop + firstLag + k));
      const ratio = f32x4.div(f32x4.add(sum, sum), both);
      v128.store(at(out, frame * lags + k), v128.and(ratio, f32x4.gt(both, splat(0))));
    }
  }
}
