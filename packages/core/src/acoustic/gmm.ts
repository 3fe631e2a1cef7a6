import * as v from "valibot";
import type { PackedWeights, Scope, Tensor } from "../compute/backend.ts";
import { packMatrix, uploadMatrix } from "../compute/layers.ts";
import { demand, floats, integers, isPartition, number, whole } from "../compute/stored.ts";
import { type Matrix, stackRows, zeroMatrix } from "../math/matrix.ts";
import { once } from "../once.ts";
import { type AcousticModel, fittingFrames } from "./acoustic-model.ts";

/** Diagonal Gaussian mixtures, one for each pdf. */
export interface Gmm {
  kind: "gmm";
  dimension: number;
  /** Pdf i owns run i of the Gaussians. */
  offsets: Int32Array;
  logWeights: Float32Array;
  /** Gaussians × dimension. */
  means: Float32Array;
  variances: Float32Array;
}

/** The Gaussians after maximum-F1 training, for `witt-class` alone: they find mistakes better, and phones worse. */
export type Detector = Pick<Gmm, "means" | "variances"> & { wordShare: number };

export const gmmSchema = v.object({
  kind: v.literal("gmm"),
  dimension: whole(1, 4096),
  offsets: integers,
  logWeights: floats,
  means: floats,
  variances: floats,
});

export const detectorSchema = v.object({ means: floats, variances: floats, wordShare: number });

/** Each frame as [x, x², 1], which makes a Gaussian's log density a dot product. */
export function quadraticTerms(scope: Scope, x: Tensor): Tensor {
  const ones = scope.upload(new Float32Array(x.rows).fill(1), x.rows, 1);
  return scope.concatColumns([x, scope.multiply(x, x), ones]);
}

/** (2 · dimension + 1) × Gaussians `start .. end - 1`: what `quadraticTerms` is multiplied by. */
export function naturalParameters(gmm: Gmm, start = 0, end = gmm.logWeights.length): Matrix {
  const { dimension } = gmm;
  const count = end - start;
  const result = zeroMatrix(2 * dimension + 1, count);
  for (let g = 0; g < count; g++) {
    let constant = gmm.logWeights[start + g];
    for (let d = 0; d < dimension; d++) {
      const mean = gmm.means[(start + g) * dimension + d];
      const variance = gmm.variances[(start + g) * dimension + d];
      result.data[d * count + g] = mean / variance;
      result.data[(dimension + d) * count + g] = -0.5 / variance;
      constant -= 0.5 * (Math.log(2 * Math.PI * variance) + (mean * mean) / variance);
    }
    result.data[2 * dimension * count + g] = constant;
  }
  return result;
}

/** Bounds the frames × Gaussians matrix, however large the model. */
const BLOCK_GAUSSIANS = 512;

/** Uploads the model, and gives the function from features to each pdf's log-likelihood. */
export function loadGmm(owner: Scope, gmm: Gmm): (scope: Scope, features: Tensor) => Tensor {
  const { offsets } = gmm;
  const blocks: { weights: PackedWeights; runs: Int32Array }[] = [];
  for (let first = 0, end = 1; end < offsets.length; end++) {
    if (end + 1 < offsets.length && offsets[end + 1] - offsets[first] <= BLOCK_GAUSSIANS) continue;
    const base = offsets[first];
    const runs = offsets.slice(first, end + 1).map((offset) => offset - base);
    blocks.push({ weights: packMatrix(owner, naturalParameters(gmm, base, offsets[end])), runs });
    first = end;
  }
  return (scope, features) => {
    const terms = quadraticTerms(scope, features);
    const parts = blocks.map(({ weights, runs }) => {
      const densities = scope.matmul(terms, weights);
      const mixtures = scope.reduceColumns(densities, runs, "logsumexp");
      scope.free(densities);
      return mixtures;
    });
    const likelihoods = scope.concatColumns(parts);
    scope.free(terms, ...parts);
    return likelihoods;
  };
}

function checkGmm(gmm: Gmm, dimension: number, pdfs: number): void {
  const { offsets, logWeights, means, variances } = gmm;
  const size = logWeights.length * dimension;
  demand(gmm.dimension === dimension && means.length === size && variances.length === size, "Gaussians");
  demand(isPartition(offsets, pdfs, logWeights.length), "mixtures");
  demand(!variances.some((variance) => variance <= 0), "variances");
}

export function gmmModel(gmm: Gmm, { detector }: { detector?: Detector }): AcousticModel {
  const tuned = detector && { ...gmm, ...detector };
  return {
    stride: 1,
    context: { left: 0, right: 0 },
    work: 2 * gmm.means.length,
    heavy: false,
    check(dimension, pdfs) {
      for (const each of tuned ? [gmm, tuned] : [gmm]) checkGmm(each, dimension, pdfs);
    },
    load(owner, backend, logPriors) {
      const likelihoodsOf = loadGmm(owner, gmm);
      const loadedDetector = tuned && once(() => loadGmm(owner, tuned));
      return {
        batchFrames: fittingFrames(backend, 2 * BLOCK_GAUSSIANS, logPriors.cols),
        stateScores(scope, batch) {
          const stacked = stackRows(batch);
          const x = uploadMatrix(scope, stacked);
          const logLikelihoods = likelihoodsOf(scope, x);
          return {
            offsets: stacked.offsets,
            logLikelihoods,
            logPosteriors: once(() => scope.logSoftmax(logLikelihoods, logPriors)),
            detectorLikelihoods: loadedDetector && (() => loadedDetector()(scope, x)),
          };
        },
      };
    },
  };
}
