import { createHash } from "node:crypto";
import { decodeModel } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model/model";
import type { EncoderAccess } from "../hub/cache.ts";
import type { Watcher } from "../hub/download.ts";
import { readInput } from "../io/files.ts";
import { noteInput } from "../io/inputs.ts";
import { findModel, withEncoder } from "../models/store.ts";
import { type EngineFlags, readLexicons } from "../options/common.ts";
import type { EngineSetup } from "./scoring.ts";

export async function readSetup(
  flags: Pick<EngineFlags, "model" | "lexicon"> & EncoderAccess & Pick<EngineSetup, "int8">,
): Promise<EngineSetup> {
  const name = findModel(flags.model);
  noteInput(name);
  const access = { offline: flags.offline, encoderDir: flags.encoderDir };
  return {
    model: { name, bytes: await readInput(name) },
    lexicons: await readLexicons(flags.lexicon),
    access,
    int8: flags.int8,
  };
}

const decoded = new WeakMap<Uint8Array, Model>();

export function modelOf({ model: { bytes, name }, weights, int8 }: EngineSetup): Model {
  const model = decoded.get(bytes) ?? decodeModel(bytes, name);
  decoded.set(bytes, model);
  return model.encoder && weights ? { ...model, encoder: { ...model.encoder, weights, coarse: int8 } } : model;
}

/** Adds the encoder's weights, if the model has one, downloading them if need be. */
export async function withWeights(setup: EngineSetup, watcher?: Watcher): Promise<EngineSetup> {
  if (setup.weights) return setup;
  const { encoder } = await withEncoder(modelOf(setup), setup.access, watcher);
  return { ...setup, weights: encoder?.weights };
}

/** Worker threads then read one copy of the weights, where each would get its own. */
export function withSharedWeights(setup: EngineSetup): EngineSetup {
  function share(values: Float32Array): Float32Array {
    const shared = new Float32Array(new SharedArrayBuffer(values.byteLength));
    shared.set(values);
    return shared;
  }
  const { weights } = setup;
  return weights ? { ...setup, weights: new Map([...weights].map(([name, values]) => [name, share(values)])) } : setup;
}

export function checksum(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Equal for two setups that give the same results, wherever their files lie. */
export function checksumsOf({ model, lexicons }: EngineSetup): { model: string; lexicons: string[] } {
  return { model: checksum(model.bytes), lexicons: lexicons.map(({ text }) => checksum(text)) };
}
