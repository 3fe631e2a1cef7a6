import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decodeWav } from "@webgop/core/audio/wav";
import { decodeModel } from "@webgop/core/formats/model-file";
import { beforeAll, expect, test } from "vitest";
import { schemaFaults } from "../../../../test/schema.ts";
import { join as joined, RATE, white } from "../../../core/test/audio/signals.ts";
import { wav } from "../../../core/test/audio/wav-builder.ts";
import { SAMPLE, SAMPLE_TEXT, scratchFolder, webgop, writeManifest } from "../webgop.ts";

const folder = scratchFolder();
const at = (...parts) => join(folder, ...parts);
const FAST = ["--backend", "wasm", "--threads", "1"];
const { samples } = decodeWav(readFileSync(SAMPLE), "sample");
const deliveryIn = (name) => decodeModel(readFileSync(at(name, "model.webgop")), name).delivery;

async function succeed(...args) {
  const run = await webgop([...args, ...FAST]);
  expect(run.status, run.stderr).toBe(0);
  return run;
}

async function score(model, some) {
  writeFileSync(at("take.wav"), wav([some]));
  return JSON.parse((await succeed("score", at("take.wav"), SAMPLE_TEXT, "--json", "--model", model)).stdout);
}

// One recording under many names, with made-up ratings: enough to run every step, and to learn the made faults.
const rows = (prefix, count) =>
  Array.from({ length: count }, (_, i) => ({
    id: prefix + i,
    audio: SAMPLE,
    text: SAMPLE_TEXT,
    speaker: prefix + (i % 4),
  }));
const rated = rows("r", 8);
function labels(name, ratings) {
  const entries = rated.map(({ id, text }) => [id, { text, words: [], ...ratings }]);
  writeFileSync(at(name), JSON.stringify(Object.fromEntries(entries)));
  return [writeManifest(at("rated.jsonl"), rated), "--labels", at(name)];
}

let plain;
beforeAll(async () => {
  const native = ["--native", writeManifest(at("native.jsonl"), rows("n", 16))];
  const corpus = labels("labels.json", { fluency: 9, prosody: 9 });
  await succeed("train", "delivery", ...corpus, ...native, "--model", "compact", "--out", at("fitted"));
  plain = await score(at("fitted"), samples);
});

test("the fitted model reports delivery, and leaves the phones as they were", async () => {
  expect(schemaFaults(plain)).toEqual([]);
  expect(plain.intonation.monotone).toBe(false);
  expect(plain.words[1].stressedSyllable).toEqual({ expected: 0, heard: 0 });
  const phonesOf = ({ words }) => words.map(({ phones, verdict }) => ({ phones, verdict }));
  expect(phonesOf(plain)).toEqual(phonesOf(await score("compact", samples)));
});

test("it has learnt that a long pause costs fluency", async () => {
  const cut = Math.round(plain.words[3].start * RATE);
  const paused = await score(at("fitted"), joined(samples.subarray(0, cut), white(3, 3e-4), samples.subarray(cut)));
  expect(paused.scores.fluency).toBeLessThan(plain.scores.fluency - 5);
  expect(paused.words[3].breakBefore).toEqual({ kind: "unexpected", seconds: expect.closeTo(3, 0) });
});

test("adapt moves fluency toward harsher raters, and leaves stress alone", async () => {
  await succeed(
    "adapt",
    ...labels("harsh.json", { fluency: 5 }),
    "--model",
    at("fitted"),
    "--out",
    at("harsh"),
    "--force",
  );
  expect((await score(at("harsh"), samples)).scores.fluency).toBeLessThan(plain.scores.fluency - 10);
  expect(deliveryIn("harsh")).toEqual({ ...deliveryIn("fitted"), fluency: expect.any(Array) });
});

test("labels with no fluency, and speech with too few long words, are refused by name", async () => {
  const train = (ratings) =>
    webgop(["train", "delivery", ...labels("few.json", ratings), "--model", "compact", "--out", at("none"), ...FAST]);
  expect(await train({ total: 8 })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("fluency and prosody"),
  });
  expect(await train({ fluency: 8, prosody: 8 })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("--native"),
  });
});
