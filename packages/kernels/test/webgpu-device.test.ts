import { withScope } from "@webgop/core/compute/backend";
import { describe, expect, onTestFinished, test } from "vitest";
import { adapterHas, noAdapter, openGpu, openGpuWithDevice } from "./webgpu-adapter.ts";

async function open(tuning) {
  const opened = await openGpuWithDevice(tuning);
  onTestFinished(() => opened.backend.dispose());
  return opened;
}

const row = (scope, ...values) => scope.upload(Float32Array.from(values), 1, values.length);
const ramp = (scope, rows, cols) =>
  scope.upload(
    Float32Array.from({ length: rows * cols }, (_, i) => Math.sin(i)),
    rows,
    cols,
  );
const readOne = async (scope, x) => [...(await scope.read(x))[0]];

/** Three states in a row, each with a loop. */
const CHAIN = {
  stateOffsets: Int32Array.of(0, 3),
  pdfs: Int32Array.of(0, 1, 2),
  units: Int32Array.of(0, 1, 2),
  initial: Float32Array.of(0, -1e30, -1e30),
  final: Float32Array.of(-1e30, -1e30, 0),
  arcOffsets: Int32Array.of(0, 1, 3, 5),
  sources: Int32Array.of(0, 0, 1, 1, 2),
  weights: new Float32Array(5),
};
const wholly = (frames) => ({ starts: Int32Array.of(0), ends: Int32Array.of(frames), graphs: Int32Array.of(0) });

describe.skipIf(noAdapter)("the WebGPU device (needs an adapter)", () => {
  test("a batch is one submit, reads back only what is asked, and creates nothing once warm", async () => {
    const { backend } = await open();
    expect(backend.counters.pipelines).toBe(0);
    const model = backend.scope();
    const weights = model.pack(ramp(model, 13, 40));
    const graphs = model.uploadGraphs(CHAIN);
    const scoreBatch = (frames) =>
      withScope(backend, (scope) => {
        const scores = scope.logSoftmax(scope.matmul(ramp(scope, frames, 13), weights));
        const path = scope.viterbi(scores, graphs, wholly(frames));
        const means = scope.reduceRows(scope.pick(scores, path.pdfs), wholly(frames), "mean");
        return scope.read(means, scope.runs(path.units, wholly(frames), Int32Array.of(0, 3)));
      });

    // Packing frees a buffer, so the first batch may be dealt other ones than the rest.
    for (const frames of [200, 200]) await scoreBatch(frames);
    const warm = { ...backend.counters };
    for (const frames of [200, 181, 203]) await scoreBatch(frames);
    expect(backend.counters).toMatchObject({
      submits: warm.submits + 3,
      bytesRead: warm.bytesRead + 3 * 4 * (1 + 3 * 2),
      pipelines: warm.pipelines,
      buffers: warm.buffers,
      bindGroups: warm.bindGroups,
    });
    for (const frames of [3, 3001]) await scoreBatch(frames);
    expect(backend.counters.pipelines).toBe(warm.pipelines);
  });

  test("GPU time is counted only when asked for, and takes no submit of its own", async (context) => {
    expect((await open()).backend.gpuSeconds()).toBeUndefined();
    if (!adapterHas("timestamp-query")) context.skip();
    const backend = await openGpu({}, { timestamps: true });
    onTestFinished(() => backend.dispose());
    const scope = backend.scope();
    expect(backend.gpuSeconds()).toBe(0);
    // Enough work for a clock that moves in steps of 0.1 ms.
    const x = scope.exp(scope.zeros(4096, 1024));
    expect(await readOne(scope, scope.splice(scope.reshape(x, 2 ** 22, 1), Int32Array.of(7), 1))).toEqual([1]);
    const seconds = backend.gpuSeconds();
    expect(seconds).toBeGreaterThan(0);
    expect(backend.counters).toMatchObject({ submits: 1, bytesRead: 4 });
    await scope.read();
    expect(backend.gpuSeconds()).toBe(seconds);
  });

  test("an upload does not overwrite a freed tensor that recorded work still reads", async () => {
    const scope = (await open()).backend.scope();
    const first = row(scope, 1, 2);
    const doubled = scope.add(first, first);
    const tripled = scope.add(doubled, first);
    scope.free(first, doubled);
    const second = row(scope, 50, 60);
    expect(await scope.read(tripled, second)).toEqual([Float32Array.of(3, 6), Float32Array.of(50, 60)]);
  });

  test("scopes may read at once, and release before their read resolves", async () => {
    const { backend } = await open();
    const reads = Array.from({ length: 20 }, (_, i) => {
      const scope = backend.scope();
      const x = row(scope, i);
      const read = readOne(scope, scope.multiply(x, x));
      scope.release();
      return read;
    });
    expect(await Promise.all(reads)).toEqual(reads.map((_, i) => [i * i]));
  });

  test("a submit may hold more dispatches than one page of uniforms", async () => {
    const scope = (await open()).backend.scope();
    const one = row(scope, 1);
    let sum = scope.zeros(1, 1);
    for (let i = 1; i <= 600; i++) sum = scope.add(sum, one, 1, i);
    expect(await readOne(scope, sum)).toEqual([(600 * 601) / 2]);
  });

  test("long work is cut into several dispatches", async () => {
    const { backend } = await open({ dispatchWork: 1e5, matmulWork: 1e5, threadWork: 1000 });
    const scope = backend.scope();
    const dispatchesOf = (work) => {
      const before = backend.counters.dispatches;
      work();
      return backend.counters.dispatches - before;
    };
    const graphs = scope.uploadGraphs(CHAIN);
    expect(dispatchesOf(() => scope.forward(ramp(scope, 5000, 3), graphs, wholly(5000), "max"))).toBeGreaterThan(40);
    expect(dispatchesOf(() => scope.matmul(ramp(scope, 256, 64), ramp(scope, 64, 256)))).toBeGreaterThan(40);
    expect(
      dispatchesOf(() => scope.attention(ramp(scope, 200, 3 * 16 * 8), Int32Array.of(0, 200), 16)),
    ).toBeGreaterThan(40);
    await scope.read();
    expect(backend.counters.submits).toBe(1);
  });

  test("work past the budget goes in several submits, and a kernel's arguments outlast them", async () => {
    // Nothing this small is timed, so the budget stays as it starts.
    const { backend } = await open({ submitMilliseconds: 100, matmulWork: 2 ** 13 });
    const scope = backend.scope();
    const rows = new Int32Array(640).map((_, i) => 639 - i);
    const x = scope.upload(Float32Array.from(rows.keys()), 640, 1);
    const reversed = scope.splice(x, rows, 1);
    const restored = scope.splice(reversed, rows, 1);
    const firsts = scope.splice(restored, new Int32Array(640).fill(7), 1);
    expect(backend.counters).toMatchObject({ dispatches: 30, submits: 29 });
    expect(await scope.read(restored, firsts)).toEqual([Float32Array.from(rows.keys()), new Float32Array(640).fill(7)]);
  });

  test("a read's time sets the next budget", async () => {
    // No device does a read within this time, so the budget falls to its floor.
    const { backend } = await open({ submitMilliseconds: 1e-6 });
    const submits = [];
    for (let read = 0; read < 3; read++) {
      const before = backend.counters.submits;
      await withScope(backend, (scope) => {
        scope.zeros(3, 2 ** 20);
        return scope.read();
      });
      submits.push(backend.counters.submits - before);
    }
    // The first read also compiles, and so is not timed.
    expect(submits).toEqual([1, 1, 2]);
  });

  test("the largest tensor works, though it needs more workgroups than one dispatch may have", async () => {
    const { backend } = await open();
    const scope = backend.scope();
    const x = scope.zeros(backend.maxElements / 4096, 4096);
    const rows = Int32Array.of(0, x.rows - 1);
    expect(await readOne(scope, scope.sliceColumns(scope.exp(scope.splice(x, rows, 1)), 4095, 4096))).toEqual([1, 1]);
  });

  test("an oversized tensor is refused, and the backend goes on", async () => {
    const { backend } = await open();
    const scope = backend.scope();
    const outOfMemory = expect.objectContaining({ code: "out-of-memory" });
    expect(() => scope.zeros(backend.maxElements + 1, 1)).toThrow(outOfMemory);
    expect(() => scope.matmul(scope.zeros(6000, 1), scope.zeros(1, 6000))).toThrow(outOfMemory);
    expect(await readOne(scope, row(scope, 7))).toEqual([7]);
  });

  test("buffers that long stay idle are given back", async () => {
    const { backend } = await open();
    const useLarge = () => withScope(backend, (scope) => scope.read(scope.zeros(100, 100)));
    await useLarge();
    for (let i = 0; i < 70; i++) await withScope(backend, (scope) => scope.read(scope.zeros(1, 1)));
    const { buffers } = backend.counters;
    await useLarge();
    expect(backend.counters.buffers).toBeGreaterThan(buffers);
  });

  test("a lost device rejects the read in flight and every later one", async () => {
    const { backend, device } = await open();
    const scope = backend.scope();
    const x = row(scope, 1, 2);
    const inFlight = scope.read(scope.add(x, x));
    device.destroy();
    await expect(inFlight).rejects.toMatchObject({ code: "device-failed" });
    await expect(scope.read(scope.exp(row(scope, 3)))).rejects.toMatchObject({ code: "device-failed" });
    await expect(scope.read()).rejects.toMatchObject({ code: "device-failed" });
  });

  test("a validation error rejects every read that could depend on the failed submit", async () => {
    const { backend } = await open();
    const scope = backend.scope();
    const x = row(scope, 1, 2);
    const sum = scope.add(x, x);
    x.buffer.destroy();
    const reads = await Promise.allSettled([scope.read(), scope.read(sum)]);
    const refused = { reason: { code: "device-failed", message: expect.stringContaining("destroyed") } };
    expect(reads).toMatchObject([refused, refused]);
  });

  test("running out of device memory rejects the read by that name", async () => {
    const { backend, device } = await open();
    // A test cannot exhaust a real device, so the innermost scope, which catches that error, reports one.
    const pop = device.popErrorScope.bind(device);
    const errors = [{ message: "no room" }];
    device.popErrorScope = () => pop().then((error) => errors.pop() ?? error);
    const scope = backend.scope();
    await expect(scope.read(scope.zeros(1, 1))).rejects.toMatchObject({ code: "out-of-memory" });
  });

  test("disposing lets reads in flight finish, and refuses later ones", async () => {
    const { backend } = await open();
    const scope = backend.scope();
    const inFlight = readOne(scope, row(scope, 4));
    await backend.dispose();
    expect(await inFlight).toEqual([4]);
    await expect(scope.read(row(scope, 5))).rejects.toThrow("disposed");
  });

  test("a freed tensor, or another backend's, is refused", async () => {
    const [scope, other] = [(await open()).backend.scope(), (await open()).backend.scope()];
    const x = row(scope, 1);
    expect(() => other.exp(x)).toThrow("another backend");
    const view = scope.reshape(x, 1, 1);
    scope.free(view);
    expect(await readOne(scope, x)).toEqual([1]);
    scope.free(x);
    expect(() => scope.exp(view)).toThrow("freed");
  });
});
