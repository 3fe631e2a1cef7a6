// The entry of a pool's lane: one engine, on single-threaded WebAssembly in a thread, or on WebGPU in a process.
import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { type Failure, failure, type Outcome } from "@webgop/core/result/result";
import { openBackend } from "@webgop/kernels/node";
import { warn } from "../io/terminal.ts";
import { openEngine } from "./engine.ts";
import { scoreJobs } from "./score-jobs.ts";
import type { EngineSetup, Job } from "./scoring.ts";
import { modelOf } from "./setup.ts";

/** Starting is answered as an empty list of jobs would be. */
export type ThreadReply = Outcome[] | Failure;

function reply(message: ThreadReply): void {
  if (parentPort) parentPort.postMessage(message);
  else process.send?.(message);
}

async function setupOfProcess(): Promise<EngineSetup> {
  // Ctrl-C and systemd signal the whole group, but the parent needs this process until it has drained.
  process.on("SIGINT", () => {}).on("SIGTERM", () => {});
  // Dawn can hang in an orderly exit.
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  return (await once(process, "message"))[0];
}

async function serve(): Promise<void> {
  const setup: EngineSetup = parentPort ? workerData : await setupOfProcess();
  const backend = await openBackend({ backend: parentPort ? "wasm" : "webgpu", threads: 1 });
  const engine = await openEngine(modelOf(setup), setup.lexicons, backend, {
    threads: 1,
    onDeviceLost: ({ message }) => warn(message),
  });
  // A fault of ours goes uncaught and ends the thread, so that the pool looks for the job that caused it.
  const answer = async (jobs: unknown): Promise<void> => reply(await scoreJobs(engine, jobs as Job[]));
  if (parentPort) parentPort.on("message", answer);
  else process.on("message", answer);
  reply([]);
}

serve().catch((error: unknown) => reply(failure("", error)));
