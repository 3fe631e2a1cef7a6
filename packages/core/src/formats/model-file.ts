import * as v from "valibot";
import { messageOf } from "../errors.ts";
import { classifierSchema } from "../gop/classifiers.ts";
import { tiedStatesSchema } from "../hmm/tied-states.ts";
import { checkModel } from "../model/checks.ts";
import type { Model } from "../model/model.ts";
import { type ContainerKind, damaged, decodeContainer, encodeContainer } from "./container.ts";

/** A model is a folder that holds this one file. */
export const MODEL_FILE = "model.webgop";

const KIND: ContainerKind = {
  magic: "WEBGOPMD",
  version: 1,
  noun: "WebGOP model",
  cure: "Copy or train it again.",
};

function allFinite(values: Float32Array): boolean {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return Number.isFinite(sum);
}

const number = v.pipe(v.number(), v.finite());
const numbers = v.array(number);
const whole = (min: number, max: number): v.GenericSchema<number> =>
  v.pipe(v.number(), v.integer(), v.minValue(min), v.maxValue(max));
const floats = v.custom<Float32Array>((x) => x instanceof Float32Array && allFinite(x), "expected finite numbers");
const integers = v.custom<Int32Array>((x) => x instanceof Int32Array, "expected whole numbers");
const matrix = v.pipe(
  v.object({ rows: whole(1, 2 ** 20), cols: whole(1, 2 ** 20), data: floats }),
  v.check(({ rows, cols, data }) => data.length === rows * cols, "a matrix has the wrong size"),
);
const layers = v.array(
  v.pipe(
    v.object({ weights: matrix, bias: floats }),
    v.check(({ weights, bias }) => bias.length === weights.cols, "a bias has the wrong size"),
  ),
);
const moments = v.object({ mean: numbers, deviation: numbers });

const features = v.object({
  mel: v.object({
    style: v.optional(v.literal("whisper")),
    sampleRate: whole(1000, 192_000),
    frameLength: whole(16, 16_384),
    frameShift: whole(8, 16_384),
    bands: whole(1, 512),
    lowFrequency: number,
    highFrequency: number,
    preemphasis: number,
  }),
  cepstrum: v.optional(v.object({ count: whole(1, 512), lifter: number, useEnergy: v.boolean() })),
  normalisation: v.variant("kind", [
    v.object({ kind: v.literal("utterance") }),
    v.object({ kind: v.literal("whisper") }),
    v.object({ kind: v.literal("speech"), shape: floats }),
  ]),
  context: v.variant("kind", [
    v.object({ kind: v.literal("none") }),
    v.object({ kind: v.literal("deltas") }),
    v.object({ kind: v.literal("splice"), left: whole(0, 64), right: whole(0, 64), transform: matrix }),
  ]),
});

// The names become a URL and a folder, so they are held to what the Hub allows.
const encoder = v.object({
  repository: v.pipe(v.string(), v.regex(/^\w[\w.-]{0,95}\/\w[\w.-]{0,95}$/)),
  revision: v.pipe(v.string(), v.regex(/^[0-9a-f]{40}$/)),
  width: whole(8, 1280),
  heads: whole(1, 20),
  layers: v.pipe(v.array(whole(1, 32)), v.minLength(1)),
  sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
});

const acoustic = v.variant("kind", [
  v.object({
    kind: v.literal("gmm"),
    dimension: whole(1, 4096),
    offsets: integers,
    logWeights: floats,
    means: floats,
    variances: floats,
  }),
  v.object({
    kind: v.literal("tdnn"),
    stride: whole(1, 8),
    inputTaps: v.array(whole(-64, 64)),
    dilations: v.array(whole(1, 64)),
    layers,
  }),
]);

const modelSchema: v.GenericSchema<Model> = v.object({
  name: v.string(),
  phones: v.array(
    v.object({ symbol: v.string(), ipa: v.string(), kind: v.picklist(["silence", "vowel", "consonant"]) }),
  ),
  language: v.picklist(["en", "other"]),
  lexicon: v.optional(v.string()),
  features,
  encoder: v.optional(encoder),
  acoustic,
  detector: v.optional(v.object({ means: floats, variances: floats, wordShare: number })),
  pdfOffsets: integers,
  logPriors: floats,
  hmms: v.array(v.object({ pdfs: v.array(whole(0, 2 ** 24)), entry: numbers, transitions: numbers, exit: numbers })),
  tiedStates: v.optional(tiedStatesSchema),
  acousticScale: v.pipe(number, v.gtValue(0)),
  miscues: v.optional(v.object({ skip: number, skipMore: number, drop: number, insert: number, insertFrame: number })),
  speakers: v.optional(v.array(v.string())),
  bigram: v.optional(floats),
  nativeMoments: v.optional(v.object({ expected: moments, best: moments })),
  calibration: v.optional(
    v.object({
      method: v.string(),
      slopes: v.array(v.pipe(number, v.gtValue(0))),
      intercepts: numbers,
      thresholds: v.object({ lenient: numbers, normal: numbers, strict: numbers }),
      utterance: v.object({
        overall: numbers,
        accuracy: numbers,
        fluency: numbers,
        prosody: numbers,
        mismatch: numbers,
      }),
    }),
  ),
  scorer: v.optional(
    v.object({
      members: v.pipe(v.array(layers), v.minLength(1)),
      thresholds: v.object({ lenient: number, normal: number, strict: number }),
    }),
  ),
  classifiers: v.optional(v.array(classifierSchema)),
});

export function encodeModel(model: Model): Uint8Array {
  const encoder = model.encoder && { ...model.encoder, weights: undefined, store: undefined };
  return encodeContainer(KIND, { ...model, encoder });
}

/** Checks the checksum, every field's type, and that the parts fit one another. */
export function decodeModel(bytes: Uint8Array, name: string): Model {
  const parsed = v.safeParse(modelSchema, decodeContainer(KIND, bytes, name), { abortEarly: true });
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw damaged(KIND, name, `${v.getDotPath(issue) ?? "its content"} is wrong (${issue.message.slice(0, 200)})`);
  }
  try {
    checkModel(parsed.output);
  } catch (error) {
    throw damaged(KIND, name, messageOf(error));
  }
  return parsed.output;
}
