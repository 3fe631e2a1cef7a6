import { type Scope, withScope } from "@webgop/core/compute/backend";
import { Random } from "@webgop/core/math/random";
import { afterEach, beforeEach, expect, test } from "vitest";
import type { WasmBackend } from "../src/wasm/backend.ts";
import { type Block, Heap } from "../src/wasm/heap.ts";
import { Machine } from "../src/wasm/machine.ts";
import { createWasmBackend, startWorker } from "../src/wasm/node.ts";
import { WasmScope } from "../src/wasm/scope.ts";
import { cases } from "./cases.ts";
import { chain, consecutiveJobs, packGraphs } from "./graphs.ts";
import { checkCase } from "./run-cases.ts";

let backend: WasmBackend;
beforeEach(async () => {
  backend = await createWasmBackend({ threads: 1 });
});
afterEach(() => backend.dispose());

test("blocks never overlap, and merge again when freed", () => {
  const heap = new Heap(new WebAssembly.Memory({ initial: 1 }));
  const random = new Random(1);
  const live: Block[] = [heap.allocate(1)];
  const lowest = live[0].address;
  for (let step = 0; step < 5000; step++) {
    if (live.length > 0 && random.chance(0.48)) heap.free(live.splice(random.integer(live.length), 1)[0]);
    else {
      const block = heap.allocate(random.integer(2 ** random.integer(16)));
      const overlaps = ({ address, bytes }: Block) =>
        address < block.address + block.bytes && block.address < address + bytes;
      expect(live.some(overlaps)).toBe(false);
      live.push(block);
    }
  }
  for (const block of live) heap.free(block);
  expect(heap.allocate(2 ** 24).address).toBe(lowest);
});

test("memory stays flat over thousands of batches of varying shapes", async () => {
  const random = new Random(1);
  const weights = backend.scope().pack(backend.scope().zeros(8, 64));
  const graphs = packGraphs([chain(random, 9, 64)]);
  const batch = (rows: number) =>
    withScope(backend, async (scope) => {
      const scores = scope.matmul(scope.zeros(rows, 8), weights);
      scope.free(scope.matmul(scores, scope.zeros(64, 1 + random.integer(9))));
      scope.viterbi(scores, scope.uploadGraphs(graphs), consecutiveJobs([rows], 1));
    });
  await batch(1000);
  const warm = backend.memoryBytes;
  for (let i = 0; i < 3000; i++) await batch(random.integer(1000));
  expect(backend.memoryBytes).toBe(warm);
});

test("weights loaded layer by layer leave only their packed copies", () => {
  const scope = backend.scope();
  let weights = 0;
  for (let layer = 0; layer < 6; layer++) {
    for (const [k, n] of [
      [512, 1536],
      [512, 512],
      [512, 2048],
      [2048, 512],
    ]) {
      const plain = scope.zeros(k, n);
      scope.pack(plain, { quantise: true });
      scope.free(plain);
      scope.zeros(1, n);
      weights += k * n;
    }
  }
  // Two bytes a weight, and memory grows by 16 MiB at a time.
  expect(backend.memoryBytes).toBeLessThan(2 * weights + 2 ** 24);
});

test("every kernel works above 2 GiB, and 4 GiB is a named error that leaves it usable", async () => {
  const machine = await Machine.create(2, { startWorker });
  // Never touched, so it takes no real memory.
  machine.heap.allocate(2 ** 32 - 2 ** 26);
  const high = { scope: () => new WasmScope(machine) };
  expect(() => high.scope().zeros(2 ** 12, 2 ** 13)).toThrow(expect.objectContaining({ code: "out-of-memory" }));
  for (const item of cases.filter(({ name }) => /7 × 41|33 × 17|40 rows|5 × 39|2 × 24|tangled|phone loop/.test(name))) {
    await checkCase({ ...backend, ...high, dispose: async () => {} }, item);
  }
  await machine.dispose();
});

test("a tensor over the limit is refused by name", () => {
  expect(() => backend.scope().zeros(2 ** 15, 2 ** 15)).toThrow(expect.objectContaining({ code: "out-of-memory" }));
});

test("a view lives as long as its tensor, and a freed tensor cannot be used", async () => {
  const scope = backend.scope();
  const x = scope.upload(Float32Array.of(1, 2, 3, 4), 2, 2);
  const view = scope.reshape(x, 4, 1);
  scope.free(view);
  expect(await backend.scope().read(x)).toEqual([Float32Array.of(1, 2, 3, 4)]);
  scope.free(x, x);
  expect(() => scope.exp(view)).toThrow(/after it was freed/);
});

test("tensors do not cross backends, or outlive theirs", async () => {
  const other = await createWasmBackend({ threads: 1 });
  const x = other.scope().zeros(1, 1);
  expect(() => backend.scope().exp(x)).toThrow(/another backend/);
  await other.dispose();
  await expect(other.scope().read(x)).rejects.toThrow(/disposed/);
});

const graph = packGraphs([{ ...chain(new Random(1), 3, 1), pdfs: [0, 1, 4] }]);
const ints = (...values: number[]) => Int32Array.from(values);

test.each<[RegExp, (scope: Scope) => unknown]>([
  [/5 values do not make 2 × 3/, (s) => s.upload(new Float32Array(5), 2, 3)],
  [/1.5 × 2 is not a shape/, (s) => s.zeros(1.5, 2)],
  [/cannot multiply 2 × 3 by 4 × 5/, (s) => s.matmul(s.zeros(2, 3), s.zeros(4, 5))],
  [/bias is 1 × 4, not 1 × 5/, (s) => s.matmul(s.zeros(2, 3), s.zeros(3, 5), { bias: s.zeros(1, 4) })],
  [/cannot be transposed/, (s) => s.matmul(s.zeros(2, 2), s.pack(s.zeros(2, 2)), { transposeB: true })],
  [/only be the right-hand side/, (s) => s.exp(s.pack(s.zeros(2, 2)))],
  [/convolve: row 2 is outside/, (s) => s.convolve(s.zeros(2, 3), ints(0, 2), 2, s.pack(s.zeros(6, 1)))],
  [/matrix is 5 × 1, not 6 × 1/, (s) => s.convolve(s.zeros(2, 3), ints(0, 1), 2, s.pack(s.zeros(5, 1)))],
  [/36 columns are not 3 × 1 heads/, (s) => s.attention(s.zeros(2, 36), ints(0, 2), 1)],
  [/cover rows 0 .. 1, not 0 .. 2/, (s) => s.attention(s.zeros(2, 24), ints(0, 1), 1)],
  [/offset 2 is 1/, (s) => s.reduceColumns(s.zeros(1, 4), ints(0, 2, 1), "max")],
  [/span 0 is 1 .. 3/, (s) => s.reduceRows(s.zeros(2, 1), { starts: ints(1), ends: ints(3) }, "sum")],
  [/row 2 is outside -1 .. 1/, (s) => s.splice(s.zeros(2, 1), ints(2), 1)],
  [/2 × 1 cannot be repeated to 4 × 4/, (s) => s.add(s.zeros(4, 4), s.zeros(2, 1))],
  [/under 1, not 1/, (s) => s.dropout(s.zeros(1, 1), 1, 0)],
  [/an arc from state 3/, (s) => s.uploadGraphs({ ...graph, sources: graph.sources.map(() => 3) })],
  [
    /emits pdf 4, but scores are 3 × 4/,
    (s) => s.viterbi(s.zeros(3, 4), s.uploadGraphs(graph), consecutiveJobs([3], 1)),
  ],
  [/graph 1 is outside/, (s) => s.forward(s.zeros(3, 5), s.uploadGraphs(graph), consecutiveJobs([1, 1], 2), "sum")],
])("a mistake is refused before any memory is touched: %s", (message, call) => {
  expect(() => call(backend.scope())).toThrow(message);
});
