import { type Detection, detectionOf } from "../../evaluate/statistics.ts";
import { sigmoid } from "../../math/numeric.ts";

/** Huang's θ, for values of `witt-class`. */
export const THETA = 10;

/** A phone that the raters judged, and a method's value for it. It is flagged when that is under its threshold. */
export interface Trial {
  phone: number;
  wrong: boolean;
  /** -Infinity for a phone that was not found, which is flagged at any threshold. */
  value: number;
}

export interface DetectionFigures extends Detection {
  /** Huang eq. 27. */
  errorRate: number;
}

/** `thresholds` is by phone. */
export function detectionAt(trials: readonly Trial[], thresholds: readonly number[]): DetectionFigures {
  let [hits, flagged, wrong] = [0, 0, 0];
  for (const trial of trials) {
    const isFlagged = trial.value < thresholds[trial.phone];
    hits += Number(isFlagged && trial.wrong);
    flagged += Number(isFlagged);
    wrong += Number(trial.wrong);
  }
  return { ...detectionOf(hits, flagged, wrong), errorRate: (flagged + wrong - 2 * hits) / (trials.length || 1) };
}

/**
 * Huang eq. 11, with S = sigmoid(θ (τ - value)) and E = 1 for a wrong phone:
 *   F = 2 Σ S E / (Σ S + Σ E),   ∂F/∂value = -θ S (1 - S) (2 E - F) / (Σ S + Σ E).
 */
export function smoothF1(
  trials: readonly Trial[],
  thresholds: readonly number[],
  theta: number,
): { f1: number; gradient: Float64Array } {
  const flags = new Float64Array(trials.length);
  let [hits, total] = [0, 0];
  for (const [i, { phone, wrong, value }] of trials.entries()) {
    flags[i] = sigmoid(theta * (thresholds[phone] - value));
    if (wrong) hits += flags[i];
    total += flags[i] + Number(wrong);
  }
  if (total === 0) return { f1: 0, gradient: flags };
  const f1 = (2 * hits) / total;
  return { f1, gradient: flags.map((s, i) => (-theta * s * (1 - s) * (2 * Number(trials[i].wrong) - f1)) / total) };
}
