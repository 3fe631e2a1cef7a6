/** Finds an adapter in Node, through Dawn. */
import modules from "node:module";
import { pathToFileURL } from "node:url";
import { messageOf, WebgopError } from "@webgop/core/errors";
import type { FoundAdapter } from "./device/adapter.ts";
import { store } from "./tuning/node-store.ts";
import { type DriverSettings, driversChosenByUser, findDriver, unsetOnly } from "./vulkan.ts";

/** Never dropped: collecting it crashes whatever came from it. It does not keep the process alive. */
let instance: { gpu: GPU; settings: DriverSettings } | undefined;

/** Dawn then clears workgroup memory with a loop of its own. SwiftShader takes seconds to compile the driver's way. */
const TOGGLES = ["disable-dawn-features=use_vulkan_zero_initialize_workgroup_memory_extension"];

const MOST_REASONS = 3;
const NAP_MILLISECONDS = 0.5;
let waits = 0;
let napping = false;

/**
 * While a read is pending, Dawn polls on every turn of the event loop and so burns a whole core. A short sleep in each
 * turn stops that, and delays other callbacks by no more than the sleep.
 */
function napUntil(over: Promise<unknown>): void {
  waits++;
  over.then(() => waits--);
  if (napping) return;
  const never = new Int32Array(new SharedArrayBuffer(4));
  const nap = (): void => {
    napping = waits > 0;
    if (!napping) return;
    Atomics.wait(never, 0, 0, NAP_MILLISECONDS);
    setImmediate(nap);
  };
  napping = true;
  setImmediate(nap);
}

/** Dawn looks for drivers before `requestAdapter` returns, so the settings need not outlast `work`. */
function withSettings<T>(settings: DriverSettings, work: () => T): T {
  const added = unsetOnly(settings);
  Object.assign(process.env, added);
  try {
    return work();
  } finally {
    for (const name of Object.keys(added)) delete process.env[name];
  }
}

function adviceOnDrivers(): string {
  if (process.platform !== "linux") return "Update the graphics driver";
  const chosen = driversChosenByUser();
  if (chosen) return `VK_ICD_FILENAMES or VK_DRIVER_FILES limits the search to ${chosen}: correct it or unset it`;
  return (
    "Install your GPU's Vulkan driver (Debian and Ubuntu: libvulkan1 with mesa-vulkan-drivers or NVIDIA's driver), " +
    "or SwiftShader, a slow software adapter (Debian: libvulkan1 and chromium-common)"
  );
}

/** What the package's prebuilt binaries are linked against. */
const DAWN_NEEDS: Record<string, string> = {
  linux:
    "glibc 2.34 and GCC 12's libstdc++ (Ubuntu 22.04, Debian 12 or later; not Alpine). Use a newer system or container",
  darwin: "macOS 26 or later. Update macOS",
  win32: "the Microsoft Visual C++ Redistributable. Install its latest version",
};

/** Reinstalling helps only if the package is missing. Once it is there, what fails is the system's loader. */
export function adviceOnDawn(error: unknown, { platform, arch }: { platform: string; arch: string } = process): string {
  if (!(platform in DAWN_NEEDS) || !["x64", "arm64"].includes(arch)) {
    return `Dawn has no binary for ${platform} on ${arch}. Use another machine`;
  }
  const isLoader = (error as NodeJS.ErrnoException | undefined)?.code === "ERR_DLOPEN_FAILED";
  return isLoader ? `Dawn's binary needs ${DAWN_NEEDS[platform]}` : "Reinstall with optional dependencies";
}

/** Sets `instance` if there is a driver. Gives the reasons why drivers were passed over. */
async function startDawn(wanted: "hardware" | "any"): Promise<string[]> {
  try {
    const url = pathToFileURL(modules.createRequire(import.meta.url).resolve("webgpu")).href;
    const { settings, reasons } =
      process.platform === "linux" ? await findDriver(wanted, url) : { settings: {}, reasons: [] };
    if (!settings && wanted === "hardware") return reasons;
    // Loaded even when there is no driver, to tell the user which of the two is missing.
    const { create } = await import("webgpu");
    if (settings) instance ??= { gpu: withSettings(settings, () => create(TOGGLES)), settings };
    return reasons;
  } catch (error) {
    throw new WebgopError(
      "backend-unavailable",
      `WebGPU needs the optional package "webgpu" (Dawn), which did not load: ${messageOf(error).split("\n")[0]}. ` +
        `${adviceOnDawn(error)}, or use --backend wasm.`,
    );
  }
}

export async function findDawnAdapter(wanted: "hardware" | "any"): Promise<FoundAdapter> {
  const reasons = instance ? [] : await startDawn(wanted);
  const dawn = instance;
  const request =
    dawn && withSettings(dawn.settings, () => dawn.gpu.requestAdapter({ powerPreference: "high-performance" }));
  const adapter = await request?.catch((error: unknown) => void reasons.push(messageOf(error)));
  if (adapter) return { adapter, onWait: napUntil, store };
  const why = reasons.length > 0 ? ` (${reasons.slice(0, MOST_REASONS).join("; ")})` : "";
  throw new WebgopError(
    "backend-unavailable",
    `No WebGPU adapter was found${why}. ${adviceOnDrivers()}, or use --backend wasm.`,
  );
}
