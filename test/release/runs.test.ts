import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { parseResult } from "../../packages/bench/src/result.ts";
import { jsonLines, scratchFolder, webgop } from "../../packages/cli/test/webgop.ts";
import { decodeContainer } from "../../packages/core/src/formats/container.ts";
import { FORMATS, renderAll } from "../../packages/core/src/formats/output.ts";
import { schemaFaults } from "../schema.ts";
import {
  BATCH,
  departures,
  EXPORTS,
  evaluation,
  stored,
  storedJson,
  storedText,
  trainers,
  writeCheckpointCorpus,
} from "./stored.ts";

const folder = scratchFolder();
const finished = storedText("runs/results.jsonl");
const outcomes = jsonLines(finished);
const RELEASED_COMPACT = ["--model", stored("models/compact")];

describe("the release's results", () => {
  test("satisfy today's schema", () => expect(outcomes.flatMap(schemaFaults)).toEqual([]));

  test("are evaluated as they were", async () => {
    const { stdout } = await webgop(evaluation(stored("runs/results.jsonl")));
    expect(departures(JSON.parse(stdout), storedJson("runs/evaluation.json"))).toEqual([]);
  });

  test.each(Object.entries(EXPORTS))("are written as %s with all that they had", (format, name) => {
    const [now, was] = [renderAll(FORMATS[format], outcomes), storedText("runs", name)];
    if (format === "azure") return expect(departures(JSON.parse(now), JSON.parse(was))).toEqual([]);
    // Columns may be added at the end.
    const lines = was.split("\n");
    expect(now.split("\n").map((line, i) => line.slice(0, lines[i]?.length))).toEqual(lines);
  });
});

describe("a batch that the release began", () => {
  /** The first two results, and half of the third. */
  const whole = `${finished.split("\n").slice(0, 2).join("\n")}\n`;
  const torn = finished.slice(0, whole.length + 30);

  async function resume(name, content, record, ...flags) {
    const out = join(folder, `${name}.jsonl`);
    writeFileSync(out, content);
    writeFileSync(`${out}.resume`, record);
    return { ...(await webgop([...BATCH, "--out", out, "--resume", ...flags])), text: readFileSync(out, "utf8") };
  }
  const record = storedText("runs/results.jsonl.resume");
  // Any other version is refused, so this stands for a run of the same one.
  const sameVersion = record.replace('"0.1.0"', JSON.stringify(manifest.version));

  test("goes on with the release's model", async () => {
    const { text, stderr } = await resume("same", torn, sameVersion, ...RELEASED_COMPACT);
    expect(stderr).toContain("(2 from an earlier run)");
    expect(text.startsWith(whole)).toBe(true);
    expect(departures(jsonLines(text), outcomes)).toEqual([]);
  });

  test("goes on with today's default model only if that is the same, and else says why and keeps its results", async () => {
    const today = readFileSync(new URL("../../models/compact/model.webgop", import.meta.url));
    const same = today.equals(readFileSync(stored("models/compact/model.webgop"))) && record === sameVersion;
    const refusal = { status: 2, text: torn, stderr: expect.stringMatching(/different .*update of WebGOP.*untouched/) };
    expect(await resume("default", torn, record)).toMatchObject(same ? { status: 1 } : refusal);
    expect(await resume("other", torn, record, "--model", "gmm")).toMatchObject(refusal);
  });

  test.each(["summary.json", "summary.csv"])("is summed up in the same %s", async (name) => {
    await resume(name, finished, sameVersion, ...RELEASED_COMPACT, "--summary", join(folder, name));
    const read = (text) => (name.endsWith("json") ? JSON.parse(text) : text);
    expect(departures(read(readFileSync(join(folder, name), "utf8")), read(storedText("runs", name)))).toEqual([]);
  });
});

describe("the release's checkpoints", () => {
  const corpus = writeCheckpointCorpus(join(folder, "corpus"));

  function weightsIn(path) {
    const { acoustic, detector } = decodeContainer({ magic: "WEBGOPMD", version: Infinity }, readFileSync(path), path);
    return acoustic.layers?.flatMap(({ weights }) => [...weights.data]) ?? [...(detector ?? acoustic).means];
  }

  test.each(Object.entries(trainers(corpus)))("train %s goes on from one", async (name, args) => {
    expect(corpus.checksum, "toy-language.ts must go on making this corpus").toBe(
      storedText("checkpoints/corpus.sha256"),
    );
    const out = join(folder, name);
    mkdirSync(out);
    cpSync(stored("checkpoints", name, "checkpoint.webgop"), join(out, "checkpoint.webgop"));
    const { status, stderr } = await webgop([...args, "--out", out, "--resume"]);
    expect(status, stderr).toBe(0);
    // The rest of the run may be done better than it was, so the weights need only be near.
    const [now, was] = [join(out, "model.webgop"), stored("checkpoints", name, "finished.webgop")].map(weightsIn);
    expect(Math.hypot(...was.map((value, i) => value - now[i]))).toBeLessThan(0.1 * Math.hypot(...was));
  });
});

test("the release's benchmark result opens whole", () => {
  const text = storedText("runs/benchmark.json");
  expect(departures(parseResult(text, "benchmark.json"), JSON.parse(text))).toEqual([]);
});
