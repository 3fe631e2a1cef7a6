import type { ToneRating } from "./tone/classifier.ts";

export const RATED_ASPECTS = ["overall", "accuracy", "fluency", "prosody"] as const;
export type UtteranceAspect = (typeof RATED_ASPECTS)[number];

/** A judgement of one observation, from a calibration or from the scorer. Every value runs from 0 to 1. */
export interface Ratings {
  /** For each spoken phone. It is flagged when its value is under its threshold. */
  phones: { value: number; threshold: number }[];
  /** By the number of each spoken word, from the scorer alone. */
  words?: Map<number, { accuracy: number; stress: number }>;
  /** From models that judge tones. One is flagged when its value is under the threshold. */
  tones?: { ratings: ToneRating[]; threshold: number };
  utterance: Record<UtteranceAspect, number>;
  /** The probability that the recording is of another text. */
  mismatch: number;
}

export function byAspect<T>(value: (aspect: UtteranceAspect, index: number) => T): Record<UtteranceAspect, T> {
  const [overall, accuracy, fluency, prosody] = RATED_ASPECTS.map(value);
  return { overall, accuracy, fluency, prosody };
}
