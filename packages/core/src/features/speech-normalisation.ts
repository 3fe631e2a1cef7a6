import type { SignalKernels } from "../compute/backend.ts";
import type { Matrix } from "../math/matrix.ts";

const DECIBEL = Math.LN10 / 10;
/** A frame counts as speech fully down to 25 dB under the peak, and not at all from 35 dB under. */
const SPEECH_RANGE = 35 * DECIBEL;
const SPEECH_RAMP = 10 * DECIBEL;
/** Keeps an empty band, as in telephone speech, from being raised to the level of the rest. */
const FLOOR_UNDER_PEAK = Math.exp(-75 * DECIBEL);
/** Makes digital zeros look like a quiet room. */
const FLOOR_UNDER_MEAN = -30 * DECIBEL;
/** The prior spectrum weighs as much as this many frames, so that one word's own vowel is not taken for the channel. */
const PRIOR_FRAMES = 50;
const PEAK_FRAMES = 5;

export interface SpeechSpectrum {
  logMel: Matrix;
  /** Of the energies. */
  floor: number;
  /** Each band's mean log energy over the speech frames. */
  mean: Float64Array;
  speechFrames: number;
}

/** Each frame's energy, summed over the bands. */
export function frameEnergies({ rows, cols, data }: Matrix): Float32Array {
  const totals = new Float32Array(rows);
  for (let t = 0; t < rows; t++) {
    let sum = 0;
    for (let b = 0; b < cols; b++) sum += data[t * cols + b];
    totals[t] = sum;
  }
  return totals;
}

export function speechSpectrum(signal: SignalKernels, energies: Matrix): SpeechSpectrum {
  const { rows, cols, data } = energies;
  const totals = frameEnergies(energies);
  // A running mean, so that one click is not the peak.
  let peak = 1e-20;
  let window = 0;
  for (let t = 0; t < rows; t++) {
    window += totals[t] - (t >= PEAK_FRAMES ? totals[t - PEAK_FRAMES] : 0);
    peak = Math.max(peak, window / PEAK_FRAMES);
  }
  const floor = peak * FLOOR_UNDER_PEAK;
  const logs = signal.logarithm(data, floor, 0);
  const mean = new Float64Array(cols);
  let speechFrames = 0;
  for (let t = 0; t < rows; t++) {
    const weight = Math.min(1, (Math.log((totals[t] + floor) / peak) + SPEECH_RANGE) / SPEECH_RAMP);
    if (weight <= 0) continue;
    speechFrames += weight;
    for (let b = 0; b < cols; b++) mean[b] += weight * logs[t * cols + b];
  }
  for (let b = 0; b < cols; b++) mean[b] = speechFrames > 0 ? mean[b] / speechFrames : Math.log(floor);
  return { logMel: { rows, cols, data: logs }, floor, mean, speechFrames };
}

/** All that the normalisation takes from a recording as a whole. */
export type SpeechLevel = Pick<SpeechSpectrum, "floor" | "mean">;

/** The spectrum, with its mean drawn towards `shape`: the usual spectrum of speech, at any level. */
export function smoothedSpectrum(signal: SignalKernels, energies: Matrix, shape: Float32Array): SpeechSpectrum {
  const spectrum = speechSpectrum(signal, energies);
  const { mean, speechFrames } = spectrum;
  const { cols } = energies;
  let gain = 0;
  for (let b = 0; b < cols; b++) gain += (mean[b] - shape[b]) / cols;
  const trust = speechFrames / (speechFrames + PRIOR_FRAMES);
  for (let b = 0; b < cols; b++) mean[b] = trust * mean[b] + (1 - trust) * (shape[b] + gain);
  return spectrum;
}

/** Log-mel features less the speech's mean spectrum. With `level`, that is known already. */
export function normaliseSpeech(
  signal: SignalKernels,
  energies: Matrix,
  shape: Float32Array,
  level?: SpeechLevel,
): Matrix {
  const { logMel, mean } = level
    ? { logMel: { ...energies, data: signal.logarithm(energies.data, level.floor, 0) }, mean: level.mean }
    : smoothedSpectrum(signal, energies, shape);
  const { rows, cols, data } = logMel;
  for (let t = 0; t < rows; t++) {
    for (let b = 0, at = t * cols; b < cols; b++, at++) {
      // max(above, 0) + floor, with no branch to mispredict.
      const above = data[at] - mean[b] - FLOOR_UNDER_MEAN;
      data[at] = 0.5 * (above + Math.abs(above)) + FLOOR_UNDER_MEAN;
    }
  }
  return logMel;
}
