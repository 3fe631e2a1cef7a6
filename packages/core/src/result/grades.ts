import { clamp, round } from "../math/numeric.ts";
import type { Ratings } from "../rating/ratings.ts";
import { PASS_MARK } from "./display.ts";
import type { Assessed } from "./result.ts";

/** Keeps a score on its verdict's side of the pass mark, rounding included. */
export function graded(score: number, correct: boolean): Pick<Assessed, "score" | "verdict"> {
  if (correct) return { score: round(clamp(score, PASS_MARK, 100), 1), verdict: "correct" };
  return { score: round(clamp(score, 0, PASS_MARK - 0.1), 1), verdict: "mispronounced" };
}

/** Piecewise linear, with the threshold at the pass mark. */
export function phoneScore({ value, threshold }: Ratings["phones"][number]): number {
  if (value < threshold) return (PASS_MARK * value) / threshold;
  return PASS_MARK + ((100 - PASS_MARK) * (value - threshold)) / Math.max(1e-9, 1 - threshold);
}
