/** Power spectra of overlapping frames, summed by filters. Four frames go through at once, one in each lane. */
import { at, intAt, keepFirst, splat, sumAcross, vectorAt } from "../simd";
import { realPower, transform } from "./fft";

/** The frame's mean, in every lane. */
function meanOf(frame: usize, length: i32): v128 {
  let even = splat(0);
  let odd = splat(0);
  let i = 0;
  for (; i + 8 <= length; i += 8) {
    even = f32x4.add(even, vectorAt(frame, i));
    odd = f32x4.add(odd, vectorAt(frame, i + 4));
  }
  for (; i < length; i += 4) even = f32x4.add(even, keepFirst(vectorAt(frame, i), length - i, splat(0)));
  return f32x4.div(sumAcross(f32x4.add(even, odd)), splat(<f32>length));
}

// @inline
function windowed(from: usize, mean: v128, preemphasis: v128, window: v128): v128 {
  const before = f32x4.mul(f32x4.sub(v128.load(from - 4), mean), preemphasis);
  return f32x4.mul(f32x4.sub(f32x4.sub(v128.load(from), mean), before), window);
}

/** Samples 2p and 2p + 1 of each frame become the point at `z + slots[p]`. `window` is padded with zeros to a vector. */
function loadFrames(
  z: usize,
  slots: usize,
  samples: usize,
  shift: i32,
  window: usize,
  length: i32,
  preemphasis: f32,
  removeMean: bool,
): void {
  const gap = (<usize>shift) << 2;
  const meanA = removeMean ? meanOf(samples, length) : splat(0);
  const meanB = removeMean ? meanOf(samples + gap, length) : splat(0);
  const meanC = removeMean ? meanOf(samples + 2 * gap, length) : splat(0);
  const meanD = removeMean ? meanOf(samples + 3 * gap, length) : splat(0);
  const emphasis = splat(preemphasis);
  let i = 0;
  do {
    const from = at(samples, i);
    const weights = vectorAt(window, i);
    const a = windowed(from, meanA, emphasis, weights);
    const b = windowed(from + gap, meanB, emphasis, weights);
    const c = windowed(from + 2 * gap, meanC, emphasis, weights);
    const d = windowed(from + 3 * gap, meanD, emphasis, weights);
    const abLow = v128.shuffle<f32>(a, b, 0, 4, 1, 5);
    const cdLow = v128.shuffle<f32>(c, d, 0, 4, 1, 5);
    const first = z + intAt(slots, i >> 1);
    v128.store(first, v128.shuffle<f64>(abLow, cdLow, 0, 2));
    v128.store(first, v128.shuffle<f64>(abLow, cdLow, 1, 3), 16);
    const abHigh = v128.shuffle<f32>(a, b, 2, 6, 3, 7);
    const cdHigh = v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    const second = z + intAt(slots, (i >> 1) + 1);
    v128.store(second, v128.shuffle<f64>(abHigh, cdHigh, 0, 2));
    v128.store(second, v128.shuffle<f64>(abHigh, cdHigh, 1, 3), 16);
    i += 4;
  } while (i < length);
}

function applyFilters(out: usize, power: usize, bands: i32, offsets: usize, bins: usize, weights: usize): void {
  for (let band = 0; band < bands; band++) {
    let sum = splat(0);
    for (let i = intAt(offsets, band), end = intAt(offsets, band + 1); i < end; i++) {
      sum = f32x4.add(sum, f32x4.mul(v128.load32_splat(at(weights, i)), v128.load(power + (intAt(bins, i) << 4))));
    }
    v128.store32_lane(at(out, band), sum, 0);
    v128.store32_lane(at(out, bands + band), sum, 1);
    v128.store32_lane(at(out, 2 * bands + band), sum, 2);
    v128.store32_lane(at(out, 3 * bands + band), sum, 3);
  }
}

/** Rounds `frames` up to a multiple of 4, and reads the sample before the first. `scratch` holds 2 · points points. */
export function filterBank(
  out: usize,
  samples: usize,
  frames: i32,
  shift: i32,
  window: usize,
  length: i32,
  preemphasis: f32,
  removeMean: bool,
  points: i32,
  slots: usize,
  radices: usize,
  twiddles: usize,
  bands: i32,
  offsets: usize,
  bins: usize,
  weights: usize,
  scratch: usize,
): void {
  const power = scratch + (points << 5);
  for (let frame = 0; frame < frames; frame += 4) {
    memory.fill(scratch, 0, points << 5);
    loadFrames(scratch, slots, at(samples, frame * shift), shift, window, length, preemphasis, removeMean);
    transform(scratch, points, radices, twiddles, power);
    realPower(power, scratch, points, twiddles);
    applyFilters(at(out, frame * bands), power, bands, offsets, bins, weights);
  }
}
