import { createWebgpuBackend } from "../src/webgpu/backend.ts";
import { findDawnAdapter } from "../src/webgpu/dawn.ts";

const probed = await findDawnAdapter("any").catch(() => undefined);

/** For `describe.skipIf`. In CI nothing skips: a missing adapter fails there. */
export const noAdapter = !process.env.CI && !probed;

/** CI's adapter must have every feature that a test asks about. */
export const adapterHas = (feature) => Boolean(process.env.CI || probed?.adapter.features.has(feature));

export const openGpu = async (tuning, options) =>
  createWebgpuBackend(await findDawnAdapter("any"), { autotune: "off", tuning, ...options });

/** Also gives the device underneath, so that a test can break it. */
export async function openGpuWithDevice(tuning) {
  const found = await findDawnAdapter("any");
  const device = await found.adapter.requestDevice();
  const adapter = { info: found.adapter.info, features: new Set(), requestDevice: async () => device };
  return { backend: await createWebgpuBackend({ ...found, adapter }, { autotune: "off", tuning }), device };
}

/** Keeps its values as JSON, as the real ones do. */
export function memoryStore() {
  const texts = new Map();
  return {
    get: async (key) => JSON.parse(texts.get(key)),
    set: async (key, value) => texts.set(key, JSON.stringify(value)),
  };
}
