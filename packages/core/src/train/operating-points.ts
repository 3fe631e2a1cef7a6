import { operatingPoints } from "../evaluate/statistics.ts";
import { clamp } from "../numeric.ts";
import type { Strictness } from "../scoring/options.ts";

/** Thresholds on ratings from 0 to 1, at the best F½, F1 and F2: lenient favours precision, and strict recall. */
export function strictnessThresholds(ratings: number[], mispronounced: boolean[]): Record<Strictness, number> {
  const points = operatingPoints(ratings, mispronounced);
  const best = (beta: number): number => {
    let [threshold, top] = [0.5, 0];
    for (const { precision, recall, threshold: candidate } of points) {
      const f = ((1 + beta * beta) * precision * recall) / (beta * beta * precision + recall || 1);
      if (f > top) [threshold, top] = [candidate, f];
    }
    return clamp(threshold, 0.05, 0.95);
  };
  return { lenient: best(0.5), normal: best(1), strict: best(2) };
}
