import type { Samples } from "@webgop/core/api/scorer";
import { trackPitch } from "@webgop/core/audio/pitch";
import { resample } from "@webgop/core/audio/resample";
import { melEnergies } from "@webgop/core/features/mel";
import { clamp, maximum } from "@webgop/core/math/numeric";
import { signal } from "@webgop/kernels/signal/kernels";
import { MEL, RATE } from "./mel-axis.ts";

/** What the page plays and draws. */
export interface Analysis extends Samples {
  /** frames × bands on the mel scale, from 0 (quiet) to 255. Frame i is centred on `start + i · step` seconds. */
  spectrogram: { levels: Uint8Array; bands: number; start: number; step: number };
  /** Hertz on the same frames; 0 when unvoiced. */
  pitch: Float32Array;
  /** The largest sample. */
  peak: number;
}

const RANGE_DB = 62;

export function analyse({ samples, sampleRate }: Samples): Analysis {
  const narrow = resample(signal, samples, sampleRate, RATE);
  const { data } = melEnergies(signal, narrow, MEL);
  const loudest = Math.max(maximum(data), 1);
  const levels = new Uint8Array(data.length);
  for (let i = 0; i < data.length; i++) {
    levels[i] = 255 * clamp(1 + (10 * Math.log10(data[i] / loudest)) / RANGE_DB, 0, 1);
  }
  // Not every browser plays every rate.
  const playable =
    sampleRate >= RATE && sampleRate <= 96_000 ? { samples, sampleRate } : { samples: narrow, sampleRate: RATE };
  let peak = 1e-4;
  for (let i = 0; i < playable.samples.length; i++) peak = Math.max(peak, Math.abs(playable.samples[i]));
  return {
    ...playable,
    spectrogram: { levels, bands: MEL.bands, start: MEL.frameLength / 2 / RATE, step: MEL.frameShift / RATE },
    pitch: trackPitch(signal, narrow, RATE).hertz,
    peak,
  };
}
