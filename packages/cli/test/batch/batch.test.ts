import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { FORMATS, renderAll } from "@webgop/core/formats/output";
import { beforeAll, expect, test } from "vitest";
import { CLIP_TEXT, jsonLines, scratchFolder, webgop, writeCorpus, writeManifest } from "../webgop.ts";

const folder = scratchFolder();
const { rows, manifest } = writeCorpus(folder, 30);
const few = writeManifest(join(folder, "few.jsonl"), rows.slice(0, 6));
const batch = (input, ...args) =>
  webgop(["batch", input, "--model", "gmm", "--backend", "wasm", ...args], { cwd: folder });
const read = (name) => readFileSync(join(folder, name), "utf8");

let results;
beforeAll(async () => {
  const run = await batch(manifest, "--threads", "3");
  expect(run.stderr).toMatch(/3 threads\.\n30 utterances: 30 scored, 0 failed\.\n$/);
  expect(run.status).toBe(0);
  results = jsonLines(run.stdout);
});

test("results keep the input's order, and are the same from threads, a corpus of one file and `score`", async () => {
  expect(results.map(({ id }) => id)).toEqual(rows.map(({ id }) => id));
  const one = writeManifest(join(folder, "one.jsonl"), [rows[21]]);
  expect(jsonLines((await batch(one)).stdout)).toEqual([results[21]]);
  const single = await webgop(["score", join(folder, "u21.wav"), CLIP_TEXT, "--model", "gmm", "--json"]);
  expect({ ...JSON.parse(single.stdout), speaker: "s0" }).toEqual(results[21]);
});

const faulty = writeManifest(join(folder, "faulty.jsonl"), [
  rows[0],
  { ...rows[1], audio: "gone.wav" },
  { ...rows[2], audio: "corpus.jsonl" },
  rows[0],
  { ...rows[3], text: "?" },
  { ...rows[4], id: "../u4" },
]);

test("each bad item gets its line and is counted, and the rest goes on", async () => {
  const { status, stderr } = await batch(faulty, "--out", "faulty.out", "--summary", "summary.json");
  expect(status).toBe(1);
  expect(jsonLines(read("faulty.out")).map(({ error }) => error?.code)).toEqual([
    undefined,
    expect.stringMatching(/file-not-found|missing-audio/),
    "undecodable-audio",
    "duplicate-id",
    "empty-text",
    undefined,
  ]);
  expect(stderr).toMatch(/6 utterances: 2 scored, 4 failed\.\n$/);
  expect(JSON.parse(read("summary.json"))).toMatchObject({ version: 1, scored: 2, failures: { "empty-text": 1 } });
  expect((await batch(faulty, "--out", "faulty.out", "--resume")).status).toBe(1);
});

test("a sound that a speaker keeps missing is reported", async () => {
  const wrong = rows.slice(0, 6).map((row) => ({ ...row, speaker: "ann", text: "The weather was very knife" }));
  const { stderr } = await batch(
    writeManifest(join(folder, "knife.jsonl"), wrong),
    "--strictness",
    "strict",
    "--summary",
    "knife.csv",
  );
  expect(stderr).toMatch(/ann: .*F as [SZ] \(\d of 6\)/);
  expect(read("knife.csv")).toMatch(/^ann,F,[SZ],\d,6$/m);
});

test.each(["out.words.csv", "out.json"])("%s holds the same results in its own format", async (name) => {
  await batch(few, "--out", name);
  expect(read(name)).toBe(renderAll(name.endsWith("csv") ? FORMATS["words-csv"] : FORMATS.json, results.slice(0, 6)));
  expect(existsSync(join(folder, `${name}.partial`))).toBe(false);
});

test("TextGrids go to a folder, with the failures beside them", async () => {
  expect((await batch(faulty, "--format", "textgrid", "--out", "grids")).status).toBe(1);
  expect(readdirSync(join(folder, "grids")).sort()).toEqual([
    "%2E.%2Fu4.TextGrid",
    ".webgop.resume",
    "errors.jsonl",
    "u0.TextGrid",
  ]);
  expect(jsonLines(read("grids/errors.jsonl"))).toHaveLength(4);
  expect((await batch(faulty, "--format", "textgrid", "--out", "grids")).status).toBe(2);
});

test("shards cover the corpus once, each speaker in one", async () => {
  const shards = await Promise.all(
    [1, 2].map(async (index) => jsonLines((await batch(few, "--shard", `${index}/2`)).stdout)),
  );
  expect(shards.map((shard) => shard.map(({ id }) => id))).toEqual([
    ["u0", "u2", "u3", "u5"],
    ["u1", "u4"],
  ]);
  expect(await batch(few, "--shard", "4/4", "--out", "none.jsonl")).toMatchObject({ status: 0 });
  expect(read("none.jsonl")).toBe("");
});

test("an existing output is replaced only with --force, and an input never", async () => {
  writeFileSync(join(folder, "notes.jsonl"), "my notes");
  expect((await batch(few, "--out", "notes.jsonl")).status).toBe(2);
  expect((await batch(few, "--out", "notes.jsonl", "--resume")).stderr).toContain("is not a result");
  expect((await batch(few, "--out", "notes.jsonl", "--force", "--lexicon", "u0.wav")).status).toBe(1);
  expect(read("notes.jsonl")).toBe("my notes");
  expect((await batch(few, "--out", "notes.jsonl", "--force")).status).toBe(0);
  expect(jsonLines(read("notes.jsonl"))).toEqual(results.slice(0, 6));
  expect((await batch(few, "--out", "few.jsonl", "--force")).status).toBe(2);
});

test("norm-* methods use all of a speaker's speech, in a file, in a pipe and after --resume", async () => {
  const args = ["--methods", "all"];
  await batch(few, ...args, "--out", "norm.jsonl");
  const whole = read("norm.jsonl");
  expect((await batch(few, ...args)).stdout).toBe(whole);
  const alone = jsonLines((await batch(writeManifest(join(folder, "u0.jsonl"), [rows[0]]), ...args)).stdout);
  const values = ([{ words }], wanted) =>
    words.flatMap(({ phones }) =>
      phones.flatMap(({ gop }) => Object.entries(gop).filter(([name]) => name.startsWith("norm-") === wanted)),
    );
  expect(values(jsonLines(whole), false)).toEqual(values(alone, false));
  expect(values(jsonLines(whole), true)).not.toEqual(values(alone, true));

  writeFileSync(join(folder, "norm.jsonl"), whole.slice(0, whole.length / 2));
  await batch(few, ...args, "--out", "norm.jsonl", "--resume");
  expect(read("norm.jsonl")).toBe(whole);
});
