import { statSync } from "node:fs";
import type { Backend } from "@webgop/core/compute/backend";
import { Dispatcher, jobsPerBatch } from "@webgop/core/jobs/dispatcher";
import { FairDispatcher, guessSeconds } from "@webgop/core/jobs/fair-dispatcher";
import type { Outcome } from "@webgop/core/result/result";
import { counted } from "../io/terminal.ts";
import { spawnProcess, spawnThread } from "./runner.ts";
import type { EngineSetup, Job, Pool } from "./scoring.ts";
import { ThreadLane } from "./thread-lane.ts";

/** About a minute of typical sentences: enough to repay a message each way. */
const JOBS_PER_RUN = 16;

export interface PoolManner {
  /** Brief jobs go ahead of long ones. A corpus, whose results are wanted in order, gains nothing by it. */
  fair?: boolean;
  /** Only one lane starts at once, and the others when there is work for them. */
  onDemand?: boolean;
}

export function secondsOf(job: Job): number {
  if ("recording" in job) return job.recording.samples.length / job.recording.sampleRate;
  if ("bytes" in job) return guessSeconds(job.bytes.length, job.bytes);
  try {
    return "path" in job.source ? guessSeconds(statSync(job.source.path).size) : 0;
  } catch {
    // The thread will say what is wrong with the file.
    return 0;
  }
}

/** WebAssembly in `threads` worker threads, each of which reads, decodes and scores. Resolves when they are ready. */
export function openPool(
  setup: EngineSetup,
  threads: number,
  warn: (message: string) => void,
  manner?: PoolManner,
): Promise<Pool> {
  const lanes = Array.from({ length: threads }, () => new ThreadLane(spawnThread, setup, warn));
  return openLanes(lanes, JOBS_PER_RUN, `WebAssembly, ${counted(threads, "thread")}`, manner);
}

/** WebGPU in `count` processes, each with a device like `gpu`. Dawn is not safe in a worker thread. */
export function openGpuPool(
  setup: EngineSetup,
  count: number,
  gpu: Pick<Backend, "description" | "batchFrames">,
  warn: (message: string) => void,
  manner?: PoolManner,
): Promise<Pool> {
  const lanes = Array.from({ length: count }, () => new ThreadLane(spawnProcess, setup, warn));
  return openLanes(lanes, jobsPerBatch(gpu), gpu.description, manner);
}

async function openLanes(
  lanes: ThreadLane[],
  jobsPerRun: number,
  description: string,
  { fair, onDemand }: PoolManner = {},
): Promise<Pool> {
  const dispatcher = fair ? new FairDispatcher(lanes, jobsPerRun, secondsOf) : new Dispatcher(lanes, jobsPerRun);
  async function close(): Promise<void> {
    dispatcher.stop();
    await Promise.all(lanes.map((lane) => lane.close()));
  }
  try {
    await Promise.all(lanes.slice(0, onDemand ? 1 : undefined).map((lane) => lane.start()));
  } catch (error) {
    await close();
    throw error;
  }
  return {
    description,
    capacity: dispatcher.capacity,
    score: (job, signal) => dispatcher.ask(job, { signal }) as Promise<Outcome>,
    ask: (job, watch) => dispatcher.ask(job, watch),
    close,
  };
}
