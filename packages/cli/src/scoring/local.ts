import type { Backend } from "@webgop/core/compute/backend";
import { Dispatcher, jobsPerBatch } from "@webgop/core/jobs/dispatcher";
import type { Outcome } from "@webgop/core/result/result";
import { openEngine } from "./engine.ts";
import { scoreJobs } from "./score-jobs.ts";
import type { EngineSetup, Job, Scoring } from "./scoring.ts";
import { modelOf } from "./setup.ts";

/** One engine in this thread. On a GPU it is fed ahead: one batch is decoded while the device works on another. */
export async function openLocal(
  setup: EngineSetup,
  backend: Backend,
  threads: number | undefined,
  warn: (message: string) => void,
): Promise<Scoring> {
  let { description } = backend;
  const engine = await openEngine(modelOf(setup), setup.lexicons, backend, {
    threads,
    onDeviceLost({ message }) {
      description = `${backend.description}, then WebAssembly`;
      warn(message);
    },
  });
  const lane = { run: (jobs: Job[]) => scoreJobs(engine, jobs) };
  const lanes = backend.name === "webgpu" ? [lane, lane] : [lane];
  const dispatcher = new Dispatcher(lanes, jobsPerBatch(engine));
  return {
    get description() {
      return description;
    },
    capacity: dispatcher.capacity,
    score: (job) => dispatcher.ask(job) as Promise<Outcome>,
    close() {
      dispatcher.stop();
      return engine.dispose();
    },
  };
}
