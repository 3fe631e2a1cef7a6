import { WebgopError } from "../../errors.ts";
import type { ContextConfig, FeatureConfig, Splicing } from "../../features/config.ts";
import { readFiniteMatrix } from "./matrices.ts";
import { Options } from "./options.ts";
import { type KaldiFile, readModelFile } from "./reader.ts";

/** The files in which Kaldi's scripts record how a model's features were made. */
export interface FeatureFiles {
  mfccOptions?: KaldiFile;
  cmvnOptions?: KaldiFile;
  deltaOptions?: KaldiFile;
  spliceOptions?: KaldiFile;
  /** final.mat, which takes the place of deltas. */
  transform?: KaldiFile;
}

/** These leave a frame's features as the model knows them. `snip-edges` moves the frames by less than one. */
const HARMLESS = [
  ...["dither", "snip-edges", "subtract-mean", "allow-downsample", "allow-upsample", "channel", "min-duration"],
  ...["vtln-low", "vtln-high", "blackman-coeff", "debug-mel", "max-feature-vectors", "output-format", "verbose"],
];

export function readMfccOptions(file: KaldiFile | undefined): Required<Pick<FeatureConfig, "mel" | "cepstrum">> {
  const options = new Options(file);
  const sampleRate = options.number("sample-frequency", 16000, 8000, 48000, true);
  const samples = (milliseconds: number): number => Math.floor((sampleRate * milliseconds) / 1000);
  const nyquist = sampleRate / 2;
  const mel = {
    sampleRate,
    frameLength: samples(options.number("frame-length", 25, 5, 100)),
    frameShift: samples(options.number("frame-shift", 10, 1, 50)),
    bands: options.number("num-mel-bins", 23, 3, 128, true),
    lowFrequency: options.number("low-freq", 20, 0, nyquist),
    highFrequency: options.number("high-freq", 0, -nyquist, nyquist),
    preemphasis: options.number("preemphasis-coefficient", 0.97, 0, 1),
  };
  const cepstrum = {
    count: options.number("num-ceps", 13, 1, 128, true),
    lifter: options.number("cepstral-lifter", 22, 0, 1000),
    // Kaldi's default is true, but nearly every recipe's mfcc.conf turns it off.
    useEnergy: options.boolean("use-energy", file !== undefined),
  };
  if (mel.highFrequency + (mel.highFrequency > 0 ? 0 : nyquist) <= mel.lowFrequency) {
    options.refuse("--high-freq must be above --low-freq");
  }
  if (cepstrum.count > mel.bands) options.refuse("--num-ceps must not be above --num-mel-bins");
  options.require({ "window-type": "povey", "remove-dc-offset": true, "round-to-power-of-two": true });
  options.require({ "htk-compat": false, "vtln-warp": 1 });
  if (cepstrum.useEnergy) options.require({ "raw-energy": true, "energy-floor": 0 });
  options.finish([...HARMLESS, "raw-energy", "energy-floor"]);
  return { mel, cepstrum };
}

function readContext({ deltaOptions, spliceOptions, transform }: FeatureFiles, cepstra: number): ContextConfig {
  if (transform) return readSplicing(transform, spliceOptions, cepstra);
  const options = new Options(deltaOptions);
  options.require({ "delta-order": 2, "delta-window": 2, truncate: 0 });
  options.finish();
  return { kind: "deltas" };
}

/** `file` is final.mat. */
export function readSplicing(file: KaldiFile, spliceOptions: KaldiFile | undefined, cepstra: number): Splicing {
  const options = new Options(spliceOptions);
  const [left, right] = ["left-context", "right-context"].map((name) => options.number(name, 4, 0, 20, true));
  options.finish();
  const transform = readModelFile(file, readFiniteMatrix);
  const width = (left + 1 + right) * cepstra;
  if (transform.cols !== width && transform.cols !== width + 1) {
    throw new WebgopError(
      "unsupported-model",
      `${file.name} takes ${transform.cols} values, but ${left + 1 + right} spliced frames of ${cepstra} MFCCs give ${width}. Check splice_opts and conf/mfcc.conf. Pitch, PLP and filterbank features are not supported.`,
    );
  }
  return { kind: "splice", left, right, transform };
}

/** The features that Kaldi's scripts would make, which must have the GMMs' `dimension`. */
export function readFeatureConfig(files: FeatureFiles, modelName: string, dimension: number): FeatureConfig {
  const { mel, cepstrum } = readMfccOptions(files.mfccOptions);
  const cmvn = new Options(files.cmvnOptions);
  cmvn.require({ "norm-means": true, "norm-vars": false });
  cmvn.finish();
  const context = readContext(files, cepstrum.count);
  const [made, how] =
    context.kind === "splice" ? [context.transform.rows, "final.mat"] : [3 * cepstrum.count, "deltas"];
  if (made !== dimension) {
    throw new WebgopError(
      "unsupported-model",
      `${modelName} takes ${dimension} features a frame, but ${cepstrum.count} MFCCs with ${how} give ${made}. Put the model's conf/mfcc.conf, and final.mat and splice_opts if it has them, in its folder. Pitch, PLP and filterbank features are not supported.`,
    );
  }
  return { mel, cepstrum, normalisation: { kind: "utterance" }, context };
}
