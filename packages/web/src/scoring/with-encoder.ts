import { weightsOf } from "@webgop/core/hub/payload";
import type { Model } from "@webgop/core/model/model";

/** `payload` has been checked against the model's checksum. */
export function withEncoder(model: Model, payload: Uint8Array | undefined): Model {
  const { encoder } = model;
  return encoder && payload ? { ...model, encoder: { ...encoder, weights: weightsOf(encoder, payload) } } : model;
}
