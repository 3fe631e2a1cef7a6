/** Finds an adapter in Node, through Dawn. */
import { existsSync } from "node:fs";
import { messageOf, WebgopError } from "@webgop/core/errors";

type Environment = Record<string, string>;

/** Where browsers' Linux packages keep SwiftShader. */
const SWIFTSHADER_MANIFESTS = [
  "/usr/lib/chromium",
  "/usr/lib/chromium-browser",
  "/usr/lib64/chromium-browser",
  "/opt/google/chrome",
  "/opt/microsoft/msedge",
  "/usr/share/vulkan/icd.d",
].map((folder) => `${folder}/vk_swiftshader_icd.json`);

/**
 * Dawn and Mesa write straight to standard error, so the causes are taken away. Mesa's device-selection layer complains
 * where there is no desktop, and Dawn ranks the devices itself anyway.
 */
const QUIET: Environment = process.platform === "linux" ? { NODEVICE_SELECT: "1" } : {};
/** Dawn rejects older versions of lavapipe with a warning, so it is tried last. */
const NO_LAVAPIPE: Environment = { VK_LOADER_DRIVERS_DISABLE: "*lvp*" };

/** One for each environment, never dropped: collecting an instance crashes whatever came from it. */
const instances = new Map<string, GPU>();

/** The Vulkan loader's settings to try, in order. */
function searchOrder(wanted: "hardware" | "any"): Environment[] {
  if (process.platform !== "linux" || process.env.VK_ICD_FILENAMES || process.env.VK_DRIVER_FILES) return [{}];
  if (wanted === "hardware") return [NO_LAVAPIPE];
  const swiftShaders = SWIFTSHADER_MANIFESTS.filter((path) => existsSync(path));
  return [NO_LAVAPIPE, ...swiftShaders.map((path) => ({ VK_ICD_FILENAMES: path })), {}];
}

/** Sets the variables that the user has not, for as long as `work` runs. */
function withEnvironment<T>(environment: Environment, work: () => T): T {
  const added = Object.keys(environment).filter((name) => !process.env[name]);
  for (const name of added) process.env[name] = environment[name];
  try {
    return work();
  } finally {
    for (const name of added) delete process.env[name];
  }
}

function adviceOnDrivers(): string {
  const chosen = process.env.VK_DRIVER_FILES || process.env.VK_ICD_FILENAMES;
  if (chosen) return `VK_ICD_FILENAMES or VK_DRIVER_FILES limits the search to ${chosen}: correct it or unset it`;
  if (process.platform !== "linux") return "Update the graphics driver";
  return (
    "Install your GPU's Vulkan driver (Debian and Ubuntu: libvulkan1 with mesa-vulkan-drivers or NVIDIA's driver), " +
    "or SwiftShader, a slow software adapter (Debian: libvulkan1 and chromium-common)"
  );
}

export async function findDawnAdapter(wanted: "hardware" | "any"): Promise<GPUAdapter> {
  const dawn = await import("webgpu").catch((error: unknown) => {
    throw new WebgopError(
      "backend-unavailable",
      `WebGPU needs the optional package "webgpu" (Dawn), which did not load: ${messageOf(error).split("\n")[0]}. ` +
        "Reinstall with optional dependencies, or use --backend wasm.",
    );
  });
  for (const environment of searchOrder(wanted)) {
    const key = JSON.stringify(environment);
    // Dawn looks for drivers before `requestAdapter` returns.
    const adapter = await withEnvironment({ ...QUIET, ...environment }, async () => {
      const gpu = instances.get(key) ?? dawn.create([]);
      instances.set(key, gpu);
      return gpu.requestAdapter({ powerPreference: "high-performance" });
    }).catch(() => null);
    if (adapter) return adapter;
  }
  throw new WebgopError(
    "backend-unavailable",
    `No WebGPU adapter was found. ${adviceOnDrivers()}, or use --backend wasm.`,
  );
}
