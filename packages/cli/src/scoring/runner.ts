// Starts thread.ts, as a worker thread or as a process.
import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { Worker, type WorkerOptions } from "node:worker_threads";
import { messageOf } from "@webgop/core/errors";
import type { Reply, Request } from "./messages.ts";
import type { EngineSetup } from "./scoring.ts";

export interface Runner {
  send(request: Request): void;
  /** Whether it keeps this process alive. */
  hold(held: boolean): void;
  terminate(): Promise<unknown>;
}

export interface Listeners {
  onReply(reply: Reply): void;
  onExit(cause: string): void;
}

export type Spawn = (setup: EngineSetup, listeners: Listeners) => Runner;

const FROM_SOURCE = import.meta.url.endsWith(".ts");
const ENTRY = new URL(FROM_SOURCE ? "thread.ts" : "thread.cjs", import.meta.url);

function startThread(options: WorkerOptions): Worker {
  // An app's own flags, such as --input-type or a loader, are not for this thread.
  if (!FROM_SOURCE) return new Worker(ENTRY, { ...options, execArgv: [] });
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
  return {
    send: (request) => worker.postMessage(request),
    hold: (held) => (held ? worker.ref() : worker.unref()),
    terminate: () => worker.terminate(),
  };
}

export function spawnProcess(setup: EngineSetup, { onReply, onExit }: Listeners): Runner {
  const child = fork(fileURLToPath(ENTRY), {
    execArgv: FROM_SOURCE ? ["--import", import.meta.resolve("tsx")] : [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  let cause: string | undefined;
  const closed = new Promise((resolve) => child.on("close", resolve));
  child.on("message", (reply) => onReply(reply as Reply));
  child.on("close", (code, signal) => onExit(signal ?? cause ?? `exit code ${code}`));
  child.on("error", (error) => {
    cause = messageOf(error);
  });
  child.send(setup);
  return {
    send: (request) => void child.send(request),
    hold(held) {
      for (const handle of [child, child.channel]) handle?.[held ? "ref" : "unref"]();
    },
    terminate() {
      child.kill("SIGKILL");
      return closed;
    },
  };
}
