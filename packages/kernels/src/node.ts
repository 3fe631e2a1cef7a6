import type { Backend } from "@webgop/core/backend";
import { type BackendRequest, type Platform, probePlatform, selectBackend } from "./select.ts";
import type { AdapterSummary } from "./webgpu/adapter.ts";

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

/** The adapter that `backend: "webgpu"` would take, if there is one. */
export function probeAdapter(): Promise<AdapterSummary | undefined> {
  return probePlatform(node);
}
