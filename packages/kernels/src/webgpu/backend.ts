import type { Backend } from "@webgop/core/compute/backend";
import { messageOf } from "@webgop/core/errors";
import { signal } from "../signal/kernels.ts";
import {
  type AdapterSummary,
  describeAdapter,
  type FoundAdapter,
  identifyAdapter,
  summariseAdapter,
  unusable,
} from "./device/adapter.ts";
import { type Counters, Device, MAX_ELEMENTS } from "./device/device.ts";
import { HARDWARE_TUNING, SOFTWARE_TUNING, type Tuning } from "./device/tuning.ts";
import { createScope } from "./kernels/scope.ts";
import { autotune } from "./tuning/autotune.ts";
import { candidatesFor, describeRowTeam, describeTile } from "./tuning/candidates.ts";

export interface WebgpuOptions {
  /** "remembered" measures only if no choice is stored. It is the default on hardware, and "off" on a software adapter. */
  autotune?: "off" | "remembered" | "fresh";
  /** After this time, the autotune tries no further design. */
  autotuneSeconds?: number;
  /** Whether to time each submit on the GPU, where the adapter can. */
  timestamps?: boolean;
  /** Replaces parts of the default for this kind of adapter. */
  tuning?: Partial<Tuning>;
}

export interface WebgpuBackend extends Backend {
  readonly adapter: AdapterSummary;
  /** The designs in use, for people, and where they came from. */
  readonly choice: { matmul: string; rows: string; source: "default" | "measured" | "remembered" };
  /** All that the adapter says of itself and its driver. */
  readonly identity: string;
  /** The optional ones that are in use. */
  readonly features: GPUFeatureName[];
  readonly tuning: Tuning;
  readonly counters: Readonly<Counters>;
  /** The GPU's own time for all the reads that have resolved. Undefined without timestamp queries. */
  gpuSeconds(): number | undefined;
}

const AUTOTUNE_SECONDS = 2;
/** WGSL's own bound, for a browser that does not report the adapter's. */
const SMALLEST_SUBGROUP = 4;

/** Needs no feature and no limit above the default. */
export async function createWebgpuBackend(
  { adapter, onWait, store }: FoundAdapter,
  options: WebgpuOptions = {},
): Promise<WebgpuBackend> {
  const summary = summariseAdapter(adapter);
  const { software } = summary;
  const { autotune: mode = software ? "off" : "remembered", autotuneSeconds: seconds = AUTOTUNE_SECONDS } = options;
  const description = describeAdapter(summary);
  const extras: GPUFeatureName[] = ["subgroups", "shader-f16"];
  if (options.timestamps) extras.push("timestamp-query");
  const requiredFeatures = extras.filter((feature) => adapter.features.has(feature));
  const gpu = await adapter.requestDevice({ requiredFeatures }).catch((error: unknown) => {
    throw unusable(description, `would not start: ${messageOf(error)}`);
  });
  const half = requiredFeatures.includes("shader-f16");
  const tuning = { ...(software ? SOFTWARE_TUNING : HARDWARE_TUNING), half, ...options.tuning };
  const smallestSubgroup = requiredFeatures.includes("subgroups")
    ? (adapter.info?.subgroupMinSize ?? SMALLEST_SUBGROUP)
    : 0;
  const candidates = candidatesFor(tuning, software, smallestSubgroup);
  const identity = identifyAdapter(adapter);
  const request = { gpu, onWait, identity, tuning, candidates, store, fresh: mode === "fresh", seconds };
  const refuse = (error: unknown): never => {
    gpu.destroy();
    throw unusable(description, `failed a test (${messageOf(error)})`);
  };
  const tuned = mode === "off" ? undefined : await autotune(request).catch(refuse);
  const device = new Device(gpu, { ...tuning, ...tuned?.choice }, onWait);
  if (requiredFeatures.includes("timestamp-query")) device.timeSubmits();
  return {
    name: "webgpu",
    description,
    maxElements: MAX_ELEMENTS,
    batchFrames: device.tuning.batchFrames,
    adapter: summary,
    choice: {
      matmul: describeTile(device.tuning.tile),
      rows: describeRowTeam(device.tuning.rowTeam),
      source: tuned?.source ?? "default",
    },
    identity,
    features: requiredFeatures,
    tuning: device.tuning,
    counters: device.counters,
    gpuSeconds: () => device.gpuSeconds,
    signal,
    scope: () => createScope(device),
    dispose: () => device.dispose(),
  };
}
