import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { WasmBackend, type WasmOptions } from "./backend.ts";
import type { WorkerHandle, WorkerSetup } from "./threads.ts";

export function startWorker(source: string, setup: WorkerSetup): WorkerHandle {
  const script = `import("node:worker_threads").then(({ workerData }) => (${source})(workerData))`;
  // No inherited flags or NODE_OPTIONS: a loader or a preload would only slow the start.
  const worker = new Worker(script, { eval: true, workerData: setup, execArgv: [], env: {} });
  // A worker that dies idle is not missed, and the pool notices one that dies at work.
  worker.on("error", () => {});
  worker.unref();
  return { stop: () => worker.terminate() };
}

export function createWasmBackend({ threads = availableParallelism() }: WasmOptions = {}): Promise<WasmBackend> {
  return WasmBackend.create(threads, startWorker);
}
