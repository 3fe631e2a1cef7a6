import { Worker, type WorkerOptions } from "node:worker_threads";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { isFailure, type Outcome } from "@webgop/core/result";
import { counted } from "../terminal.ts";
import { Dispatcher, type Lane } from "./dispatcher.ts";
import type { EngineSetup, Job, Scoring } from "./scoring.ts";
import type { ThreadReply } from "./thread.ts";

/** About a minute of typical sentences: enough to repay a message each way. */
const JOBS_PER_RUN = 16;
const MAX_FAILED_STARTS = 3;

function spawn(setup: EngineSetup): Worker {
  // A small young generation is collected often, and takes dead audio buffers with it.
  const options: WorkerOptions = { workerData: setup, resourceLimits: { maxYoungGenerationSizeMb: 16 } };
  if (!import.meta.url.endsWith(".ts")) return new Worker(new URL("thread.js", import.meta.url), options);
  // When run from source, a thread does not inherit the TypeScript loader.
  const [loader, entry] = [import.meta.resolve("tsx/esm/api"), import.meta.resolve("./thread.ts")].map((url) =>
    JSON.stringify(url),
  );
  return new Worker(`import(${loader}).then((tsx) => (tsx.register(), import(${entry})))`, { ...options, eval: true });
}

/** A worker thread that is replaced when it dies. */
class ThreadLane implements Lane {
  private worker?: Worker;
  private pending?: { resolve(outcomes: Outcome[]): void; reject(error: unknown): void };
  private closed = false;

  constructor(
    private readonly setup: EngineSetup,
    private readonly warn: (message: string) => void,
  ) {}

  async start(): Promise<Worker> {
    for (let attempt = 1; !this.worker; attempt++) {
      if (this.closed) throw new WebgopError("backend-unavailable", "Scoring was stopped.");
      try {
        await this.launch();
      } catch (error) {
        if (error instanceof WebgopError && error.code !== "worker-failed") throw error;
        if (attempt < MAX_FAILED_STARTS) continue;
        const cause = messageOf(error);
        throw new WebgopError(
          "backend-unavailable",
          `A scoring thread will not start (${cause}). Try fewer --threads.`,
        );
      }
    }
    return this.worker;
  }

  async run(jobs: Job[]): Promise<Outcome[]> {
    // The jobs' bytes are copied, not transferred: after a crash they are needed again.
    (await this.start()).postMessage(jobs);
    return this.nextReply();
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.worker?.terminate();
  }

  private launch(): Promise<Outcome[]> {
    const worker = spawn(this.setup);
    let cause: string | undefined;
    worker.on("message", (reply: ThreadReply) => {
      if (isFailure(reply)) this.pending?.reject(new WebgopError(reply.error.code, reply.error.message));
      else this.pending?.resolve(reply);
    });
    worker.on("error", (error) => {
      cause = messageOf(error);
    });
    worker.on("exit", (code) => {
      cause ??= `exit code ${code}`;
      this.worker = undefined;
      if (!this.closed) this.warn(`A scoring thread crashed (${cause}). Its work is tried again.`);
      this.pending?.reject(new WebgopError("worker-failed", cause));
    });
    this.worker = worker;
    return this.nextReply();
  }

  private nextReply(): Promise<Outcome[]> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
    });
  }
}

/** WebAssembly in `threads` worker threads, each of which reads, decodes and scores. Resolves when all are ready. */
export async function openPool(setup: EngineSetup, threads: number, warn: (message: string) => void): Promise<Scoring> {
  const lanes = Array.from({ length: threads }, () => new ThreadLane(setup, warn));
  const dispatcher = new Dispatcher(lanes, JOBS_PER_RUN);
  async function close(): Promise<void> {
    dispatcher.stop();
    await Promise.all(lanes.map((lane) => lane.close()));
  }
  try {
    await Promise.all(lanes.map((lane) => lane.start()));
  } catch (error) {
    await close();
    throw error;
  }
  return {
    description: `WebAssembly, ${counted(threads, "thread")}`,
    capacity: dispatcher.capacity,
    score: (job) => dispatcher.score(job),
    close,
  };
}
