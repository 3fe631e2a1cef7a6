import type { Backend, Scope } from "@webgop/core/compute/backend";
import { WebgopError } from "@webgop/core/errors";
import { signal } from "../signal/kernels.ts";
import { GroupingScope } from "./grouping-scope.ts";
import { Machine, type Platform } from "./machine.ts";
import { MAX_ELEMENTS } from "./tensor.ts";

export interface WasmOptions {
  /** Counting the caller. All cores by default. Workers start only when there is enough work to repay them. */
  threads?: number;
  /**
   * Whether to fuse multiply-adds where the engine can, as by default. It is faster where a core is shared, and changes
   * the last bits of a result: turn it off to get the same bits on every machine.
   */
  fma?: boolean;
}

export class WasmBackend implements Backend {
  readonly name = "wasm";
  readonly description: string;
  readonly maxElements = MAX_ELEMENTS;
  readonly batchFrames: number;
  readonly signal = signal;

  static async create(threads: number, platform: Platform): Promise<WasmBackend> {
    if (!Number.isInteger(threads) || threads < 1) {
      throw new WebgopError("usage", `The number of threads must be a whole number from 1 up, not ${threads}.`);
    }
    return new WasmBackend(await Machine.create(threads, platform));
  }

  private constructor(private readonly machine: Machine) {
    const { threads, fma } = machine;
    this.description = `WebAssembly SIMD${fma ? " with FMA" : ""}, ${threads} ${threads === 1 ? "thread" : "threads"}`;
    // A few utterances a thread. More would only push the activations out of the cache.
    this.batchFrames = Math.min(1000 + 1000 * threads, 16_000);
  }

  /** The size of the memory, which never shrinks: so the most that was ever needed. */
  get memoryBytes(): number {
    return this.machine.memory.buffer.byteLength;
  }

  scope(): Scope {
    return new GroupingScope(this.machine);
  }

  dispose(): Promise<void> {
    return this.machine.dispose();
  }
}
