import { WebgopError } from "@webgop/core/errors";

/** Keeps one small JSON value for each key. It may reject, or give back anything. */
export interface ChoiceStore {
  get(key: string): Promise<unknown>;
  set(key: string, value: unknown): Promise<unknown>;
}

/** An adapter as people and the `auto` rule need to know it. */
export interface AdapterSummary {
  name: string;
  /** Runs on the CPU, as SwiftShader, lavapipe and WARP do. */
  software: boolean;
}

/** Told of each wait for the device, with a promise that resolves when it is over. */
export type WaitListener = (over: Promise<unknown>) => void;

/** What a platform finds. It serves one backend only. */
export interface FoundAdapter {
  adapter: GPUAdapter;
  onWait?: WaitListener;
  /** Where this platform keeps the autotune's choices, and what the checks found. */
  store?: ChoiceStore;
}

// Older browsers do not set `isFallbackAdapter` on the info.
const SOFTWARE_NAMES = /swiftshader|llvmpipe|lavapipe|basic render|\bwarp\b|software/i;

/** All that the adapter says of itself and its driver. */
export function identifyAdapter({ info }: { info?: Partial<GPUAdapterInfo> }): string {
  return [info?.vendor, info?.architecture, info?.device, info?.description].join(" ");
}

export function summariseAdapter({ info }: { info?: Partial<GPUAdapterInfo> }): AdapterSummary {
  // Browsers leave the device and description empty; Dawn on Vulkan puts the driver in the description.
  const name = (info?.device || `${info?.vendor ?? ""} ${info?.architecture ?? ""}`).replace(/[-\s]+/g, " ").trim();
  return {
    name: name || "unnamed adapter",
    software: info?.isFallbackAdapter === true || SOFTWARE_NAMES.test(identifyAdapter({ info })),
  };
}

export function unusable(description: string, cause: string): WebgopError {
  const message = `The WebGPU adapter ${description} ${cause}. Update its driver, or use the wasm backend.`;
  return new WebgopError("backend-unavailable", message);
}

export function describeAdapter({ name, software }: AdapterSummary): string {
  return software ? `${name} (software)` : name;
}
