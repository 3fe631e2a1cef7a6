import type { Backend } from "@webgop/core/compute/backend";
import { type BackendRequest, openWebgpu, type Platform, probePlatform, selectBackend } from "./select.ts";
import type { WebgpuBackend, WebgpuOptions } from "./webgpu/backend.ts";
import type { AdapterSummary } from "./webgpu/device/adapter.ts";

const node: Platform = {
  async findAdapter(wanted) {
    const { findDawnAdapter } = await import("./webgpu/dawn.ts");
    return findDawnAdapter(wanted);
  },
  async openWasm(threads) {
    const { createWasmBackend } = await import("./wasm/node.ts");
    return createWasmBackend({ threads });
  },
};

export function openBackend(request: BackendRequest = {}): Promise<Backend> {
  return selectBackend(node, request);
}

/** As `backend: "webgpu"`, with the options and reports that only WebGPU has. */
export async function openGpu(options?: WebgpuOptions): Promise<WebgpuBackend> {
  return openWebgpu(await node.findAdapter("any"), options);
}

/** The adapter that `backend: "webgpu"` would take, if there is one. */
export function probeAdapter(): Promise<AdapterSummary | undefined> {
  return probePlatform(node);
}
