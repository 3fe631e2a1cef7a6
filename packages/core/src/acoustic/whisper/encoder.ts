import * as v from "valibot";
import { whole } from "../../compute/stored.ts";
import { WHISPER_MEL } from "../../features/whisper-mel.ts";
import type { Matrix } from "../../math/matrix.ts";

/** Which of Whisper's encoders a model listens through. The model stores this, and none of the weights. */
export interface EncoderSpec {
  /** On the Hugging Face Hub, such as "openai/whisper-base", and the commit there. */
  repository: string;
  revision: string;
  width: number;
  heads: number;
  /** The layers whose outputs the model reads, rising and counted from 1. Later layers are neither fetched nor run. */
  layers: number[];
  /** In hex, of the bytes of `encoderTensors`, one after another. */
  sha256: string;
}

/** By the names of `encoderTensors`. */
export type EncoderWeights = ReadonlyMap<string, Float32Array>;

/** Keeps the encoder's output for features that it has seen, since training reads the same speech many times. */
export interface StateStore {
  get(features: Matrix): Promise<Matrix | undefined>;
  /** Gives the states as `get` will, which may be rounded. */
  set(features: Matrix, states: Matrix): Promise<Matrix>;
}

/** A host adds the weights to a decoded model before it runs. */
export interface Encoder extends EncoderSpec {
  weights?: EncoderWeights;
  store?: StateStore;
  /** The user allows 8-bit products. */
  coarse?: boolean;
}

// The names become a URL and a folder, so they are held to what the Hub allows.
export const encoderSchema = v.object({
  repository: v.pipe(v.string(), v.regex(/^\w[\w.-]{0,95}\/\w[\w.-]{0,95}$/)),
  revision: v.pipe(v.string(), v.regex(/^[0-9a-f]{40}$/)),
  width: whole(8, 1280),
  heads: whole(1, 20),
  layers: v.pipe(v.array(whole(1, 32)), v.minLength(1)),
  sha256: v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/)),
});

/** A model as it is stored: with the name of its encoder, and none of what a host added. */
export function withoutBorrowedWeights<M extends { encoder?: Encoder }>(model: M): M {
  return {
    ...model,
    encoder: model.encoder && { ...model.encoder, weights: undefined, store: undefined, coarse: undefined },
  };
}

export interface TensorSpec {
  name: string;
  shape: number[];
}

export const ENCODER_FILE = "model.safetensors";
export const ENCODER_POSITIONS = 1500;
export const TENSOR_PREFIX = "model.encoder.";

type Shape = Pick<EncoderSpec, "width" | "layers">;

export function depthOf({ layers }: Pick<EncoderSpec, "layers">): number {
  return layers[layers.length - 1];
}

export function stateSize({ width, layers }: Shape): number {
  return width * layers.length;
}

/** The f32 tensors of `ENCODER_FILE` that are needed. The rest of the file is Whisper's decoder and later layers. */
export function encoderTensors(spec: Shape): TensorSpec[] {
  const { width } = spec;
  const affine = (name: string, ...shape: number[]): TensorSpec[] => [
    { name: `${name}.bias`, shape: [shape[0]] },
    { name: `${name}.weight`, shape },
  ];
  const layer = (name: string): TensorSpec[] => [
    ...affine(`${name}.fc1`, 4 * width, width),
    ...affine(`${name}.fc2`, width, 4 * width),
    ...affine(`${name}.final_layer_norm`, width),
    { name: `${name}.self_attn.k_proj.weight`, shape: [width, width] },
    ...["out", "q", "v"].flatMap((part) => affine(`${name}.self_attn.${part}_proj`, width, width)),
    ...affine(`${name}.self_attn_layer_norm`, width),
  ];
  return [
    ...affine("conv1", width, WHISPER_MEL.bands, 3),
    ...affine("conv2", width, width, 3),
    { name: "embed_positions.weight", shape: [ENCODER_POSITIONS, width] },
    ...Array.from({ length: depthOf(spec) }, (_, i) => layer(`layers.${i}`)).flat(),
  ].map(({ name, shape }) => ({ name: TENSOR_PREFIX + name, shape }));
}

/** The size of the download. */
export function encoderBytes(spec: Shape): number {
  return encoderTensors(spec).reduce((bytes, { shape }) => bytes + shape.reduce((a, b) => a * b, 4), 0);
}
