/**
 * A mixed-radix FFT of four signals at once, one in each lane, by decimation in time. A complex point is 32 bytes: four
 * real parts, then four imaginary parts. `twiddles` holds cos and -sin of 2πk / size for each k, with size = 2 · points.
 */

// @inline
function realOf(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.sub(f32x4.mul(re, cos), f32x4.mul(im, sin));
}

// @inline
function imaginaryOf(re: v128, im: v128, cos: v128, sin: v128): v128 {
  return f32x4.add(f32x4.mul(re, sin), f32x4.mul(im, cos));
}

/** The DFT of the point at `at` and the points b, c and d, stored from `at` on, `gap` bytes apart. */
// @inline
function butterfly(at: usize, gap: usize, bRe: v128, bIm: v128, cRe: v128, cIm: v128, dRe: v128, dIm: v128): void {
  const aRe = v128.load(at);
  const aIm = v128.load(at, 16);
  const sumRe = f32x4.add(aRe, cRe);
  const sumIm = f32x4.add(aIm, cIm);
  const oddRe = f32x4.add(bRe, dRe);
  const oddIm = f32x4.add(bIm, dIm);
  v128.store(at, f32x4.add(sumRe, oddRe));
  v128.store(at, f32x4.add(sumIm, oddIm), 16);
  v128.store(at + 2 * gap, f32x4.sub(sumRe, oddRe));
  v128.store(at + 2 * gap, f32x4.sub(sumIm, oddIm), 16);
  const diffRe = f32x4.sub(aRe, cRe);
  const diffIm = f32x4.sub(aIm, cIm);
  const turnRe = f32x4.sub(bIm, dIm);
  const turnIm = f32x4.sub(dRe, bRe);
  v128.store(at + gap, f32x4.add(diffRe, turnRe));
  v128.store(at + gap, f32x4.add(diffIm, turnIm), 16);
  v128.store(at + 3 * gap, f32x4.sub(diffRe, turnRe));
  v128.store(at + 3 * gap, f32x4.sub(diffIm, turnIm), 16);
}

/** Joins each four transforms of `span` points into one. */
function radix4(z: usize, points: i32, span: i32, twiddles: usize): void {
  const gap = (<usize>span) << 5;
  const end = z + ((<usize>points) << 5);
  // Point 0 of each transform needs no turning.
  for (let a = z; a < end; a += 4 * gap) {
    const b = a + gap;
    const c = b + gap;
    const d = c + gap;
    butterfly(a, gap, v128.load(b), v128.load(b, 16), v128.load(c), v128.load(c, 16), v128.load(d), v128.load(d, 16));
  }
  for (let k = 1; k < span; k++) {
    const turn = <usize>(k * (points / span) * 4);
    const cos1 = v128.load32_splat(twiddles + turn);
    const sin1 = v128.load32_splat(twiddles + turn, 4);
    const cos2 = v128.load32_splat(twiddles + 2 * turn);
    const sin2 = v128.load32_splat(twiddles + 2 * turn, 4);
    const cos3 = v128.load32_splat(twiddles + 3 * turn);
    const sin3 = v128.load32_splat(twiddles + 3 * turn, 4);
    let a = z + ((<usize>k) << 5);
    do {
      const bRe = v128.load(a + gap);
      const bIm = v128.load(a + gap, 16);
      const cRe = v128.load(a + 2 * gap);
      const cIm = v128.load(a + 2 * gap, 16);
      const dRe = v128.load(a + 3 * gap);
      const dIm = v128.load(a + 3 * gap, 16);
      butterfly(
        a,
        gap,
        realOf(bRe, bIm, cos1, sin1),
        imaginaryOf(bRe, bIm, cos1, sin1),
        realOf(cRe, cIm, cos2, sin2),
        imaginaryOf(cRe, cIm, cos2, sin2),
        realOf(dRe, dIm, cos3, sin3),
        imaginaryOf(dRe, dIm, cos3, sin3),
      );
      a += 4 * gap;
    } while (a < end);
  }
}

/** Joins each `radix` transforms of `span` points by the DFT's own sum. `spare` holds `radix` points. */
function anyRadix(z: usize, points: i32, span: i32, radix: i32, twiddles: usize, spare: usize): void {
  const joined = span * radix;
  const size = 2 * points;
  for (let first = 0; first < points; first += joined) {
    for (let k = 0; k < span; k++) {
      for (let j = 0; j < radix; j++) {
        const from = z + ((first + k + j * span) << 5);
        v128.store(spare + (j << 5), v128.load(from));
        v128.store(spare + (j << 5), v128.load(from, 16), 16);
      }
      for (let bin = k; bin < joined; bin += span) {
        const step = bin * (size / joined);
        let sumRe = v128.load(spare);
        let sumIm = v128.load(spare, 16);
        for (let j = 1, turn = step; j < radix; j++) {
          const re = v128.load(spare + (j << 5));
          const im = v128.load(spare + (j << 5), 16);
          const cos = v128.load32_splat(twiddles + (turn << 3));
          const sin = v128.load32_splat(twiddles + (turn << 3), 4);
          sumRe = f32x4.add(sumRe, realOf(re, im, cos, sin));
          sumIm = f32x4.add(sumIm, imaginaryOf(re, im, cos, sin));
          turn += turn + step < size ? step : step - size;
        }
        v128.store(z + ((first + bin) << 5), sumRe);
        v128.store(z + ((first + bin) << 5), sumIm, 16);
      }
    }
  }
}

/** In place, from points in digit-reversed order. The product of `radices` is `points`. */
export function transform(z: usize, points: i32, radices: usize, twiddles: usize, spare: usize): void {
  for (let span = 1; span < points; radices += 4) {
    const radix = load<i32>(radices);
    if (radix === 4) radix4(z, points, span, twiddles);
    else anyRadix(z, points, span, radix, twiddles, spare);
    span *= radix;
  }
}

// @inline
function quarterPower(re: v128, im: v128): v128 {
  return f32x4.mul(f32x4.add(f32x4.mul(re, re), f32x4.mul(im, im)), f32x4.splat(0.25));
}

/**
 * Bins 0 .. points of the real signal whose pairs of samples were the points. With E and O the spectra of its even and
 * odd samples, bins k and points - k have power |E(k) ± wᵏ O(k)|².
 */
export function realPower(power: usize, z: usize, points: i32, twiddles: usize): void {
  let k = 0;
  do {
    const low = z + (k << 5);
    const high = k === 0 ? z : z + ((points - k) << 5);
    const evenRe = f32x4.add(v128.load(low), v128.load(high));
    const evenIm = f32x4.sub(v128.load(low, 16), v128.load(high, 16));
    const oddRe = f32x4.add(v128.load(low, 16), v128.load(high, 16));
    const oddIm = f32x4.sub(v128.load(high), v128.load(low));
    const cos = v128.load32_splat(twiddles + (k << 3));
    const sin = v128.load32_splat(twiddles + (k << 3), 4);
    const re = realOf(oddRe, oddIm, cos, sin);
    const im = imaginaryOf(oddRe, oddIm, cos, sin);
    v128.store(power + (k << 4), quarterPower(f32x4.add(evenRe, re), f32x4.add(evenIm, im)));
    v128.store(power + ((points - k) << 4), quarterPower(f32x4.sub(evenRe, re), f32x4.sub(evenIm, im)));
  } while (2 * ++k <= points);
}
