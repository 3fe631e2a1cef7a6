import type { Backend } from "@webgop/core/backend";
import { WebgopError } from "@webgop/core/errors";
import { type BackendRequest, type Platform, probePlatform, selectBackend } from "./select.ts";
import type { AdapterSummary } from "./webgpu/adapter.ts";

const browser: Platform = {
  async findAdapter() {
    const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" }).catch(() => null);
    if (adapter) return { adapter };
    throw new WebgopError(
      "backend-unavailable",
      "This browser offers no WebGPU adapter. Open the page over HTTPS or on localhost in a browser with WebGPU and " +
        "hardware acceleration on, or choose the wasm backend.",
    );
  },
  async openWasm(threads) {
    const { createWasmBackend } = await import("./wasm/browser.ts");
    return createWasmBackend({ threads });
  },
};

export function openBackend(request: BackendRequest = {}): Promise<Backend> {
  return selectBackend(browser, request);
}

/** The adapter that `backend: "webgpu"` would take, if there is one. */
export function probeAdapter(): Promise<AdapterSummary | undefined> {
  return probePlatform(browser);
}
