import type { SignalKernels } from "../compute/backend.ts";
import type { MelConfig } from "../features/config.ts";
import { energiesOf } from "../features/extract.ts";
import { type Matrix, zeroMatrix } from "../math/matrix.ts";
import { average } from "../math/numeric.ts";
import { Random } from "../math/random.ts";
import { synthesiseMusic } from "./music.ts";

/** What is heard besides speech, as mel energies whose mean is 1. */
export interface Backgrounds {
  /** Recorded noises, and tunes. */
  sounds: Matrix[];
  /** White noise, which is what quantisation leaves. */
  white: Matrix;
}

const TUNES_PER_NOISE = 0.4;
const SECONDS = 4;

/** `noises` are at the rate of `mel`. Undefined when none of them holds a sound. */
export function backgroundsOf(signal: SignalKernels, noises: Float32Array[], mel: MelConfig): Backgrounds | undefined {
  const random = new Random(0);
  const levelled = (samples: Float32Array): Matrix[] => {
    const energies = energiesOf(signal, samples, mel);
    const level = average(energies.data);
    return level > 0 ? [{ ...energies, data: energies.data.map((value) => value / level) }] : [];
  };
  const recorded = noises.flatMap(levelled);
  if (recorded.length === 0) return undefined;
  const tunes = Array.from({ length: Math.ceil(TUNES_PER_NOISE * recorded.length) }, () =>
    synthesiseMusic(SECONDS, mel.sampleRate, random),
  );
  const [white] = levelled(new Float32Array(SECONDS * mel.sampleRate).map(() => random.uniform(-0.5, 0.5)));
  return { sounds: [...recorded, ...tunes.flatMap(levelled)], white };
}

/** `rows` frames from anywhere in a sound, which repeats if it must. */
export function stretchOf({ rows: length, cols, data }: Matrix, rows: number, gain: number, random: Random): Matrix {
  const stretch = zeroMatrix(rows, cols);
  for (let t = 0, from = random.integer(length); t < rows; t++, from = (from + 1) % length) {
    for (let b = 0; b < cols; b++) stretch.data[t * cols + b] = gain * data[from * cols + b];
  }
  return stretch;
}
