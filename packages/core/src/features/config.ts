import type { Matrix } from "../math/matrix.ts";

/** Kaldi's framing and mel options. Frames never overhang the audio, the window is Povey's, and there is no dither. */
export interface MelConfig {
  /** Only `WHISPER_MEL` has this, and keeps nothing of Kaldi's but the grid of frames. */
  style?: "whisper";
  sampleRate: number;
  /** In samples. */
  frameLength: number;
  frameShift: number;
  bands: number;
  lowFrequency: number;
  /** Zero or less counts down from half the sample rate. */
  highFrequency: number;
  preemphasis: number;
}

export interface CepstrumConfig {
  count: number;
  lifter: number;
  /** Replaces the first coefficient with the frame's log energy. */
  useEnergy: boolean;
}

/**
 * "utterance" is Kaldi's CMVN, means only. "speech" takes the mean over speech frames alone, draws it toward `shape`
 * when there are few, and floors the spectrum, so that silence, gain and a short utterance do not shift the features.
 * "whisper" brings the loudest band to a fixed level.
 */
export type Normalisation = { kind: "utterance" } | { kind: "whisper" } | { kind: "speech"; shape: Float32Array };

export type ContextConfig =
  { kind: "none" } | { kind: "deltas" } | { kind: "splice"; left: number; right: number; transform: Matrix };

export interface FeatureConfig {
  mel: MelConfig;
  /** Absent for log-mel features. */
  cepstrum?: CepstrumConfig;
  normalisation: Normalisation;
  context: ContextConfig;
}

export function featureDimension({ mel, cepstrum, context }: FeatureConfig): number {
  const base = cepstrum?.count ?? mel.bands;
  if (context.kind === "splice") return context.transform.rows;
  return context.kind === "deltas" ? 3 * base : base;
}
