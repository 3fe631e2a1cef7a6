import { WasmBackend, type WasmOptions } from "./backend.ts";
import { compileIfValid } from "./binary.ts";
import { startThread } from "./browser-thread.ts";
import type { StartWorker } from "./threads.ts";

/** Threads need cross-origin isolation, and a caller that may block, which a page's main thread may not. */
function canUseThreads(): boolean {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
    return typeof Worker === "function" && globalThis.crossOriginIsolated;
  } catch {
    return false;
  }
}

export function createWasmBackend(
  { threads, fma = true }: WasmOptions = {},
  startWorker: StartWorker = startThread,
): Promise<WasmBackend> {
  const count = canUseThreads() ? (threads ?? (navigator.hardwareConcurrency || 1)) : 1;
  return WasmBackend.create(count, { startWorker, compileRelaxed: fma ? compileIfValid : undefined });
}
