/** The `webgop` package in a browser. The worker and the models come as JavaScript modules, which any bundler follows. */
import { chunks, entry, models } from "generated:embedded";
import { compacted, isSamples, kindOf } from "@webgop/core/api/audio-input";
import { checkScorerOptions } from "@webgop/core/api/checks";
import { scorerOf, unlessAborted, type Workplace } from "@webgop/core/api/client";
import type { Scorer, ScorerOptions } from "@webgop/core/api/scorer";
import { messageOf, WebgopError } from "@webgop/core/errors";
import type { Answer, Watch } from "@webgop/core/jobs/job";
import type { LiveStep } from "@webgop/core/result/live";
import { proxy, transfer } from "comlink";
import { download, refusePage } from "../download.ts";
import { connect } from "../remote.ts";
import type { LibraryWorker, Supplier } from "./worker.ts";

export type * from "@webgop/core/api/public-types";
export { WebgopError };

const CURE = "A Content-Security-Policy must allow blob: in worker-src and script-src, and 'wasm-unsafe-eval'.";

async function part<T>(load: () => Promise<T>): Promise<T> {
  try {
    return await load();
  } catch (error) {
    const message = `A part of WebGOP cannot be loaded (${messageOf(error)}). Check the connection.`;
    throw new WebgopError("unreadable-file", message);
  }
}

const textOf = async (load: () => Promise<{ default: string }>): Promise<string> => (await part(load)).default;

/** One URL a chunk for the life of the page, so that a module is never evaluated twice in a worker. */
const chunkUrls = new Map<string, string>();

async function chunkUrl(name: string): Promise<string> {
  const { imports, source } = chunks[name];
  let [text, ...urls] = await Promise.all([textOf(source), ...imports.map(chunkUrl)]);
  for (const [i, other] of imports.entries()) text = text.replaceAll(`"./${other}"`, `"${urls[i]}"`);
  const url = chunkUrls.get(name) ?? URL.createObjectURL(new Blob([text], { type: "text/javascript" }));
  chunkUrls.set(name, url);
  return url;
}

const supplierFor = (options: ScorerOptions, watches: Map<number, Watch>): Supplier => ({
  progress: (serial, share) => watches.get(serial)?.onProgress?.(share),
  chunkUrl,
  builtInModels: () => Object.keys(models),
  builtInModel: (name) => textOf(models[name]),
  async read(url) {
    const file = await download(url);
    refusePage(url, file);
    return transfer(file.bytes, [file.bytes.buffer]);
  },
  async encoder(spec) {
    const { supplyEncoder } = await part(() => import("../encoder/for-library.ts"));
    const payload = await supplyEncoder(spec, options);
    return transfer(payload, [payload.buffer]);
  },
});

/** A URL object cannot be sent to a worker. */
function sendable<T>(value: T): Exclude<T, URL> | string {
  return kindOf(value) === "URL" ? String(value) : (value as Exclude<T, URL>);
}

async function openWorker(options: ScorerOptions): Promise<Workplace> {
  const lexicon = [options.lexicon ?? []].flat().map(sendable);
  const worker = connect<LibraryWorker>(await chunkUrl(entry), CURE);
  const watches = new Map<number, Watch>();
  let capacity: number;
  try {
    const sent = { model: sendable(options.model), backend: options.backend, threads: options.threads, lexicon };
    capacity = await worker.call((api) => api.open(sent, proxy(supplierFor(options, watches))));
  } catch (error) {
    worker.stop();
    // A policy that lets the worker start may still refuse its imports or its WebAssembly.
    const refused = /module: blob:|unsafe-eval|\bCSP\b/.test(messageOf(error));
    throw refused ? new WebgopError("worker-failed", `The scoring worker did not start. ${CURE}`) : error;
  }

  let serials = 0;
  return {
    capacity,
    ask({ audio, ...question }, watch) {
      const { signal } = watch;
      signal?.throwIfAborted();
      // A framework's reactive wrapper cannot be cloned, so objects are copied to plain ones.
      const sent = isSamples(audio)
        ? { samples: compacted(audio.samples), sampleRate: audio.sampleRate }
        : sendable(audio);
      const serial = serials++;
      watches.set(serial, watch);
      return new Promise((resolve, reject) => {
        function cancel(): void {
          reject(signal?.reason);
          worker.call((api) => api.cancel(serial)).catch(() => {});
        }
        signal?.addEventListener("abort", cancel);
        worker
          .call<Answer>((api) => api.ask(serial, { ...question, audio: sent }))
          .finally(() => {
            watches.delete(serial);
            signal?.removeEventListener("abort", cancel);
          })
          .then(resolve, reject);
      });
    },
    follow: (piece) => worker.call<LiveStep | undefined>((api) => api.follow(piece)),
    close: () => Promise.allSettled([worker.call((api) => api.close())]).then(worker.stop),
  };
}

/** Loads a model and starts a backend, in a worker. Make one scorer, and use it for many recordings. */
export async function createScorer(options: ScorerOptions = {}): Promise<Scorer> {
  checkScorerOptions(options);
  return scorerOf(await unlessAborted(() => openWorker({ ...options }), options.signal), options);
}
