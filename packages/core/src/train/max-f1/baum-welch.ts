import type { Gmm } from "../../acoustic/gmm.ts";
import type { Backend } from "../../backend.ts";
import { KAPPA } from "../../gop/witt-sum.ts";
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
  /** The weight of the starting Gaussian (I-smoothing), in mean denominator counts. */
  prior: number;
  varianceRate?: number;
}

/** No variance falls under this share of where it started. */
const VARIANCE_FLOOR = 0.1;

/** Extended Baum-Welch, Huang eq. 23-24, with D at least twice what keeps every variance positive. */
export function reestimate(gmm: Gmm, start: Gmm, { numerator, denominator }: Statistics, smoothing: Smoothing): Gmm {
  const { dimension } = gmm;
  const cols = 2 * dimension + 1;
  const gaussians = gmm.logWeights.length;
  const [means, variances] = [gmm.means.slice(), gmm.variances.slice()];
  let meanCount = 0;
  for (let g = 0; g < gaussians; g++) meanCount += denominator[(g + 1) * cols - 1] / gaussians;
  const prior = smoothing.prior * meanCount;
  const [first, second] = [new Float64Array(dimension), new Float64Array(dimension)];
  for (let g = 0; g < gaussians; g++) {
    const net = (col: number): number => numerator[g * cols + col] - denominator[g * cols + col];
    const count = net(cols - 1) + prior;
    let least = 0;
    for (let d = 0, i = g * dimension; d < dimension; d++, i++) {
      // Moments about the present mean.
      const [mean, variance] = [means[i], variances[i]];
      const back = start.means[i] - mean;
      first[d] = net(d) - mean * net(cols - 1) + prior * back;
      second[d] = net(dimension + d) - mean * (2 * net(d) - mean * net(cols - 1));
      second[d] += prior * (start.variances[i] + back * back);
      // The new variance is positive past the larger root of (second + D variance) (count + D) = first².
      const root = Math.sqrt((second[d] - count * variance) ** 2 + 4 * variance * first[d] ** 2);
      least = Math.max(least, (root - second[d] - count * variance) / (2 * variance));
    }
    const D = Math.max(2 * least, smoothing.constant * denominator[(g + 1) * cols - 1]) + smoothing.inertia * meanCount;
    if (!(count + D > 0)) continue;
    for (let d = 0, i = g * dimension; d < dimension; d++, i++) {
      const shift = first[d] / (count + D);
      means[i] += shift;
      const variance = (second[d] + D * variances[i]) / (count + D) - shift * shift;
      variances[i] = Math.max(
        VARIANCE_FLOOR * start.variances[i],
        variances[i] + (smoothing.varianceRate ?? 1) * (variance - variances[i]),
      );
    }
  }
  return { ...gmm, means, variances };
}
