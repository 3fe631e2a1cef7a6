/** Checks every kernel of a GPU against its twin in WebAssembly. */
import { type Backend, isLogZero, type Kernels, withScope } from "@webgop/core/compute/backend";
import type { ChoiceStore } from "../device/adapter.ts";
import { hashOf } from "../device/shader.ts";
import type { Tuning } from "../device/tuning.ts";
import { shaderSources } from "../kernels/sources.ts";
import { KERNELS, solve } from "./problems.ts";
import { type Remembered, remembered } from "./remembered.ts";

export interface KernelCheck {
  /** How many kernels were tried. */
  kernels: number;
  /** A line for each that differs from its twin. */
  faults: string[];
  /** Nearly all of it goes on compiling shaders. */
  milliseconds: number;
}

/** Some ten times what WGSL's loosest functions may be off by, and far under the effect of a wrong index or a race. */
const TOLERANCE = 5e-4;

function agrees(actual: number, expected: number): boolean {
  if (isLogZero(expected)) return isLogZero(actual);
  return Math.abs(actual - expected) <= TOLERANCE * Math.max(1, Math.abs(expected));
}

function answerOf(backend: Backend, kernel: keyof Kernels): Promise<Float32Array[]> {
  return withScope(backend, (scope) => scope.read(...solve(scope, kernel)));
}

/** Rejects if a device fails. */
export async function checkKernels(gpu: Backend, twin: Backend): Promise<KernelCheck> {
  const start = performance.now();
  const faults: string[] = [];
  for (const kernel of KERNELS) {
    const [expected, actual] = [await answerOf(twin, kernel), await answerOf(gpu, kernel)];
    for (const [output, values] of expected.entries()) {
      const at = values.findIndex((value, i) => !agrees(actual[output][i], value));
      if (at < 0) continue;
      const [got, wanted] = [actual[output][at], values[at]].map((value) => Number(value.toPrecision(6)));
      faults.push(`${kernel} gave ${got} for ${wanted} (output ${output}, value ${at})`);
      break;
    }
  }
  return { kernels: KERNELS.length, faults, milliseconds: performance.now() - start };
}

/** For one adapter and driver, and for exactly the shaders that the check compiles. */
export function rememberedCheck(
  store: ChoiceStore | undefined,
  { identity, tuning }: { identity: string; tuning: Tuning },
): Remembered<KernelCheck> {
  const sources = shaderSources(tuning, (scope) => {
    for (const kernel of KERNELS) solve(scope, kernel);
  });
  return remembered<KernelCheck>(
    store,
    `check of ${identity}, shaders ${hashOf([...sources.values()])}`,
    ({ kernels, faults, milliseconds }) =>
      kernels === KERNELS.length && Array.isArray(faults) && Number.isFinite(milliseconds),
  );
}
