import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { decodeModel, encodeModel, MODEL_FILE } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model";
import { DEFAULT_MODEL } from "@webgop/core/scorer";
import { readInput, writeAtomic } from "./files.ts";
import { packagePath } from "./package-root.ts";

function builtInModels(): string[] {
  const folder = packagePath("models");
  return existsSync(folder) ? readdirSync(folder).filter((name) => existsSync(join(folder, name, MODEL_FILE))) : [];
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

export async function loadModel(nameOrDir?: string): Promise<Model> {
  const file = findModel(nameOrDir);
  return decodeModel(await readInput(file), file);
}

export async function saveModel(model: Model, dir: string): Promise<void> {
  await writeAtomic(join(dir, MODEL_FILE), encodeModel(model));
}
