// Starts thread.ts, as a worker thread or as a process.
import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Worker, type WorkerOptions } from "node:worker_threads";
import { messageOf } from "@webgop/core/errors";
import type { EngineSetup, Job } from "./scoring.ts";
import type { ThreadReply } from "./thread.ts";

export interface Runner {
  send(jobs: Job[]): void;
  terminate(): Promise<unknown>;
}

export interface Listeners {
  onReply(reply: ThreadReply): void;
  onExit(cause: string): void;
}

export type Spawn = (setup: EngineSetup, listeners: Listeners) => Runner;

const FROM_SOURCE = import.meta.url.endsWith(".ts");
const ENTRY = new URL(FROM_SOURCE ? "thread.ts" : "thread.cjs", import.meta.url);

function startThread(options: WorkerOptions): Worker {
  if (!FROM_SOURCE) return new Worker(ENTRY, options);
  // When run from source, a thread does not inherit the TypeScript loader.
  const [loader, entry] = [import.meta.resolve("tsx/esm/api"), ENTRY.href].map((url) => JSON.stringify(url));
  return new Worker(`import(${loader}).then((tsx) => (tsx.register(), import(${entry})))`, { ...options, eval: true });
}

export function spawnThread(setup: EngineSetup, { onReply, onExit }: Listeners): Runner {
  // A small young generation is collected often, and takes dead audio buffers with it.
  const worker = startThread({ workerData: setup, resourceLimits: { maxYoungGenerationSizeMb: 16 } });
  let cause: string | undefined;
  worker.on("message", onReply).on("exit", (code) => onExit(cause ?? `exit code ${code}`));
  worker.on("error", (error) => {
    cause = messageOf(error);
  });
  return { send: (jobs) => worker.postMessage(jobs), terminate: () => worker.terminate() };
}

export function spawnProcess(setup: EngineSetup, { onReply, onExit }: Listeners): Runner {
  const child = fork(fileURLToPath(ENTRY), {
    execArgv: FROM_SOURCE ? ["--import", import.meta.resolve("tsx")] : [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  let cause: string | undefined;
  const closed = new Promise((resolve) => child.on("close", resolve));
  child.on("message", (reply) => onReply(reply as ThreadReply));
  child.on("close", (code, signal) => onExit(signal ?? cause ?? `exit code ${code}`));
  child.on("error", (error) => {
    cause = messageOf(error);
  });
  child.send(setup);
  return {
    send: (jobs) => void child.send(jobs),
    terminate() {
      child.kill("SIGKILL");
      return closed;
    },
  };
}
