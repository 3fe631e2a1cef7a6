import { readMatrix, readVector } from "./matrices.ts";
import type { KaldiReader } from "./reader.ts";

/** One pdf. Means and variances are Gaussians × dimension. */
export interface Mixture {
  logWeights: Float32Array;
  means: Float32Array;
  variances: Float32Array;
}

export interface Mixtures {
  dimension: number;
  mixtures: Mixture[];
}

/** A Gaussian may have no weight, and the kernels take no infinity. */
const MIN_WEIGHT = 1e-30;

export function readMixture(reader: KaldiReader, dimension: number): Mixture {
  reader.expect("<DiagGMM>", "<DiagGMMBegin>");
  // The constants follow from the rest.
  if (reader.expect("<GCONSTS>", "<WEIGHTS>") === "<GCONSTS>") {
    readVector(reader);
    reader.expect("<WEIGHTS>");
  }
  const weights = readVector(reader);
  reader.expect("<MEANS_INVVARS>");
  const scaledMeans = readMatrix(reader);
  reader.expect("<INV_VARS>");
  const precisions = readMatrix(reader);
  reader.expect("</DiagGMM>", "<DiagGMMEnd>");
  if ([scaledMeans, precisions].some(({ rows, cols }) => rows === 0 || rows !== weights.length || cols !== dimension)) {
    reader.fail("a mixture's weights, means and variances differ in size");
  }
  const variances = precisions.data.map((precision) => 1 / precision);
  const means = scaledMeans.data.map((scaled, i) => scaled / precisions.data[i]);
  const sound =
    weights.every((weight) => weight >= 0 && weight < Infinity) &&
    variances.every((variance) => variance > 0 && variance < Infinity) &&
    means.every(Number.isFinite);
  if (!sound) reader.fail("a Gaussian has an impossible weight, mean or variance");
  return { logWeights: weights.map((weight) => Math.log(Math.max(weight, MIN_WEIGHT))), means, variances };
}

/** What follows the transition model in a `.mdl` of diagonal GMMs. */
export function readMixtures(reader: KaldiReader, pdfCount: number): Mixtures {
  if (reader.token() !== "<DIMENSION>") reader.fail("no GMM or network follows its transition model");
  const dimension = reader.integer();
  reader.expect("<NUMPDFS>");
  const count = reader.count();
  if (count !== pdfCount) reader.fail(`it has ${count} GMMs for ${pdfCount} pdfs`);
  const mixtures = Array.from({ length: count }, (_, pdf) => {
    reader.place = `pdf ${pdf}`;
    return readMixture(reader, dimension);
  });
  return { dimension, mixtures };
}
