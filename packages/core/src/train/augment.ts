import type { MelConfig } from "../features/config.ts";
import { bandCentres } from "../features/mel.ts";
import { whisperCentres } from "../features/whisper-mel.ts";
import { type Matrix, zeroMatrix } from "../math/matrix.ts";
import { average, clamp } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import { type Backgrounds, stretchOf } from "./backgrounds.ts";

/*
 * Augmentation on mel energies and not on samples: noise and reverberation add in power, and a channel multiplies it,
 * so each costs a few operations a band where the waveform would need convolutions and a new FFT.
 */

const FRAME_SECONDS = 0.01;
const WIDEST_MASK = 6;
/** The rest keep nearly their own voice and pace: a network this small cannot learn every voice equally well. */
const FAR_SHARE = 0.4;
/** Whisper's spectrum has no pre-emphasis, so a room's noise falls by about this many decibels across its bands. */
const UNEMPHASISED_FALL = 25;

const fromDecibels = (decibels: number): number => 10 ** (decibels / 10);

/** Standard normal draws. Reading a stretch of them is far cheaper than drawing anew for every band of every frame. */
const NORMALS = ((random) => new Float32Array(1 << 16).map(() => random.normal()))(new Random(0));

/** Each output frame is the input at `speed` times its index. */
export function changeSpeed({ rows, cols, data }: Matrix, speed: number): Matrix {
  const result = zeroMatrix(Math.floor((rows - 1) / speed) + 1, cols);
  for (let t = 0; t < result.rows; t++) {
    const low = Math.floor(t * speed);
    const high = Math.min(rows - 1, low + 1);
    const share = t * speed - low;
    for (let b = 0; b < cols; b++) {
      result.data[t * cols + b] = (1 - share) * data[low * cols + b] + share * data[high * cols + b];
    }
  }
  return result;
}

/** Moves every frequency up by `factor`, as a shorter vocal tract does. */
export function warpFrequency({ rows, cols, data }: Matrix, centres: Float32Array, factor: number): void {
  const lows = new Int32Array(cols);
  const shares = new Float32Array(cols);
  for (let b = 0, low = 0; b < cols; b++) {
    const source = centres[b] / factor;
    while (low < cols - 2 && centres[low + 1] <= source) low++;
    lows[b] = low;
    shares[b] = clamp((source - centres[low]) / (centres[low + 1] - centres[low]), 0, 1);
  }
  const frame = new Float32Array(cols);
  for (let t = 0; t < rows; t++) {
    for (let b = 0; b < cols; b++) frame[b] = data[t * cols + b];
    for (let b = 0; b < cols; b++)
      data[t * cols + b] = (1 - shares[b]) * frame[lows[b]] + shares[b] * frame[lows[b] + 1];
  }
}

/** Adds a tail that holds `level` times the direct energy and falls by 60 dB in `seconds`. */
export function reverberate({ rows, cols, data }: Matrix, seconds: number, level: number): void {
  const decay = fromDecibels((-60 * FRAME_SECONDS) / seconds);
  const tail = new Float64Array(cols);
  for (let t = 0; t < rows; t++) {
    for (let b = 0; b < cols; b++) {
      const direct = data[t * cols + b];
      data[t * cols + b] += level * tail[b];
      tail[b] = decay * tail[b] + (1 - decay) * direct;
    }
  }
}

/** A smooth random gain for each band: a tilt and a few ripples. */
function randomSpectrum(bands: number, decibels: number, random: Random): Float32Array {
  const sizes = [1, 2, 3, 4].map((k) => random.uniform(-decibels, decibels) / k);
  return new Float32Array(bands).map((_, b) =>
    fromDecibels(sizes.reduce((total, size, k) => total + size * Math.cos(((k + 1) * Math.PI * b) / bands), 0)),
  );
}

/** Steady coloured noise, `snr` decibels under the mean energy. */
export function addNoise({ rows, cols, data }: Matrix, snr: number, random: Random, mel?: MelConfig): void {
  const fall = mel?.style === "whisper" ? UNEMPHASISED_FALL : 0;
  const spectrum = randomSpectrum(cols, 12, random).map((gain, b) => gain * fromDecibels((-fall * b) / cols));
  const level = average(data) / average(spectrum) / fromDecibels(snr);
  let draw = random.integer(NORMALS.length);
  for (let b = 0; b < cols; b++) {
    // A narrow band holds few FFT bins, so its noise fluctuates more.
    const spread = 0.9 - (0.55 * b) / cols;
    const scale = level * spectrum[b] * Math.exp((-spread * spread) / 2);
    for (let t = 0; t < rows; t++) data[t * cols + b] += scale * Math.exp(spread * NORMALS[draw++ & 0xffff]);
  }
}

/** A random gain, a microphone's colour, and at times the band limits of a codec or a telephone. */
function applyChannel({ rows, cols, data }: Matrix, centres: Float32Array, random: Random): void {
  const gain = fromDecibels(random.uniform(-20, 10));
  const limited = random.chance(0.1);
  const [low, high] = limited ? [random.uniform(0, 300), random.uniform(3400, 7500)] : [0, Infinity];
  const gains = randomSpectrum(cols, 4, random).map((colour, b) => {
    return gain * colour * (centres[b] > high ? 1e-7 : centres[b] < low ? 1e-2 : 1);
  });
  for (let t = 0; t < rows; t++) for (let b = 0; b < cols; b++) data[t * cols + b] *= gains[b];
}

function mixIn({ data }: Matrix, other: Matrix): void {
  for (let i = 0; i < data.length; i++) data[i] += other.data[i];
}

/** Eight-bit audio: white noise, at one level for linear samples, and following each frame's level for µ-law. */
function quantise(energies: Matrix, white: Matrix, random: Random): void {
  const { rows, cols, data } = energies;
  const companded = random.chance(0.5);
  const gain = fromDecibels(companded ? -random.uniform(20, 38) : -random.uniform(10, 35));
  const noise = stretchOf(white, rows, companded ? gain : gain * average(data), random);
  for (let t = 0; companded && t < rows; t++) {
    const level = average(data.subarray(t * cols, (t + 1) * cols));
    for (let b = 0; b < cols; b++) noise.data[t * cols + b] *= level;
  }
  mixIn(energies, noise);
}

/** A codec at a low rate, or a noise gate: what is far under the speech's level is all but dropped. */
function gate({ data }: Matrix, random: Random): void {
  const threshold = average(data) * fromDecibels(-random.uniform(30, 50));
  for (let i = 0; i < data.length; i++) data[i] *= 0.02 + data[i] / (data[i] + threshold);
}

function centresOf(mel: MelConfig): Float32Array {
  return mel.style === "whisper" ? whisperCentres() : bandCentres(mel);
}

/** What a codec at a low rate leaves: no top, and at times holes where the speech was faint. */
export function compress(energies: Matrix, mel: MelConfig, random: Random): void {
  const { rows, cols, data } = energies;
  const highest = random.uniform(4000, 7500);
  const gains = centresOf(mel).map((centre) => fromDecibels(-clamp((centre - highest) / 8, 0, 70)));
  if (random.chance(0.5)) gate(energies, random);
  for (let t = 0; t < rows; t++) for (let b = 0; b < cols; b++) data[t * cols + b] *= gains[b];
}

/** A stretch of some sound other than speech, `low` to `high` decibels under the speech. */
export function backgroundFor(
  speech: Matrix,
  rows: number,
  { sounds }: Backgrounds,
  [low, high]: [number, number],
  random: Random,
): Matrix {
  return stretchOf(random.choose(sounds), rows, average(speech.data) / fromDecibels(random.uniform(low, high)), random);
}

/** A changed copy. `highestWarp` over 1.1 turns adults' voices toward children's. */
export function augment(
  source: Matrix,
  mel: MelConfig,
  highestWarp: number,
  random: Random,
  backgrounds?: Backgrounds,
): { energies: Matrix; speed: number } {
  const centres = centresOf(mel);
  const far = random.chance(FAR_SHARE);
  const speed = far ? random.uniform(0.8, 1.15) : random.uniform(0.93, 1.07);
  const energies = changeSpeed(source, speed);
  warpFrequency(energies, centres, far ? random.uniform(0.9, highestWarp) : random.uniform(0.95, 1.05));
  if (random.chance(0.2)) reverberate(energies, random.uniform(0.15, 0.6), fromDecibels(random.uniform(-15, -2)));
  if (random.chance(0.3)) addNoise(energies, random.uniform(8, 35), random, mel);
  if (backgrounds) {
    if (random.chance(0.15)) mixIn(energies, backgroundFor(energies, energies.rows, backgrounds, [8, 30], random));
    if (random.chance(0.08)) quantise(energies, backgrounds.white, random);
    if (random.chance(0.25)) compress(energies, mel, random);
  }
  applyChannel(energies, centres, random);
  return { energies, speed };
}

/** Sets a few bands of normalised features to their mean. Time is never masked: that would teach guessing from context. */
export function maskBands({ rows, cols, data }: Matrix, random: Random): void {
  const width = random.integer(WIDEST_MASK + 1);
  const first = random.integer(cols - width + 1);
  for (let t = 0; t < rows; t++) data.fill(0, t * cols + first, t * cols + first + width);
}
