// The entry of a pool's lane: one engine, on single-threaded WebAssembly in a thread, or on WebGPU in a process.
import { once } from "node:events";
import { parentPort, workerData } from "node:worker_threads";
import { once as lazily } from "@webgop/core/once";
import { failure } from "@webgop/core/result/result";
import { openBackend } from "@webgop/kernels/node";
import { warn } from "../io/terminal.ts";
import { openEngine } from "./engine.ts";
import { type Reply, type Request, STARTED } from "./messages.ts";
import { scoreJobs } from "./score-jobs.ts";
import type { EngineSetup } from "./scoring.ts";
import { modelOf } from "./setup.ts";

function reply(message: Reply): void {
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
  const threads = setup.kernelThreads ?? 1;
  const backend = await openBackend({ backend: parentPort ? "wasm" : "webgpu", threads });
  const engine = await openEngine(modelOf(setup), setup.lexicons, backend, {
    threads,
    onDeviceLost: ({ message }) => setup.quiet || warn(message),
  });
  const follower = lazily(async () => {
    const { Follower } = await import("@webgop/core/live/follower");
    return new Follower(modelOf(setup), await openBackend({ backend: "wasm", threads }), engine.pronouncer);
  });
  const running = new Map<number, AbortController>();

  // A fault of ours goes uncaught and ends the thread, so that the pool looks for the job that caused it.
  async function answer(message: unknown): Promise<void> {
    const request = message as Request;
    const { serial } = request;
    if (request.kind === "cancel") return running.get(serial)?.abort();
    if (request.kind === "live") {
      return (await follower()).push(request.piece).then(
        (value) => reply({ serial, value }),
        (error: unknown) => reply({ serial, error: failure("", error).error }),
      );
    }
    const run = new AbortController();
    running.set(serial, run);
    const onProgress = (share: number): void => reply({ serial, share });
    const value = await scoreJobs(engine, request.jobs, { slice: request.slice, signal: run.signal, onProgress });
    running.delete(serial);
    reply({ serial, value });
  }
  if (parentPort) parentPort.on("message", answer);
  else process.on("message", answer);
  reply({ serial: STARTED, value: null });
}

serve().catch((error: unknown) => reply({ serial: STARTED, error: failure("", error).error }));
