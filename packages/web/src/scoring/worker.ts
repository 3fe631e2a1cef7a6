/** The site's worker: everything that takes time happens here. */

import { scorerOf, type Workplace } from "@webgop/core/api/client";
import { openWorkplace } from "@webgop/core/api/local-workplace";
import type { BackendChoice, Samples, ScoreCallOptions, Scorer } from "@webgop/core/api/scorer";
import { checkHeader, decodeAudio } from "@webgop/core/audio/decode";
import { HEADER_BYTES } from "@webgop/core/audio/limits";
import { WebgopError } from "@webgop/core/errors";
import { decodeModel } from "@webgop/core/formats/model-file";
import type { LivePiece } from "@webgop/core/live/follower";
import type { Choice } from "@webgop/core/result/choice";
import type { LiveStep } from "@webgop/core/result/live";
import type { Result } from "@webgop/core/result/result";
import { findSpeeds, openBackend, probeAdapter } from "@webgop/kernels/browser";
import { transfer } from "comlink";
import { download } from "../download.ts";
import { serve, startThreadInPage } from "../remote.ts";
import { type Analysis, analyse } from "./analysis.ts";
import { withEncoder } from "./with-encoder.ts";

export type Audio = File | Samples;

export interface Device {
  backend: Result["backend"];
  description: string;
  /** Why it is not on a GPU, unless that was the user's choice. */
  reason?: "no-webgpu" | "software-adapter" | "little-work" | "gpu-fault" | "device-lost";
}

export interface Scored {
  result: Result;
  device: Device;
  milliseconds: number;
}

let workplace: Workplace;
let scorer: Scorer;
/** Of each backend that has been opened. */
const descriptions: Partial<Record<Device["backend"], string>> = {};
let reason: Device["reason"];

function deviceOf(backend: Device["backend"]): Device {
  return { backend, description: descriptions[backend] ?? "", reason: backend === "wasm" ? reason : undefined };
}

/** `chosen` is the user's setting. A page with no WebGPU still works, whatever that says. */
async function openDevice(backend: BackendChoice | undefined, chosen: BackendChoice): ReturnType<typeof openBackend> {
  const opened = await openBackend({ backend }, startThreadInPage).catch((error: unknown) => {
    if (backend !== "webgpu" || chosen !== "webgpu" || !(error instanceof WebgopError)) throw error;
    return openBackend({ backend: "wasm" }, startThreadInPage);
  });
  descriptions[opened.name] = opened.description;
  return opened;
}

async function whyNotGpu(chosen: BackendChoice): Promise<Device["reason"]> {
  if (chosen === "wasm") return undefined;
  const adapter = await probeAdapter();
  if (!adapter) return "no-webgpu";
  if (chosen === "webgpu") return "gpu-fault";
  return adapter.software ? "software-adapter" : "little-work";
}

const api = {
  async open(
    files: { bytes: Uint8Array; encoder?: Uint8Array },
    name: string,
    backend: BackendChoice,
    accent?: string,
  ): Promise<Device> {
    workplace = await openWorkplace(
      {
        loadModel: async () => withEncoder(decodeModel(files.bytes, `The model "${name}"`), files.encoder),
        read: async (place) => (await download(String(place))).bytes,
        openBackend: (request) => openDevice(request.backend, backend),
        findSpeeds,
        warn(message) {
          reason = "gpu-fault";
          console.warn(message);
        },
      },
      { backend, accent },
    );
    scorer = scorerOf(workplace, { accent });
    if (descriptions.webgpu) return deviceOf("webgpu");
    reason = await whyNotGpu(backend);
    return deviceOf("wasm");
  },

  async score(audio: Audio, text: string, options: ScoreCallOptions): Promise<Scored> {
    const start = performance.now();
    if (audio instanceof File) {
      // A file that cannot be read is reported by the scorer.
      const head = await audio
        .slice(0, HEADER_BYTES)
        .arrayBuffer()
        .catch(() => undefined);
      if (head) checkHeader(new Uint8Array(head), audio.size, audio.name);
    }
    const result = await scorer.score(audio, text, options);
    if (result.warnings.some(({ code }) => code === "device-lost")) reason = "device-lost";
    return { result, device: deviceOf(result.backend), milliseconds: performance.now() - start };
  },

  choose(audio: Samples, texts: string[]): Promise<Choice> {
    return scorer.choose(audio, texts);
  },

  follow: (piece: LivePiece): Promise<LiveStep | undefined> => workplace.follow(piece),

  async analyse(audio: Audio): Promise<Analysis> {
    const analysis = analyse(
      audio instanceof File ? await decodeAudio(new Uint8Array(await audio.arrayBuffer()), audio.name) : audio,
    );
    return transfer(analysis, [analysis.samples.buffer, analysis.spectrogram.levels.buffer]);
  },
};

export type SiteWorker = typeof api;

serve(api);
