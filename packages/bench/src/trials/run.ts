import type { Backend } from "@webgop/core/compute/backend";
import { WebgopError } from "@webgop/core/errors";
import type * as Kernels from "@webgop/kernels/browser";
import { runEngine } from "../job/engine.ts";
import type { Workload } from "../job/workload.ts";
import { runKernels } from "../kernels/run.ts";
import type { Peer } from "../peers/peer.ts";
import { type Emit, reasonOf, type Setting } from "../result.ts";
import { type Trial, titleOf } from "./trial.ts";

/** What differs between Node and a browser. */
export interface Host {
  runtime: string;
  kernels: Pick<typeof Kernels, "openBackend" | "openGpu" | "probeAdapter">;
  peers: Peer[];
  loadWorkload(): Promise<Workload>;
}

/** A software adapter spends this long mostly in compiling the candidates. */
const SOFTWARE_AUTOTUNE_SECONDS = 15;

async function open({ kernels, runtime }: Host, trial: Trial): Promise<{ backend: Backend; setting: Setting }> {
  const { threads, autotune } = trial;
  if (trial.backend === "wasm") {
    const backend = await kernels.openBackend({ backend: "wasm", threads });
    return { backend, setting: { runtime, backend: "wasm", threads, device: backend.description, software: false } };
  }
  const autotuneSeconds = (await kernels.probeAdapter())?.software ? SOFTWARE_AUTOTUNE_SECONDS : undefined;
  const backend = await kernels.openGpu({ autotune, autotuneSeconds, timestamps: trial.subject === "kernels" });
  const { matmul, rows, source } = backend.choice;
  const device = `${backend.description}; ${source === "default" ? "untuned" : "tuned"}: matmul ${matmul}; rows ${rows}`;
  return { backend, setting: { runtime, backend: "webgpu", device, software: backend.adapter.software } };
}

export async function runTrial(host: Host, trial: Trial, emit: Emit): Promise<void> {
  try {
    const { backend, setting } = await open(host, trial);
    if (trial.subject === "kernels") await runKernels(backend, setting, host.peers, trial, emit);
    else {
      const openWasm = () => host.kernels.openBackend({ backend: "wasm", threads: 1 });
      await runEngine(backend, setting, await host.loadWorkload(), { ...trial, openWasm }, emit);
    }
    await backend.dispose();
  } catch (error) {
    const failed = !(error instanceof WebgopError && error.code === "backend-unavailable");
    emit({ gaps: [{ what: titleOf(trial, host.runtime), reason: reasonOf(error), failed }] });
  }
}
