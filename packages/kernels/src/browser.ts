import type { Backend } from "@webgop/core/compute/backend";
import type { Speeds } from "@webgop/core/compute/speeds";
import { WebgopError } from "@webgop/core/errors";
import { type BackendRequest, openWebgpu, type Platform, probePlatform, selectBackend, speedsOn } from "./select.ts";
import type { StartWorker } from "./wasm/threads.ts";
import type { WebgpuBackend, WebgpuOptions } from "./webgpu/backend.ts";
import type { AdapterSummary } from "./webgpu/device/adapter.ts";

const browser: Platform = {
  async findAdapter() {
    const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
    if (adapter) return { adapter, store: (await import("./webgpu/tuning/browser-store.ts")).store };
    throw new WebgopError(
      "backend-unavailable",
      "This browser offers no WebGPU adapter. Open the page over HTTPS or on localhost in a browser with WebGPU and " +
        "hardware acceleration on, or choose the wasm backend.",
    );
  },
  openWasm,
  threadsFor: (asked) => (globalThis.crossOriginIsolated ? (asked ?? (navigator.hardwareConcurrency || 1)) : 1),
};

async function openWasm(threads?: number, startThread?: StartWorker): Promise<Backend> {
  const { createWasmBackend } = await import("./wasm/browser.ts");
  return createWasmBackend({ threads }, startThread);
}

/** Without `startThread`, WebAssembly's threads are workers nested in the caller. */
export function openBackend(request: BackendRequest = {}, startThread?: StartWorker): Promise<Backend> {
  return selectBackend({ ...browser, openWasm: (threads) => openWasm(threads, startThread) }, request);
}

export function findSpeeds(request: BackendRequest): Promise<Speeds | undefined> {
  return speedsOn(browser, request);
}

/** As `backend: "webgpu"`, with the options and reports that only WebGPU has. */
export function openGpu(options?: WebgpuOptions): Promise<WebgpuBackend> {
  return openWebgpu(browser, options);
}

/** The adapter that `backend: "webgpu"` would take, if there is one. */
export function probeAdapter(): Promise<AdapterSummary | undefined> {
  return probePlatform(browser);
}
