import { messageOf, WebgopError } from "@webgop/core/errors";
import { type Compiled, type CompileRelaxed, compileKernels } from "./binary.ts";
import { aligned, type Block, Heap, MAX_PAGES } from "./heap.ts";
import { type Kernel, kernelFailure, type StartWorker, ThreadPool } from "./threads.ts";

/** The kernels in assembly/. */
export type KernelName =
  | "adamw"
  | "attention"
  | "bytePanels"
  | "combine"
  | "combineFlat"
  | "constant"
  | "copyColumns"
  | "dropout"
  | "exp"
  | "forwardBackward"
  | "layerNorm"
  | "layerNormBackward"
  | "logSoftmax"
  | "matmul"
  | "maxRows"
  | "packPanels"
  | "pick"
  | "quantisePanels"
  | "reduceColumns"
  | "reluBackward"
  | "runs"
  | "sparseMatmul"
  | "splice"
  | "sumRows"
  | "substitute"
  | "viterbi"
  | "winograd"
  | "winogradPanels";

/** A host array is copied in for the length of the call, and passed by address. */
export type Argument = number | boolean | Int32Array | Float32Array;

export interface Work {
  items: number;
  /** A rough guess at the time for them all on one thread. It decides how they are split, never the result. */
  nanoseconds: number;
  scratchBytes?: number;
}

/** Long enough to repay taking it, short enough that threads finish together. */
const TASK_NANOSECONDS = 40_000;
/** Starting a worker costs about this much processor time, so one starts for each such stretch of work. */
const WORKER_NANOSECONDS = 40_000_000;

/** What differs between Node and a browser. */
export interface Platform {
  startWorker: StartWorker;
  /** Without it, the plain build runs. */
  compileRelaxed?: CompileRelaxed;
}

/** Shared memory reserves its maximum at once, which phones and 32-bit systems may refuse. */
function createMemory(shared: boolean): WebAssembly.Memory {
  for (let maximum = MAX_PAGES; ; maximum /= 2) {
    try {
      return new WebAssembly.Memory({ initial: 1, maximum, shared });
    } catch (error) {
      if (maximum > MAX_PAGES / 16) continue;
      throw new WebgopError(
        "out-of-memory",
        `WebAssembly could not reserve its memory (${messageOf(error)}). Close other programs, or lift any limit on virtual memory.`,
      );
    }
  }
}

/** The compiled kernels, with their memory and threads. */
export class Machine {
  readonly heap: Heap;
  readonly fma: boolean;
  private readonly pool?: ThreadPool;
  private sharedNanoseconds = 0;
  private failure?: WebgopError;

  static async create(threads: number, { startWorker, compileRelaxed }: Platform): Promise<Machine> {
    const memory = createMemory(threads > 1);
    try {
      const compiled = await compileKernels(threads > 1, compileRelaxed);
      const { exports } = await WebAssembly.instantiate(compiled.module, { env: { memory } });
      return new Machine(compiled, memory, exports as Record<KernelName, Kernel>, threads, startWorker);
    } catch (error) {
      throw new WebgopError(
        "backend-unavailable",
        `WebAssembly SIMD does not run here (${messageOf(error)}). Use a newer browser, or Node 20 or later.`,
      );
    }
  }

  private constructor(
    { module, fma }: Compiled,
    readonly memory: WebAssembly.Memory,
    private readonly kernels: Record<KernelName, Kernel>,
    readonly threads: number,
    startWorker: StartWorker,
  ) {
    this.fma = fma;
    this.heap = new Heap(memory);
    if (threads > 1) this.pool = new ThreadPool(module, memory, kernels, threads, startWorker);
  }

  /** Throws if a kernel has crashed, after which no memory can be trusted, or if the backend was disposed. */
  check(): void {
    if (this.failure) throw this.failure;
  }

  run(name: KernelName, { items, nanoseconds, scratchBytes = 0 }: Work, ...values: Argument[]): void {
    this.check();
    if (items === 0) return;
    const grain = Math.min(items, Math.ceil((items * TASK_NANOSECONDS) / Math.max(nanoseconds, 1)));
    const slots = Math.min(this.threads, Math.ceil(items / grain));
    const slotBytes = aligned(scratchBytes);
    const borrowed: Block[] = [];
    const borrow = (block: Block): number => {
      borrowed.push(block);
      return block.address;
    };
    try {
      const args = values.map((value) => (typeof value === "object" ? borrow(this.heap.store(value)) : Number(value)));
      const scratch = slotBytes > 0 ? borrow(this.heap.allocate(slots * slotBytes)) : 0;
      try {
        if (this.pool && slots > 1) {
          this.sharedNanoseconds += nanoseconds;
          this.pool.grow(1 + Math.floor(this.sharedNanoseconds / WORKER_NANOSECONDS));
          this.pool.run({ name, items, grain, scratch, slotBytes, args });
        } else {
          // Still in tasks: V8 moves to optimised code only between calls.
          const kernel = this.kernels[name];
          for (let item = 0; item < items; item += grain) kernel(item, Math.min(items, item + grain), scratch, ...args);
        }
      } catch (error) {
        this.failure = error instanceof WebgopError ? error : kernelFailure(name, messageOf(error));
        throw this.failure;
      }
    } finally {
      for (const block of borrowed) this.heap.free(block);
    }
  }

  async dispose(): Promise<void> {
    this.failure = new WebgopError("device-failed", "The WebAssembly backend was used after it was disposed.");
    await this.pool?.stop();
  }
}
