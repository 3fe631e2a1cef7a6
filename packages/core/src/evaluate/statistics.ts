/** The count and the sums of x, y, x², y² and xy. Adding two groups' sums gives those of their union. */
export type Sums = Float64Array;

export function emptySums(): Sums {
  return new Float64Array(6);
}

export function addPair(sums: Sums, x: number, y: number): void {
  sums[0] += 1;
  sums[1] += x;
  sums[2] += y;
  sums[3] += x * x;
  sums[4] += y * y;
  sums[5] += x * y;
}

/** A spread below this share of the raw sum of squares is rounding error. */
const CONSTANT_BELOW = 1e-11;

/** Pearson's r, or null where it is undefined: under two pairs, or one side constant. */
export function correlationOf(sums: Sums): number | null {
  const [count, x, y, xx, yy, xy] = sums;
  if (count < 2) return null;
  const spreadX = xx - (x * x) / count;
  const spreadY = yy - (y * y) / count;
  if (!(spreadX > CONSTANT_BELOW * xx && spreadY > CONSTANT_BELOW * yy)) return null;
  const r = (xy - (x * y) / count) / Math.sqrt(spreadX * spreadY);
  return Number.isFinite(r) ? Math.max(-1, Math.min(1, r)) : null;
}

/** Pearson's r; 0 where it is undefined. */
export function pearson(x: ArrayLike<number>, y: ArrayLike<number>): number {
  const sums = emptySums();
  // Measuring from the first pair keeps precision when the values lie far from zero.
  for (let i = 0; i < x.length; i++) addPair(sums, x[i] - x[0], y[i] - y[0]);
  return correlationOf(sums) ?? 0;
}

/** A ratio with nothing under the line is 0. */
export interface Detection {
  precision: number;
  recall: number;
  f1: number;
}

export function detectionOf(hits: number, flagged: number, wrong: number): Detection {
  if (hits === 0) return { precision: 0, recall: 0, f1: 0 };
  return { precision: hits / flagged, recall: hits / wrong, f1: (2 * hits) / (flagged + wrong) };
}

/** `truth` is true for a mispronunciation. */
export function detection(flagged: readonly boolean[], truth: readonly boolean[]): Detection {
  const hits = flagged.filter((flag, i) => flag && truth[i]).length;
  return detectionOf(hits, flagged.filter(Boolean).length, truth.filter(Boolean).length);
}

/** What comes of flagging the scores below `threshold`. */
export interface OperatingPoint extends Detection {
  threshold: number;
}

/** One point for each distinct score, upwards. A threshold lies midway between its score and the next. */
export function operatingPoints(scores: ArrayLike<number>, truth: readonly boolean[]): OperatingPoint[] {
  const all = Float64Array.from(scores);
  const wrong = all.filter((_, i) => truth[i]).sort();
  all.sort();
  const points: OperatingPoint[] = [];
  let hits = 0;
  for (let i = 0; i < all.length; i++) {
    const score = all[i];
    const next = i + 1 < all.length ? all[i + 1] : score + Math.max(1, Math.abs(score));
    if (next === score) continue;
    while (hits < wrong.length && wrong[hits] <= score) hits++;
    const midway = (score + next) / 2;
    points.push({ threshold: midway > score ? midway : next, ...detectionOf(hits, i + 1, wrong.length) });
  }
  return points;
}

/** The threshold with the highest F1, where `score < threshold` is flagged. With nothing to find, it flags nothing. */
export function bestF1(scores: ArrayLike<number>, truth: readonly boolean[]): OperatingPoint {
  let lowest = scores.length > 0 ? scores[0] : 0;
  for (let i = 1; i < scores.length; i++) lowest = Math.min(lowest, scores[i]);
  const nothing: OperatingPoint = { threshold: lowest, ...detectionOf(0, 0, 0) };
  return operatingPoints(scores, truth).reduce((best, point) => (point.f1 > best.f1 ? point : best), nothing);
}
