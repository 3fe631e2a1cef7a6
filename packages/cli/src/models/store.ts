import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Encoder, EncoderSpec } from "@webgop/core/acoustic/whisper/encoder";
import { DEFAULT_MODEL } from "@webgop/core/api/scorer";
import { WebgopError } from "@webgop/core/errors";
import { decodeModel, encodeModel, MODEL_FILE } from "@webgop/core/formats/model-file";
import type { WantedEncoder } from "@webgop/core/hub/payload";
import type { Model } from "@webgop/core/model/model";
import type { EncoderAccess } from "../hub/cache.ts";
import type { Watcher } from "../hub/download.ts";
import { readInput, writeAtomic } from "../io/files.ts";
import { noteInput } from "../io/inputs.ts";
import { packagePath } from "../package-root.ts";

/** The default is first. */
export function builtInModels(): string[] {
  const folder = packagePath("models");
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => existsSync(join(folder, name, MODEL_FILE)))
    .sort((a, b) => Number(b === DEFAULT_MODEL) - Number(a === DEFAULT_MODEL));
}

/** The file of a built-in model, or of a folder. A built-in name wins: "./gmm" is the user's own folder. */
export function findModel(nameOrDir: string = DEFAULT_MODEL): string {
  const builtIn = builtInModels();
  if (builtIn.includes(nameOrDir)) return packagePath("models", nameOrDir, MODEL_FILE);
  const isThere = existsSync(nameOrDir);
  if (isThere && statSync(nameOrDir).isFile()) return nameOrDir;
  const file = join(nameOrDir, MODEL_FILE);
  if (isThere && existsSync(file)) return file;
  const cause = isThere ? `The folder ${nameOrDir} holds no ${MODEL_FILE}` : `There is no model "${nameOrDir}"`;
  const cure = existsSync(join(nameOrDir, "final.mdl"))
    ? "It looks like a Kaldi model: convert it with `webgop import kaldi`."
    : `Name a built-in model (${builtIn.join(", ")}) or a folder made by \`webgop train\` or \`webgop import\`.`;
  throw new WebgopError("unknown-model", `${cause}. ${cure}`);
}

/** Without its encoder's weights: it can be described, but not run. Never downloads. */
export async function readModel(nameOrDir?: string): Promise<Model> {
  const file = findModel(nameOrDir);
  noteInput(file);
  return decodeModel(await readInput(file), file);
}

/** Ready to run. An encoder that is not on this machine is downloaded, with a progress bar unless `watcher` is given. */
export async function loadModel(nameOrDir?: string, access: EncoderAccess = {}, watcher?: Watcher): Promise<Model> {
  return withEncoder(await readModel(nameOrDir), access, watcher);
}

export async function withEncoder(model: Model, access: EncoderAccess = {}, watcher?: Watcher): Promise<Model> {
  return model.encoder ? { ...model, encoder: await loadEncoder(model.encoder, access, watcher) } : model;
}

/** For a new model: whatever that revision holds, with its checksum filled in. */
export function fetchEncoder(spec: Omit<EncoderSpec, "sha256">, access: EncoderAccess = {}): Promise<Encoder> {
  return loadEncoder(spec, access);
}

async function loadEncoder(spec: WantedEncoder, access: EncoderAccess, watcher?: Watcher): Promise<Encoder> {
  return (await import("../hub/load.ts")).loadWeights(spec, access, watcher);
}

export async function saveModel(model: Model, dir: string): Promise<void> {
  await writeAtomic(join(dir, MODEL_FILE), encodeModel(model));
}
