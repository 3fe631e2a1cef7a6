import type { Gmm } from "../../acoustic/gmm.ts";
import { WebgopError } from "../../errors.ts";
import type { MiscueCosts } from "../../hmm/transcript.ts";
import { offsetsOf, stackRows } from "../../math/matrix.ts";
import type { Model } from "../../model/model.ts";
import { decodeText } from "../text-encoding.ts";
import type { Family } from "./family.ts";
import { type FeatureFiles, readFeatureConfig } from "./feature-options.ts";
import { type Mixture, type Mixtures, readMixtures } from "./gmm-model.ts";
import { readSymbols } from "./listings.ts";
import { readVector } from "./matrices.ts";
import { importNetwork, type NetworkFiles } from "./nnet3/import-network.ts";
import { purePhones } from "./phone-set.ts";
import { type KaldiFile, type KaldiReader, readModelFile } from "./reader.ts";
import { tieStates } from "./tie-states.ts";
import { readTransitionModel, type TransitionModel } from "./transition-model.ts";
import { readTree } from "./tree.ts";

export interface KaldiModelFiles extends FeatureFiles, NetworkFiles {
  model: KaldiFile;
  tree: KaldiFile;
  phones: KaldiFile;
  /** final.occs. */
  occupancies?: KaldiFile;
}

export interface ImportedModel {
  model: Model;
  /** Kaldi's number for each of the model's pdfs. */
  sources: number[];
  kind: Family["kind"];
  /** False if all states have one prior. */
  hasPriors: boolean;
}

/**
 * Chosen on training speakers. Skipping is dear, because on audio unlike its training data a GMM's broad silence model
 * outscores the right words, and they would be called omitted.
 */
export const GMM_MISCUES: MiscueCosts = { skip: 24, skipMore: 13, unread: 3, drop: 10, insert: 5, insertFrame: 0.85 };

/** `scale` is what Kaldi's aligners put on acoustic scores and self-loops. The costs are in scaled scores. */
const SEARCH: Record<Family["kind"], { scale: number; miscues: MiscueCosts }> = {
  gmm: { scale: 0.1, miscues: GMM_MISCUES },
  network: { scale: 0.1, miscues: { skip: 12, skipMore: 5, unread: 1, drop: 8, insert: 5, insertFrame: 0.85 } },
  // Those of our own LF-MMI networks.
  chain: { scale: 1, miscues: { skip: 27, skipMore: 5, drop: 20, insert: 16, insertFrame: 3.2 } },
};

/** What follows the transition model in the kinds of `.mdl` that cannot be imported. */
const OTHER_KINDS = new Map([
  ["<Nnet>", "an nnet2 neural network"],
  ["<SGMM>", "a subspace GMM"],
]);

/** A pdf that training never saw counts as seen once, to keep its prior finite. */
function readOccupancies(file: KaldiFile, pdfCount: number): Float32Array {
  return readModelFile(file, (reader) => {
    const counts = readVector(reader);
    if (counts.length !== pdfCount) reader.fail(`it has ${counts.length} counts for the model's ${pdfCount} pdfs`);
    if (!counts.every((count) => count >= 0 && count < Infinity)) reader.fail("it holds an impossible count");
    return counts.map((count) => Math.max(count, 1));
  });
}

/** The copies of a shared pdf divide its prior, so that posteriors still sum as they did. */
function logPriorsOf(sources: number[], occupancies: Float32Array | undefined): Float32Array {
  const copies = new Map<number, number>();
  for (const pdf of sources) copies.set(pdf, (copies.get(pdf) ?? 0) + 1);
  const shares = sources.map((pdf) => (occupancies?.[pdf] ?? 1) / (copies.get(pdf) as number));
  const total = shares.reduce((a, b) => a + b);
  return Float32Array.from(shares, (share) => Math.log(share / total));
}

function gmmOf({ dimension, mixtures }: Mixtures, sources: number[]): Gmm {
  const chosen = sources.map((pdf) => mixtures[pdf]);
  const join = (part: keyof Mixture): Float32Array =>
    stackRows(chosen.map(({ [part]: data }) => ({ rows: data.length, cols: 1, data }))).data;
  const offsets = offsetsOf(chosen.map(({ logWeights }) => logWeights.length));
  return {
    kind: "gmm",
    dimension,
    offsets,
    logWeights: join("logWeights"),
    means: join("means"),
    variances: join("variances"),
  };
}

function readFamily(reader: KaldiReader, transitions: TransitionModel, files: KaldiModelFiles): Family {
  const other = reader.atEnd()
    ? "a transition model alone, as nnet1 recipes leave"
    : [...OTHER_KINDS].find(([token]) => reader.sees(token))?.[1];
  if (other) {
    throw new WebgopError(
      "unsupported-model",
      `${files.model.name} is ${other}, and only GMM and nnet3 models can be imported. Import the GMM that made its alignments, or give its outputs to \`webgop compute-gop\`.`,
    );
  }
  if (reader.sees("<Nnet3>")) return importNetwork(reader, transitions, files);
  const gmms = readMixtures(reader, transitions.pdfCount);
  return {
    kind: "gmm",
    features: readFeatureConfig(files, files.model.name, gmms.dimension),
    // Kaldi gives commoner pdfs more Gaussians.
    sizes: Float32Array.from(gmms.mixtures, ({ logWeights }) => logWeights.length),
    acousticOf: (sources) => gmmOf(gmms, sources),
  };
}

/** A network goes with other files than a GMM. */
export function holdsNetwork(model: KaldiFile): boolean {
  return readModelFile(model, (reader) => {
    readTransitionModel(reader);
    return !reader.atEnd() && reader.sees("<Nnet3>");
  });
}

/** Converts a Kaldi GMM or nnet3 system. */
export function importKaldiModel(files: KaldiModelFiles, name: string): ImportedModel {
  const { transitions, family } = readModelFile(files.model, (reader) => {
    const transitions = readTransitionModel(reader);
    return { transitions, family: readFamily(reader, transitions, files) };
  });
  const { pdfCount, topology } = transitions;
  const symbols = readSymbols(decodeText(files.phones.bytes, files.phones.name), files.phones.name);
  const { phones, language, variants } = purePhones(symbols, files.phones.name, topology);
  const occupancies = family.occupancies ?? (files.occupancies && readOccupancies(files.occupancies, pdfCount));
  const counts = occupancies ?? family.sizes ?? new Float32Array(pdfCount);
  const { scale, miscues } = SEARCH[family.kind];
  const tree = readModelFile(files.tree, readTree);
  const { sources, ...tying } = tieStates(transitions, tree, files.tree.name, variants, counts, scale);
  const model: Model = {
    name,
    phones,
    language,
    features: family.features,
    acoustic: family.acousticOf(sources),
    logPriors: logPriorsOf(sources, occupancies),
    acousticScale: scale,
    ...(family.kind === "network" && { alignsByPosteriors: true }),
    miscues,
    ...tying,
  };
  return { model, sources, kind: family.kind, hasPriors: occupancies !== undefined };
}
