import type { Gmm } from "../acoustic/gmm.ts";
import type { Tdnn } from "../acoustic/tdnn.ts";
import type { Encoder } from "../acoustic/whisper/encoder.ts";
import type { FeatureConfig } from "../features/config.ts";
import type { PhoneClassifier } from "../gop/classifiers.ts";
import type { PhoneHmm } from "../hmm/hmm.ts";
import type { TiedStates } from "../hmm/tied-states.ts";
import type { MiscueCosts } from "../hmm/transcript.ts";
import type { Calibration } from "../rating/calibration.ts";
import type { RatingEnsemble } from "../rating/network.ts";
import type { Phone } from "../text/prompt.ts";

/** A mean and a standard deviation for each phone. */
export interface PhoneMoments {
  mean: number[];
  deviation: number[];
}

/** Everything that scoring needs, as plain data. `formats/model-file.ts` stores it. */
export interface Model {
  name: string;
  /** Phone 0 is the silence between words. Other phones of kind "silence" follow it, then the speech phones. */
  phones: Phone[];
  /** "en" brings CMUdict, English text normalisation and G2P. With "other", words come from lexicons alone. */
  language: "en" | "other";
  /** The text of the lexicon that the model was trained with, if it had its own. */
  lexicon?: string;
  features: FeatureConfig;
  /** Pretrained and frozen. It stands between the features and `acoustic`, and halves the frame rate. */
  encoder?: Encoder;
  acoustic: Gmm | Tdnn;
  /** A GMM's Gaussians after maximum-F1 training, for `witt-class` alone: they find mistakes better, and phones worse. */
  detector?: Pick<Gmm, "means" | "variances"> & { wordShare: number };
  /** Pdfs are sorted by phone: phone p owns run p. */
  pdfOffsets: Int32Array;
  /** By pdf. */
  logPriors: Float32Array;
  /** By phone. With `tiedStates`, these are the phones out of context, for the phone loop and the n-gram graph. */
  hmms: PhoneHmm[];
  tiedStates?: TiedStates;
  /** Weighs state scores against the graph's weights in every search. */
  acousticScale: number;
  /** Without these, the reader is taken to have said every word and nothing else. */
  miscues?: MiscueCosts;
  /** Whom the acoustic model heard in training, so that a scorer is fitted on others. */
  speakers?: string[];
  /** phones × phones: log P(column follows row), for the denominator graph. */
  bigram?: Float32Array;
  /** Native speech's per-frame log-likelihoods, for the `norm-*` methods. */
  nativeMoments?: { expected: PhoneMoments; best: PhoneMoments };
  /** Scores and verdicts from one GOP value. */
  calibration?: Calibration;
  /** Scores from all the evidence; preferred to `calibration`. */
  scorer?: RatingEnsemble;
  /** Each adds a method of its own name. */
  classifiers?: PhoneClassifier[];
}

export function firstSpeechPhoneOf(phones: Phone[]): number {
  return phones.findIndex(({ kind }) => kind !== "silence");
}

/** Feature frames in one frame of state scores. */
export function strideOf({ acoustic, encoder }: Model): number {
  return (encoder ? 2 : 1) * (acoustic.kind === "tdnn" ? acoustic.stride : 1);
}

/** The length of one frame of state scores. */
export function frameSecondsOf(model: Model): number {
  const { frameShift, sampleRate } = model.features.mel;
  return (strideOf(model) * frameShift) / sampleRate;
}
