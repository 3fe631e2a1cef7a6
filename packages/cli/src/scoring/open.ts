import { availableParallelism } from "node:os";
import { acousticModelOf, workOf } from "@webgop/core/acoustic/families";
import type { BackendChoice } from "@webgop/core/api/scorer";
import type { Backend } from "@webgop/core/compute/backend";
import { messageOf } from "@webgop/core/errors";
import { Router, readingSeconds } from "@webgop/core/jobs/router";
import { batchFramesOf } from "@webgop/core/pipeline/fallback-engine";
import type { Outcome } from "@webgop/core/result/result";
import { findSpeeds, openBackend, openGpuFor } from "@webgop/kernels/node";
import { corpusSeconds } from "../corpus/duration.ts";
import type { CorpusEntry } from "../corpus/entry.ts";
import { warn } from "../io/terminal.ts";
import { gpuFeeders } from "./gpu-feeders.ts";
import { openGpuPool, openPool, secondsOf } from "./pool.ts";
import type { EngineSetup, Job, Pool, Scoring } from "./scoring.ts";
import { modelOf, withSharedWeights, withWeights } from "./setup.ts";

/** Under this many sentences, threads take longer to start than they save. */
const TINY_JOBS = 24;
const MIN_JOBS_PER_THREAD = 4;
/** One decodes while the device works for the other. */
const GPU_PROCESSES = 2;

export interface ScoringRequest {
  backend: BackendChoice;
  threads?: number;
}

/** Processes that feed `gpu`'s adapter from several cores, if the job repays them and they start. */
async function openFeeders(
  setup: EngineSetup,
  gpu: Backend,
  { jobs, threads }: ScoringRequest & { jobs: number },
): Promise<Scoring | undefined> {
  const model = modelOf(setup);
  const count = gpuFeeders({ jobs, threads, cores: availableParallelism(), heavy: acousticModelOf(model).heavy });
  if (count === 1) return undefined;
  const description = `${gpu.description}, fed by ${count} processes`;
  try {
    return await openGpuPool(setup, count, { description, batchFrames: batchFramesOf(model, gpu) }, warn);
  } catch (error) {
    warn(`One core feeds the GPU, since ${count} processes would not start: ${messageOf(error)}`);
    return undefined;
  }
}

/** This machine's best way to score: a GPU, a thread a core, or this thread alone for a tiny job. */
export async function openScoring(
  bare: EngineSetup,
  { backend, threads, entries }: ScoringRequest & { entries: CorpusEntry[] },
): Promise<Scoring> {
  const setup = await withWeights(bare);
  const jobs = entries.length;
  const work = backend === "auto" ? workOf(modelOf(setup), await corpusSeconds(entries)) : undefined;
  const gpu = await openGpuFor({ backend, threads, work, warn });
  const feeders = gpu && (await openFeeders(setup, gpu, { backend, threads, jobs }));
  if (feeders) {
    await gpu.dispose();
    return feeders;
  }
  if (gpu || jobs < TINY_JOBS) {
    const { openLocal } = await import("./local.ts");
    return openLocal(setup, gpu ?? (await openBackend({ backend: "wasm", threads })), threads, warn);
  }
  return openPool(
    withSharedWeights(setup),
    Math.min(threads ?? availableParallelism(), Math.floor(jobs / MIN_JOBS_PER_THREAD)),
    warn,
  );
}

/**
 * For a process that must keep answering: no job is decoded or scored in this thread. With `auto`, a server takes
 * the faster backend at once. An app, which may score one word, starts on the CPU.
 */
export async function openInBackground(
  bare: EngineSetup,
  { backend, threads, onDemand }: ScoringRequest & { onDemand?: boolean },
): Promise<Pool> {
  const setup = await withWeights(bare);
  const tell = setup.quiet ? (): void => {} : warn;
  const manner = { fair: true, onDemand };
  async function onGpu(choice: BackendChoice): Promise<Pool | undefined> {
    const gpu = await openGpuFor({ backend: choice, threads, warn: tell });
    await gpu?.dispose();
    // An encoder's weights are too large to hold twice in an app.
    const processes = onDemand ? (setup.weights ? 1 : GPU_PROCESSES) : (threads ?? GPU_PROCESSES);
    return gpu && openGpuPool(setup, processes, gpu, tell, manner);
  }
  function onCpu(): Promise<Pool> {
    const count = threads ?? availableParallelism();
    // An app's calls often come one at a time, and an encoder's products are large enough for all the cores to share.
    if (onDemand && setup.weights) return openPool({ ...setup, kernelThreads: count }, 1, tell, manner);
    return openPool(withSharedWeights(setup), count, tell, manner);
  }
  if (backend !== "auto" || !onDemand) return (await onGpu(backend)) ?? onCpu();

  const [cpu, model] = [await onCpu(), modelOf(setup)];
  const emit = (message: string): void => process.emitWarning(message, "WebgopWarning");
  const router = new Router<Job>(
    cpu,
    { speeds: () => findSpeeds({ threads, warn: emit }), open: () => onGpu("webgpu") as Promise<Pool>, warn: emit },
    (job) => workOf(model, Math.max(secondsOf(job), readingSeconds(job.text))),
  );
  return {
    ...cpu,
    score: (job, signal) => router.ask(job, { signal }) as Promise<Outcome>,
    ask: (job, watch) => router.ask(job, watch),
    close: () => router.close(),
  };
}
