import { frameSecondsOf } from "../acoustic/families.ts";
import { WebgopError } from "../errors.ts";
import { MISPRONOUNCED_BELOW, TOP, type UtteranceLabel } from "../evaluate/labels.ts";
import type { LatticeNode } from "../hmm/lattice.ts";
import { average, logit } from "../math/numeric.ts";
import type { Model } from "../model/model.ts";
import type { Strictness } from "../pipeline/options.ts";
import { type Calibration, curveRating, type PhoneCurves, summaryOf, uncalibrated } from "../rating/calibration.ts";
import { byAspect, type UtteranceAspect } from "../rating/ratings.ts";
import { phoneRating, type TrainingUtterance } from "./corpus.ts";
import { logisticRegression } from "./logistic-regression.ts";
import type { Observed } from "./observations.ts";
import { strictnessThresholds } from "./operating-points.ts";

/** How hard a phone's curve is drawn toward the shared one; it decides the curves of rare phones. */
const PHONE_RIDGE = 20;
const FLATTEST_SLOPE = 0.02;

/** A method's value for a spoken phone, and the rating from 0 to 1 that it should give. */
export interface CurvePoint {
  phone: number;
  value: number;
  rating: number;
}

/** The standard deviation, or 1 where there is none. */
export function spreadOf(values: number[]): number {
  const centre = average(values);
  return Math.sqrt(average(values.map((value) => (value - centre) ** 2))) || 1;
}

/** From 0 to 1. */
export function aspectRating(label: UtteranceLabel | undefined, aspect: UtteranceAspect): number | undefined {
  const rating = label?.[aspect === "overall" ? "total" : aspect];
  return rating === undefined ? undefined : rating / TOP.utterance;
}

/** `ratingOf` runs from 0 to `top`. */
export function curvePoints(
  observed: readonly Observed[],
  method: string,
  ratingOf: (utterance: TrainingUtterance, node: LatticeNode) => number | undefined = phoneRating,
  top: number = TOP.phone,
): CurvePoint[] {
  return observed.flatMap(({ utterance, observation }) =>
    observation.phones.flatMap(({ node, gop }) => {
      const rating = ratingOf(utterance, node);
      return rating === undefined ? [] : [{ phone: node.phone, value: gop[method], rating: rating / top }];
    }),
  );
}

/** With `base`, what is fitted is a correction to it, so that rare phones keep what it knows of them. */
export function fitCurves(method: string, phoneCount: number, points: CurvePoint[], base?: PhoneCurves): PhoneCurves {
  const [scale, shift] = [(p: number) => base?.slopes[p] ?? 1, (p: number) => base?.intercepts[p] ?? 0];
  const input = ({ phone, value }: CurvePoint): number => scale(phone) * value + shift(phone);
  // Fitted on standardised values, so that the ridge means the same for every method.
  const centre = average(points.map(input));
  const spread = spreadOf(points.map(input));
  const fit = (some: CurvePoint[], prior: number[], ridge: number): number[] => {
    const rows = some.map((point) => [1, (input(point) - centre) / spread]);
    const targets = some.map(({ rating }) => rating);
    return logisticRegression(rows, targets, prior, ridge);
  };
  const shared = fit(points, [2, 1], 1);
  const fitted = Array.from({ length: phoneCount }, (_, p) => {
    const own = points.filter(({ phone }) => phone === p);
    const [intercept, slope] = fit(own, shared, PHONE_RIDGE);
    return { intercept, slope: Math.max(FLATTEST_SLOPE, slope) / spread };
  });
  return {
    method,
    slopes: fitted.map(({ slope }, p) => slope * scale(p)),
    intercepts: fitted.map(({ intercept, slope }, p) => intercept + slope * (shift(p) - centre)),
  };
}

/** Each phone's value at which its curve gives these ratings. */
export function thresholdsAt(curves: PhoneCurves, ratings: Record<Strictness, number>): Calibration["thresholds"] {
  const at = (rating: number): number[] =>
    curves.slopes.map((slope, p) => (logit(rating) - curves.intercepts[p]) / slope);
  return { lenient: at(ratings.lenient), normal: at(ratings.normal), strict: at(ratings.strict) };
}

/** `mismatched` holds recordings aligned with another utterance's text. */
export function fitUtteranceScores(
  curves: PhoneCurves,
  model: Model,
  observed: readonly Observed[],
  mismatched: readonly Observed[],
): Calibration["utterance"] {
  const frameSeconds = frameSecondsOf(model);
  const summaries = (some: Observed[]): number[][] => some.map((o) => summaryOf(curves, o.observation, frameSeconds));
  const prior = uncalibrated(model.phones.length).utterance;
  const aspects = byAspect((aspect) => {
    const rated = observed.filter(({ utterance }) => aspectRating(utterance.label, aspect) !== undefined);
    const targets = rated.map(({ utterance }) => aspectRating(utterance.label, aspect) ?? 0);
    return logisticRegression(summaries(rated), targets, prior[aspect], 0.1);
  });
  const isMismatch = [...observed.map(() => 0), ...mismatched.map(() => 1)];
  const mismatch = logisticRegression(summaries([...observed, ...mismatched]), isMismatch, prior.mismatch, 0.1);
  return { ...aspects, mismatch };
}

/** Fits a method's mapping to scores and verdicts. The observations must come from models that did not hear their speakers. */
export function fitCalibration(
  method: string,
  model: Model,
  observed: Observed[],
  mismatched: Observed[],
): Calibration {
  const points = curvePoints(observed, method);
  if (points.length === 0) {
    throw new WebgopError("bad-labels", "The labels rate no phone of this corpus. Give phone ratings, or no labels.");
  }
  const curves = fitCurves(method, model.phones.length, points);
  const ratings = strictnessThresholds(
    points.map(({ phone, value }) => curveRating(curves, phone, value)),
    points.map(({ rating }) => rating < MISPRONOUNCED_BELOW / TOP.phone),
  );
  return {
    ...curves,
    thresholds: thresholdsAt(curves, ratings),
    utterance: fitUtteranceScores(curves, model, observed, mismatched),
  };
}
