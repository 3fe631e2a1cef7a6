import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare } from "../src/report/compare.ts";
import { htmlReport } from "../src/report/html.ts";
import { targetTable } from "../src/report/targets.ts";
import { markdownReport, textReport } from "../src/report/text.ts";
import { addResult, encodeResult, hasFailed, parseResult } from "../src/result.ts";
import { ms, resultOf, row } from "./results.ts";

const figure = (topic, series, x, value) => ({ topic, series, x, value });

const RESULT = resultOf({
  kernels: [
    row("matmul", "9×9×9", { WebGOP: 100, tfjs: 119.99, "jax-js": 300, "onnxruntime-node": 10 }),
    row("matmul", "1024×1024×1024", { WebGOP: 100, tfjs: "It broke.", "jax-js": 480 }, { use: "square" }),
    row("matmul", "128×128×128", { WebGOP: 100, tfjs: 50 }, { use: "square" }),
    row("matmul, quantised", "9×9×9", { WebGOP: 10 }),
    row("viterbi", "1×2×3", { WebGOP: 2, javascript: 7 }, { unit: "arc", work: 1e6 }),
  ],
  figures: [
    figure("corpus", "webgop batch", 1, 200),
    figure("corpus", "webgop batch", 2, 325),
    figure("corpus", "soundswallower", 1, 25),
    figure("coldStart", "node -e 0", undefined, 20),
    figure("coldStart", "webgop score", undefined, 170),
    figure("growthTime", "webgop batch", 1, 4),
    figure("growthTime", "webgop batch", 10, 38),
    figure("growthMemory", "webgop batch", 1, 200),
    figure("growthMemory", "webgop batch", 10, 240.1),
    figure("gpuBatch", "GPU", "submits", 3),
    figure("gpuBatch", "GPU", "tensors read that have a row a frame", 0),
    ...[1, 4, 16].map((x) => figure("batchSize", "CPU", x, 100 + x)),
  ],
});

test("the targets come from the fastest f32 peer at the worst shape, and never round up to a pass", () => {
  expect(targetTable(RESULT).rows.map((cells) => cells.slice(1))).toEqual([
    ["1.19", "≥ 1.5", "missed", "9×9×9, the worst of 2; geometric mean 2.40"],
    ["3.50", "≥ 3", "met", "1×2×3"],
    ["8", "", "", ""],
    ["13", "≥ 12", "met", ""],
    ["8.50", "≤ 5.5", "missed", ""],
    ["9.50", "≤ 10.5", "met", ""],
    ["1.21", "≤ 1.2", "missed", ""],
    ["3", "≤ 3", "met", "GPU"],
    ["0", "≤ 0", "met", "GPU"],
  ]);
});

test("a race and a warm engine are each set against the figure that ran in turn with them", () => {
  const figures = [
    figure("race", "a long recording", "this build", 300),
    figure("race", "a long recording", "the other", 200),
    figure("overOneThread", "2 threads", "whole job", 600),
    figure("overOneThread", "2 threads", "WebAssembly, 1 thread", 400),
    figure("overOneThread", "GPU", "host's side", 900),
    figure("overOneThread", "GPU", "WebAssembly, 1 thread", 300),
  ];
  expect(targetTable(resultOf({ figures })).rows.map((cells) => cells.slice(1, 4))).toEqual([
    ["1.50", "≥ 1.6", "missed"],
    ["1.50", "≥ 1.4", "met"],
    ["3", "≥ 4", "missed"],
  ]);
});

test("a fault of ours misses the target and fails the run, and a peer's does neither", () => {
  const broken = resultOf({ kernels: [RESULT.kernels[1], row("matmul", "2×2×2", { WebGOP: "Wrong.", tfjs: 1 })] });
  expect(targetTable(broken).rows[0]).toContain("missed");
  expect([hasFailed(broken), hasFailed(RESULT)]).toEqual([true, false]);
});

test("the tables give rates, keep quantised rows apart, and say why a peer did not run", () => {
  const { tables, notes } = textReport(RESULT);
  expect(tables[0].rows[1]).toEqual([
    ...["matmul", "1024×1024×1024", "square", "100", "GFLOP/s"],
    ...["20 ±1%", "did not run", "4.17 ±1%", "", "4.80"],
  ]);
  expect(tables[1]).toMatchObject({ title: expect.stringContaining("quantised"), rows: [expect.anything()] });
  expect(tables[2].rows[0]).toContain("500 ±1%");
  expect(notes).toContain("Not measured: Node, WebAssembly, 1 thread: tfjs on matmul 1024×1024×1024. It broke.");
});

test("a comparison calls a change only beyond the noise, and in the measure's own direction", () => {
  const run = (times, speed, memory) =>
    resultOf({
      kernels: times.map((time, i) => row("exp", `${i}`, { WebGOP: time })),
      figures: [figure("corpus", "batch", 1, speed), figure("corpusMemory", "batch", 1, memory)],
    });
  const before = run([10, 10, 10, ms(10, 0.2), 10, 10], 100, 100);
  const { tables, notes } = compare({ ...before, machine: "another" }, run([5, 20, 10.4, 11.5, "Wrong."], 120, 120));
  expect(tables[0].rows.map((cells) => cells.slice(5, 7))).toEqual([
    ["0.50", "better"],
    ["2.00", "worse"],
    ["1.04", ""],
    ["1.15", ""],
    ["", "worse"],
  ]);
  expect(tables[1].rows.map((cells) => cells.at(-1))).toEqual(["better", "worse"]);
  expect(notes).toEqual([
    expect.stringContaining("7 in both, 1 only then, 0 only now"),
    expect.stringContaining("another"),
  ]);
});

test("of parts that are joined the later wins, and a step that was run again loses its failure", () => {
  const gaps = ["cold", "batch"].map((what) => ({ what, reason: "It broke.", failed: true }));
  const joined = resultOf({ kernels: [row("exp", "1", { WebGOP: 1 }), row("exp", "2", { WebGOP: 2 })], gaps });
  addResult(joined, resultOf({ kernels: [row("exp", "1", { WebGOP: 3 })], steps: ["cold"] }));
  expect(joined.kernels.map(({ timings }) => timings[0].ms.median)).toEqual([3, 2]);
  expect(joined.gaps).toEqual([gaps[1]]);
});

describe("a saved result", () => {
  const saved = encodeResult(RESULT);

  test("reads back as it was", () => expect(parseResult(saved, "old.json")).toEqual(RESULT));

  test.each([
    ["", "is empty"],
    [saved.slice(0, 500), "is not JSON, or is cut short"],
    ["null", "is not a benchmark result"],
    ['{"schema": 1, "id": "u1"}', "is not a benchmark result"],
    [saved.replace('"version": 1', '"version": 2'), "is in version 2 of the format"],
    [saved.replace('"median": 100', '"median": 0'), "is damaged at kernels.0.timings.0.ms.median"],
    [saved.replace('"corpus"', '"__proto__"'), "is damaged at figures.0.topic"],
  ])("is refused by name when it is not one (%#)", (text, cause) => {
    expect(() => parseResult(text, "old.json")).toThrow(`old.json ${cause}`);
  });

  test("with any one value changed is refused, or reported with no NaN", () => {
    const values = [...saved.matchAll(/(?<=": )[^[{\n][^,\n]*(?=,?\n)/g)];
    const other = fc.constantFrom(0, -1, 1e-12, 1e18, 1e300, null, "", "constructor", true, [], {});
    const property = fc.property(fc.constantFrom(...values), other, ({ 0: old, index }, value) => {
      let result;
      try {
        result = parseResult(
          saved.slice(0, index) + JSON.stringify(value) + saved.slice(index + old.length),
          "old.json",
        );
      } catch (error) {
        return void expect(error.code).toBe("bad-results");
      }
      expect(htmlReport(result, compare(result, RESULT))).not.toMatch(/NaN|Infinity|∞|undefined/);
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });

  test("keeps its text as text", () => {
    const hostile = resultOf({ machine: "<img src=x>", kernels: [row("<img>", "a|b\n#", { WebGOP: 1, "<img>": 2 })] });
    expect(htmlReport(hostile, compare(hostile, hostile))).not.toContain("<img");
    expect(markdownReport(hostile)).toContain("| \\<img\\> | a\\|b # |");
  });
});
