import type { Backend } from "@webgop/core/compute/backend";
import { gpuIsFaster, LEAST_GPU_WORK, type Speeds } from "@webgop/core/compute/speeds";
import { WebgopError } from "@webgop/core/errors";
import type { WebgpuBackend, WebgpuOptions } from "./webgpu/backend.ts";
import { type AdapterSummary, type FoundAdapter, summariseAdapter } from "./webgpu/device/adapter.ts";
import type { Examiner, GpuReport } from "./webgpu/examiner.ts";

export interface BackendRequest {
  /** Defaults to "auto". */
  backend?: "auto" | "webgpu" | "wasm";
  /** For WebAssembly. */
  threads?: number;
  /** The job's multiply-adds. Leave it out for a job with no end. */
  work?: number;
  /** Told why `auto` passes over a GPU that is at fault. */
  warn?(message: string): void;
}

/** What differs between Node and a browser. */
export interface Platform {
  /** Rejects with "backend-unavailable" and the cure when there is none. It may find a software adapter unasked. */
  findAdapter(wanted: "hardware" | "any"): Promise<FoundAdapter>;
  openWasm(threads?: number): Promise<Backend>;
  /** How many WebAssembly gets for a request. */
  threadsFor(asked?: number): number;
}

async function examinerOf(platform: Platform, found: FoundAdapter): Promise<Examiner> {
  const { Examiner } = await import("./webgpu/examiner.ts");
  return new Examiner(found, () => platform.openWasm(1));
}

/** Undefined where WebGPU is missing or will not start. */
async function unlessUnavailable<T>(attempt: Promise<T>, warn?: BackendRequest["warn"]): Promise<T | undefined> {
  try {
    return await attempt;
  } catch (error) {
    if (!(error instanceof WebgopError && error.code === "backend-unavailable")) throw error;
    warn?.(`Scoring runs on the CPU. ${error.message}`);
    return undefined;
  }
}

/** A hardware adapter and both backends' speeds. It is open only if they had to be measured. */
async function findHardware(
  platform: Platform,
  { threads, warn }: BackendRequest,
): Promise<{ examiner: Examiner; speeds: Speeds; gpu?: WebgpuBackend } | undefined> {
  const found = await unlessUnavailable(platform.findAdapter("hardware"));
  if (!found || summariseAdapter(found.adapter).software) return undefined;
  const examiner = await examinerOf(platform, found);
  const speeds = await examiner.recallSpeeds();
  const known = speeds ? { speeds } : await unlessUnavailable(examiner.measure(), warn);
  if (!known) return undefined;
  return { ...known, examiner, speeds: { ...known.speeds, wasm: known.speeds.wasm * platform.threadsFor(threads) } };
}

export async function openWebgpu(platform: Platform, options?: WebgpuOptions): Promise<WebgpuBackend> {
  return (await examinerOf(platform, await platform.findAdapter("any"))).open(options);
}

/** The GPU that the request should have, if any. */
export async function selectGpu(platform: Platform, request: BackendRequest): Promise<WebgpuBackend | undefined> {
  const { backend = "auto", work = Infinity } = request;
  if (backend === "webgpu") return openWebgpu(platform);
  if (backend !== "auto" && backend !== "wasm") {
    throw new WebgopError("usage", `There is no backend "${backend}". Choose auto, webgpu or wasm.`);
  }
  const hardware = backend === "auto" && work >= LEAST_GPU_WORK && (await findHardware(platform, request));
  if (!hardware) return undefined;
  const { examiner, speeds, gpu } = hardware;
  if (gpuIsFaster(speeds, work, gpu ? "running" : "stopped"))
    return gpu ?? unlessUnavailable(examiner.open(), request.warn);
  await gpu?.dispose();
  return undefined;
}

export async function selectBackend(platform: Platform, request: BackendRequest): Promise<Backend> {
  return (await selectGpu(platform, request)) ?? platform.openWasm(request.threads);
}

/** As remembered, or else measured now. Undefined without a sound hardware GPU. */
export async function speedsOn(platform: Platform, request: BackendRequest): Promise<Speeds | undefined> {
  const hardware = await findHardware(platform, request);
  await hardware?.gpu?.dispose();
  return hardware?.speeds;
}

export async function reportOn(platform: Platform, found: FoundAdapter): Promise<GpuReport> {
  return (await examinerOf(platform, found)).report();
}

export async function probePlatform(platform: Platform): Promise<AdapterSummary | undefined> {
  const found = await unlessUnavailable(platform.findAdapter("any"));
  return found && summariseAdapter(found.adapter);
}
