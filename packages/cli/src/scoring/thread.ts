// The entry of a pool's thread: one engine on a single-threaded WebAssembly backend.
import { parentPort, workerData } from "node:worker_threads";
import { decodeModel } from "@webgop/core/formats/model-file";
import { type Failure, failure, type Outcome } from "@webgop/core/result";
import { openBackend } from "@webgop/kernels/node";
import { openEngine } from "./engine.ts";
import { scoreJobs } from "./score-jobs.ts";
import type { EngineSetup, Job } from "./scoring.ts";

/** Starting is answered as an empty list of jobs would be. */
export type ThreadReply = Outcome[] | Failure;

const reply = (message: ThreadReply): void => parentPort?.postMessage(message);

try {
  const { model, lexicons }: EngineSetup = workerData;
  const backend = await openBackend({ backend: "wasm", threads: 1 });
  const engine = await openEngine(decodeModel(model.bytes, model.name), lexicons, backend, { threads: 1 });
  // A fault of ours goes uncaught and ends the thread, so that the pool looks for the job that caused it.
  parentPort?.on("message", async (jobs: Job[]) => reply(await scoreJobs(engine, jobs)));
  reply([]);
} catch (error) {
  reply(failure("", error));
}
