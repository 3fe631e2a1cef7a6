/** The library's worker. It starts from a blob: URL, so the page fetches everything for it, its own chunks included. */
import type { EncoderSpec } from "@webgop/core/acoustic/whisper/encoder";
import type { Call, Workplace } from "@webgop/core/api/client";
import { openWorkplace } from "@webgop/core/api/local-workplace";
import type { ScorerOptions } from "@webgop/core/api/scorer";
import { WebgopError } from "@webgop/core/errors";
import { decodeModel, MODEL_FILE } from "@webgop/core/formats/model-file";
import type { Answer } from "@webgop/core/jobs/job";
import type { LivePiece } from "@webgop/core/live/follower";
import type { Model } from "@webgop/core/model/model";
import { findSpeeds, openBackend } from "@webgop/kernels/browser";
import type { Remote } from "comlink";
import { serve, startThreadInPage } from "../remote.ts";
import { withEncoder } from "../scoring/with-encoder.ts";

export interface Supplier {
  chunkUrl(name: string): Promise<string>;
  builtInModels(): string[];
  builtInModel(name: string): Promise<string>;
  progress(serial: number, share: number): void;
  read(url: string): Promise<Uint8Array>;
  encoder(spec: EncoderSpec): Promise<Uint8Array>;
}

function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

async function readModel(page: Remote<Supplier>, place: string): Promise<Model> {
  const builtIn = await page.builtInModels();
  if (builtIn.includes(place)) return decodeModel(fromBase64(await page.builtInModel(place)), place);
  const url = /\.webgop($|[?#])|^(blob|data):/.test(place) ? place : place.replace(/\/?(?=$|[?#])/, `/${MODEL_FILE}`);
  const bytes = await page.read(url).catch((error: unknown) => {
    if (!(error instanceof WebgopError && error.code === "file-not-found")) throw error;
    const cure = `Name a built-in model (${builtIn.join(", ")}), or give the URL of a model's folder.`;
    throw new WebgopError("unknown-model", `There is no model at ${url}. ${cure}`);
  });
  return decodeModel(bytes, url);
}

async function loadModel(page: Remote<Supplier>, place: string): Promise<Model> {
  const model = await readModel(page, place);
  return withEncoder(model, model.encoder && (await page.encoder(model.encoder)));
}

let page: Remote<Supplier>;
let workplace: Workplace;
const running = new Map<number, AbortController>();

const api = {
  /** Gives the workplace's capacity. */
  async open(options: ScorerOptions, supplier: Supplier): Promise<number> {
    page = supplier as unknown as Remote<Supplier>;
    // The build turns this worker's dynamic imports into calls of importChunk.
    Object.assign(globalThis, { importChunk: async (name: string) => import(await page.chunkUrl(name)) });
    workplace = await openWorkplace(
      {
        loadModel: (place) => loadModel(page, String(place)),
        read: (place) => page.read(String(place)),
        openBackend: (request) => openBackend(request, startThreadInPage),
        findSpeeds,
        warn: (message) => console.warn(`WebGOP: ${message}`),
      },
      options,
    );
    return workplace.capacity;
  },
  ask(serial: number, call: Call): Promise<Answer> {
    const control = new AbortController();
    running.set(serial, control);
    const onProgress = (share: number): void => void page.progress(serial, share);
    return workplace.ask(call, { signal: control.signal, onProgress }).finally(() => running.delete(serial));
  },
  follow: (piece: LivePiece) => workplace.follow(piece),
  cancel: (serial: number): void => running.get(serial)?.abort(),
  close: (): Promise<void> => workplace.close(),
};

export type LibraryWorker = typeof api;

serve(api);
