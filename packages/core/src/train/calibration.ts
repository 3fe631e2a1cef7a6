import { WebgopError } from "../errors.ts";
import { MISPRONOUNCED_BELOW, type UtteranceLabel } from "../evaluate/labels.ts";
import { frameSecondsOf, type Model } from "../model.ts";
import { average, logit } from "../numeric.ts";
import { type Calibration, curveRating, type PhoneCurves, summaryOf, uncalibrated } from "../scoring/calibration.ts";
import { byAspect, type UtteranceAspect } from "../scoring/ratings.ts";
import { phoneRating } from "./corpus.ts";
import { logisticRegression } from "./logistic-regression.ts";
import type { Observed } from "./observations.ts";
import { strictnessThresholds } from "./operating-points.ts";

/** How hard a phone's curve is drawn toward the shared one; it decides the curves of rare phones. */
const PHONE_RIDGE = 20;
const FLATTEST_SLOPE = 0.02;

/** From 0 to 1. */
export function aspectRating(label: UtteranceLabel | undefined, aspect: UtteranceAspect): number | undefined {
  const rating = label?.[aspect === "overall" ? "total" : aspect];
  return rating === undefined ? undefined : rating / 10;
}

/**
 * Fits a method's mapping to scores and verdicts. The observations must come from models that did not hear their
 * speakers. `mismatched` holds recordings aligned with another utterance's text.
 */
export function fitCalibration(
  method: string,
  model: Model,
  observed: Observed[],
  mismatched: Observed[],
): Calibration {
  const phoneCount = model.phones.length;
  const frameSeconds = frameSecondsOf(model);
  const phones = observed.flatMap(({ utterance, observation }) =>
    observation.phones.flatMap(({ node, gop }) => {
      const rating = phoneRating(utterance, node);
      return rating === undefined ? [] : [{ phone: node.phone, value: gop[method], rating }];
    }),
  );
  if (phones.length === 0) {
    throw new WebgopError("bad-labels", "The labels rate no phone of this corpus. Give phone ratings, or no labels.");
  }
  // Fitted on standardised values, so that the ridge means the same for every method.
  const centre = average(phones.map(({ value }) => value));
  const spread = Math.sqrt(average(phones.map(({ value }) => (value - centre) ** 2))) || 1;
  const fit = (some: typeof phones, prior: number[], ridge: number): number[] => {
    const rows = some.map(({ value }) => [1, (value - centre) / spread]);
    const targets = some.map(({ rating }) => rating / 2);
    return logisticRegression(rows, targets, prior, ridge);
  };
  const shared = fit(phones, [2, 1], 1);
  const fitted = Array.from({ length: phoneCount }, (_, p) => {
    const own = phones.filter(({ phone }) => phone === p);
    return fit(own, shared, PHONE_RIDGE);
  });
  const slopes = fitted.map(([, slope]) => Math.max(FLATTEST_SLOPE, slope) / spread);
  const intercepts = fitted.map(([intercept], p) => intercept - slopes[p] * centre);
  const curves: PhoneCurves = { method, slopes, intercepts };

  const { lenient, normal, strict } = strictnessThresholds(
    phones.map(({ phone, value }) => curveRating(curves, phone, value)),
    phones.map(({ rating }) => rating < MISPRONOUNCED_BELOW),
  );
  const byPhone = (rating: number): number[] => slopes.map((slope, p) => (logit(rating) - intercepts[p]) / slope);

  const summaries = (some: Observed[]): number[][] => some.map((o) => summaryOf(curves, o.observation, frameSeconds));
  const prior = uncalibrated(phoneCount).utterance;
  const aspects = byAspect((aspect) => {
    const rated = observed.filter(({ utterance }) => aspectRating(utterance.label, aspect) !== undefined);
    const targets = rated.map(({ utterance }) => aspectRating(utterance.label, aspect) ?? 0);
    return logisticRegression(summaries(rated), targets, prior[aspect], 0.1);
  });
  const isMismatch = [...observed.map(() => 0), ...mismatched.map(() => 1)];
  const mismatch = logisticRegression(summaries([...observed, ...mismatched]), isMismatch, prior.mismatch, 0.1);
  return {
    ...curves,
    thresholds: { lenient: byPhone(lenient), normal: byPhone(normal), strict: byPhone(strict) },
    utterance: { ...aspects, mismatch },
  };
}
