import { availableParallelism } from "node:os";
import { acousticModelOf } from "@webgop/core/acoustic/families";
import type { BackendChoice } from "@webgop/core/api/scorer";
import type { Backend } from "@webgop/core/compute/backend";
import { messageOf } from "@webgop/core/errors";
import { batchFramesOf } from "@webgop/core/pipeline/fallback-engine";
import { openBackend } from "@webgop/kernels/node";
import { warn } from "../io/terminal.ts";
import { gpuFeeders } from "./gpu-feeders.ts";
import { openGpuPool, openPool } from "./pool.ts";
import type { EngineSetup, Pool, Scoring } from "./scoring.ts";
import { modelOf, withSharedWeights, withWeights } from "./setup.ts";

/** Under this many sentences, threads take longer to start than they save. */
const TINY_JOBS = 24;
const MIN_JOBS_PER_THREAD = 4;
/** Of a typical sentence. The corpus is not opened to find out. */
const SECONDS_PER_JOB = 4;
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
export async function openScoring(bare: EngineSetup, request: ScoringRequest & { jobs: number }): Promise<Scoring> {
  const setup = await withWeights(bare);
  const { threads, jobs } = request;
  const tiny = jobs < TINY_JOBS;
  if (tiny || request.backend !== "wasm") {
    const size = { audioSeconds: jobs * SECONDS_PER_JOB, heavy: acousticModelOf(modelOf(setup)).heavy };
    const backend = await openBackend({ backend: request.backend, threads: tiny ? threads : 1, ...size });
    const feeders = backend.name === "webgpu" ? await openFeeders(setup, backend, request) : undefined;
    if (!feeders && (tiny || backend.name === "webgpu")) {
      return (await import("./local.ts")).openLocal(setup, backend, threads, warn);
    }
    await backend.dispose();
    if (feeders) return feeders;
  }
  return openPool(
    withSharedWeights(setup),
    Math.min(threads ?? availableParallelism(), Math.floor(jobs / MIN_JOBS_PER_THREAD)),
    warn,
  );
}

/** For a process that must keep answering: no job is decoded or scored in this thread. */
export async function openInBackground(
  bare: EngineSetup,
  { backend, threads, onDemand }: ScoringRequest & { onDemand?: boolean },
): Promise<Pool> {
  const setup = await withWeights(bare);
  const tell = setup.quiet ? (): void => {} : warn;
  const manner = { fair: true, onDemand };
  if (backend !== "wasm") {
    const found = await openBackend({ backend, threads: 1 });
    await found.dispose();
    const processes = onDemand ? 1 : (threads ?? GPU_PROCESSES);
    if (found.name === "webgpu") return openGpuPool(setup, processes, found, tell, manner);
  }
  const count = threads ?? availableParallelism();
  // An app's calls often come one at a time, and an encoder's products are large enough for all the cores to share.
  if (onDemand && setup.weights) return openPool({ ...setup, kernelThreads: count }, 1, tell, manner);
  return openPool(withSharedWeights(setup), count, tell, manner);
}
