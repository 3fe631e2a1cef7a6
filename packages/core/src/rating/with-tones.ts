import type { SignalKernels } from "../compute/backend.ts";
import type { Observation } from "../gop/observe.ts";
import { average } from "../math/numeric.ts";
import type { Ratings } from "./ratings.ts";
import type { Strictness } from "./strictness.ts";
import { rateTones, type ToneModel } from "./tone/classifier.ts";
import { toneSpans } from "./tone/spans.ts";

/** The share of each score that rests on the tones. No raters chose these. */
const SHARES = { overall: 0.6, accuracy: 0.6, prosody: 0.8 };
/** A tone counts in full from this many times the threshold up, since natives' own are seldom certain. */
const SURE = 4;

/** Adds the tones' ratings to those of the sounds, and lowers the utterance's by the tones that were wrong. */
export function withTones(
  signal: SignalKernels,
  sounds: Ratings,
  model: ToneModel,
  { piece, phones }: Observation,
  stride: number,
  strictness: Strictness,
): Ratings {
  const ratings = piece.contour ? rateTones(signal, model, piece.contour, toneSpans(phones, piece.words, stride)) : [];
  if (ratings.length === 0) return sounds;
  const loss = average(
    ratings.map(({ value }) => Math.max(0, 1 - value / Math.min(1, SURE * model.thresholds.normal))),
  );
  const utterance = { ...sounds.utterance };
  for (const aspect of ["overall", "accuracy", "prosody"] as const) utterance[aspect] *= 1 - SHARES[aspect] * loss;
  return { ...sounds, utterance, tones: { ratings, threshold: model.thresholds[strictness] } };
}
