import { WebgopError } from "../../../errors.ts";
import type { FeatureConfig, Normalisation } from "../../../features/config.ts";
import { decodeText } from "../../text-encoding.ts";
import type { Family } from "../family.ts";
import { readMfccOptions } from "../feature-options.ts";
import { Options } from "../options.ts";
import type { KaldiFile, KaldiReader } from "../reader.ts";
import type { TransitionModel } from "../transition-model.ts";
import { compileNetwork, inputSizeOf, isChain } from "./compile.ts";
import { type ExtractorFiles, readIvectorConfig, readSlidingMean } from "./ivector-extractor.ts";
import { readNetwork } from "./network.ts";

/** What a network needs beside its `.mdl`. */
export interface NetworkFiles {
  mfccOptions?: KaldiFile;
  cmvnOptions?: KaldiFile;
  /** global_cmvn.stats and online_cmvn.conf, of a network that was trained with online CMVN. */
  onlineCmvn?: { statistics: KaldiFile; options?: KaldiFile };
  /** frame_subsampling_factor. */
  stride?: KaldiFile;
  extractor?: ExtractorFiles;
}

/** The recipes' conf/mfcc_hires.conf. */
const HIGH_RESOLUTION = "--use-energy=false --num-mel-bins=40 --num-ceps=40 --low-freq=20 --high-freq=-400";

const unsupported = (message: string): WebgopError => new WebgopError("unsupported-model", message);

function readNormalisation({ cmvnOptions, onlineCmvn }: NetworkFiles, cepstra: number): Normalisation {
  if (onlineCmvn) return { kind: "sliding", ...readSlidingMean(onlineCmvn.statistics, onlineCmvn.options, cepstra) };
  const options = new Options(cmvnOptions);
  // A folder for online decoding has no cmvn_opts, and no CMVN.
  const means = options.boolean("norm-means", cmvnOptions !== undefined);
  options.require({ "norm-vars": false });
  options.finish();
  return { kind: means ? "utterance" : "none" };
}

function readFeatures(files: NetworkFiles, name: string, inputSize: number, ivectorSize: number): FeatureConfig {
  const assumed = { name: "The usual mfcc_hires.conf", bytes: new TextEncoder().encode(HIGH_RESOLUTION) };
  const options = files.mfccOptions ?? assumed;
  const { mel, cepstrum } = readMfccOptions(options);
  if (cepstrum.count !== inputSize) {
    throw unsupported(
      `${name} takes ${inputSize} features a frame. ${options.name} gives ${cepstrum.count} MFCCs. Name the network's own options with --mfcc-config. Pitch, PLP and filterbank features are not supported.`,
    );
  }
  const normalisation = readNormalisation(files, inputSize);
  const features: FeatureConfig = { mel, cepstrum, normalisation, context: { kind: "none" } };
  if (ivectorSize === 0) return features;
  if (!files.extractor) {
    throw new WebgopError(
      "file-not-found",
      `${name} takes i-vectors, and their extractor was not found. Name the folder that holds its final.ie with --ivector-extractor.`,
    );
  }
  return { ...features, ivectors: readIvectorConfig(files.extractor, inputSize, ivectorSize) };
}

function readStride(file: KaldiFile | undefined, fallback: number): number {
  if (!file) return fallback;
  const text = decodeText(file.bytes, file.name).trim();
  if (/^[1-8]$/.test(text)) return Number(text);
  throw new WebgopError("damaged-model", `${file.name} should hold one whole number from 1 to 8, such as 3.`);
}

/** Reads the rest of an nnet3 `.mdl`, after its transition model. */
export function importNetwork(reader: KaldiReader, { pdfCount, states }: TransitionModel, files: NetworkFiles): Family {
  const network = readNetwork(reader);
  const { priors } = network;
  reader.place = undefined;
  if (![0, pdfCount].includes(priors.length)) reader.fail(`it has ${priors.length} priors for ${pdfCount} pdfs`);
  const inputSize = inputSizeOf(network, "input") || reader.fail('it has no input named "input"');
  const hasChainTopology = states.some(({ pdf, selfLoopPdf }) => pdf !== selfLoopPdf);
  const stride = readStride(files.stride, hasChainTopology ? 3 : 1);
  // Kaldi floors a prior at 1e-20, which would let a state that training never saw outscore the rest.
  const least = priors.reduce((a, b) => a + b, 0) / (1000 * pdfCount);
  return {
    kind: isChain(network) ? "chain" : "network",
    features: readFeatures(files, reader.origin.name, inputSize, inputSizeOf(network, "ivector")),
    occupancies: least > 0 ? priors.map((prior) => Math.max(prior, least)) : undefined,
    acousticOf: (sources) => compileNetwork(network, { pdfCount, sources, stride }, reader),
  };
}
