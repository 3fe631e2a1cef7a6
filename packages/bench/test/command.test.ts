import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, scratchFolder, start } from "../../cli/test/webgop.ts";
import { parseResult } from "../src/result.ts";

const folder = scratchFolder();
const MAIN = ["--import", import.meta.resolve("tsx"), join(ROOT, "packages/bench/src/node/main.ts")];
const bench = (...args) => start(process.execPath, [...MAIN, ...args], { cwd: folder }).done;

test("every peer gives the right answer in Node, and the result is saved, compared and printed", async () => {
  const filter = "matmul 128x|logSoftmax.*posteriors";
  const flags = ["--parts", "wasm,batch", "--threads", "1", "--seconds", "0.01", "--audio", "5", "--filter", filter];
  const run = await bench(...flags, "--json", "new.json", "--html", "new.html");
  expect(run.status, run.stdout + run.stderr).toBe(0);
  const { kernels, figures, gaps, notes } = parseResult(readFileSync(join(folder, "new.json"), "utf8"), "new.json");
  const all = ["WebGOP", "onnxruntime-web", "tfjs", "jax-js", "onnxruntime-node"];
  expect(kernels.map(({ timings }) => timings.map(({ by, fault }) => fault ?? by))).toEqual([all, all]);
  expect(gaps).toEqual([]);
  expect(notes.join(" ")).toMatch(/1 utterance, 5 s in all, and failed on 0. soundswallower aligned 1 /);
  expect(figures.find(({ topic }) => topic === "corpusMemory").value).toBeGreaterThan(20);
  expect(run.stdout).toMatch(/Targets\n.*\n +batch on 1 thread over soundswallower/);
  expect(readFileSync(join(folder, "new.html"), "utf8")).toContain('aria-label="logSoftmax"');

  const again = await bench("--from", "new.json", "--compare", "new.json", "--markdown");
  expect(again.stdout).toMatch(/\| matmul \| 128×128×128 \| ([\d.]+) \| \1 \| 1.00 \|/);
});

test("a foreign file, and an output that would replace an input, are refused before anything is timed", async () => {
  writeFileSync(join(folder, "foreign.json"), "[]");
  const refusals = [
    [["--compare", "foreign.json"], 1, /^bench: bad-results: foreign.json is not a benchmark result/],
    [["--compare", "foreign.json", "--json", "foreign.json"], 2, /^bench: --json would replace foreign.json/],
    [["--against", "."], 2, /^bench: \. is not a built checkout/],
  ];
  for (const [args, status, message] of refusals) {
    expect(await bench(...args)).toMatchObject({ status, stdout: "", stderr: expect.stringMatching(message) });
  }
});
