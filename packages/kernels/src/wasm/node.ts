import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { WasmBackend, type WasmOptions } from "./backend.ts";
import { compileIfValid } from "./binary.ts";
import type { WorkerHandle, WorkerSetup } from "./threads.ts";

const RELAXED_SIMD = "experimental-wasm-relaxed-simd";

export function startWorker(source: string, setup: WorkerSetup): WorkerHandle {
  const script = `import("node:worker_threads").then(({ workerData }) => (${source})(workerData))`;
  // No inherited flags or NODE_OPTIONS: a loader or a preload would only slow the start.
  const worker = new Worker(script, { eval: true, workerData: setup, execArgv: [], env: {} });
  // A worker that dies idle is not missed, and the pool notices one that dies at work.
  worker.on("error", () => {});
  worker.unref();
  return { stop: () => worker.terminate() };
}

/**
 * Node 20 has relaxed SIMD behind a flag. The flag is put back at once, since V8 refuses cached code, Node's own
 * included, while its flags differ. Other processors' versions of it in that V8 are untested, and left alone.
 */
async function compileRelaxed(bytes: Uint8Array<ArrayBuffer>): Promise<WebAssembly.Module | undefined> {
  if (!process.versions.v8.startsWith("11.3.") || process.arch !== "x64") return compileIfValid(bytes);
  const { setFlagsFromString } = await import("node:v8");
  // The flag belongs to the process, so a thread that is doing the same may clear it under us.
  for (let attempt = 0; attempt < 20; attempt++) {
    setFlagsFromString(`--${RELAXED_SIMD}`);
    try {
      return new WebAssembly.Module(bytes);
    } catch {
      // Tried again; after the last attempt the plain build runs.
    } finally {
      if (!process.execArgv.includes(`--${RELAXED_SIMD}`)) setFlagsFromString(`--no-${RELAXED_SIMD}`);
    }
  }
  return undefined;
}

export function createWasmBackend({
  threads = availableParallelism(),
  fma = true,
}: WasmOptions = {}): Promise<WasmBackend> {
  return WasmBackend.create(threads, { startWorker, compileRelaxed: fma ? compileRelaxed : undefined });
}
