import { probeAdapter } from "../src/node.ts";
import { createWebgpuBackend } from "../src/webgpu/backend.ts";
import { findDawnAdapter } from "../src/webgpu/dawn.ts";

/** For `describe.skipIf`. In CI nothing skips: a missing adapter fails there. */
export const noAdapter = !process.env.CI && !(await probeAdapter());

export const openGpu = async (tuning) => createWebgpuBackend(await findDawnAdapter("any"), tuning);

/** Also gives the device underneath, so that a test can break it. */
export async function openGpuWithDevice(tuning) {
  const found = await findDawnAdapter("any");
  const device = await found.adapter.requestDevice();
  const adapter = { info: found.adapter.info, requestDevice: async () => device };
  return { backend: await createWebgpuBackend({ ...found, adapter }, tuning), device };
}
