import * as v from "valibot";
import { demand } from "../compute/stored.ts";
import { type FeatureConfig, featureDimension } from "../features/config.ts";
import type { AcousticModel } from "./acoustic-model.ts";
import { type Detector, detectorSchema, gmmModel, gmmSchema } from "./gmm.ts";
import { nnet3Model, nnet3Schema } from "./nnet3/model.ts";
import { tdnnModel, tdnnSchema } from "./tdnn.ts";
import { type Encoder, encoderSchema } from "./whisper/encoder.ts";
import { checkWhisperFeatures, whisperModel } from "./whisper/model.ts";

/** By the `kind` that is stored. A new family is one line here. */
const FAMILIES = {
  gmm: { schema: gmmSchema, model: gmmModel },
  tdnn: { schema: tdnnSchema, model: tdnnModel },
  nnet3: { schema: nnet3Schema, model: nnet3Model },
};

type StoredAcoustic = v.InferOutput<(typeof FAMILIES)[keyof typeof FAMILIES]["schema"]>;

/** The parts of a model that lie between the samples and the state scores. */
export interface AcousticParts {
  features: FeatureConfig;
  /** Pretrained and frozen. It stands between the features and `acoustic`, and halves the frame rate. */
  encoder?: Encoder;
  /** Whether the encoder is spared the middle of pauses. */
  skipsPauses?: boolean;
  acoustic: StoredAcoustic;
  detector?: Detector;
  /** By pdf. */
  logPriors: Float32Array;
}

/** The fields of a stored model that belong to its family. */
export const ACOUSTIC_FIELDS = {
  encoder: v.optional(encoderSchema),
  skipsPauses: v.optional(v.boolean()),
  acoustic: v.variant(
    "kind",
    Object.values(FAMILIES).map(({ schema }) => schema),
  ),
  detector: v.optional(detectorSchema),
};

export function acousticModelOf(parts: AcousticParts): AcousticModel {
  const { acoustic, encoder } = parts;
  if (encoder && acoustic.kind === "tdnn") return whisperModel(encoder, acoustic, parts.skipsPauses);
  const model = FAMILIES[acoustic.kind].model as (stored: StoredAcoustic, parts: AcousticParts) => AcousticModel;
  return model(acoustic, parts);
}

export function checkAcoustic(parts: AcousticParts): void {
  const { features, encoder, acoustic, detector, logPriors } = parts;
  checkWhisperFeatures(features, encoder);
  demand(!encoder || acoustic.kind === "tdnn", "encoder's layers");
  demand(!detector || acoustic.kind === "gmm", "detector's Gaussians");
  acousticModelOf(parts).check(featureDimension(features), logPriors.length);
}

/** Feature frames in one frame of state scores. */
export function strideOf(parts: AcousticParts): number {
  return acousticModelOf(parts).stride;
}

/** The length of one frame of state scores. */
export function frameSecondsOf(parts: AcousticParts): number {
  const { frameShift, sampleRate } = parts.features.mel;
  return (strideOf(parts) * frameShift) / sampleRate;
}

/** The multiply-adds that so much audio takes. */
export function workOf(parts: AcousticParts, seconds: number): number {
  return (acousticModelOf(parts).work * seconds) / frameSecondsOf(parts);
}
