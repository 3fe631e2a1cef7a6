import { operatingPoints } from "../evaluate/statistics.ts";
import { average, clamp, maximum } from "../math/numeric.ts";
import type { Strictness } from "../pipeline/options.ts";

/** The curves are flat at the top, so the very best point is chance. The middle of those this near it is steady. */
const PLATEAU = 0.01;

/** Thresholds on ratings from 0 to 1, at the best F½, F1 and F2: lenient favours precision, and strict recall. */
export function strictnessThresholds(ratings: number[], mispronounced: boolean[]): Record<Strictness, number> {
  const points = operatingPoints(ratings, mispronounced);
  const best = (beta: number): number => {
    const measures = points.map(
      ({ precision, recall }) => ((1 + beta * beta) * precision * recall) / (beta * beta * precision + recall || 1),
    );
    const top = maximum(measures);
    const plateau = points.filter((_, i) => measures[i] >= top - PLATEAU).map(({ threshold }) => threshold);
    return top > 0 ? clamp(average(plateau), 0.05, 0.95) : 0.5;
  };
  const normal = best(1);
  return { lenient: Math.min(normal, best(0.5)), normal, strict: Math.max(normal, best(2)) };
}
