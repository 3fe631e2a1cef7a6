import { WebgopError } from "../../errors.ts";
import { readMatrix, readVector } from "./matrices.ts";
import type { KaldiReader } from "./reader.ts";
import { readTransitionModel, type TransitionModel } from "./transition-model.ts";

/** One pdf. Means and variances are Gaussians × dimension. */
export interface Mixture {
  logWeights: Float32Array;
  means: Float32Array;
  variances: Float32Array;
}

export interface GmmModel {
  transitions: TransitionModel;
  dimension: number;
  mixtures: Mixture[];
}

/** What follows the transition model in the other kinds of `.mdl`. */
const OTHER_KINDS = new Map([
  ["<Nnet3>", "an nnet3 neural network"],
  ["<Nnet>", "an nnet2 neural network"],
  ["<SGMM>", "a subspace GMM"],
  ["", "a transition model alone, as nnet1 recipes leave"],
]);

/** A Gaussian may have no weight, and the kernels take no infinity. */
const MIN_WEIGHT = 1e-30;

function readMixture(reader: KaldiReader, dimension: number): Mixture {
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

/** A `.mdl` of diagonal GMMs. Other kinds are refused by name. */
export function readGmmModel(reader: KaldiReader): GmmModel {
  const transitions = readTransitionModel(reader);
  const token = reader.atEnd() ? "" : reader.token();
  const other = OTHER_KINDS.get(token);
  if (other) {
    throw new WebgopError(
      "unsupported-model",
      `${reader.origin.name} is ${other}, and only GMM models can be imported. Import the GMM that made its alignments, or give its outputs to \`webgop compute-gop\`.`,
    );
  }
  if (token !== "<DIMENSION>") reader.fail("no GMM follows its transition model");
  const dimension = reader.integer();
  reader.expect("<NUMPDFS>");
  const count = reader.count();
  if (count !== transitions.pdfCount) reader.fail(`it has ${count} GMMs for ${transitions.pdfCount} pdfs`);
  return { transitions, dimension, mixtures: Array.from({ length: count }, () => readMixture(reader, dimension)) };
}
