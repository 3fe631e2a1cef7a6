/**
 * Which Vulkan driver Dawn should load on Linux. Dawn, the loader and Mesa write their complaints straight to standard
 * error, where no script can catch them. So each setting is tried in a child process, and only one that worked is used.
 */
import { type ExecFileException, execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { promisify } from "node:util";
import { summariseAdapter } from "./device/adapter.ts";

/** Variables for the Vulkan loader. The user's own come first. */
export type DriverSettings = Record<string, string>;

/** Where browsers' packages keep SwiftShader. */
const SWIFTSHADER_MANIFESTS = [
  "/usr/lib/chromium",
  "/usr/lib/chromium-browser",
  "/usr/lib64/chromium-browser",
  "/opt/google/chrome",
  "/opt/microsoft/msedge",
  "/usr/share/vulkan/icd.d",
].map((folder) => `${folder}/vk_swiftshader_icd.json`);

/** Mesa's device-selection layer complains where there is no desktop, and Dawn ranks the devices itself anyway. */
const QUIET = { NODEVICE_SELECT: "1" };

const PROBE_SECONDS = 20;

/** An instance that is collected takes its adapter with it, hence the global. */
const PROBE = `
const { create } = await import(process.argv[1]);
globalThis.gpu = create([]);
const { info } = await gpu.requestAdapter({ powerPreference: "high-performance" });
const fields = ["vendor", "architecture", "device", "description", "isFallbackAdapter"];
process.stdout.write("\\n" + JSON.stringify(info, fields), () => process.exit(0));`;

export function driversChosenByUser(): string | undefined {
  return process.env.VK_DRIVER_FILES || process.env.VK_ICD_FILENAMES || undefined;
}

/** Spares a server with no GPU the cost of loading every installed driver. `dxg` is the GPU under WSL. */
function hasGpuDevice(): boolean {
  try {
    return readdirSync("/dev").some((name) => /^(dri|dxg|nvidia|nvhost|nvgpu|mali|kgsl)/.test(name));
  } catch {
    return true;
  }
}

function candidates(wanted: "hardware" | "any"): DriverSettings[] {
  const hardware = hasGpuDevice();
  if (driversChosenByUser()) return hardware || wanted === "any" ? [QUIET] : [];
  // Dawn rejects Debian 12's lavapipe with a warning, even when it goes on to find a real GPU.
  const installed = hardware ? [{ ...QUIET, VK_LOADER_DRIVERS_DISABLE: "*lvp*" }] : [];
  const software = wanted === "any" ? SWIFTSHADER_MANIFESTS.filter((path) => existsSync(path)) : [];
  return [...installed, ...software.map((path) => ({ ...QUIET, VK_ICD_FILENAMES: path }))];
}

/** Dawn's and the loader's complaints, less the probe's own crash at finding no adapter. */
export function complaintsIn(stderr: string): string[] {
  const lines = stderr.split("\n").map((line) => /^(?:Warning|Error): +(.*?)\.?\s*$/.exec(line)?.[1] ?? "");
  return [...new Set(lines.filter((line) => line !== "" && !line.includes("artificially reduced")))];
}

/** True, or why not. */
async function offers(wanted: "hardware" | "any", settings: DriverSettings, dawnUrl: string): Promise<true | string[]> {
  try {
    const { stdout } = await promisify(execFile)(process.execPath, ["--input-type=module", "-e", PROBE, dawnUrl], {
      env: { ...process.env, ...unsetOnly(settings), NODE_OPTIONS: "", ELECTRON_RUN_AS_NODE: "1" },
      timeout: 1000 * PROBE_SECONDS,
      killSignal: "SIGKILL",
    });
    const info = JSON.parse(stdout.slice(stdout.lastIndexOf("\n")));
    return wanted === "any" || !summariseAdapter({ info }).software || [];
  } catch (error) {
    const { stderr = "", killed, signal } = error as ExecFileException;
    const end = killed ? `The driver gave no answer in ${PROBE_SECONDS} s` : signal && `The driver crashed (${signal})`;
    return end ? [end] : complaintsIn(stderr);
  }
}

export function unsetOnly(settings: DriverSettings): DriverSettings {
  return Object.fromEntries(Object.entries(settings).filter(([name]) => !process.env[name]));
}

/** With no settings when no driver gives such an adapter. `reasons` says what was wrong with those that were tried. */
export async function findDriver(
  wanted: "hardware" | "any",
  dawnUrl: string,
): Promise<{ settings?: DriverSettings; reasons: string[] }> {
  const reasons: string[] = [];
  for (const settings of candidates(wanted)) {
    const answer = await offers(wanted, settings, dawnUrl);
    if (answer === true) return { settings, reasons };
    reasons.push(...answer);
  }
  return { reasons };
}
