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
import { openBackend, probeAdapter } from "@webgop/kernels/browser";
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
  reason?: "no-webgpu" | "software-adapter" | "device-lost";
}

export interface Scored {
  result: Result;
  device: Device;
  milliseconds: number;
}

let workplace: Workplace;
let scorer: Scorer;
let device: Device;

async function openDevice(choice: BackendChoice = "auto"): ReturnType<typeof openBackend> {
  const backend = await openBackend({ backend: choice }, startThreadInPage).catch((error: unknown) => {
    if (choice === "webgpu" && error instanceof WebgopError) return openBackend({ backend: "wasm" }, startThreadInPage);
    throw error;
  });
  let reason = device?.backend === "webgpu" ? "device-lost" : device?.reason;
  if (backend.name === "wasm" && choice !== "wasm") {
    reason = choice === "auto" && (await probeAdapter())?.software ? "software-adapter" : "no-webgpu";
  }
  device = { backend: backend.name, description: backend.description, reason };
  return backend;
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
        openBackend: (request) => openDevice(request.backend),
      },
      { backend, accent },
    );
    scorer = scorerOf(workplace, { accent });
    return device;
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
    return { result, device, milliseconds: performance.now() - start };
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
