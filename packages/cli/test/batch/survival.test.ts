import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { decodeModel, encodeModel } from "@webgop/core/formats/model-file";
import { FORMATS, renderAll } from "@webgop/core/formats/output";
import { beforeAll, describe, expect, test, vi } from "vitest";
import {
  BIN,
  clip,
  jsonLines,
  preload,
  ROOT,
  scratchFolder,
  start,
  webgop,
  writeCorpus,
  writeManifest,
} from "../webgop.ts";

const folder = scratchFolder();
const { rows, manifest } = writeCorpus(folder, 40);
const path = (name) => join(folder, name);
const read = (name) => readFileSync(path(name), "utf8");
const command = (out, ...args) => [
  "batch",
  manifest,
  "--model",
  "gmm",
  "--backend",
  "wasm",
  "--threads",
  "2",
  "--out",
  path(out),
  ...args,
];

let unbroken;
beforeAll(async () => {
  expect((await webgop(command("unbroken.jsonl"))).status).toBe(0);
  unbroken = read("unbroken.jsonl");
});

/** An output that was cut off after `length` characters, with its record. */
function interrupted(name, length, tail = "") {
  writeFileSync(path(name), unbroken.slice(0, length) + tail);
  copyFileSync(path("unbroken.jsonl.resume"), path(`${name}.resume`));
}

describe.skipIf(process.platform === "win32")("a run that is stopped", () => {
  test.each([
    ["SIGKILL", "killed.jsonl", "killed.jsonl"],
    ["SIGINT", "stopped.csv", "stopped.csv.partial"],
  ])("by %s goes on to the results of an unbroken run", async (signal, out, journal) => {
    // The last recording is a pipe that nobody writes to, so the run cannot finish first.
    rmSync(path("u39.wav"));
    execFileSync("mkfifo", [path("u39.wav")]);
    const { child, done } = start(process.execPath, [BIN, ...command(out)]);
    try {
      await vi.waitFor(() => expect(read(journal)).toContain("\n"), { timeout: 120_000 });
    } finally {
      child.kill(signal);
      expect((await done).signal).toBe(signal);
      rmSync(path("u39.wav"));
      writeFileSync(path("u39.wav"), clip(39 % 16));
    }
    expect((await webgop(command(out))).status).toBe(2);
    const resumed = await webgop(command(out, "--resume"));
    expect(resumed.stderr).toMatch(/40 utterances \(\d+ from an earlier run\): 40 scored/);
    expect(read(out)).toBe(out === journal ? unbroken : renderAll(FORMATS.csv, jsonLines(unbroken)));
    const again = await webgop(command(out, "--resume"));
    expect(again.status).toBe(0);
    expect(again.stderr).toMatch(/already complete|40 from an earlier run/);
  });

  test("by a full disk says so, leaves whole lines, and goes on", async () => {
    const limited = ["-c", 'ulimit -f 100 && exec "$@"', "sh", process.execPath, BIN, ...command("full.jsonl")];
    const { status, stderr } = await start("sh", limited).done;
    expect(status).toBe(1);
    expect(stderr).toMatch(/^webgop: unwritable-file: .*full\.jsonl.*--resume/);
    expect(jsonLines(read("full.jsonl")).length).toBeGreaterThan(0);
    await webgop(command("full.jsonl", "--resume"));
    expect(read("full.jsonl")).toBe(unbroken);
  });
});

describe("--resume", () => {
  test.each([
    ["half a line", -1000, ""],
    ["a line with no end", -1, ""],
    ["a power cut's zeros", -9000, `${"\0".repeat(500)}}\n`],
  ])("repairs %s", async (_, length, tail) => {
    interrupted("torn.jsonl", length, tail);
    expect((await webgop(command("torn.jsonl", "--resume"))).status).toBe(0);
    expect(read("torn.jsonl")).toBe(unbroken);
  });

  test("doubles nothing when it runs twice at once", async () => {
    interrupted("twice.jsonl", unbroken.length / 2);
    await Promise.all([1, 2].map(() => webgop(command("twice.jsonl", "--resume"))));
    expect(read("twice.jsonl")).toBe(unbroken);
  });

  test.each([
    ["--model", [path("other")]],
    ["--lexicon", [path("lexicon.txt")]],
    ["--methods", ["witt"]],
    ["--strictness", ["strict"]],
    ["--shard", ["1/2"]],
  ])("refuses a different %s", async (flag, values) => {
    const model = decodeModel(readFileSync(join(ROOT, "models/gmm/model.webgop")), "gmm");
    mkdirSync(path("other"), { recursive: true });
    writeFileSync(path("other/model.webgop"), encodeModel({ ...model, acousticScale: model.acousticScale * 2 }));
    writeFileSync(path("lexicon.txt"), "nice N IY1 S\n");
    interrupted("mixed.jsonl", -1000);
    const { status, stderr } = await webgop(command("mixed.jsonl", "--resume", flag, ...values));
    expect(status).toBe(2);
    expect(stderr).toContain(`a different ${flag},`);
    expect(read("mixed.jsonl")).toBe(unbroken.slice(0, -1000));
  });

  test("refuses a corpus whose text has changed", async () => {
    interrupted("edited.jsonl", -1000);
    const edited = writeManifest(path("edited-corpus.jsonl"), rows.with(3, { ...rows[3], text: "Other words" }));
    const { stderr } = await webgop(command("edited.jsonl", "--resume").with(1, edited));
    expect(stderr).toMatch(/different corpus: line 4 is u3/);
  });

  test("without its record, goes on only if the results are reproduced", async () => {
    writeFileSync(path("copied.jsonl"), unbroken.slice(0, -9000));
    expect((await webgop(command("copied.jsonl", "--resume", "--methods", "witt"))).status).toBe(2);
    expect(existsSync(path("copied.jsonl.resume"))).toBe(false);
    expect((await webgop(command("copied.jsonl", "--resume"))).status).toBe(0);
    expect(read("copied.jsonl")).toBe(unbroken);
  });
});

test("a crashed thread costs no item, and an item that always crashes one gets an error line", async () => {
  const crashing = preload(
    path("crash.cjs"),
    `const { parentPort } = require("node:worker_threads");
    const fs = require("node:fs");
    const once = ${JSON.stringify(path("crashed"))};
    const post = parentPort?.postMessage.bind(parentPort);
    if (parentPort) parentPort.postMessage = (reply) => {
      const outcomes = reply.value ?? [];
      if (outcomes.some(({ id }) => id === "u35")) throw new Error("poison");
      if (outcomes.some(({ id }) => id === "u3") && !fs.existsSync(once)) fs.writeFileSync(once, ""), process.exit(9);
      post(reply);
    };`,
  );
  const { status, stderr } = await webgop(command("crashed.jsonl"), crashing);
  expect(status).toBe(1);
  expect(stderr).toContain("A scoring thread crashed (exit code 9)");
  const poisoned = {
    schema: 1,
    id: "u35",
    error: { code: "worker-failed", message: expect.stringContaining("poison") },
  };
  expect(jsonLines(read("crashed.jsonl"))).toEqual(jsonLines(unbroken).with(35, poisoned));
});

// Two batches are decoded side by side, and either may reach the GPU first. One that comes after the loss is not redone,
// and so has no warning. Only with one item is it known which is redone.
test.for([1, rows.length])("a GPU that is lost in mid-run costs no item of %i", async (count, context) => {
  const dawn = pathToFileURL(join(ROOT, "node_modules/webgpu/index.js"));
  writeFileSync(
    path("lose.mjs"),
    `import { globals } from ${JSON.stringify(dawn)};
    const { createCommandEncoder } = globals.GPUDevice.prototype;
    globals.GPUDevice.prototype.createCommandEncoder = function (...args) {
      const encoder = createCommandEncoder.apply(this, args);
      queueMicrotask(() => this.destroy());
      return encoder;
    };`,
  );
  const corpus = writeManifest(path("lost-corpus.jsonl"), rows.slice(0, count));
  const batch = command("lost.jsonl", "--backend", "webgpu", "--force").with(1, corpus);
  const args = ["--import", pathToFileURL(path("lose.mjs")).href, BIN, ...batch];
  const { status, stderr } = await start(process.execPath, args).done;
  if (!process.env.CI && /backend-unavailable|dawn\.node/.test(stderr)) context.skip();
  expect(stderr.match(/warning: The GPU failed/g)).toHaveLength(1);
  expect(status).toBe(0);
  const results = jsonLines(read("lost.jsonl"));
  expect(results.flatMap(({ warnings }) => warnings.map(({ code }) => code))).toContain("device-lost");
  const unwarned = results.map((one) => ({
    ...one,
    warnings: one.warnings.filter(({ code }) => code !== "device-lost"),
  }));
  expect(unwarned).toEqual(jsonLines(unbroken).slice(0, count));
});
