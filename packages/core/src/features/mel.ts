import type { FilterBank, SignalKernels, SparseRows } from "../compute/backend.ts";
import { type Matrix, offsetsOf } from "../math/matrix.ts";
import { average } from "../math/numeric.ts";
import { oncePer } from "../once.ts";
import type { MelConfig } from "./config.ts";

/** Kaldi reads 16-bit samples as they are, and its models expect that scale. */
const SAMPLE_SCALE = 32768;

/** Kaldi's floor under an energy before its log: the epsilon of a 32-bit float. */
export const ENERGY_FLOOR = 2 ** -23;

const toMel = (hertz: number): number => 1127 * Math.log1p(hertz / 700);

/** `bands + 2` evenly spaced mel values: filter b rises from edge b to edge b + 1 and falls to edge b + 2. */
function melEdges({ sampleRate, bands, lowFrequency, highFrequency }: MelConfig): number[] {
  const low = toMel(lowFrequency);
  const high = toMel(highFrequency > 0 ? highFrequency : sampleRate / 2 + highFrequency);
  return Array.from({ length: bands + 2 }, (_, i) => low + (i * (high - low)) / (bands + 1));
}

/** Each band's weights, which run over the bins from `first` on. */
export function filtersOf(bands: { first: number; weights: number[] }[]): SparseRows {
  return {
    offsets: offsetsOf(bands.map(({ weights }) => weights.length)),
    indices: new Int32Array(bands.flatMap(({ first, weights }) => weights.map((_, i) => first + i))),
    weights: new Float32Array(bands.flatMap(({ weights }) => weights)),
  };
}

function makeBank(mel: MelConfig): FilterBank {
  const size = Math.max(8, 2 ** Math.ceil(Math.log2(mel.frameLength)));
  const window = new Float32Array(mel.frameLength).map(
    (_, i) => SAMPLE_SCALE * Math.sin((Math.PI * i) / (mel.frameLength - 1)) ** 1.7,
  );
  const edges = melEdges(mel);
  const bins = Array.from({ length: size / 2 }, (_, bin) => toMel((bin * mel.sampleRate) / size));
  let first = 0;
  const bands = edges.slice(2).map((right, band) => {
    const [left, centre] = [edges[band], edges[band + 1]];
    while (bins[first] <= left) first++;
    const weights: number[] = [];
    for (let bin = first; bins[bin] < right; bin++) weights.push(1 - Math.abs(bins[bin] - centre) / (centre - left));
    return { first, weights };
  });
  const { frameShift: shift, preemphasis } = mel;
  return { shift, removeMean: true, preemphasis, window, size, filters: filtersOf(bands) };
}

const bankFor = oncePer(makeBank);

/** Each filter's peak, in hertz. */
export function bandCentres(mel: MelConfig): Float32Array {
  return Float32Array.from(melEdges(mel).slice(1, -1), (edge) => 700 * Math.expm1(edge / 1127));
}

export function frameCount(sampleCount: number, { frameLength, frameShift }: MelConfig): number {
  return Math.max(0, 1 + Math.floor((sampleCount - frameLength) / frameShift));
}

/** Linear power, frames × bands, on Kaldi's scale. Samples run from -1 to 1. */
export function melEnergies(signal: SignalKernels, samples: Float32Array, mel: MelConfig): Matrix {
  return { rows: frameCount(samples.length, mel), cols: mel.bands, data: signal.filterBank(samples, bankFor(mel)) };
}

/** Kaldi's "raw" log energy of each frame: less its mean, before pre-emphasis and the window. */
export function logFrameEnergies(samples: Float32Array, mel: MelConfig): Float32Array {
  return Float32Array.from({ length: frameCount(samples.length, mel) }, (_, frame) => {
    const start = frame * mel.frameShift;
    const mean = average(samples.subarray(start, start + mel.frameLength));
    let sum = 0;
    for (let i = start; i < start + mel.frameLength; i++) sum += (samples[i] - mean) * (samples[i] - mean);
    return Math.log(Math.max(sum * SAMPLE_SCALE ** 2, ENERGY_FLOOR));
  });
}

export function logMel(signal: SignalKernels, { rows, cols, data }: Matrix): Matrix {
  return { rows, cols, data: signal.logarithm(data, 0, ENERGY_FLOOR) };
}
