import { fileURLToPath } from "node:url";
import { openScorer, type ScorerHost } from "@webgop/core/api/open-scorer";
import type { Scorer, ScorerOptions } from "@webgop/core/api/scorer";
import { WebgopError } from "@webgop/core/errors";
import { openBackend } from "@webgop/kernels/node";
import { readInput } from "./io/files.ts";
import { loadModel } from "./models/store.ts";

export type * from "@webgop/core/api/public-types";
export { WebgopError };

function pathOf(place: string | URL): string {
  if (typeof place === "string") return place;
  if (place.protocol === "file:") return fileURLToPath(place);
  throw new WebgopError("usage", `In Node, only file: URLs are read, not ${place.protocol} ones. Download it first.`);
}

const node: ScorerHost = {
  loadModel: (place, { offline, encoderDir, onDownload }) =>
    loadModel(
      pathOf(place),
      { offline, encoderDir: encoderDir && pathOf(encoderDir) },
      { onProgress: (loaded, total) => onDownload?.({ loaded, total }) },
    ),
  read: (place) => readInput(pathOf(place)),
  openBackend,
};

/** Loads a model and starts a backend. Make one scorer, and use it for many recordings. */
export function createScorer(options?: ScorerOptions): Promise<Scorer> {
  return openScorer(node, options);
}
