import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readResults } from "../src/evaluate/results.ts";
import { CLIP_TEXT, jsonLines, scratchFolder, webgop, writeCorpus, writeManifest } from "./webgop.ts";

const folder = scratchFolder();
const run = (args, input) => webgop(args.split(" "), { cwd: folder, input });
function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

// Deviations (-2 -1 0 1 2) and (-1 -2 1 0 2) correlate at 0.8.
const lines = [10, 20, 30, 40, 50].map((overall, i) => {
  const words = ["café", "noir"].map((text, w) => ({ text, score: 1, verdict: w + i < 2 ? "omitted" : "correct" }));
  return JSON.stringify({ schema: 1, id: `u${i}`, text: "café noir", scores: { overall }, words });
});
const results = `${lines.join("\n")}\n`;
write("results.jsonl", results);
write("ratings.csv", "id,score (1-5)\nu0,2\nu1,1\nu2,4\nu3,3\nu4,5\nu5,5\n");

test("prints the figures, splits them by a data directory, and writes a page", async () => {
  mkdirSync(join(folder, "data"));
  write("data/utt2spk", "u0 a\nu1 b\nu2 c\nu3 d\nu4 e\n");
  write("data/spk2gender", "a f\nb f\nc F\nd m\ne m\n");
  const { status, stdout } = await run(
    "evaluate results.jsonl --labels ratings.csv --data data --by gender --report r.html",
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/utterance overall +0\.800 +\[/);
  expect(stdout).toMatch(/female +male\n +speakers +3 +2\n/);
  expect(stdout).toContain("Labelled utterances with no result (left out): 1");
  expect(readFileSync(join(folder, "r.html"), "utf8")).toContain("Utterances: overall, r = 0.80");
});

test("a cut-off line is named and left out, and the exit code says so", async () => {
  const { status, stdout, stderr } = await run(
    "evaluate - --labels ratings.csv --json",
    `${results}{"schema":1,"id":"u5","sco`,
  );
  expect(status).toBe(1);
  expect(stderr).toContain("standard input line 6 is not valid JSON");
  const { scores, coverage } = JSON.parse(stdout);
  expect([scores.utterance.overall.r, coverage.damagedLines]).toEqual([expect.closeTo(0.8, 12), 1]);
});

test.each([
  ["a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["Windows-1252", (text) => Buffer.from(text, "latin1")],
  ["a JSON array", (text) => `[\n${text.trim().replaceAll("\n", ",\n")}\n]\n`],
])("results with %s are read whole, across chunks", async (_, encode) => {
  const texts = [];
  const damaged = await readResults(write("long.jsonl", encode(results.repeat(300))), (line) => texts.push(line.text));
  expect([damaged, texts.length, ...new Set(texts)]).toEqual([0, 1500, "café noir"]);
});

test("zeros that a crash left at the end spoil one line only", async () => {
  let count = 0;
  const damaged = await readResults(write("crashed.jsonl", results + "\0".repeat(99)), () => count++);
  expect([count, damaged]).toEqual([5, 1]);
});

test("--prompts gives recall and false alarms, and refuses another batch's manifest", async () => {
  const manifest = (name, text) =>
    writeManifest(
      join(folder, name),
      lines.map((_, i) => ({ id: `u${i}`, audio: "a.wav", text, swapped: 0 })),
    );
  manifest("swapped.jsonl", "café noir");
  manifest("other.jsonl", "thé vert");
  const { stdout } = await run("evaluate results.jsonl --prompts swapped.jsonl");
  expect(stdout).toMatch(/recall\) +40\.0% +2 of 5\n.*false alarms\) +20\.0% +1 of 5\n/);
  expect(stdout).toMatch(/under 40, or refused +60\.0%/);
  expect(await run("evaluate results.jsonl --prompts other.jsonl")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("other texts"),
  });
});

write("elsewhere.csv", "id,score\n17,8\n");
test.each([
  ["results.jsonl", 2, "Give --labels"],
  ["results.jsonl --labels ratings.csv --by age", 2, "spk2age"],
  ["results.jsonl --labels ratings.csv --report results.jsonl", 2, "would replace"],
  ["missing.jsonl --labels ratings.csv", 1, "no such file"],
  ["ratings.csv --labels ratings.csv", 1, "bad-results: ratings.csv line 1"],
  ["results.jsonl --labels elsewhere.csv", 1, 'has ids like "u0", and elsewhere.csv has ids like "17"'],
])("evaluate %s is refused", async (args, status, message) => {
  expect(await run(`evaluate ${args}`)).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
});

test("train classifier learns a user's ratings, and writes a model that reports them", async () => {
  const { rows } = writeCorpus(folder, 12);
  const phones = { The: "DH AH", weather: "W EH DH ER", was: "W AA Z", very: "V EH R IY", nice: "N AY S" };
  const words = CLIP_TEXT.split(" ");
  write("text-phone", rows.flatMap(({ id }) => words.map((word, w) => `${id}.${w} ${phones[word]}\n`)).join(""));
  // These raters dislike every EH, however it is said.
  const rated = (id, word) =>
    phones[word].split(" ").map((phone) => `${id},${word},${phone},${phone === "EH" ? 0 : 2}\n`);
  write(
    "phones.csv",
    `id,word,phone,score\n${rows.flatMap(({ id }) => words.flatMap((word) => rated(id, word))).join("")}`,
  );
  const train = "train classifier corpus.jsonl --text-phone text-phone --model gmm --out mine --labels";

  expect(await run(`${train} ratings.csv`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("rates no phone"),
  });
  expect(existsSync(join(folder, "mine"))).toBe(false);
  expect(await run(`${train} phones.csv`)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 held-out speaker"),
  });
  expect(await run(`${train} phones.csv`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("already holds"),
  });

  const { stdout } = await run("batch corpus.jsonl --text-phone text-phone --model mine --methods svr,logistic");
  expect(jsonLines(stdout)[0].model).toBe("mine");
  const { methods } = JSON.parse((await run("evaluate - --labels phones.csv --json", stdout)).stdout);
  expect(methods.svr.spoken.r).toBeGreaterThan(0.8);
  expect(methods.logistic.spoken.r).toBeGreaterThan(0.8);
});
