import type { Scope } from "@webgop/core/compute/backend";
import { misuse } from "../../shapes.ts";
import { labelOf, shaderSource } from "../device/shader.ts";
import type { Tuning } from "../device/tuning.ts";
import { createScope } from "./scope.ts";

/** The WGSL that `work` would compile, by label. It needs no device, and so `work` cannot read. */
export function shaderSources(tuning: Tuning, work: (scope: Scope) => void): Map<string, string> {
  const sources = new Map<string, string>();
  const buffer = {} as GPUBuffer;
  const scope = createScope({
    tuning,
    allocate: () => buffer,
    upload: () => buffer,
    argument: (data) => ({ buffer, type: data instanceof Int32Array ? "i32" : "f32" }),
    recycle() {},
    launch(launch) {
      const label = labelOf(launch);
      if (launch.items > 0 && !sources.has(label)) sources.set(label, shaderSource(launch, tuning.threads));
    },
    read: () => Promise.reject(misuse("read", "there is no device")),
  });
  work(scope);
  return sources;
}
