import type { Gmm } from "../../acoustic/gmm.ts";
import { offsetsOf, stackRows } from "../../math/matrix.ts";
import type { Model } from "../../model/model.ts";
import { decodeText } from "../text-encoding.ts";
import { type FeatureFiles, type KaldiFile, readFeatureConfig } from "./feature-options.ts";
import { type GmmModel, type Mixture, readGmmModel } from "./gmm-model.ts";
import { readSymbols } from "./listings.ts";
import { readVector } from "./matrices.ts";
import { purePhones } from "./phone-set.ts";
import { type Parser, readObject } from "./reader.ts";
import { ALIGNER_SCALE, tieStates } from "./tie-states.ts";
import { readTree } from "./tree.ts";

export interface KaldiModelFiles extends FeatureFiles {
  model: KaldiFile;
  tree: KaldiFile;
  phones: KaldiFile;
  /** final.occs. */
  occupancies?: KaldiFile;
}

function read<T>({ name, bytes }: KaldiFile, parse: Parser<T>): T {
  return readObject(bytes, { name, code: "damaged-model" }, parse);
}

/** A pdf that training never saw counts as seen once, to keep its prior finite. */
function readOccupancies(file: KaldiFile, pdfCount: number): Float32Array {
  return read(file, (reader) => {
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

function gmmOf({ dimension, mixtures }: GmmModel, sources: number[]): Gmm {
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

/** Converts a Kaldi GMM system. `sources` gives Kaldi's number for each of the model's pdfs. */
export function importKaldiModel(files: KaldiModelFiles, name: string): { model: Model; sources: number[] } {
  const kaldi = read(files.model, readGmmModel);
  const { transitions } = kaldi;
  const features = readFeatureConfig(files, files.model.name, kaldi.dimension);
  const symbols = readSymbols(decodeText(files.phones.bytes, files.phones.name), files.phones.name);
  const { phones, language, variants } = purePhones(symbols, files.phones.name, transitions.topology);
  const occupancies = files.occupancies && readOccupancies(files.occupancies, transitions.pdfCount);
  // Kaldi gives commoner pdfs more Gaussians.
  const counts = occupancies ?? Float32Array.from(kaldi.mixtures, ({ logWeights }) => logWeights.length);
  const { sources, ...tying } = tieStates(transitions, read(files.tree, readTree), files.tree.name, variants, counts);
  const model: Model = {
    name,
    phones,
    language,
    features,
    acoustic: gmmOf(kaldi, sources),
    logPriors: logPriorsOf(sources, occupancies),
    acousticScale: ALIGNER_SCALE,
    ...tying,
  };
  return { model, sources };
}
