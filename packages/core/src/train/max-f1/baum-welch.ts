import type { Gmm } from "../../acoustic/gmm.ts";
import type { Backend } from "../../compute/backend.ts";
import { KAPPA } from "../../gop/witt-sum.ts";
import { average } from "../../math/numeric.ts";
import { gaussianSums, type PhoneMixtures, type WeightedSegment } from "./passes.ts";
import type { RatedSegment } from "./segments.ts";

/** Gaussians × [x, x², 1] each. The objective's gradient follows from their difference. */
export interface Statistics {
  numerator: Float64Array;
  denominator: Float64Array;
}

/**
 * `gradient` is the objective's by each segment's value, (κ L(p) - log Σ exp κ L(q)) / T, so that
 *   ∂F/∂L(q) = gradient · κ / T · ([q = p] - P(q | segment)).
 * Pairs of a segment and a rival are passed over if they weigh less than `prune` times the mean pair.
 */
export async function accumulate(
  backend: Backend,
  mixtures: PhoneMixtures,
  segments: readonly RatedSegment[],
  logPosteriors: readonly Float64Array[],
  gradient: Float64Array,
  prune: number,
): Promise<Statistics> {
  const visit = (take: (segment: RatedSegment, rival: number, weight: number) => void): void => {
    for (const [s, segment] of segments.entries()) {
      const { rivals, phone, features } = segment;
      const scale = (gradient[s] * KAPPA) / features.rows;
      for (let r = 0; r < rivals.length; r++) {
        take(segment, rivals[r], scale * (Number(rivals[r] === phone) - Math.exp(logPosteriors[s][r])));
      }
    }
  };
  let [mass, pairs] = [0, 0];
  visit(({ features }, _, weight) => {
    mass += Math.abs(weight) * features.rows;
    pairs++;
  });
  const unit = mass / pairs;
  const byPhone = (): WeightedSegment[][] => Array.from({ length: mixtures.pdfOffsets.length - 1 }, () => []);
  const [raised, lowered] = [byPhone(), byPhone()];
  visit((segment, rival, weight) => {
    if (Math.abs(weight) * segment.features.rows <= prune * unit) return;
    // Weights near 1 keep f32 sums clear of underflow.
    (weight > 0 ? raised : lowered)[rival].push({ segment, weight: Math.abs(weight) / unit });
  });
  const sums = async (data: WeightedSegment[][]): Promise<Float64Array> =>
    (await gaussianSums(backend, mixtures, data)).map((value) => value * unit);
  return { numerator: await sums(raised), denominator: await sums(lowered) };
}

export interface Smoothing {
  /** Huang's E: D is at least this many times a Gaussian's denominator count. */
  constant: number;
  /** Added to D, in mean denominator counts, so that a Gaussian with little data moves little. */
  inertia: number;
  /** A state's means also move together, by this many times the step that their pooled statistics give. */
  tying: number;
}

/** "paper" fits the training speakers' mistakes in two steps, and gains nothing on others. */
export const UPDATES = {
  damped: { constant: 16, inertia: 8, tying: 5 },
  paper: { constant: 2, inertia: 0, tying: 0 },
} satisfies Record<string, Smoothing>;

/** Extended Baum-Welch, Huang eq. 23-24, with D at least twice what keeps every variance positive. */
export function reestimate(gmm: Gmm, { numerator, denominator }: Statistics, smoothing: Smoothing): Gmm {
  const { dimension, offsets } = gmm;
  const cols = 2 * dimension + 1;
  const [means, variances] = [gmm.means.slice(), gmm.variances.slice()];
  const denominators = Array.from(gmm.logWeights, (_, g) => denominator[(g + 1) * cols - 1]);
  const inertia = smoothing.inertia * average(denominators);
  const [first, second] = [new Float64Array(dimension), new Float64Array(dimension)];
  for (let pdf = 0; pdf + 1 < offsets.length; pdf++) {
    const [pull, resistance] = [new Float64Array(dimension), new Float64Array(dimension)];
    for (let g = offsets[pdf]; g < offsets[pdf + 1]; g++) {
      const net = (col: number): number => numerator[g * cols + col] - denominator[g * cols + col];
      const count = net(cols - 1);
      let least = 0;
      for (let d = 0, i = g * dimension; d < dimension; d++, i++) {
        // Moments about the present mean.
        first[d] = net(d) - means[i] * count;
        second[d] = net(dimension + d) - means[i] * (2 * net(d) - means[i] * count);
        // The new variance is positive past the larger root of (second + D variance) (count + D) = first².
        const root = Math.sqrt((second[d] - count * variances[i]) ** 2 + 4 * variances[i] * first[d] ** 2);
        least = Math.max(least, (root - second[d] - count * variances[i]) / (2 * variances[i]));
      }
      const D = Math.max(2 * least, smoothing.constant * denominators[g]) + inertia;
      if (!(count + D > 0)) continue;
      for (let d = 0, i = g * dimension; d < dimension; d++, i++) {
        pull[d] += first[d] / variances[i];
        resistance[d] += (count + D) / variances[i];
        const shift = first[d] / (count + D);
        const variance = (second[d] + D * variances[i]) / (count + D) - shift * shift;
        means[i] += shift;
        // A Gaussian that one frame alone draws on would collapse onto it.
        variances[i] = Math.max(variances[i] / 2, variance);
      }
    }
    for (let i = offsets[pdf] * dimension; i < offsets[pdf + 1] * dimension; i++) {
      means[i] += (smoothing.tying * pull[i % dimension]) / (resistance[i % dimension] || 1);
    }
  }
  return { ...gmm, means, variances };
}

/** `share` of the way from one model to another. */
export function between(from: Gmm, to: Gmm, share: number): Gmm {
  const part = (key: "means" | "variances"): Float32Array =>
    from[key].map((value, i) => value + share * (to[key][i] - value));
  return { ...from, means: part("means"), variances: part("variances") };
}
