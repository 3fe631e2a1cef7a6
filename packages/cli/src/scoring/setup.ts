import { createHash } from "node:crypto";
import { decodeModel } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model";
import { readInput } from "../files.ts";
import { findModel } from "../models.ts";
import { type EngineFlags, readLexicons } from "../options.ts";
import type { EngineSetup } from "./scoring.ts";

export async function readSetup(flags: Pick<EngineFlags, "model" | "lexicon">): Promise<EngineSetup> {
  const name = findModel(flags.model);
  return { model: { name, bytes: await readInput(name) }, lexicons: await readLexicons(flags.lexicon) };
}

export function modelOf({ model }: EngineSetup): Model {
  return decodeModel(model.bytes, model.name);
}

export function checksum(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex");
}

/** Equal for two setups that give the same results, wherever their files lie. */
export function checksumsOf({ model, lexicons }: EngineSetup): { model: string; lexicons: string[] } {
  return { model: checksum(model.bytes), lexicons: lexicons.map(({ text }) => checksum(text)) };
}
