import { ENCODER_BANDS } from "../encoder/encoder.ts";
import { type Matrix, zeroMatrix } from "../matrix.ts";
import { maximum } from "../numeric.ts";
import { once } from "../once.ts";
import type { MelConfig } from "./config.ts";
import { frameCount } from "./mel.ts";
import { mixedRadixFft } from "./mixed-radix.ts";

/** Whisper's own spectrum, on Kaldi's grid of frames so that every model's times and alignments agree. */
export const WHISPER_MEL: MelConfig = {
  style: "whisper",
  sampleRate: 16_000,
  frameLength: 400,
  frameShift: 160,
  bands: ENCODER_BANDS,
  lowFrequency: 0,
  highFrequency: 0,
  preemphasis: 0,
};

const { frameLength: SIZE, frameShift: SHIFT, sampleRate: RATE } = WHISPER_MEL;
const BINS = SIZE / 2 + 1;
/** In powers of ten. Whisper takes speech at any level; ours is brought to a usual one, so that gain changes nothing. */
const PEAK = 1.2;
const RANGE = 8;

/** Slaney's mel scale: linear up to 1 kHz, which is 15 mels, then 27 mels to each factor of 6.4. */
const toHertz = (mel: number): number => (mel < 15 ? (200 * mel) / 3 : 1000 * 6.4 ** ((mel - 15) / 27));
const TOP_MEL = 15 + (27 * Math.log(RATE / 2 / 1000)) / Math.log(6.4);
const edge = (i: number): number => toHertz((i * TOP_MEL) / (ENCODER_BANDS + 1));

export function whisperCentres(): Float32Array {
  return Float32Array.from({ length: ENCODER_BANDS }, (_, band) => edge(band + 1));
}

/** Triangles of unit area. */
function filterOf(band: number): { first: number; weights: Float64Array } {
  const [left, centre, right] = [edge(band), edge(band + 1), edge(band + 2)];
  const first = Math.floor((left * SIZE) / RATE) + 1;
  const end = Math.min(BINS, Math.ceil((right * SIZE) / RATE));
  const weights = Float64Array.from({ length: end - first }, (_, i) => {
    const hertz = ((first + i) * RATE) / SIZE;
    return (2 * Math.min((hertz - left) / (centre - left), (right - hertz) / (right - centre))) / (right - left);
  });
  return { first, weights };
}

const plan = once(() => ({
  fft: mixedRadixFft(SIZE),
  window: Float64Array.from({ length: SIZE }, (_, i) => Math.sin((Math.PI * i) / SIZE) ** 2),
  filters: Array.from({ length: ENCODER_BANDS }, (_, band) => filterOf(band)),
}));

/** Linear power, frames × bands. Two frames share a transform, as its real and imaginary parts. */
export function whisperEnergies(samples: Float32Array): Matrix {
  const { fft, window, filters } = plan();
  const energies = zeroMatrix(frameCount(samples.length, WHISPER_MEL), ENCODER_BANDS);
  const input = new Float64Array(2 * SIZE);
  const power = new Float64Array(BINS);
  for (let frame = 0; frame < energies.rows; frame += 2) {
    const count = Math.min(2, energies.rows - frame);
    for (let i = 0, at = frame * SHIFT; i < SIZE; i++, at++) {
      input[2 * i] = samples[at] * window[i];
      input[2 * i + 1] = count === 2 ? samples[at + SHIFT] * window[i] : 0;
    }
    const z = fft(input);
    for (let part = 0, sign = 1; part < count; part++, sign = -1) {
      for (let bin = 0; bin < BINS; bin++) {
        const mirror = bin === 0 ? 0 : 2 * (SIZE - bin);
        const re = z[2 * bin] + sign * z[mirror];
        const im = z[2 * bin + 1] - sign * z[mirror + 1];
        power[bin] = (re * re + im * im) / 4;
      }
      for (let band = 0; band < ENCODER_BANDS; band++) {
        const { first, weights } = filters[band];
        let sum = 0;
        for (let i = 0; i < weights.length; i++) sum += weights[i] * power[first + i];
        energies.data[(frame + part) * ENCODER_BANDS + band] = sum;
      }
    }
  }
  return energies;
}

/** Whisper's input: (log10 + 4) / 4, with a floor under the peak. */
export function normaliseForWhisper({ rows, cols, data }: Matrix): Matrix {
  const features = zeroMatrix(rows, cols);
  const gain = 1 / Math.max(maximum(data), 1e-30);
  const floor = 10 ** -RANGE;
  for (let i = 0; i < data.length; i++) {
    features.data[i] = (Math.log(Math.max(data[i] * gain, floor)) * Math.LOG10E + PEAK + 4) / 4;
  }
  return features;
}
