/** Opens an adapter, and finds out whether to trust it and when it is worth using. */
import type { Backend } from "@webgop/core/compute/backend";
import { messageOf } from "@webgop/core/errors";
import { createWebgpuBackend, type WebgpuBackend, type WebgpuOptions } from "./backend.ts";
import { type Measurement, measureSpeeds, rememberedSpeeds } from "./checks/speeds.ts";
import { checkKernels, type KernelCheck, rememberedCheck } from "./checks/twins.ts";
import { type FoundAdapter, identifyAdapter, unusable } from "./device/adapter.ts";

/** All that can be said of an adapter that starts. One with a fault is not timed. */
export interface GpuReport extends Pick<WebgpuBackend, "description" | "adapter" | "identity" | "features" | "choice"> {
  check: KernelCheck;
  speeds?: Measurement;
}

/** An adapter serves one backend, so only one of `open`, `measure` and `report` may be called. */
export class Examiner {
  constructor(
    private readonly found: FoundAdapter,
    private readonly openTwin: () => Promise<Backend>,
  ) {}

  /** Rejects with "backend-unavailable" unless the kernels agree with their twins. Software adapters are not checked. */
  async open(options?: WebgpuOptions): Promise<WebgpuBackend> {
    const gpu = await createWebgpuBackend(this.found, options);
    if (!gpu.adapter.software) await unlessItFails(gpu, () => this.passedCheck(gpu));
    return gpu;
  }

  recallSpeeds(): Promise<Measurement | undefined> {
    return rememberedSpeeds(this.found.store, identifyAdapter(this.found.adapter)).recall();
  }

  /** As `open`, and times both backends. */
  async measure(): Promise<{ gpu: WebgpuBackend; speeds: Measurement }> {
    const gpu = await createWebgpuBackend(this.found);
    return { gpu, speeds: await unlessItFails(gpu, async () => this.freshSpeeds(gpu, await this.passedCheck(gpu))) };
  }

  /** Checks and times anew, whatever is remembered. */
  async report(): Promise<GpuReport> {
    const gpu = await createWebgpuBackend(this.found);
    const { description, adapter, identity, features, choice } = gpu;
    const findings = await unlessItFails(gpu, async () => {
      const check = await this.check(gpu, "fresh");
      return {
        check,
        speeds: adapter.software || check.faults.length > 0 ? undefined : await this.freshSpeeds(gpu, check),
      };
    });
    await gpu.dispose();
    return { description, adapter, identity, features, choice, ...findings };
  }

  private async check(gpu: WebgpuBackend, mode: "remembered" | "fresh"): Promise<KernelCheck> {
    const memory = rememberedCheck(this.found.store, gpu);
    const known = mode === "remembered" && (await memory.recall());
    if (known) return known;
    const check = await this.withTwin((twin) => checkKernels(gpu, twin));
    await memory.keep(check);
    return check;
  }

  private async passedCheck(gpu: WebgpuBackend): Promise<KernelCheck> {
    const check = await this.check(gpu, "remembered");
    if (check.faults.length > 0) throw new Error(check.faults.join("; "));
    return check;
  }

  private async freshSpeeds(gpu: WebgpuBackend, { milliseconds }: KernelCheck): Promise<Measurement> {
    const speeds = await this.withTwin((twin) => measureSpeeds(gpu, twin, milliseconds));
    await rememberedSpeeds(this.found.store, gpu.identity).keep(speeds);
    return speeds;
  }

  private async withTwin<T>(work: (twin: Backend) => Promise<T>): Promise<T> {
    const twin = await this.openTwin();
    return work(twin).finally(() => twin.dispose());
  }
}

async function unlessItFails<T>(gpu: WebgpuBackend, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    await gpu.dispose();
    throw unusable(gpu.description, `failed a test (${messageOf(error)})`);
  }
}
