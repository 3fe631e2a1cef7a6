import type { Backend } from "@webgop/core/backend";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { signal } from "../signal/kernels.ts";
import { describeAdapter, type FoundAdapter, summariseAdapter } from "./adapter.ts";
import { type Counters, Device, MAX_ELEMENTS } from "./device.ts";
import { createScope } from "./scope.ts";
import { HARDWARE_TUNING, SOFTWARE_TUNING, type Tuning } from "./tuning.ts";

export interface WebgpuBackend extends Backend {
  readonly counters: Readonly<Counters>;
}

/** Asks for no feature and no limit above the default. */
export async function createWebgpuBackend(
  { adapter, onWait }: FoundAdapter,
  overrides?: Partial<Tuning>,
): Promise<WebgpuBackend> {
  const summary = summariseAdapter(adapter);
  const description = describeAdapter(summary);
  const gpu = await adapter.requestDevice().catch((error: unknown) => {
    throw new WebgopError(
      "backend-unavailable",
      `The WebGPU adapter ${description} would not start: ${messageOf(error)}. Update its driver, or use the wasm backend.`,
    );
  });
  const device = new Device(gpu, { ...(summary.software ? SOFTWARE_TUNING : HARDWARE_TUNING), ...overrides }, onWait);
  return {
    name: "webgpu",
    description,
    maxElements: MAX_ELEMENTS,
    batchFrames: device.tuning.batchFrames,
    counters: device.counters,
    signal,
    scope: () => createScope(device),
    dispose: () => device.dispose(),
  };
}
