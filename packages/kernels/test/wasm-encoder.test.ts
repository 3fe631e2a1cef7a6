import { type Scope, withScope } from "@webgop/core/compute/backend";
import { Random } from "@webgop/core/math/random";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { createWasmBackend } from "../src/wasm/node.ts";
import { noise, randomTensor } from "./case.ts";
import { attentionCase, convolveCase, layerCase, slidingCase } from "./cases-encoder.ts";
import { offsetsOf } from "./graphs.ts";
import { oracle } from "./oracle.ts";
import { checkCase } from "./run-cases.ts";

const backend = await createWasmBackend({ threads: 1 });
afterAll(() => backend.dispose());

const upTo = (max: number) => fc.integer({ min: 0, max });
const form = fc.record({
  quantise: fc.boolean(),
  activation: fc.constantFrom(undefined, "relu" as const, "gelu" as const),
});

test.each([
  ["a layer", fc.tuple(upTo(30), upTo(70), upTo(60), form).map((args) => layerCase(...args))],
  [
    "a convolution",
    fc.tuple(upTo(14), fc.integer({ min: 1, max: 5 }), upTo(140), upTo(14), form).map((args) => convolveCase(...args)),
  ],
  [
    "a sliding convolution",
    fc
      .tuple(fc.array(upTo(20), { maxLength: 3 }), upTo(3), upTo(20), upTo(30), fc.constantFrom("held", "zero"))
      .map(([lengths, dilation, ...rest]) => slidingCase(lengths, dilation + 1, ...rest)),
  ],
  [
    "attention",
    fc
      .tuple(fc.array(upTo(27), { maxLength: 3 }), upTo(1), upTo(7))
      .map(([lengths, heads, size]) => attentionCase(lengths, heads + 1, 8 * size + 8)),
  ],
])("%s is right at any size", async (_, items) => {
  await fc.assert(
    fc.asyncProperty(items, (item) => checkCase(backend, item)),
    { seed: 1, numRuns: 60 },
  );
});

test("an utterance gives the same bits wherever it lies in a batch, even among NaNs", async () => {
  const [FRAMES, WIDTH] = [37, 200];
  const run = (before: number, after: number) =>
    withScope(backend, async (scope) => {
      const random = new Random(1);
      const weights = scope.pack(noise(scope, random, 3 * WIDTH, 48, 0.1), { quantise: true });
      const rows = before + FRAMES + after;
      const inside = (row: number) => row >= before && row < before + FRAMES;
      const x = randomTensor(scope, rows, WIDTH, (row) => (inside(row) ? random.normal() : NaN));
      const sources = Int32Array.from({ length: 3 * rows }, (_, i) => {
        const row = Math.floor(i / 3);
        const source = row + (i % 3) - 1;
        return source < rows && inside(source) === inside(row) ? source : -1;
      });
      const qkv = scope.convolve(x, sources, 3, weights, { activation: "gelu" });
      const [values] = await scope.read(scope.attention(qkv, offsetsOf([before, FRAMES, after]), 2));
      return values.slice(before * 16, (before + FRAMES) * 16);
    });
  const alone = await run(0, 0);
  expect(alone.every(Number.isFinite)).toBe(true);
  expect(await run(2, 5)).toEqual(alone);
  expect(await run(301, 90)).toEqual(alone);
});

describe("a quantised product", () => {
  type Value = (line: number, i: number, normal: number) => number;

  /** Ours and the oracle's, by row, for 8 rows of A and 40 columns of B. */
  function products(k: number, ofA: Value, ofB: Value = (_, __, normal) => normal) {
    const run = async (scope: Scope) => {
      const random = new Random(1);
      const a = randomTensor(scope, 8, k, (row, i) => ofA(row, i, random.normal()));
      const b = randomTensor(scope, k, 40, (i, col) => ofB(col, i, random.normal()));
      const [values] = await scope.read(scope.matmul(a, scope.pack(b, { quantise: true })));
      return Array.from({ length: 8 }, (_, row) => [...values.subarray(40 * row, 40 * row + 40)]);
    };
    return Promise.all([withScope(backend, run), run(oracle.scope())]);
  }

  function relativeError(actual: number[], expected: number[]): number {
    return Math.hypot(...actual.map((value, i) => value - expected[i])) / Math.hypot(...expected);
  }

  test.each([512, 3072])("of depth %i is within 3e-4, and is not exact", async (k) => {
    const [actual, expected] = await products(k, (_, __, normal) => normal);
    const error = relativeError(actual.flat(), expected.flat());
    expect(error).toBeLessThan(3e-4);
    expect(error).toBeGreaterThan(1e-5);
  });

  test("is as accurate for rows and columns of any magnitude", async () => {
    const scales = [1e-32, 1e-24, 1e-16, 1e-14, 1e14, 1e16, 1e24, 1e32];
    const [actual, expected] = await products(77, (row, _, normal) => scales[row] * normal);
    for (const [row, values] of actual.entries()) expect(relativeError(values, expected[row])).toBeLessThan(3e-4);
    for (const scale of scales) {
      const both = await products(
        77,
        (_, __, normal) => normal / scale,
        (_, __, normal) => normal * scale,
      );
      expect(relativeError(both[0].flat(), both[1].flat())).toBeLessThan(3e-4);
    }
  });

  test("gives 0 for zeros and denormals, and nothing finite for a row with a NaN or an infinity", async () => {
    // In the first block, and in the last one's last vector.
    const faults: Record<string, number> = { "2 9": NaN, "3 600": NaN, "4 9": Infinity, "5 600": -Infinity };
    const [actual, expected] = await products(
      601,
      (row, i, normal) => faults[`${row} ${i}`] ?? normal * ([0, 1e-41][row] ?? 1),
    );
    expect(
      actual
        .slice(0, 2)
        .flat()
        .every((value) => value === 0),
    ).toBe(true);
    expect(actual.slice(2, 6).flat().some(Number.isFinite)).toBe(false);
    expect(relativeError(actual.slice(6).flat(), expected.slice(6).flat())).toBeLessThan(3e-4);
  });
});

describe("a product in 8 bits", () => {
  /** Its relative error against the oracle, by row. */
  async function errors(on, m, k, n, ofA, ofB = ofA) {
    const run = async (scope: Scope) => {
      const random = new Random(1);
      const a = randomTensor(scope, m, k, (row, i) => ofA(row, i, random.normal()));
      const b = randomTensor(scope, k, n, (i, col) => ofB(col, i, random.normal()));
      return (await scope.read(scope.matmul(a, scope.pack(b, { quantise: true, coarse: true }))))[0];
    };
    const [actual, expected] = [await withScope(on, run), await run(oracle.scope())];
    const norm = (values, row) => Math.hypot(...values.subarray(row * n, (row + 1) * n));
    const gaps = actual.map((value, i) => value - expected[i]);
    return Array.from({ length: m }, (_, row) => norm(gaps, row) / norm(expected, row));
  }
  const normal = (_, __, value) => value;

  test.for([
    [1, 32, 48],
    [7, 1120, 32],
    [29, 64, 1072],
  ])("of %i × %i × %i is within 3%%", async ([m, k, n]) => {
    const found = await errors(backend, m, k, n, (line, _, value) => value * 2 ** (line % 3));
    expect(Math.max(...found)).toBeLessThan(0.03);
    // Without relaxed SIMD it runs in 16 bits.
    expect(Math.min(...found) > 1e-3).toBe(backend.description.includes("FMA"));
  });

  test("does not overflow where rows are parallel to columns", async () => {
    const line = (kind, i) => [1, -1, i % 32 < 3 ? 1 : 0, i % 32 < 6 ? -1 : 0, i % 2 ? 1 : -1][kind % 5];
    expect(Math.max(...(await errors(backend, 5, 64, 16, line)))).toBeLessThan(0.02);
  });

  test("keeps a NaN to its own row", async () => {
    const found = await errors(backend, 3, 64, 16, (row, i, value) => (row === 1 && i === 40 ? NaN : value), normal);
    expect(found.map((error) => error < 0.03)).toEqual([true, false, true]);
  });

  test("falls back to 16 bits for other shapes, and without relaxed SIMD", async () => {
    const plain = await createWasmBackend({ threads: 1, fma: false });
    const found = [await errors(backend, 2, 40, 16, normal), await errors(plain, 2, 64, 16, normal)];
    await plain.dispose();
    expect(Math.max(...found.flat())).toBeLessThan(3e-4);
  });
});
