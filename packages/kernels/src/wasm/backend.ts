import type { Backend, Scope } from "@webgop/core/backend";
import { WebgopError } from "@webgop/core/errors";
import { Machine } from "./machine.ts";
import { WasmScope } from "./scope.ts";
import { MAX_ELEMENTS } from "./tensor.ts";
import type { StartWorker } from "./threads.ts";

export interface WasmOptions {
  /** Counting the caller. All cores by default. Workers start only when there is enough work to repay them. */
  threads?: number;
}

export class WasmBackend implements Backend {
  readonly name = "wasm";
  readonly description: string;
  readonly maxElements = MAX_ELEMENTS;
  readonly batchFrames: number;

  static async create(threads: number, startWorker: StartWorker): Promise<WasmBackend> {
    if (!Number.isInteger(threads) || threads < 1) {
      throw new WebgopError("usage", `The number of threads must be a whole number from 1 up, not ${threads}.`);
    }
    return new WasmBackend(await Machine.create(threads, startWorker));
  }

  private constructor(private readonly machine: Machine) {
    const { threads } = machine;
    this.description = `WebAssembly SIMD, ${threads} ${threads === 1 ? "thread" : "threads"}`;
    // A few utterances a thread. More would only push the activations out of the cache.
    this.batchFrames = Math.min(1000 + 1000 * threads, 16_000);
  }

  /** The size of the memory, which never shrinks: so the most that was ever needed. */
  get memoryBytes(): number {
    return this.machine.memory.buffer.byteLength;
  }

  scope(): Scope {
    return new WasmScope(this.machine);
  }

  dispose(): Promise<void> {
    return this.machine.dispose();
  }
}
