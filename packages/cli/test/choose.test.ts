import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { createScorer } from "../dist/library.js";
import { CLIP_TEXT, clip, ROOT, SAMPLE, SAMPLE_TEXT, webgop } from "./webgop.ts";

const scorer = await createScorer({ backend: "wasm", threads: 1 });
afterAll(() => scorer.close());

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
const winnerOf = ({ choices }) => choices.reduce((a, b) => (b.probability > a.probability ? b : a)).text;

async function wordAlone(text) {
  const { start, end } = (await scorer.score(SAMPLE, SAMPLE_TEXT)).words.find((word) => word.text === text);
  const bytes = readFileSync(SAMPLE).subarray(44 + 2 * Math.round(16_000 * start), 44 + 2 * Math.round(16_000 * end));
  const samples = Float32Array.from({ length: bytes.length / 2 }, (_, i) => bytes.readInt16LE(2 * i) / 32768);
  return { samples, sampleRate: 16_000 };
}

test.each([
  ["ships", ["sheeps", "ships", "shops"]],
  ["nice", ["nice", "rice", "niece"]],
  ["park", ["perk", "dark", "park"]],
])("%s, alone, is told from its minimal pairs, in any order", async (word, texts) => {
  const audio = await wordAlone(word);
  const [forth, back] = await Promise.all([texts, texts.toReversed()].map((some) => scorer.choose(audio, some)));
  expect(winnerOf(forth)).toBe(word);
  expect(forth.choices.map(({ text }) => text)).toEqual(texts);
  expect(back.choices.toReversed()).toEqual(forth.choices);
  expect(forth.choices.reduce((sum, { probability }) => sum + probability, 0)).toBeCloseTo(1, 4);
  expect(codesOf(forth)).not.toContain("no-match");
});

test("a text does not win by holding a part of what was said, or more than it", async () => {
  const texts = ["The weather", "The weather was very nice and warm", "nice ".repeat(200), CLIP_TEXT];
  const { choices } = await scorer.choose(clip(), texts);
  expect(choices[3].probability).toBeGreaterThan(0.9);
  expect(choices[2].probability).toBe(0);
});

test("it warns when no text fits, and when two sound alike", async () => {
  expect(codesOf(await scorer.choose(clip(), ["Open your books", "Good morning children"]))).toContain("no-match");
  const alike = await scorer.choose(clip(), [CLIP_TEXT, `${CLIP_TEXT.toUpperCase()}!`]);
  expect([codesOf(alike), alike.choices[0].probability]).toEqual([["homophones"], 0.5]);
});

test.each([
  [clip(), "ship", "usage"],
  [clip(), ["ship"], "usage"],
  [clip(), Array(101).fill("ship"), "usage"],
  [clip(), ["ship", ""], "empty-text"],
  [clip(), Array(50).fill("ship ".repeat(50)), "text-too-long"],
  [clip().fill(0, 44), ["ship", "sheep"], "no-speech"],
  [{ samples: new Float32Array(61 * 8000), sampleRate: 8000 }, ["ship", "sheep"], "audio-too-long"],
])("bad input is refused by name: case %#", async (audio, texts, code) => {
  await expect(scorer.choose(audio, texts)).rejects.toMatchObject({ code });
});

test("the command marks the likeliest text, with a model of another family", async () => {
  const args = ["choose", "-", "The feather was very thin", CLIP_TEXT, "--model", join(ROOT, "models/gmm")];
  const { status, stdout } = await webgop(args, { input: clip() });
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/^ +\d\.\d% {2}The feather.*\n> +\d+\.\d% {2}The weather/),
  ]);
});
