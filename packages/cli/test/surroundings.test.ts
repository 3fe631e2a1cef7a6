import { readFileSync } from "node:fs";
import { afterAll, describe, expect, test } from "vitest";
import { schemaFaults } from "../../../test/schema.ts";
import { noShared, shared } from "../../../test/shared.ts";
import { decodeWav } from "../../core/src/audio/wav.ts";
import { atLevel, codes, join, mix, RATE, rms, signal, white } from "../../core/test/audio/signals.ts";
import { createScorer } from "../dist/library.js";
import { between, placesOf, prompted } from "./native.ts";
import { SAMPLE, SAMPLE_TEXT, webgop } from "./webgop.ts";

const scorer = await createScorer({ backend: "wasm", threads: 1 });
afterAll(() => scorer.close());
const score = (audio, text, options) =>
  scorer.score(audio instanceof Float32Array ? { samples: audio, sampleRate: RATE } : audio, text, options);

const { samples } = decodeWav(readFileSync(SAMPLE), "sample");
const clean = await score(samples, SAMPLE_TEXT);
const meanScore = (words) => words.reduce((total, word) => total + word.score, 0) / words.length;
const near = (time, within) => expect.toSatisfy((found) => Math.abs(found - time) <= within);

/** The words score as in the clean reading, and start where they did, but for `delay(i)`. */
function expectUnharmed(result, delay, count = clean.words.length) {
  const [words, before] = [prompted(result).slice(0, count), clean.words.slice(0, count)];
  expect(Math.abs(meanScore(words) - meanScore(before))).toBeLessThan(6);
  expect(words.map(({ start }) => start)).toEqual(before.map(({ start }, i) => near(start + delay(i), 0.15)));
  expect(schemaFaults(result)).toEqual([]);
}

function tune(seconds, level) {
  const hertz = (time) => [262, 330, 392, 294][Math.floor(3 * time) % 4];
  const note = (time) => [1, 2, 3, 4].reduce((sum, k) => sum + Math.sin(2 * Math.PI * k * hertz(time) * time) / k, 0);
  return atLevel(
    signal(seconds, (time) => note(time) * Math.exp(-2 * ((3 * time) % 1))),
    level,
  );
}

describe("around and within the reading", () => {
  test("an ordinary recording has nothing set aside, and no warning", () => {
    expect([clean.setAside, clean.partRead, clean.warnings]).toEqual([undefined, undefined, []]);
  });

  test("loud music before it is set aside", async () => {
    const result = await score(join(tune(3, 3 * rms(samples)), samples), SAMPLE_TEXT);
    expectUnharmed(result, () => 3);
    expect(result.setAside).toEqual([{ start: 0, end: near(3, 0.3), kind: "sound" }]);
    expect(codes(result)).toEqual(["set-aside"]);
  });

  test("hiss within it is set aside, and stays a pause in the times and the posteriors", async () => {
    const at = clean.words[4].start;
    const audio = join(between(samples, 0, at), white(8, 0.002), between(samples, at));
    const result = await score(audio, SAMPLE_TEXT, { posteriors: true });
    expectUnharmed(result, (i) => (i < 4 ? 0 : 8));
    expect(result.setAside).toEqual([{ start: near(at, 0.15), end: near(at + 8, 0.15), kind: "sound" }]);
    expect(result.timing.pauses).toContainEqual({ start: near(at, 0.15), end: near(at + 8, 0.15) });
    const { start, step, frames, phones } = result.posteriors;
    const frameAt = (time) => frames[Math.floor((time - start) / step)];
    const vowel = result.words[4].phones[1];
    expect(Math.max(...frameAt(at + 4))).toBe(0);
    expect(frameAt((vowel.start + vowel.end) / 2)[phones.indexOf(vowel.phone)]).toBeGreaterThan(0.3);
  });

  test("speech after the text is set aside as an inserted word, and takes none of the reading's time", async () => {
    const result = await score(
      samples,
      clean.words
        .slice(0, 7)
        .map(({ text }) => text)
        .join(" "),
    );
    expectUnharmed(result, () => 0, 7);
    expect(placesOf(result.words, "inserted")).toEqual([7]);
    expect(result.setAside).toMatchObject([{ kind: "speech", end: result.duration }]);
    expect(result.timing.wordsPerMinute).toBeCloseTo((60 * 7) / (result.words[6].end - result.words[0].start), 0);
  });

  test("a word that was not said is not found in other speech", async () => {
    for (const text of ["wet", "ship", "the mice"]) expect((await score(samples, text)).setAside).toBeUndefined();
  });

  test("music all through it brings a warning", async () => {
    const noisy = mix(samples, tune(samples.length / RATE, 3 * rms(samples)));
    expect(codes(await score(noisy, SAMPLE_TEXT))).toContain("loud-noise");
  });
});

describe("a reading that ends early", () => {
  const MORE = " Please pick up the green box and carry it home.".repeat(20);

  test("is scored as far as it got", async () => {
    const result = await score(samples, SAMPLE_TEXT + MORE);
    const read = clean.words.length;
    expectUnharmed(result, () => 0);
    expect(result.scores.completeness).toBeCloseTo((100 * read) / (read + 200), 0);
    expect(result.partRead).toEqual({
      words: read,
      overall: near(clean.scores.overall, 3),
      accuracy: near(clean.scores.accuracy, 3),
    });
  });

  test("is refused if it is not of the text's beginning", async () => {
    await expect(score(samples, MORE)).rejects.toMatchObject({ code: "audio-too-short" });
  });

  test("at a time limit is scored up to the last word in time, over the whole limit", async () => {
    const limit = clean.words[9].end - clean.words[0].start + 0.03;
    const run = await webgop(["score", SAMPLE, SAMPLE_TEXT, "--json", "--time-limit", String(limit)]);
    const result = JSON.parse(run.stdout);
    expectUnharmed(result, () => 0, 10);
    expect(placesOf(result.words, "omitted")).toEqual([...clean.words.keys()].slice(10));
    expect(result.setAside).toEqual([{ start: near(clean.words[9].end, 0.1), end: result.duration, kind: "overtime" }]);
    expect(result.timing.wordsPerMinute).toBeCloseTo(600 / limit, 0);
  });

  test("a limit that is not reached changes nothing, unless the reader is stuck when it comes", async () => {
    expect(await score(samples, SAMPLE_TEXT, { timeLimit: 60 })).toEqual(clean);
    const stuck = await score(join(samples, white(6, 1e-4)), SAMPLE_TEXT + MORE, { timeLimit: 10 });
    expect(stuck.timing.wordsPerMinute).toBe(6 * clean.words.length);
    await expect(score(samples, SAMPLE_TEXT, { timeLimit: 0 })).rejects.toThrow(/seconds from 1 to 1800/);
  });
});

describe.skipIf(noShared)("the reference cases (needs ../shared)", () => {
  const read = (name, text = readFileSync(shared("cases/paragraph.txt"), "utf8")) =>
    score(shared(`cases/${name}.flac`), text);

  test.each([
    ["jingle", "Oh Bartley what am I to do", "sound"],
    ["hiss-pause", "When done take the meat out of the sauce", "sound"],
    ["talks-on", "He arose from his chair and went and looked out into the street", "speech"],
  ])("%s", async (name, text, kind) => {
    const result = await read(name, text);
    expect(result.scores.completeness).toBe(100);
    expect(result.scores.accuracy).toBeGreaterThan(75);
    expect(result.setAside).toMatchObject([{ kind }]);
  });

  test("a name before the passage leaves its rate alone", async () => {
    const [plain, named] = [await read("paragraph"), await read("paragraph-named")];
    expect(named.timing.wordsPerMinute).toEqual(near(plain.timing.wordsPerMinute, 1));
  });

  test("one sentence of the passage", async () => {
    expect((await read("paragraph-first-sentence")).partRead).toMatchObject({ words: 13, accuracy: near(90, 10) });
  });
});
