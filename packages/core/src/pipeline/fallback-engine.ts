import { strideOf } from "../acoustic/families.ts";
import type { Backend } from "../compute/backend.ts";
import { WebgopError } from "../errors.ts";
import type { Model } from "../model/model.ts";
import type { Choice } from "../result/choice.ts";
import { type Failure, failure, isFailure, type Outcome, type Warning } from "../result/result.ts";
import type { Pronouncer } from "../text/prompt.ts";
import type { ChoiceQuestion } from "./choose.ts";
import { Engine } from "./engine.ts";
import type { Pace, ScoreOptions, Utterance } from "./options.ts";

export interface Fallback {
  openWasm(): Promise<Backend>;
  /** Called once, if the GPU is given up. */
  onDeviceLost?(warning: Warning): void;
}

/** One backend, and the calls that are running on it. */
interface Lease {
  backend: Promise<Backend>;
  engine?: Engine;
  calls: number;
}

/** How many frames of audio to score together. A GPU's batch is filled; on the CPU, holding more audio gains nothing. */
export function batchFramesOf(model: Model, { name, batchFrames }: Backend): number {
  return name === "webgpu" ? strideOf(model) * batchFrames : batchFrames;
}

function isBackendFault(error: unknown): error is WebgopError {
  return error instanceof WebgopError && (error.code === "device-failed" || error.code === "out-of-memory");
}

/**
 * An engine that outlives its backend, which it owns. When that fails, the work goes to a fresh WebAssembly backend,
 * and only an utterance that breaks that one too, by itself, becomes a Failure. Calls may overlap.
 */
export class FallbackEngine {
  private lease?: Lease;
  private deviceLost?: Warning;
  /** For the first backend: see `batchFramesOf`. */
  readonly batchFrames: number;

  constructor(
    private readonly model: Model,
    backend: Backend,
    readonly pronouncer: Pronouncer,
    private readonly fallback: Fallback,
  ) {
    this.lease = { backend: Promise.resolve(backend), calls: 0 };
    this.batchFrames = batchFramesOf(model, backend);
  }

  score(utterances: Utterance[], options?: ScoreOptions, pace?: Pace): Promise<Outcome[]> {
    return this.attempt(utterances, (engine, some) => engine.score(some, options, pace), false);
  }

  async choose(question: ChoiceQuestion): Promise<Choice | Failure> {
    return (await this.attempt([question], async (engine) => [await engine.choose(question)], false))[0];
  }

  async dispose(): Promise<void> {
    const { lease } = this;
    this.lease = undefined;
    if (lease?.calls === 0) await close(lease);
  }

  private async attempt<Item extends { id: string }, Answer extends { warnings: Warning[] }>(
    utterances: Item[],
    work: (engine: Engine, some: Item[]) => Promise<(Answer | Failure)[]>,
    last: boolean,
  ): Promise<(Answer | Failure)[]> {
    this.lease ??= { backend: this.fallback.openWasm(), calls: 0 };
    const { lease } = this;
    let backend: Backend | undefined;
    let fault: WebgopError;
    lease.calls++;
    try {
      backend = await lease.backend;
      lease.engine ??= new Engine(this.model, backend, this.pronouncer);
      return await work(lease.engine, utterances);
    } catch (error) {
      if (this.lease === lease && (!backend || isBackendFault(error))) this.lease = undefined;
      if (!backend || !isBackendFault(error)) throw error;
      fault = error;
    } finally {
      if (--lease.calls === 0 && this.lease !== lease) await close(lease);
    }

    if (backend.name === "webgpu") {
      const warning = this.giveUpDevice(fault);
      const outcomes = await this.attempt(utterances, work, false);
      return outcomes.map((one) => (isFailure(one) ? one : { ...one, warnings: [...one.warnings, warning] }));
    }
    if (last) return utterances.map(({ id }) => failure(id, fault));
    const outcomes: (Answer | Failure)[] = [];
    for (const utterance of utterances) outcomes.push(...(await this.attempt([utterance], work, true)));
    return outcomes;
  }

  private giveUpDevice(fault: WebgopError): Warning {
    if (!this.deviceLost) {
      const message = `The GPU failed, so scoring went on with the CPU. ${fault.message}`;
      this.deviceLost = { code: "device-lost", message };
      this.fallback.onDeviceLost?.(this.deviceLost);
    }
    return this.deviceLost;
  }
}

/** A backend that has failed may fail to close too, and then there is nothing left to free. */
async function close(lease: Lease): Promise<void> {
  await Promise.allSettled([(async () => lease.engine?.dispose())()]);
  await Promise.allSettled([lease.backend.then((backend) => backend.dispose())]);
}
