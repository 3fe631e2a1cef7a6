import { messageOf, WebgopError } from "@webgop/core/errors";
import type { WaitListener } from "./adapter.ts";
import { BufferPool } from "./pool.ts";
import { type Binding, type Launch, shaderSource, teamsOf } from "./shader.ts";
import type { Tuning } from "./tuning.ts";

// The specification's flags. Node has no global GPUBufferUsage, and a library should not add one.
const MAP_READ = 0x1;
const COPY_SRC = 0x4;
const COPY_DST = 0x8;
const UNIFORM = 0x40;
const STORAGE = 0x80;
const QUERY_RESOLVE = 0x200;
const COMPUTE_STAGE = 0x4;
const READ_MODE = 0x1;

// WebGPU's default limits.
export const MAX_ELEMENTS = 2 ** 27 / 4;
const MAX_WORKGROUPS = 65535;
const SLOT_BYTES = 256;

/** The start and the end of a pass, in 64 bits each. */
const TIMESTAMP_BYTES = 16;
const UNIFORM_PAGE_BYTES = 256 * SLOT_BYTES;
const ERROR_FILTERS: GPUErrorFilter[] = ["internal", "validation", "out-of-memory"];

/** Totals since the backend opened. They do not depend on the hardware. */
export interface Counters {
  submits: number;
  dispatches: number;
  bytesRead: number;
  pipelines: number;
  buffers: number;
}

interface Pipeline {
  pipeline: GPUComputePipeline;
  layout: GPUBindGroupLayout;
}

interface UniformPage {
  buffer: GPUBuffer;
  bytes: DataView<ArrayBuffer>;
  used: number;
}

/** Records launches into one command buffer, which the next `read` submits. */
export class Device {
  readonly counters: Counters = { submits: 0, dispatches: 0, bytesRead: 0, pipelines: 0, buffers: 0 };
  /** Written by shaders alone, in the order of recording, so a freed one can be taken again at once. */
  readonly results = this.pool(STORAGE | COPY_SRC);
  private readonly uploads = this.pool(STORAGE | COPY_SRC | COPY_DST);
  private readonly uniforms = this.pool(UNIFORM | COPY_DST);
  private readonly readbacks = this.pool(MAP_READ | COPY_DST);
  private readonly pools = [this.results, this.uploads, this.uniforms, this.readbacks];
  private readonly pipelines = new Map<string, Pipeline>();
  private pages: UniformPage[] = [];
  private recording?: { encoder: GPUCommandEncoder; pass: GPUComputePassEncoder };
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

  upload(data: Float32Array | Int32Array): GPUBuffer {
    const buffer = this.uploads.take(data.byteLength);
    // Not every implementation takes a view of shared memory.
    const own = data.buffer instanceof ArrayBuffer ? data : data.slice();
    if (own.length > 0) this.gpu.queue.writeBuffer(buffer, 0, own.buffer, own.byteOffset, own.byteLength);
    return buffer;
  }

  /** An argument for the kernel being recorded. It lasts until the next submit. */
  argument(data: Float32Array | Int32Array): Binding {
    const buffer = this.upload(data);
    this.uploads.giveAfterSubmit(buffer);
    return { buffer, type: data instanceof Int32Array ? "i32" : "f32" };
  }

  recycle(buffer: GPUBuffer): void {
    if (!(buffer.usage & COPY_DST)) this.results.give(buffer);
    else if (this.recording) this.uploads.giveAfterSubmit(buffer);
    else this.uploads.give(buffer);
  }

  /** Cuts the items into as many dispatches as the limits on workgroups and on time need. */
  launch(launch: Launch): void {
    if (launch.items === 0) return;
    const { pipeline, layout } = this.pipelineFor(launch);
    const { pass } = this.record();
    const itemsPerGroup = teamsOf(launch, this.tuning.threads);
    const affordable = Math.floor((launch.mostWork ?? this.tuning.dispatchWork) / (launch.work * itemsPerGroup));
    const step = Math.max(1, Math.min(MAX_WORKGROUPS, affordable)) * itemsPerGroup;
    const bindings = [...Object.values(launch.inputs), ...Object.values(launch.outputs)];
    pass.setPipeline(pipeline);
    for (let first = 0; first < launch.items; first += step) {
      const end = Math.min(launch.items, first + step);
      const resources = [this.writeUniforms(launch, first, end), ...bindings.map(({ buffer }) => ({ buffer }))];
      const entries = resources.map((resource, binding) => ({ binding, resource }));
      pass.setBindGroup(0, this.gpu.createBindGroup({ layout, entries }));
      pass.dispatchWorkgroups(Math.ceil((end - first) / itemsPerGroup));
      this.counters.dispatches++;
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
    const values = Promise.all(copies.map(async (copy) => new Float32Array(await copy())));
    for (const { length } of sources) this.counters.bytesRead += 4 * length;
    const timed = times?.().then((bytes) => {
      const [start, end] = new BigUint64Array(bytes);
      // A GPU may reset its clock.
      this.gpuSeconds = (this.gpuSeconds ?? 0) + Math.max(0, Number(end - start)) / 1e9;
    });
    const finished = sources.length > 0 ? values : this.gpu.queue.onSubmittedWorkDone();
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
    for (const pool of this.pools) pool.drain();
  }

  async dispose(): Promise<void> {
    await this.settled;
    this.failure ??= new WebgopError("device-failed", "The WebGPU backend was used after it was disposed of.");
    this.gpu.destroy();
  }

  private pool(usage: number): BufferPool {
    return new BufferPool((size) => {
      this.counters.buffers++;
      return this.gpu.createBuffer({ size, usage });
    });
  }

  private record(): { encoder: GPUCommandEncoder; pass: GPUComputePassEncoder } {
    if (!this.recording) {
      const encoder = this.gpu.createCommandEncoder();
      const querySet = this.timestamps?.querySet;
      const timed = querySet && { timestampWrites: { querySet, beginningOfPassWriteIndex: 0, endOfPassWriteIndex: 1 } };
      this.recording = { encoder, pass: encoder.beginComputePass(timed ?? {}) };
    }
    return this.recording;
  }

  private submit(encoder: GPUCommandEncoder): void {
    for (const { buffer, bytes, used } of this.pages) {
      this.gpu.queue.writeBuffer(buffer, 0, bytes.buffer, 0, used);
      this.uniforms.giveAfterSubmit(buffer);
    }
    this.pages = [];
    this.recording = undefined;
    this.gpu.queue.submit([encoder.finish()]);
    this.counters.submits++;
    for (const pool of this.pools) pool.afterSubmit();
  }

  private pipelineFor(launch: Launch): Pipeline {
    const label = `${launch.name}/${launch.lanes ?? 1}`;
    const known = this.pipelines.get(label);
    if (known) return known;
    const types: GPUBufferBindingType[] = [
      "uniform",
      ...Object.keys(launch.inputs).map(() => "read-only-storage" as const),
      ...Object.keys(launch.outputs).map(() => "storage" as const),
    ];
    const layout = this.gpu.createBindGroupLayout({
      entries: types.map((type, binding) => ({ binding, visibility: COMPUTE_STAGE, buffer: { type } })),
    });
    const pipeline = this.gpu.createComputePipeline({
      label,
      layout: this.gpu.createPipelineLayout({ bindGroupLayouts: [layout] }),
      compute: { module: this.gpu.createShaderModule({ label, code: shaderSource(launch, this.tuning.threads) }) },
    });
    this.counters.pipelines++;
    this.pipelines.set(label, { pipeline, layout });
    return { pipeline, layout };
  }

  private writeUniforms({ integers = {}, floats = {} }: Launch, first: number, end: number): GPUBufferBinding {
    let page = this.pages.at(-1);
    if (!page || page.used === UNIFORM_PAGE_BYTES) {
      const bytes = new DataView(new ArrayBuffer(UNIFORM_PAGE_BYTES));
      page = { buffer: this.uniforms.take(UNIFORM_PAGE_BYTES), bytes, used: 0 };
      this.pages.push(page);
    }
    const offset = page.used;
    let field = 0;
    for (const value of [first, end, ...Object.values(integers)])
      page.bytes.setInt32(offset + 4 * field++, value, true);
    for (const value of Object.values(floats)) page.bytes.setFloat32(offset + 4 * field++, value, true);
    page.used += SLOT_BYTES;
    return { buffer: page.buffer, offset, size: SLOT_BYTES };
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

  /** Closes the error scopes, which cover every call since the last submit, and opens the next. */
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
