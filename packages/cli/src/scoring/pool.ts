import type { Backend } from "@webgop/core/compute/backend";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { isFailure, type Outcome } from "@webgop/core/result/result";
import { counted } from "../io/terminal.ts";
import { Dispatcher, jobsPerBatch, type Lane } from "./dispatcher.ts";
import { type Runner, type Spawn, spawnProcess, spawnThread } from "./runner.ts";
import type { EngineSetup, Job, Scoring } from "./scoring.ts";

/** About a minute of typical sentences: enough to repay a message each way. */
const JOBS_PER_RUN = 16;
const MAX_FAILED_STARTS = 3;

/** A thread or process that is replaced when it dies. */
class ThreadLane implements Lane {
  private worker?: Runner;
  private pending?: { resolve(outcomes: Outcome[]): void; reject(error: unknown): void };
  private closed = false;

  constructor(
    private readonly spawn: Spawn,
    private readonly setup: EngineSetup,
    private readonly warn: (message: string) => void,
  ) {}

  async start(): Promise<Runner> {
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
    (await this.start()).send(jobs);
    return this.nextReply();
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.worker?.terminate();
  }

  private launch(): Promise<Outcome[]> {
    this.worker = this.spawn(this.setup, {
      onReply: (reply) => {
        if (isFailure(reply)) this.pending?.reject(new WebgopError(reply.error.code, reply.error.message));
        else this.pending?.resolve(reply);
      },
      onExit: (cause) => {
        this.worker = undefined;
        if (!this.closed) this.warn(`A scoring thread crashed (${cause}). Its work is tried again.`);
        this.pending?.reject(new WebgopError("worker-failed", cause));
      },
    });
    return this.nextReply();
  }

  private nextReply(): Promise<Outcome[]> {
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject };
    });
  }
}

/** WebAssembly in `threads` worker threads, each of which reads, decodes and scores. Resolves when all are ready. */
export function openPool(setup: EngineSetup, threads: number, warn: (message: string) => void): Promise<Scoring> {
  const lanes = Array.from({ length: threads }, () => new ThreadLane(spawnThread, setup, warn));
  return openLanes(lanes, JOBS_PER_RUN, `WebAssembly, ${counted(threads, "thread")}`);
}

/** WebGPU in `count` processes, each with a device like `gpu`. Dawn is not safe in a worker thread. */
export function openGpuPool(
  setup: EngineSetup,
  count: number,
  gpu: Pick<Backend, "description" | "batchFrames">,
  warn: (message: string) => void,
): Promise<Scoring> {
  const lanes = Array.from({ length: count }, () => new ThreadLane(spawnProcess, setup, warn));
  return openLanes(lanes, jobsPerBatch(gpu), gpu.description);
}

async function openLanes(lanes: ThreadLane[], jobsPerRun: number, description: string): Promise<Scoring> {
  const dispatcher = new Dispatcher(lanes, jobsPerRun);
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
    description,
    capacity: dispatcher.capacity,
    score: (job, unwanted) => dispatcher.score(job, unwanted),
    close,
  };
}
