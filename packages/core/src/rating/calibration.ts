import type { Observation } from "../gop/observe.ts";
import { average, dot, logit, sigmoid } from "../math/numeric.ts";
import { byAspect, type Ratings, type UtteranceAspect } from "./ratings.ts";
import type { Strictness } from "./strictness.ts";
import { TEMPO_SIZE, tempoOf } from "./tempo.ts";

/** Turns one GOP method into scores: a phone's rating is sigmoid(slope · value + intercept). Arrays are by phone. */
export interface Calibration {
  method: string;
  slopes: number[];
  intercepts: number[];
  /** A phone is flagged when the method's value is under its threshold. */
  thresholds: Record<Strictness, number[]>;
  /** Logistic regressions on `summaryOf`. */
  utterance: Record<UtteranceAspect | "mismatch", number[]>;
}

export type PhoneCurves = Pick<Calibration, "method" | "slopes" | "intercepts">;

export const SUMMARY_SIZE = 3 + TEMPO_SIZE;

export function curveRating({ slopes, intercepts }: PhoneCurves, phone: number, value: number): number {
  return sigmoid(slopes[phone] * value + intercepts[phone]);
}

export function summaryOf(curves: PhoneCurves, observation: Observation, frameSeconds: number): number[] {
  const ratings = observation.phones.map(({ node, gop }) => curveRating(curves, node.phone, gop[curves.method]));
  return [1, logit(average(ratings)), average(ratings.map(logit)), ...tempoOf(observation, frameSeconds)];
}

/** A rule of thumb for models that were never fitted to raters: every utterance score is the phones' mean. */
export function uncalibrated(phones: number): Calibration {
  const each = (value: number): number[] => new Array(phones).fill(value);
  const timesMean = (weight: number): number[] => new Array(SUMMARY_SIZE).fill(0).with(1, weight);
  return {
    method: "kaldi",
    slopes: each(0.5),
    intercepts: each(4),
    thresholds: { lenient: each(-10), normal: each(-7), strict: each(-5) },
    utterance: { ...byAspect(() => timesMean(1)), mismatch: timesMean(-5) },
  };
}

export function calibratedRatings(
  calibration: Calibration,
  observation: Observation,
  frameSeconds: number,
  strictness: Strictness,
): Ratings {
  const summary = summaryOf(calibration, observation, frameSeconds);
  return {
    phones: observation.phones.map(({ node: { phone }, gop }) => ({
      value: curveRating(calibration, phone, gop[calibration.method]),
      threshold: curveRating(calibration, phone, calibration.thresholds[strictness][phone]),
    })),
    utterance: byAspect((aspect) => sigmoid(dot(calibration.utterance[aspect], summary))),
    mismatch: sigmoid(dot(calibration.utterance.mismatch, summary)),
  };
}
