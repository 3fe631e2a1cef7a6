import { openBackend } from "@webgop/kernels/node";
import { cases } from "@webgop/kernels/test/cases";
import { afterAll, describe, expect, test, vi } from "vitest";
import { checkerOf } from "../src/kernels/check.ts";
import { contest, ownEntrant } from "../src/kernels/contest.ts";
import { layer } from "../src/kernels/products.ts";
import { runKernels } from "../src/kernels/run.ts";
import { BENCHMARKS, chooseBenchmarks, labelOf, nameOf, rowsFor } from "../src/kernels/suite.ts";
import { javascript } from "../src/peers/javascript.ts";
import { Stopwatch } from "../src/timing.ts";

const backend = await openBackend({ backend: "wasm", threads: 1 });
afterAll(() => backend.dispose());

const WASM = { runtime: "Node 20", backend: "wasm", threads: 1, device: "CPU", software: false };
const SETTINGS = [WASM, { backend: "webgpu", software: true }, { backend: "webgpu", software: false }];

test("every kernel that has a test case has a benchmark", () => {
  const kernelsOf = (list) => new Set(list.map(({ kernel }) => kernel));
  expect(kernelsOf(BENCHMARKS)).toEqual(kernelsOf(cases));
});

test("on each kind of device, the shapes are distinct and whole", () => {
  for (const setting of SETTINGS) {
    const labels = BENCHMARKS.map((each) => `${nameOf(each)} ${each.shape(rowsFor(each, setting))}`);
    expect(new Set(labels).size).toBe(labels.length);
    for (const each of BENCHMARKS) expect(rowsFor(each, setting) % (Number(each.step) || 1), labelOf(each)).toBe(0);
  }
});

// The oracle takes seconds over Whisper's widths, which go through the same code.
test.each(BENCHMARKS.filter((each) => !/Whisper|1024/.test(labelOf(each))).map((each) => [labelOf(each), each]))(
  "%s passes its own check",
  async (_, benchmark) => {
    const check = await checkerOf(benchmark, benchmark.rows);
    const entrants = [ownEntrant(backend, benchmark, benchmark.rows)];
    const task = benchmark.task?.(benchmark.rows);
    if (javascript.kinds.includes(task?.kind)) entrants.push(...(await (await javascript.open(WASM)).enter(task)));
    for (const entrant of entrants) {
      expect(check(await entrant.answer())).toBeUndefined();
      // Nothing may be left over from the call before.
      if (!benchmark.inPlace) expect(check(await entrant.answer())).toBeUndefined();
      entrant.dispose();
    }
  },
);

describe("a contest", async () => {
  const benchmark = layer({ k: 64, n: 5, rows: 70, use: "test" });
  const check = await checkerOf(benchmark, 70);
  let time = 0;
  const stopwatch = new Stopwatch(12, 0, { now: () => time });
  function entrant(change, { form = undefined, ms = 1 } = {}) {
    const own = ownEntrant(backend, benchmark, 70);
    const run = vi.fn(async (count) => (time += count * ms));
    return { form, run, dispose: vi.fn(own.dispose), answer: async () => [change((await own.answer())[0])] };
  }
  const contender = (by, ...entrants) => ({ by, enter: async () => entrants });

  test.each([
    ["the last value is a little off", (y) => y.with(-1, y.at(-1) + 1e-3), /value 349 is/],
    ["a value is NaN", (y) => y.with(200, Number.NaN), /value 200 is NaN/],
    ["a row is in the wrong place", (y) => y.copyWithin(64 * 5, 60 * 5, 61 * 5), /value 320 is/],
    ["a row is missing", (y) => y.slice(5), /345 values, not 350/],
    ["it has half precision", (y) => y.map((value) => Math.round(value * 512) / 512), /value \d+ is/],
  ])("does not time an answer in which %s", async (_, change, fault) => {
    const [right, wrong] = [entrant((y) => y), entrant(change)];
    const timings = await contest([contender("wrong", wrong), contender("right", right)], check, stopwatch);
    expect(timings[0]).toEqual({ by: "wrong", wrong: true, fault: expect.stringMatching(fault) });
    expect(timings[1].ms.median).toBe(1);
    expect(wrong.run).not.toHaveBeenCalled();
    expect(wrong.dispose).toHaveBeenCalledOnce();
  });

  test("takes a library's fastest way that is right", async () => {
    const ways = [
      entrant((y) => y, { form: "slow", ms: 4 }),
      entrant((y) => y.fill(0), { form: "cheat", ms: 1 }),
      entrant((y) => y, { form: "quick", ms: 2 }),
    ];
    expect(await contest([contender("peer", ...ways)], check, stopwatch)).toMatchObject([
      { form: "quick", ms: { median: 2 } },
    ]);
  });
});

test("a peer that cannot start is reported with its reason", async () => {
  const broken = { name: "tfjs", kinds: ["matmul"], open: () => Promise.reject(new Error("No\nthreads.")) };
  const rows = [];
  const options = { filter: "matmul 128x", peers: ["tfjs"], seconds: 0.001 };
  await runKernels(backend, WASM, [broken], options, ({ kernels }) => rows.push(...kernels));
  expect(rows).toMatchObject([
    {
      work: 2 * 128 ** 3,
      timings: [
        { by: "WebGOP", ms: {} },
        { by: "tfjs", fault: "No threads." },
      ],
    },
  ]);
});

test("a filter that is malformed or matches nothing is refused", () => {
  expect(chooseBenchmarks("MATMUL 1024×").map(labelOf)).toEqual(["matmul 1024×1024×1024 square"]);
  expect(() => chooseBenchmarks("(")).toThrow(/not a regular expression/);
  expect(() => chooseBenchmarks("fft")).toThrow(/No kernel benchmark matches "fft"/);
});
