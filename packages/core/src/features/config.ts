import type { Matrix } from "../math/matrix.ts";
import type { SlidingMean } from "./sliding-mean.ts";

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
 * "whisper" brings the loudest band to a fixed level. Kaldi's networks take "none" or "sliding".
 */
export type Normalisation =
  | { kind: "utterance" | "whisper" | "none" }
  | { kind: "speech"; shape: Float32Array }
  | ({ kind: "sliding" } & SlidingMean);

export interface Splicing {
  kind: "splice";
  left: number;
  right: number;
  transform: Matrix;
}

export type ContextConfig = { kind: "none" } | { kind: "deltas" } | Splicing;

/** Kaldi's online i-vector extractor. */
export interface IvectorConfig {
  /** Frames between estimates. */
  period: number;
  /** Gaussians are chosen by features that have lost this mean. */
  mean: SlidingMean;
  /** Whether the statistics are of those features too. */
  normalisesStatistics: boolean;
  context: Splicing;
  /** A row for each Gaussian: its log density's factors of x and x² for each feature in turn, then the constant. */
  background: Matrix;
  gaussiansKept: number;
  minPosterior: number;
  posteriorScale: number;
  /** Past this count the prior grows with the statistics. 0 for never. */
  maxCount: number;
  /** For each Gaussian in turn: features × the i-vector's size, and features × features. */
  projections: Matrix;
  precisions: Matrix;
  /** The prior mean of the i-vector's first value. */
  priorOffset: number;
}

export interface FeatureConfig {
  mel: MelConfig;
  /** Absent for log-mel features. */
  cepstrum?: CepstrumConfig;
  normalisation: Normalisation;
  context: ContextConfig;
  /** They follow each frame's other features. */
  ivectors?: IvectorConfig;
}

export function featureDimension({ mel, cepstrum, context, ivectors }: FeatureConfig): number {
  const base = cepstrum?.count ?? mel.bands;
  const own = context.kind === "splice" ? context.transform.rows : context.kind === "deltas" ? 3 * base : base;
  return own + (ivectors?.projections.cols ?? 0);
}

/** Kaldi's models were trained on whole recordings, with the silence in their means and i-vectors. */
export function isKaldis({ normalisation }: FeatureConfig): boolean {
  return normalisation.kind !== "speech" && normalisation.kind !== "whisper";
}
