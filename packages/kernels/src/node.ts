import { availableParallelism } from "node:os";
import type { Backend } from "@webgop/core/compute/backend";
import type { Speeds } from "@webgop/core/compute/speeds";
import {
  type BackendRequest,
  openWebgpu,
  type Platform,
  probePlatform,
  reportOn,
  selectBackend,
  selectGpu,
  speedsOn,
} from "./select.ts";
import type { WebgpuBackend, WebgpuOptions } from "./webgpu/backend.ts";
import type { AdapterSummary } from "./webgpu/device/adapter.ts";
import type { GpuReport } from "./webgpu/examiner.ts";

const node: Platform = {
  async findAdapter(wanted) {
    const { findDawnAdapter } = await import("./webgpu/dawn.ts");
    return findDawnAdapter(wanted);
  },
  async openWasm(threads) {
    const { createWasmBackend } = await import("./wasm/node.ts");
    return createWasmBackend({ threads });
  },
  threadsFor: (asked) => asked ?? availableParallelism(),
};

export function openBackend(request: BackendRequest = {}): Promise<Backend> {
  return selectBackend(node, request);
}

/** As `openBackend`, for a caller who has its own way to run WebAssembly. */
export function openGpuFor(request: BackendRequest): Promise<WebgpuBackend | undefined> {
  return selectGpu(node, request);
}

export function findSpeeds(request: BackendRequest): Promise<Speeds | undefined> {
  return speedsOn(node, request);
}

/** Rejects if there is no adapter. Otherwise gives what examines it, which rejects if it fails. */
export async function findGpuToExamine(): Promise<() => Promise<GpuReport>> {
  const found = await node.findAdapter("any");
  return () => reportOn(node, found);
}

/** As `backend: "webgpu"`, with the options and reports that only WebGPU has. */
export function openGpu(options?: WebgpuOptions): Promise<WebgpuBackend> {
  return openWebgpu(node, options);
}

/** The adapter that `backend: "webgpu"` would take, if there is one. */
export function probeAdapter(): Promise<AdapterSummary | undefined> {
  return probePlatform(node);
}
