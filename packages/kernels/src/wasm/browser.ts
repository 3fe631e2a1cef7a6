import { WasmBackend, type WasmOptions } from "./backend.ts";
import { compileIfValid } from "./binary.ts";
import type { WorkerHandle, WorkerSetup } from "./threads.ts";

function startWorker(source: string, setup: WorkerSetup): WorkerHandle {
  const script = new Blob([`onmessage = ({ data }) => (${source})(data);`], { type: "text/javascript" });
  const url = URL.createObjectURL(script);
  const worker = new Worker(url);
  // A worker that cannot start, under a content security policy say, leaves its tasks to the caller.
  worker.onerror = (event) => event.preventDefault();
  worker.postMessage(setup);
  return {
    stop() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
}

/** Threads need cross-origin isolation, and a caller that may block, which a page's main thread may not. */
function canUseThreads(): boolean {
  try {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 1, 0);
    return typeof Worker === "function" && globalThis.crossOriginIsolated;
  } catch {
    return false;
  }
}

export function createWasmBackend({ threads, fma = true }: WasmOptions = {}): Promise<WasmBackend> {
  const count = canUseThreads() ? (threads ?? (navigator.hardwareConcurrency || 1)) : 1;
  return WasmBackend.create(count, { startWorker, compileRelaxed: fma ? compileIfValid : undefined });
}
