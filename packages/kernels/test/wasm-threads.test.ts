import { execFileSync } from "node:child_process";
import { type Backend, withScope } from "@webgop/core/compute/backend";
import { tapRows } from "@webgop/core/compute/layers";
import { Random } from "@webgop/core/math/random";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compileKernels } from "../src/wasm/binary.ts";
import { createWasmBackend, startWorker } from "../src/wasm/node.ts";
import { type Kernel, ThreadPool } from "../src/wasm/threads.ts";
import { type Case, randomTensor } from "./case.ts";
import { cases, matmulCase } from "./cases.ts";

function bitsOf(backend: Backend, { prepare }: Pick<Case, "prepare">) {
  return withScope(backend, async (scope) => {
    const outputs = await scope.read(...prepare(scope, new Random(3))());
    return Buffer.concat(outputs.map((values) => new Uint8Array(values.buffer)));
  });
}

describe("several threads give the same bits as one", () => {
  let one: Backend;
  let three: Backend;
  beforeAll(async () => {
    one = await createWasmBackend({ threads: 1 });
    three = await createWasmBackend({ threads: 3 });
    // Enough work to start the workers.
    await bitsOf(three, matmulCase(1300, 1300, 1300));
  });
  afterAll(() => Promise.all([one.dispose(), three.dispose()]));

  test("on every case", async () => {
    for (const item of cases) {
      expect((await bitsOf(three, item)).equals(await bitsOf(one, item)), `${item.kernel}: ${item.name}`).toBe(true);
    }
  });

  test("on tensors large enough to split", async () => {
    const prepare: Case["prepare"] = (scope, random) => () => {
      const [rows, cols] = [2001, 203];
      const [x, y] = [0, 1].map(() => randomTensor(scope, rows, cols, () => random.uniform(-3, 3)));
      const indices = Int32Array.from({ length: rows * 2 }, () => random.integer(rows));
      const offsets = Int32Array.from({ length: rows + 1 }, (_, row) => 2 * row);
      const spans = { starts: indices.map((row) => Math.max(0, row - 5)), ends: indices };
      const state = [scope.exp(y), scope.zeros(rows, cols), scope.zeros(rows, cols)] as const;
      const step = { rate: 0.1, beta1: 0.9, beta2: 0.99, epsilon: 1e-8, weightDecay: 0.1, step: 1 };
      scope.adamw(state[0], x, state[1], state[2], step);
      return [
        ...state,
        scope.matmul(x, y, { transposeA: true }),
        ...[false, true].map((quantise) => {
          const weights = scope.pack(
            randomTensor(scope, 2 * cols, 600, () => random.uniform(-0.1, 0.1)),
            { quantise },
          );
          return scope.convolve(x, indices, 2, weights, { activation: "gelu" });
        }),
        scope.convolve(
          x,
          tapRows(Int32Array.of(0, 700, rows), [-2, 0, 2]),
          3,
          scope.pack(scope.splice(y, indices.slice(0, 3 * cols), 1), { sliding: true }),
        ),
        scope.matmul(
          scope.sliceColumns(x, 0, 64),
          scope.pack(
            randomTensor(scope, 64, 320, () => random.normal()),
            { quantise: true, coarse: true },
          ),
        ),
        scope.attention(scope.sliceColumns(x, 0, 96), Int32Array.of(0, 700, 707, rows), 2),
        scope.logSoftmax(x),
        scope.reduceColumns(x, Int32Array.of(0, 3, 19, 203), "logsumexp"),
        scope.reduceRows(x, spans, "mean"),
        scope.reduceRows(x, spans, "logsumexp"),
        scope.splice(x, indices, 2),
        scope.sparseMatmul({ offsets, indices, weights: Float32Array.from(indices) }, x),
        scope.concatColumns([x, y]),
        scope.add(x, y),
        scope.multiply(x, scope.sliceColumns(y, 4, 5)),
        scope.layerNorm(x),
        scope.layerNormBackward(x, y),
        scope.reluBackward(x, y),
        scope.dropout(x, 0.2, 5),
      ];
    };
    expect((await bitsOf(three, { prepare })).equals(await bitsOf(one, { prepare }))).toBe(true);
  });
});

describe("the thread pool", () => {
  /** Two tasks. The caller stays in the first until a worker has taken the second. */
  async function handOver(change: (source: string) => string, address: number) {
    const { module } = await compileKernels(true);
    const memory = new WebAssembly.Memory({ initial: 1, maximum: 2 ** 16, shared: true });
    let control: Int32Array;
    const constant: Kernel = () => {
      while (Atomics.load(control, 0) > 0) Atomics.wait(control, 3, 0, 5);
    };
    const start: typeof startWorker = (source, setup) => {
      control = setup.control;
      return startWorker(change(source), setup);
    };
    const pool = new ThreadPool(module, memory, { constant }, 2, start, 3);
    pool.grow(2);
    try {
      pool.run({ name: "constant", items: 2, grain: 1, scratch: 0, slotBytes: 0, args: [address, 7] });
      return [...new Float32Array(memory.buffer, address + 16, 4)];
    } finally {
      await pool.stop();
    }
  }

  test("has workers do their share", async () => {
    expect(await handOver((source) => source, 64)).toEqual([7, 7, 7, 7]);
  });

  test("reports a worker's trap", async () => {
    await expect(handOver((source) => source, 2 ** 20)).rejects.toThrow(/a thread crashed/);
  });

  test("reports a worker that dies at work, rather than wait for ever", async () => {
    const dying = (source: string) => source.replace("const task =", "process.exit(1); const task =");
    await expect(handOver(dying, 64)).rejects.toThrow(/stopped answering/);
  });
});

test("a process that never disposes of its backend still ends", async () => {
  const { build } = await import("esbuild");
  const contents = `
    import { createWasmBackend } from "../src/wasm/node.ts";
    const scope = (await createWasmBackend({ threads: 2 })).scope();
    const ones = scope.exp(scope.zeros(1200, 1200));
    console.log(String((await scope.read(scope.matmul(ones, ones)))[0].at(-1)));`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    minify: true,
    keepNames: true,
    format: "esm",
    platform: "node",
    write: false,
  });
  const output = execFileSync(process.execPath, ["--input-type=module"], {
    input: outputFiles[0].text,
    timeout: 60_000,
  });
  expect(output.toString().trim()).toBe("1200");
});
