import * as v from "valibot";
import { ACOUSTIC_FIELDS } from "../acoustic/families.ts";
import { withoutBorrowedWeights } from "../acoustic/whisper/encoder.ts";
import { floats, integers, layers, matrix, number, numbers, whole } from "../compute/stored.ts";
import { messageOf } from "../errors.ts";
import { classifierSchema } from "../gop/classifiers.ts";
import { tiedStatesSchema } from "../hmm/tied-states.ts";
import { checkModel } from "../model/checks.ts";
import type { Model } from "../model/model.ts";
import { INPUT_VERSIONS } from "../rating/inputs.ts";
import { type Manner, PLACES, SONORITY, type Vowel } from "../text/articulation.ts";
import { DEFAULT_LANGUAGE, MODEL_LANGUAGES } from "../text/languages.ts";
import { type ContainerKind, damaged, decodeContainer, encodeContainer } from "./container.ts";

/** A model is a folder that holds this one file. */
export const MODEL_FILE = "model.webgop";

/** Version 2 only adds parts, which a reader of version 1 would pass over in silence. */
const KIND: ContainerKind = {
  magic: "WEBGOPMD",
  version: 2,
  noun: "WebGOP model",
  cure: "Copy or train it again.",
};

const moments = v.object({ mean: numbers, deviation: numbers });

const slidingMean = { window: whole(1, 100_000), prior: floats, priorFrames: whole(0, 100_000) };
const splicing = v.object({ kind: v.literal("splice"), left: whole(0, 64), right: whole(0, 64), transform: matrix });
const share = v.pipe(number, v.minValue(0), v.maxValue(1));

const ivectors = v.object({
  period: whole(1, 1000),
  mean: v.object(slidingMean),
  normalisesStatistics: v.boolean(),
  context: splicing,
  background: matrix,
  gaussiansKept: whole(1, 1000),
  minPosterior: share,
  posteriorScale: share,
  maxCount: number,
  projections: matrix,
  precisions: matrix,
  priorOffset: number,
});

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
    v.object({ kind: v.picklist(["utterance", "whisper", "none"]) }),
    v.object({ kind: v.literal("sliding"), ...slidingMean }),
    v.object({ kind: v.literal("speech"), shape: floats }),
  ]),
  context: v.variant("kind", [
    v.object({ kind: v.literal("none") }),
    v.object({ kind: v.literal("deltas") }),
    splicing,
  ]),
  ivectors: v.optional(ivectors),
});

const vowel: v.GenericSchema<Vowel> = v.object({
  kind: v.literal("vowel"),
  height: v.pipe(number, v.minValue(0), v.maxValue(6)),
  backness: v.pipe(number, v.minValue(0), v.maxValue(2)),
  rounded: v.boolean(),
  rhotic: v.boolean(),
  glide: v.optional(v.lazy(() => vowel)),
  onglide: v.optional(v.lazy(() => vowel)),
  coda: v.optional(v.picklist(PLACES)),
});

const consonant = v.object({
  kind: v.literal("consonant"),
  place: v.picklist(PLACES),
  manner: v.picklist(Object.keys(SONORITY) as Manner[]),
  voiced: v.boolean(),
  aspirated: v.optional(v.boolean()),
  vowel: v.optional(vowel),
});

const modelSchema: v.GenericSchema<unknown, Model> = v.object({
  name: v.string(),
  phones: v.array(
    v.object({
      symbol: v.string(),
      ipa: v.string(),
      kind: v.picklist(["silence", "vowel", "consonant"]),
      articulation: v.optional(v.union([vowel, consonant])),
    }),
  ),
  language: v.optional(v.picklist(MODEL_LANGUAGES), DEFAULT_LANGUAGE),
  lexicon: v.optional(v.string()),
  features,
  ...ACOUSTIC_FIELDS,
  pdfOffsets: integers,
  logPriors: floats,
  hmms: v.array(v.object({ pdfs: v.array(whole(0, 2 ** 24)), entry: numbers, transitions: numbers, exit: numbers })),
  tiedStates: v.optional(tiedStatesSchema),
  acousticScale: v.pipe(number, v.gtValue(0)),
  alignsByPosteriors: v.optional(v.boolean()),
  miscues: v.optional(
    v.object({
      skip: number,
      skipMore: number,
      unread: v.optional(number),
      drop: number,
      insert: number,
      insertFrame: number,
    }),
  ),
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
      inputs: v.optional(v.picklist(INPUT_VERSIONS)),
      members: v.pipe(v.array(layers), v.minLength(1)),
      thresholds: v.object({ lenient: number, normal: number, strict: number }),
    }),
  ),
  identifier: v.optional(
    v.object({ layers, prior: floats, verifier: v.optional(layers), emphasis: v.optional(floats), threshold: number }),
  ),
  delivery: v.optional(
    v.object({
      version: v.literal(1, "its delivery is of a later release"),
      lengths: numbers,
      stress: numbers,
      fluency: numbers,
      prosody: numbers,
    }),
  ),
  tones: v.optional(
    v.object({
      version: v.literal(1, "its tones are of a later release"),
      layers,
      neutral: v.optional(whole(1, 100)),
      thresholds: v.object({ lenient: share, normal: share, strict: share }),
    }),
  ),
  classifiers: v.optional(v.array(classifierSchema)),
});

export function encodeModel(model: Model): Uint8Array {
  return encodeContainer(KIND, withoutBorrowedWeights(model));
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
