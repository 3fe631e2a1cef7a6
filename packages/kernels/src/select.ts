import type { Backend } from "@webgop/core/compute/backend";
import { WebgopError } from "@webgop/core/errors";
import type { WebgpuBackend, WebgpuOptions } from "./webgpu/backend.ts";
import { type AdapterSummary, type FoundAdapter, summariseAdapter } from "./webgpu/device/adapter.ts";

export interface BackendRequest {
  /** Defaults to "auto". */
  backend?: "auto" | "webgpu" | "wasm";
  /** For WebAssembly. */
  threads?: number;
  /** How much audio the job holds. Leave it out for a long-lived scorer. */
  audioSeconds?: number;
  /** Whether the model is much work a frame, as one with an encoder is. */
  heavy?: boolean;
}

/** What differs between Node and a browser. */
export interface Platform {
  /** Rejects with "backend-unavailable" and the cure when there is none. It may find a software adapter unasked. */
  findAdapter(wanted: "hardware" | "any"): Promise<FoundAdapter>;
  openWasm(threads?: number): Promise<Backend>;
}

/**
 * Starting a device and compiling its shaders takes a second or two, in which WebAssembly scores about this much audio.
 * An estimate: no hardware GPU has been measured.
 */
export const GPU_AUDIO_SECONDS = 600;
/** The same with an encoder, which is over ten times the work. */
export const GPU_ENCODER_SECONDS = 60;

export async function openWebgpu(found: FoundAdapter, options?: WebgpuOptions): Promise<WebgpuBackend> {
  const { createWebgpuBackend } = await import("./webgpu/backend.ts");
  return createWebgpuBackend(found, options);
}

/** Undefined where WebGPU is missing or will not start. */
async function unlessUnavailable<T>(attempt: Promise<T>): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof WebgopError && error.code === "backend-unavailable") return undefined;
    throw error;
  }
}

export async function selectBackend(platform: Platform, request: BackendRequest): Promise<Backend> {
  const { backend = "auto", threads, audioSeconds = Number.POSITIVE_INFINITY, heavy } = request;
  if (backend === "webgpu") return openWebgpu(await platform.findAdapter("any"));
  if (backend !== "auto" && backend !== "wasm") {
    throw new WebgopError("usage", `There is no backend "${backend}". Choose auto, webgpu or wasm.`);
  }
  if (backend === "auto" && audioSeconds >= (heavy ? GPU_ENCODER_SECONDS : GPU_AUDIO_SECONDS)) {
    const found = await unlessUnavailable(platform.findAdapter("hardware"));
    const gpu = found && !summariseAdapter(found.adapter).software && (await unlessUnavailable(openWebgpu(found)));
    if (gpu) return gpu;
  }
  return platform.openWasm(threads);
}

export async function probePlatform(platform: Platform): Promise<AdapterSummary | undefined> {
  const found = await unlessUnavailable(platform.findAdapter("any"));
  return found && summariseAdapter(found.adapter);
}
