import { type Matrix, offsetsOf, zeroMatrix } from "../matrix.ts";
import type { MelConfig } from "./config.ts";
import { RealFft } from "./fft.ts";

/** Kaldi reads 16-bit samples as they are, and its models expect that scale. */
const SAMPLE_SCALE = 32768;

/** Kaldi's floor under an energy before its log: the epsilon of a 32-bit float. */
export const ENERGY_FLOOR = 2 ** -23;

interface Plan {
  fft: RealFft;
  window: Float64Array;
  /** Filter b weighs the bins from `firstBins[b]` on with run b of `weights`. */
  firstBins: Int32Array;
  offsets: Int32Array;
  weights: Float64Array;
}

const plans = new Map<string, Plan>();

const toMel = (hertz: number): number => 1127 * Math.log1p(hertz / 700);

/** `bands + 2` evenly spaced mel values: filter b rises from edge b to edge b + 1 and falls to edge b + 2. */
function melEdges({ sampleRate, bands, lowFrequency, highFrequency }: MelConfig): number[] {
  const low = toMel(lowFrequency);
  const high = toMel(highFrequency > 0 ? highFrequency : sampleRate / 2 + highFrequency);
  return Array.from({ length: bands + 2 }, (_, i) => low + (i * (high - low)) / (bands + 1));
}

function makePlan(mel: MelConfig): Plan {
  const size = Math.max(8, 2 ** Math.ceil(Math.log2(mel.frameLength)));
  const window = Float64Array.from(
    { length: mel.frameLength },
    (_, i) => SAMPLE_SCALE * Math.sin((Math.PI * i) / (mel.frameLength - 1)) ** 1.7,
  );
  const edges = melEdges(mel);
  const bins = Array.from({ length: size / 2 }, (_, bin) => toMel((bin * mel.sampleRate) / size));
  const firstBins = new Int32Array(mel.bands);
  const filters = Array.from(firstBins, (_, band) => {
    const [left, centre, right] = edges.slice(band, band + 3);
    firstBins[band] = bins.findIndex((at) => at > left);
    return bins.filter((at) => at > left && at < right).map((at) => 1 - Math.abs(at - centre) / (centre - left));
  });
  const offsets = offsetsOf(filters.map((filter) => filter.length));
  return { fft: new RealFft(size), window, firstBins, offsets, weights: Float64Array.from(filters.flat()) };
}

function planFor(mel: MelConfig): Plan {
  const key = [mel.sampleRate, mel.frameLength, mel.bands, mel.lowFrequency, mel.highFrequency].join();
  const plan = plans.get(key) ?? makePlan(mel);
  plans.set(key, plan);
  return plan;
}

/** Each filter's peak, in hertz. */
export function bandCentres(mel: MelConfig): Float32Array {
  return Float32Array.from(melEdges(mel).slice(1, -1), (edge) => 700 * Math.expm1(edge / 1127));
}

export function frameCount(sampleCount: number, { frameLength, frameShift }: MelConfig): number {
  return Math.max(0, 1 + Math.floor((sampleCount - frameLength) / frameShift));
}

function meanOf(samples: Float32Array, start: number, length: number): number {
  // Two sums, so that one addition need not wait for the last.
  let even = length & 1 ? samples[start + length - 1] : 0;
  let odd = 0;
  for (let i = start + 1, end = start + length; i < end; i += 2) {
    even += samples[i - 1];
    odd += samples[i];
  }
  return (even + odd) / length;
}

/** Removes the frame's mean, pre-emphasises and windows it. The window is zero at the first sample. */
function loadFrame({ fft, window }: Plan, samples: Float32Array, start: number, preemphasis: number): void {
  const { buffer, slots } = fft;
  const length = window.length;
  const offset = (1 - preemphasis) * meanOf(samples, start, length);
  buffer.fill(0);
  let previous = samples[start];
  for (let i = 1; i < length; i++) {
    const sample = samples[start + i];
    buffer[slots[i]] = (sample - preemphasis * previous - offset) * window[i];
    previous = sample;
  }
}

function applyFilters({ fft: { power }, firstBins, offsets, weights }: Plan, out: Float32Array, at: number): void {
  for (let band = 0; band < firstBins.length; band++) {
    let sum = 0;
    for (let i = offsets[band], end = offsets[band + 1], bin = firstBins[band]; i < end; i++, bin++) {
      sum += weights[i] * power[bin];
    }
    out[at + band] = sum;
  }
}

/** Linear power, frames × bands, on Kaldi's scale. Samples run from -1 to 1. */
export function melEnergies(samples: Float32Array, mel: MelConfig): Matrix {
  const plan = planFor(mel);
  const energies = zeroMatrix(frameCount(samples.length, mel), mel.bands);
  for (let frame = 0; frame < energies.rows; frame++) {
    loadFrame(plan, samples, frame * mel.frameShift, mel.preemphasis);
    plan.fft.run();
    applyFilters(plan, energies.data, frame * mel.bands);
  }
  return energies;
}

/** Kaldi's "raw" log energy of each frame: less its mean, before pre-emphasis and the window. */
export function logFrameEnergies(samples: Float32Array, mel: MelConfig): Float32Array {
  return Float32Array.from({ length: frameCount(samples.length, mel) }, (_, frame) => {
    const start = frame * mel.frameShift;
    const mean = meanOf(samples, start, mel.frameLength);
    let sum = 0;
    for (let i = start; i < start + mel.frameLength; i++) sum += (samples[i] - mean) * (samples[i] - mean);
    return Math.log(Math.max(sum * SAMPLE_SCALE ** 2, ENERGY_FLOOR));
  });
}

export function logMel({ rows, cols, data }: Matrix): Matrix {
  const logs = zeroMatrix(rows, cols);
  for (let i = 0; i < data.length; i++) logs.data[i] = Math.log(Math.max(data[i], ENERGY_FLOOR));
  return logs;
}
