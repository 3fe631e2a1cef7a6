import { TOP_RATING } from "../../gop/classifiers.ts";

/** One rated phone. */
export interface PhoneExample {
  phone: number;
  /** The `kaldi` method's value and feature vector. */
  gop: number;
  features: ArrayLike<number>;
  /** From 0 to 2. */
  rating: number;
}

/** The indices of each phone's examples. */
export function indicesByPhone(examples: readonly PhoneExample[], phoneCount: number): number[][] {
  const indices = Array.from({ length: phoneCount }, (): number[] => []);
  for (const [i, { phone }] of examples.entries()) indices[phone].push(i);
  return indices;
}

/**
 * Weights with mean 1 that lift the rarer of the rounded ratings 0, 1 and 2. A `strength` of 1 gives each the same
 * total, as the recipe's oversampling does; 0 changes nothing.
 */
export function balancingWeights(ratings: readonly number[], strength: number): number[] {
  const counts = new Array<number>(TOP_RATING + 1).fill(0);
  for (const rating of ratings) counts[Math.round(rating)]++;
  const weights = ratings.map((rating) => counts[Math.round(rating)] ** -strength);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => (weight * ratings.length) / total);
}

/** The mean size of an LPR, in nats: how sharp this acoustic model's posteriors are. */
export function typicalRatio(examples: readonly PhoneExample[], phoneCount: number): number {
  let sum = 0;
  for (const { features } of examples) {
    for (let k = phoneCount; k < 2 * phoneCount; k++) sum += Math.abs(features[k]);
  }
  return sum / (examples.length * phoneCount) || 1;
}
