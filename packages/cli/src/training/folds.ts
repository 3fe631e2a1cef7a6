import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { strideOf } from "@webgop/core/acoustic/families";
import { WebgopError } from "@webgop/core/errors";
import { MODEL_FILE } from "@webgop/core/formats/model-file";
import type { Model } from "@webgop/core/model/model";
import { findModel, loadModel } from "../models/store.ts";

/** The model itself, for speakers that it never heard, then the folds that "train tdnn --folds" left beside it. */
export async function loadFolds(nameOrDir: string, access: Parameters<typeof loadModel>[1]): Promise<Model[]> {
  const dir = dirname(findModel(nameOrDir));
  const models = [await loadModel(nameOrDir, access)];
  while (existsSync(join(dir, `fold-${models.length}`, MODEL_FILE))) {
    models.push(await loadModel(join(dir, `fold-${models.length}`), access));
  }
  return models;
}

/** The folds of the network that `model` came from. */
export async function foldsFor(model: Model, dir: string, access: Parameters<typeof loadModel>[1]): Promise<Model[]> {
  const folds = await loadFolds(dir, access);
  const formOf = (each: Model): string => JSON.stringify([each.phones, each.features.mel, strideOf(each)]);
  if (folds.every((fold) => formOf(fold) === formOf(model))) return folds;
  throw new WebgopError("usage", `${dir} has other phones or frames than "${model.name}". Give its own folds.`);
}

/** Adds `model` for the speakers whom all the folds heard. */
export function withLastResort(folds: Model[], model: Model): Model[] {
  return [...folds, { ...model, speakers: [] }];
}
