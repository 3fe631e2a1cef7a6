import { type Gmm, naturalParameters, quadraticTerms } from "../acoustic/gmm.ts";
import { type Backend, withScope } from "../compute/backend.ts";
import { uploadMatrix } from "../compute/layers.ts";
import { type Matrix, offsetsOf } from "../math/matrix.ts";
import { sum } from "../math/numeric.ts";

export interface Gaussian {
  weight: number;
  mean: number[];
  variance: number[];
}

export type Mixture = Gaussian[];

/** A Gaussian with less data than this is dropped, and one with under three times as much is not split. */
const FEWEST_FRAMES = 20;
/** The halves of a split Gaussian start this many deviations to either side. */
const SPLIT_DISTANCE = 0.2;

export function gmmOf(mixtures: Mixture[]): Gmm {
  const gaussians = mixtures.flat();
  return {
    kind: "gmm",
    dimension: gaussians[0].mean.length,
    offsets: offsetsOf(mixtures.map((mixture) => mixture.length)),
    logWeights: Float32Array.from(gaussians, ({ weight }) => Math.log(weight)),
    means: new Float32Array(gaussians.flatMap(({ mean }) => mean)),
    variances: new Float32Array(gaussians.flatMap(({ variance }) => variance)),
  };
}

/** Splits the heaviest Gaussians, each at most once, toward `target` of them. */
function split(mixture: Mixture, target: number, frames: number): Mixture {
  return mixture
    .toSorted((a, b) => b.weight - a.weight)
    .flatMap((gaussian, rank) => {
      const { weight, mean, variance } = gaussian;
      if (rank >= target - mixture.length || weight * frames < 3 * FEWEST_FRAMES) return [gaussian];
      return [-SPLIT_DISTANCE, SPLIT_DISTANCE].map((shift) => ({
        weight: weight / 2,
        mean: mean.map((value, d) => value + shift * Math.sqrt(variance[d])),
        variance,
      }));
    });
}

/**
 * `steps` of expectation-maximisation on one pdf's frames, each after splitting toward `target` Gaussians. With
 * posteriors γ, the statistics are one product: γᵀ · [x, x², 1].
 */
export function fitMixture(
  backend: Backend,
  frames: Matrix,
  start: Mixture,
  { target, steps, varianceFloor }: { target: number; steps: number; varianceFloor: number[] },
): Promise<Mixture> {
  return withScope(backend, async (scope) => {
    const dimension = frames.cols;
    const terms = quadraticTerms(scope, uploadMatrix(scope, frames));
    let mixture = start;
    for (let step = 0; step < steps && frames.rows >= FEWEST_FRAMES; step++) {
      const grown = split(mixture, target, frames.rows);
      const densities = scope.matmul(terms, uploadMatrix(scope, naturalParameters(gmmOf([grown]))));
      const posteriors = scope.exp(scope.logSoftmax(densities));
      const [sums] = await scope.read(scope.matmul(posteriors, terms, { transposeA: true }));
      const updated = grown.flatMap((_, g): Mixture => {
        const row = sums.subarray(g * terms.cols, (g + 1) * terms.cols);
        const count = row[2 * dimension];
        if (count < FEWEST_FRAMES - 0.5) return [];
        const mean = varianceFloor.map((_, d) => row[d] / count);
        const variance = varianceFloor.map((floor, d) => Math.max(floor, row[dimension + d] / count - mean[d] ** 2));
        return [{ weight: count, mean, variance }];
      });
      const total = sum(updated.map(({ weight }) => weight));
      if (total > 0) mixture = updated.map((gaussian) => ({ ...gaussian, weight: gaussian.weight / total }));
    }
    return mixture;
  });
}
