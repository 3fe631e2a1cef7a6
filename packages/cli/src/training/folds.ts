import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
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
