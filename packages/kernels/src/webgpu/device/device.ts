import { messageOf, WebgopError } from "@webgop/core/errors";
import type { WaitListener } from "./adapter.ts";
import { SubmitBudget } from "./budget.ts";
import { Pipelines } from "./pipelines.ts";
import { BufferPool } from "./pool.ts";
import { type Binding, type Launch, teamsOf } from "./shader.ts";
import type { Tuning } from "./tuning.ts";
import { Uniforms } from "./uniforms.ts";

// The specification's flags. Node has no global GPUBufferUsage, and a library should not add one.
const MAP_READ = 0x1;
const COPY_SRC = 0x4;
const COPY_DST = 0x8;
const UNIFORM = 0x40;
const STORAGE = 0x80;
const QUERY_RESOLVE = 0x200;
const READ_MODE = 0x1;

// WebGPU's default limits.
export const MAX_ELEMENTS = 2 ** 27 / 4;
const MAX_WORKGROUPS = 65535;

/** The start and the end of a pass, in 64 bits each. */
const TIMESTAMP_BYTES = 16;
const ERROR_FILTERS: GPUErrorFilter[] = ["internal", "validation", "out-of-memory"];

/** Totals since the backend opened. On hardware, work is cut into submits and dispatches by the speed that was measured. */
export interface Counters {
  submits: number;
  dispatches: number;
  bytesRead: number;
  pipelines: number;
  buffers: number;
  bindGroups: number;
}

/** What the kernels need of a device. */
export type Recorder = Pick<Device, "tuning" | "allocate" | "upload" | "argument" | "recycle" | "launch" | "read">;

interface Recording {
  encoder: GPUCommandEncoder;
  pass: GPUComputePassEncoder;
  /** The share of a submit's time that its dispatches should take. */
  filled: number;
}

/** The work since the last read. */
interface Stint {
  work: number;
  /** Compiling would pass for a slow device. */
  compiled: boolean;
  firstSubmit?: number;
}

/** Records launches, and submits them at the next `read`, or sooner when they have used up the budget. */
export class Device {
  readonly counters: Counters = { submits: 0, dispatches: 0, bytesRead: 0, pipelines: 0, buffers: 0, bindGroups: 0 };
  private readonly budget: SubmitBudget;
  /** Written by shaders alone, in the order of recording, so a freed one can be taken again at once. */
  private readonly results = new BufferPool(this.maker(STORAGE | COPY_SRC));
  private readonly uploads = new BufferPool(this.maker(STORAGE | COPY_SRC | COPY_DST));
  private readonly readbacks = new BufferPool(this.maker(MAP_READ | COPY_DST));
  private readonly pools = [this.results, this.uploads, this.readbacks];
  private readonly uniforms = new Uniforms(this.maker(UNIFORM | COPY_DST));
  private readonly pipelines: Pipelines;
  private recording?: Recording;
  private stint: Stint = { work: 0, compiled: false };
  /** Settles when every read so far has. */
  private settled: Promise<unknown> = Promise.resolve();
  /** The first fault, kept for good: any tensor may hold garbage after it. */
  private failure?: WebgopError;
  private timestamps?: { querySet: GPUQuerySet; resolved: GPUBuffer };
  /** The time that the GPU has spent on finished submits. Undefined unless they are timed. */
  gpuSeconds?: number;

  constructor(
    private readonly gpu: GPUDevice,
    readonly tuning: Tuning,
    private readonly onWait?: WaitListener,
  ) {
    this.budget = new SubmitBudget(tuning.submitMilliseconds, tuning.matmulWork);
    this.pipelines = new Pipelines(gpu, tuning.threads, this.counters);
    gpu.lost.then(({ message, reason }) => this.fail("device-failed", `was lost (${message || reason})`));
    this.watchErrors();
  }

  /** Needs the feature "timestamp-query". */
  timeSubmits(): void {
    this.gpuSeconds = 0;
    this.timestamps = {
      querySet: this.gpu.createQuerySet({ type: "timestamp", count: 2 }),
      resolved: this.gpu.createBuffer({ size: TIMESTAMP_BYTES, usage: QUERY_RESOLVE | COPY_SRC }),
    };
  }

  /** Holds whatever its last user left in it. */
  allocate(bytes: number): GPUBuffer {
    return this.results.take(bytes);
  }

  upload(data: Float32Array | Int32Array): GPUBuffer {
    const buffer = this.uploads.take(data.byteLength);
    // Not every implementation takes a view of shared memory.
    const own = data.buffer instanceof ArrayBuffer ? data : data.slice();
    if (own.length > 0) this.gpu.queue.writeBuffer(buffer, 0, own.buffer, own.byteOffset, own.byteLength);
    return buffer;
  }

  /** An argument for the kernel being recorded. It lasts until the next read. */
  argument(data: Float32Array | Int32Array): Binding {
    const buffer = this.upload(data);
    this.uploads.giveAfterRead(buffer);
    return { buffer, type: data instanceof Int32Array ? "i32" : "f32" };
  }

  recycle(buffer: GPUBuffer): void {
    if (this.results.give(buffer)) return;
    if (this.recording) this.uploads.giveAfterRead(buffer);
    else this.uploads.give(buffer);
  }

  /** Cuts the items into as many dispatches as the limits on workgroups and on time need. */
  launch(launch: Launch): void {
    if (launch.items === 0) return;
    const { counters, tuning, stint } = this;
    const compiled = counters.pipelines;
    const { pipeline, layout } = this.pipelines.of(launch);
    stint.compiled ||= counters.pipelines > compiled;
    const budget = this.budget.work;
    const itemsPerGroup = teamsOf(launch, tuning.threads);
    const mostWork = Math.min(budget, launch.mostWork ?? tuning.dispatchWork);
    const step =
      Math.max(1, Math.min(MAX_WORKGROUPS, Math.floor(mostWork / (launch.work * itemsPerGroup)))) * itemsPerGroup;
    const buffers = [...Object.values(launch.inputs), ...Object.values(launch.outputs)].map(({ buffer }) => buffer);
    // However fast a device is, it waits for memory at each step of a long thread.
    const leastShare = budget === Infinity ? 0 : (launch.steps ?? 0) / tuning.threadWork;
    for (let first = 0; first < launch.items; first += step) {
      const end = Math.min(launch.items, first + step);
      const work = (end - first) * launch.work;
      const pass = this.passWithRoom(Math.max(leastShare, work / budget));
      const { buffer, offset } = this.uniforms.add(launch, first, end);
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, this.pipelines.bind(layout, [buffer, ...buffers]), [offset]);
      pass.dispatchWorkgroups(Math.ceil((end - first) / itemsPerGroup));
      stint.work += work;
      counters.dispatches++;
    }
  }

  /** Submits what was recorded, and copies out the first `length` values of each buffer. */
  read(sources: { buffer: GPUBuffer; length: number }[]): Promise<Float32Array[]> {
    // A pass with no dispatch need not write its timestamps.
    const timestamps = this.recording && this.timestamps;
    const { encoder, pass } = this.record();
    pass.end();
    const copies = sources.map(({ buffer, length }) => this.copyOut(encoder, buffer, 4 * length));
    if (timestamps) encoder.resolveQuerySet(timestamps.querySet, 0, 2, timestamps.resolved, 0);
    const times = timestamps && this.copyOut(encoder, timestamps.resolved, TIMESTAMP_BYTES);
    this.submit(encoder);
    const { work, compiled, firstSubmit = 0 } = this.stint;
    this.stint = { work: 0, compiled: false };
    for (const pool of this.pools) pool.afterRead();
    const values = Promise.all(copies.map(async (copy) => new Float32Array(await copy())));
    for (const { length } of sources) this.counters.bytesRead += 4 * length;
    const timed = times?.().then((bytes) => {
      const [start, end] = new BigUint64Array(bytes);
      // A GPU may reset its clock.
      this.gpuSeconds = (this.gpuSeconds ?? 0) + Math.max(0, Number(end - start)) / 1e9;
    });
    const finished = (sources.length > 0 ? values : this.gpu.queue.onSubmittedWorkDone()).then(() => {
      if (!compiled) this.budget.observe(work, performance.now() - firstSubmit);
    });
    // An earlier submit may have made these tensors, so its errors are awaited too. A scope's error is the better
    // explanation, so a mapping that failed is reported only after them.
    this.settled = Promise.allSettled([this.settled, this.collectErrors(), finished, timed]).then((steps) => {
      for (const step of steps) {
        if (step.status === "rejected") this.fail("device-failed", `failed (${messageOf(step.reason)})`);
      }
    });
    this.onWait?.(this.settled);
    return this.settled.then(() => (this.failure ? Promise.reject(this.failure) : values));
  }

  /** Gives back its idle buffers and its error scopes, and leaves the GPUDevice to another. */
  async close(): Promise<void> {
    const closed = Promise.allSettled([this.settled, ...ERROR_FILTERS.map(() => this.gpu.popErrorScope())]);
    this.onWait?.(closed);
    await closed;
    for (const pool of [...this.pools, this.uniforms]) pool.drain();
  }

  async dispose(): Promise<void> {
    await this.settled;
    this.failure ??= new WebgopError("device-failed", "The WebGPU backend was used after it was disposed of.");
    this.gpu.destroy();
  }

  private maker(usage: number): (size: number) => GPUBuffer {
    return (size) => {
      this.counters.buffers++;
      return this.gpu.createBuffer({ size, usage });
    };
  }

  private record(): Recording {
    if (!this.recording) {
      const encoder = this.gpu.createCommandEncoder();
      const querySet = this.timestamps?.querySet;
      // A read's submits are timed from the start of the first to the end of the last.
      const beginningOfPassWriteIndex = this.stint.firstSubmit === undefined ? 0 : undefined;
      const timed = querySet && { timestampWrites: { querySet, beginningOfPassWriteIndex, endOfPassWriteIndex: 1 } };
      this.recording = { encoder, pass: encoder.beginComputePass(timed ?? {}), filled: 0 };
    }
    return this.recording;
  }

  /** For a dispatch that takes this share of a submit's time. */
  private passWithRoom(share: number): GPUComputePassEncoder {
    if (this.recording && this.recording.filled + share > 1) {
      this.recording.pass.end();
      this.submit(this.recording.encoder);
    }
    const recording = this.record();
    recording.filled += share;
    return recording.pass;
  }

  private submit(encoder: GPUCommandEncoder): void {
    this.uniforms.send(this.gpu.queue);
    this.recording = undefined;
    this.stint.firstSubmit ??= performance.now();
    this.gpu.queue.submit([encoder.finish()]);
    this.counters.submits++;
  }

  /** Records a copy, and returns what fetches it after the submit. */
  private copyOut(encoder: GPUCommandEncoder, source: GPUBuffer, bytes: number): () => Promise<ArrayBuffer> {
    const readback = this.readbacks.take(bytes);
    encoder.copyBufferToBuffer(source, 0, readback, 0, bytes);
    return async () => {
      await readback.mapAsync(READ_MODE, 0, bytes);
      const copy = readback.getMappedRange(0, bytes).slice(0);
      readback.unmap();
      this.readbacks.give(readback);
      return copy;
    };
  }

  private watchErrors(): void {
    for (const filter of ERROR_FILTERS) this.gpu.pushErrorScope(filter);
  }

  /** Closes the error scopes, which cover every call since the last read, and opens the next. */
  private async collectErrors(): Promise<void> {
    const popped = ERROR_FILTERS.map(() => this.gpu.popErrorScope());
    this.watchErrors();
    // Memory comes first, since a buffer that could not be made causes validation errors too.
    const [memory, validation, internal] = await Promise.all(popped);
    if (memory) this.fail("out-of-memory", `ran out of memory (${memory.message})`);
    const other = validation ?? internal;
    if (other) this.fail("device-failed", `refused the work (${other.message})`);
  }

  private fail(code: "device-failed" | "out-of-memory", event: string): void {
    const cause = event.replace(/\s+/g, " ");
    this.failure ??= new WebgopError(code, `The GPU ${cause}. Try again, or use the wasm backend.`);
  }
}
