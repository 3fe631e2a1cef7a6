import type { FilterBank, SignalKernels } from "../compute/backend.ts";
import { type Matrix, zeroMatrix } from "../math/matrix.ts";
import { maximum } from "../math/numeric.ts";
import { once } from "../once.ts";
import type { MelConfig } from "./config.ts";
import { filtersOf, frameCount } from "./mel.ts";

/** Whisper's own spectrum, on Kaldi's grid of frames so that every model's times and alignments agree. */
export const WHISPER_MEL: MelConfig = {
  style: "whisper",
  sampleRate: 16_000,
  frameLength: 400,
  frameShift: 160,
  bands: 80,
  lowFrequency: 0,
  highFrequency: 0,
  preemphasis: 0,
};

const { frameLength: SIZE, frameShift: SHIFT, sampleRate: RATE, bands: BANDS } = WHISPER_MEL;
const BINS = SIZE / 2 + 1;
/** In powers of ten. Whisper takes speech at any level; ours is brought to a usual one, so that gain changes nothing. */
const PEAK = 1.2;
const RANGE = 8;

/** Slaney's mel scale: linear up to 1 kHz, which is 15 mels, then 27 mels to each factor of 6.4. */
const toHertz = (mel: number): number => (mel < 15 ? (200 * mel) / 3 : 1000 * 6.4 ** ((mel - 15) / 27));
const TOP_MEL = 15 + (27 * Math.log(RATE / 2 / 1000)) / Math.log(6.4);
const edge = (i: number): number => toHertz((i * TOP_MEL) / (BANDS + 1));

export function whisperCentres(): Float32Array {
  return Float32Array.from({ length: BANDS }, (_, band) => edge(band + 1));
}

/** Triangles of unit area. */
function filterOf(band: number): { first: number; weights: number[] } {
  const [left, centre, right] = [edge(band), edge(band + 1), edge(band + 2)];
  const first = Math.floor((left * SIZE) / RATE) + 1;
  const end = Math.min(BINS, Math.ceil((right * SIZE) / RATE));
  const weights = Array.from({ length: end - first }, (_, i) => {
    const hertz = ((first + i) * RATE) / SIZE;
    return (2 * Math.min((hertz - left) / (centre - left), (right - hertz) / (right - centre))) / (right - left);
  });
  return { first, weights };
}

const bank = once(
  (): FilterBank => ({
    shift: SHIFT,
    removeMean: false,
    preemphasis: 0,
    window: Float32Array.from({ length: SIZE }, (_, i) => Math.sin((Math.PI * i) / SIZE) ** 2),
    size: SIZE,
    filters: filtersOf(Array.from({ length: BANDS }, (_, band) => filterOf(band))),
  }),
);

/** Linear power, frames × bands. */
export function whisperEnergies(signal: SignalKernels, samples: Float32Array): Matrix {
  const rows = frameCount(samples.length, WHISPER_MEL);
  return { rows, cols: BANDS, data: signal.filterBank(samples, bank()) };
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
