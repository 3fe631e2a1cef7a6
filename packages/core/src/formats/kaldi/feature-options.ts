import { WebgopError } from "../../errors.ts";
import type { ContextConfig, FeatureConfig } from "../../features/config.ts";
import { quoted } from "../../text/spelling.ts";
import { decodeText } from "../text-encoding.ts";
import { readMatrix } from "./matrices.ts";
import { readObject } from "./reader.ts";

export interface KaldiFile {
  name: string;
  bytes: Uint8Array;
}

/** The files in which Kaldi's scripts record how a model's features were made. */
export interface FeatureFiles {
  mfccOptions?: KaldiFile;
  cmvnOptions?: KaldiFile;
  deltaOptions?: KaldiFile;
  spliceOptions?: KaldiFile;
  /** final.mat, which takes the place of deltas. */
  transform?: KaldiFile;
}

/** Kaldi's spellings of true and false. A flag with no value is true. */
export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|t|1|)$/i.test(text)) return true;
  return /^(false|f|0)$/i.test(text) ? false : undefined;
}

/** A file of `--name=value` options. Each must be asked for, so that none is dropped unseen. */
class Options {
  private readonly values = new Map<string, string>();

  constructor(private readonly file: KaldiFile | undefined) {
    const text = file ? decodeText(file.bytes, file.name) : "";
    for (const word of text.replace(/#.*/g, "").match(/\S+/g) ?? []) {
      const [, name, value = ""] = /^--([\w-]+)(?:=(.*))?$/.exec(word) ?? [];
      if (!name) throw new WebgopError("damaged-model", `${file?.name}: ${quoted(word)} should be --name=value.`);
      this.values.set(name.toLowerCase().replaceAll("_", "-"), value);
    }
  }

  private take<T>(name: string, fallback: T, parse: (text: string) => T | undefined, wanted: string): T {
    const text = this.values.get(name);
    this.values.delete(name);
    if (text === undefined) return fallback;
    return parse(text) ?? this.refuse(`${quoted(`--${name}=${text}`)} is not supported. WebGOP needs ${wanted}`);
  }

  refuse(cause: string): never {
    throw new WebgopError("unsupported-model", `${this.file?.name}: ${cause}.`);
  }

  number(name: string, fallback: number, min: number, max: number, whole = false): number {
    const fits = (value: number): boolean => value >= min && value <= max && (!whole || Number.isInteger(value));
    const wanted = min === max ? `${min}` : `a ${whole ? "whole " : ""}number from ${min} to ${max}`;
    return this.take(name, fallback, (text) => (text !== "" && fits(Number(text)) ? Number(text) : undefined), wanted);
  }

  boolean(name: string, fallback: boolean): boolean {
    return this.take(name, fallback, parseBoolean, "true or false");
  }

  /** Options of which only one value is implemented. */
  require(only: Record<string, string | number | boolean>): void {
    for (const [name, value] of Object.entries(only)) {
      const matches = (text: string): boolean =>
        value === (typeof value === "boolean" ? parseBoolean(text) : typeof value === "number" ? Number(text) : text);
      this.take(name, true, (text) => matches(text) || undefined, `--${name}=${value}`);
    }
  }

  finish(harmless: string[] = []): void {
    for (const name of this.values.keys()) {
      if (!harmless.includes(name)) this.refuse(`${quoted(`--${name}`)} is not supported`);
    }
  }
}

/** These leave a frame's features as the model knows them. `snip-edges` moves the frames by less than one. */
const HARMLESS = [
  ...["dither", "snip-edges", "subtract-mean", "allow-downsample", "allow-upsample", "channel", "min-duration"],
  ...["vtln-low", "vtln-high", "blackman-coeff", "debug-mel", "max-feature-vectors", "output-format", "verbose"],
];

function readMfccOptions(file: KaldiFile | undefined): Required<Pick<FeatureConfig, "mel" | "cepstrum">> {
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

function readContext({ deltaOptions, spliceOptions, transform: file }: FeatureFiles, cepstra: number): ContextConfig {
  const options = new Options(file ? spliceOptions : deltaOptions);
  if (!file) {
    options.require({ "delta-order": 2, "delta-window": 2, truncate: 0 });
    options.finish();
    return { kind: "deltas" };
  }
  const [left, right] = ["left-context", "right-context"].map((name) => options.number(name, 4, 0, 20, true));
  options.finish();
  const transform = readObject(file.bytes, { name: file.name, code: "damaged-model" }, (reader) => {
    const matrix = readMatrix(reader);
    return matrix.data.every(Number.isFinite) ? matrix : reader.fail("it holds a value that is not finite");
  });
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
