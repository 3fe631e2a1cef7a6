/**
 * Splits a kernel's items into tasks, which the caller and the workers take from one atomic counter. The caller never
 * waits for a worker to start or wake, only for tasks already taken.
 */
import { messageOf, WebgopError } from "@webgop/core/errors";

export type Kernel = (begin: number, end: number, scratch: number, ...args: number[]) => void;

export interface WorkerSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  control: Int32Array;
  call: Float64Array;
  /** The kernels, by number. */
  names: string[];
  /** From 1; the caller is 0. */
  thread: number;
}

export interface WorkerHandle {
  stop(): unknown;
}

/** Starts a thread that calls the function whose text is `source` with `setup`. It must not keep the process alive. */
export type StartWorker = (source: string, setup: WorkerSetup) => WorkerHandle;

/** Items `0 .. items - 1`, `grain` to a task. */
export interface Call {
  name: string;
  items: number;
  grain: number;
  /** Scratch has a slot for each thread or for each task, whichever are fewer. */
  scratch: number;
  slotBytes: number;
  args: number[];
}

// Cells of `control`: tasks that nobody has taken (-1 tells workers to leave), tasks not finished, and a fault flag.
const UNTAKEN = 0;
const UNFINISHED = 1;
const FAILED = 2;

/**
 * How long a thread looks for work before it sleeps. The system often wakes a thread on its waker's core, and takes
 * milliseconds to move it, so neither may sleep between one kernel and the next. Longer would rob other processes.
 */
const SPIN_MS = 2;
/** Between two looks at the clock. */
const SPINS = 1000;
/** A killed thread cannot say so, and a blocked caller hears no events. No task takes nearly this long. */
const STALL_SECONDS = 120;

/** Text, so that bundlers have no file to find and add no helpers to it. `call` holds still while a task is unfinished. */
const WORKER_SOURCE = `({ module, memory, control, call, names, thread }) => {
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports;
  const args = [];
  let knownBytes = 0;
  for (let spins = 0, deadline = 0; ; ) {
    const untaken = Atomics.load(control, ${UNTAKEN});
    if (untaken < 0) return;
    if (untaken === 0) {
      if (++spins === ${SPINS}) deadline = performance.now() + ${SPIN_MS};
      if (spins % ${SPINS} === 0 && performance.now() > deadline) {
        Atomics.wait(control, ${UNTAKEN}, 0);
        spins = 0;
      }
    } else if (Atomics.compareExchange(control, ${UNTAKEN}, untaken, untaken - 1) === untaken) {
      spins = 0;
      try {
        const kernel = call[0], items = call[1], grain = call[2], tasks = call[3], threads = call[4];
        const scratch = call[5], slotBytes = call[6], bytes = call[7];
        // Brings this thread's idea of the memory's size up to date.
        if (bytes !== knownBytes) memory.grow(0);
        knownBytes = bytes;
        const task = tasks - untaken;
        args[0] = task * grain;
        args[1] = Math.min(items, (task + 1) * grain);
        args[2] = scratch + slotBytes * (tasks < threads ? task : thread);
        // A kernel takes the arguments that are left out as 0.
        args.fill(0, 3 + call[8]);
        for (let i = 0; i < call[8]; i++) args[3 + i] = call[9 + i];
        Reflect.apply(kernels[names[kernel]], undefined, args);
      } catch {
        Atomics.store(control, ${FAILED}, 1);
      }
      if (Atomics.sub(control, ${UNFINISHED}, 1) === 1) Atomics.notify(control, ${UNFINISHED});
    }
  }
}`;

export class ThreadPool {
  private readonly control = new Int32Array(new SharedArrayBuffer(16));
  private readonly call = new Float64Array(new SharedArrayBuffer(32 * 8));
  private readonly workers: WorkerHandle[] = [];
  private readonly names: string[];
  private canStart = true;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly memory: WebAssembly.Memory,
    private readonly kernels: Record<string, Kernel>,
    readonly threads: number,
    private readonly startWorker: StartWorker,
    private readonly stallSeconds = STALL_SECONDS,
  ) {
    this.names = Object.keys(kernels);
  }

  /** Starts workers until `threads` are at work, counting the caller. */
  grow(threads: number): void {
    const { module, memory, control, call, names, workers } = this;
    try {
      while (this.canStart && workers.length + 1 < Math.min(threads, this.threads)) {
        workers.push(
          this.startWorker(WORKER_SOURCE, { module, memory, control, call, names, thread: workers.length + 1 }),
        );
      }
    } catch {
      // A sandbox may forbid threads. The caller then takes their tasks, with the same results.
      this.canStart = false;
    }
  }

  run({ name, items, grain, scratch, slotBytes, args }: Call): void {
    const { control, threads } = this;
    const tasks = Math.ceil(items / grain);
    const bytes = this.memory.buffer.byteLength;
    this.call.set([
      this.names.indexOf(name),
      items,
      grain,
      tasks,
      threads,
      scratch,
      slotBytes,
      bytes,
      args.length,
      ...args,
    ]);
    Atomics.store(control, UNFINISHED, tasks);
    Atomics.store(control, UNTAKEN, tasks);
    Atomics.notify(control, UNTAKEN, tasks - 1);

    let fault: string | undefined;
    for (let untaken = tasks; untaken > 0; untaken = Atomics.load(control, UNTAKEN)) {
      if (Atomics.compareExchange(control, UNTAKEN, untaken, untaken - 1) !== untaken) continue;
      const task = tasks - untaken;
      const slot = scratch + (tasks < threads ? task * slotBytes : 0);
      try {
        this.kernels[name](task * grain, Math.min(items, (task + 1) * grain), slot, ...args);
      } catch (error) {
        fault = messageOf(error);
      }
      Atomics.sub(control, UNFINISHED, 1);
    }
    if (!this.awaitWorkers()) fault = "a thread stopped answering";
    else if (Atomics.exchange(control, FAILED, 0)) fault ??= "a thread crashed";
    if (fault) throw kernelFailure(name, fault);
  }

  /** Counts seconds of waiting rather than reading the clock, so that a laptop's sleep is no stall. */
  private awaitWorkers(): boolean {
    for (const deadline = performance.now() + SPIN_MS; performance.now() < deadline; ) {
      for (let spins = 0; spins < SPINS; spins++) if (Atomics.load(this.control, UNFINISHED) === 0) return true;
    }
    for (let seconds = 0; seconds < this.stallSeconds; ) {
      const unfinished = Atomics.load(this.control, UNFINISHED);
      if (unfinished === 0) return true;
      if (Atomics.wait(this.control, UNFINISHED, unfinished, 1000) === "timed-out") seconds++;
    }
    return false;
  }

  async stop(): Promise<void> {
    this.canStart = false;
    Atomics.store(this.control, UNTAKEN, -1);
    Atomics.notify(this.control, UNTAKEN);
    await Promise.all(this.workers.splice(0).map((worker) => worker.stop()));
  }
}

export function kernelFailure(name: string, cause: string): WebgopError {
  return new WebgopError(
    "device-failed",
    `The WebAssembly kernel ${name} failed: ${cause}. Try again with one thread.`,
  );
}
