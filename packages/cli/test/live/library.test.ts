import { afterAll, expect, onTestFinished, test } from "vitest";
import { createScorer } from "../../dist/library.js";
import { noEncoder } from "../real-encoder.ts";
import { CLIP_TEXT, jsonLines, SAMPLE_TEXT, webgop } from "../webgop.ts";
import { feed, joined, pcmOf, quiet, RATE, SPEECH } from "./reading.ts";

const scorer = await createScorer({ backend: "wasm", threads: 1 });
afterAll(() => scorer.close());

const READING = joined(SPEECH, quiet(1.2));
const whole = await scorer.score({ samples: READING, sampleRate: RATE }, SAMPLE_TEXT);
const count = whole.words.length;
/** From the start of one word to the start of another. */
const part = (from, until) =>
  SPEECH.subarray(from && RATE * whole.words[from].start, until && RATE * whole.words[until].start);
const verdicts = ({ words }) => words.map(({ verdict }) => verdict[0]).join("");

async function read(samples, text = SAMPLE_TEXT, piece = undefined) {
  const live = scorer.live(text, { sampleRate: RATE });
  const updates = await feed(live, samples, piece);
  live.cancel();
  return updates;
}

test("words come soon after their end and never change, and finish gives what score gives", async () => {
  const live = scorer.live(SAMPLE_TEXT, { sampleRate: RATE });
  const updates = await feed(live, READING);
  const last = updates.at(-1);
  expect(last).toMatchObject({ prompt: whole.words.map(({ text }) => text), position: count, ended: true });
  for (const { words } of updates) expect(words).toEqual(last.words.slice(0, words.length));
  const delays = whole.words.map(({ end }, i) => updates.find(({ words }) => words.length > i).at - end);
  expect(delays.filter((delay) => delay < 0 || delay > 0.7).length).toBeLessThanOrEqual(2);
  expect(last.words.filter(({ verdict }, i) => verdict !== whole.words[i].verdict).length).toBeLessThanOrEqual(1);
  for (const [i, { end }] of last.words.entries()) expect(Math.abs(end - whole.words[i].end)).toBeLessThan(0.15);
  expect(updates.find(({ ended }) => ended).at).toBeGreaterThan(whole.words.at(-1).end);
  expect(await live.finish()).toEqual(whole);
  await expect(live.push(quiet(0.1))).rejects.toMatchObject({ code: "usage" });
});

test("the words depend neither on how the audio is cut, nor on the sessions beside it", async () => {
  const [alone] = await read(READING, SAMPLE_TEXT, READING.length);
  const together = await Promise.all([777, 1600, 20_001].map((piece) => read(READING, SAMPLE_TEXT, piece)));
  for (const updates of together) expect(updates.at(-1).words).toEqual(alone.words);
});

test("a wrong word is flagged live, at another rate", async () => {
  const doubled = Float32Array.from(
    { length: 2 * READING.length - 2 },
    (_, i) => (READING[i >> 1] + READING[(i + 1) >> 1]) / 2,
  );
  const live = scorer.live(SAMPLE_TEXT.replace("park", "pool"), { sampleRate: 2 * RATE });
  const { words } = (await feed(live, doubled, 4096)).at(-1);
  live.cancel();
  expect(words.filter(({ verdict }) => verdict !== "correct").map(({ text }) => text)).toContain("pool");
  expect(words.filter(({ verdict }) => verdict === "correct").length).toBeGreaterThanOrEqual(count - 3);
});

test("a hesitation does not end the reading, and silence settles nothing", async () => {
  const updates = await read(joined(quiet(3), part(0, 7), quiet(4), part(7), quiet(1.2)));
  const resumed = 3 + whole.words[7].start + 4;
  expect(updates.findLast(({ at }) => at <= 3)).toMatchObject({ words: [], position: 0 });
  expect(updates.findLast(({ at }) => at <= resumed)).toMatchObject({ position: 7, ended: false });
  expect(updates.findLast(({ at }) => at <= resumed).quiet).toBeGreaterThan(3);
  expect(verdicts(updates.at(-1))).toMatch(new RegExp(`^[cm]{${count}}$`));
});

test("it follows a repeat back, and gives each word once", async () => {
  const updates = await read(joined(part(0, 7), quiet(0.4), part(3), quiet(1.2)));
  expect(updates.some(({ position, words }) => words.length === 7 && position < 6)).toBe(true);
  expect(verdicts(updates.at(-1))).toMatch(new RegExp(`^[cm]{${count}}$`));
});

test("it ends on a last word that is not made out, but not before one that is still to come", async () => {
  const garbled = await read(joined(SPEECH, quiet(3)), SAMPLE_TEXT.replace("ships", "unimaginable"));
  expect([garbled.at(-1).ended, garbled.at(-1).quiet > 2]).toEqual([true, true]);
  const waiting = await read(joined(SPEECH, quiet(3)), `${SAMPLE_TEXT} Goodbye.`);
  expect(waiting.at(-1)).toMatchObject({ position: count, ended: false });
});

test("it ends although the reader went back for a word after the last", async () => {
  const again = joined(SPEECH, part(count - 4, count - 3), quiet(2));
  expect((await read(again)).at(-1).ended).toBe(true);
});

test.each([1, 8])("it follows a skip of %i sentences", async (sentences) => {
  const text = SAMPLE_TEXT.replace(", so", `. ${"Nobody expected such unusual visitors. ".repeat(sentences)} So`);
  const last = (await read(joined(part(0, 7), quiet(0.4), part(7), quiet(1.2)), text)).at(-1);
  expect(verdicts(last)).toMatch(new RegExp(`^[cm]{7}[om]{${5 * sentences}}...[cm]{${count - 10}}$`));
  expect(last.ended).toBe(true);
});

test.skipIf(noEncoder)(
  "with accurate, the words are compact's and the result its own (needs the encoder)",
  async () => {
    const accurate = await createScorer({ model: "accurate", backend: "wasm", threads: 1 });
    onTestFinished(() => accurate.close());
    const samples = joined(part(0, 5), quiet(1.2));
    const live = accurate.live(CLIP_TEXT, { sampleRate: RATE });
    const { words } = (await feed(live, samples)).at(-1);
    expect([words.length, words]).toEqual([5, (await read(samples, CLIP_TEXT)).at(-1).words]);
    expect(await live.finish()).toMatchObject({ model: "accurate", scores: { completeness: 100 } });
  },
);

test("bad input is refused by name, and a signal ends a session", async () => {
  expect(() => scorer.live("hi", {})).toThrow(/sampleRate/);
  expect(() => scorer.live("hi", { sampleRate: 16 })).toThrow(/sampleRate/);
  const open = (text, signal) => scorer.live(text, { sampleRate: RATE, signal });
  const empty = open("");
  for (let i = 0; i < 2; i++) await expect(empty.push(quiet(0.1))).rejects.toMatchObject({ code: "empty-text" });
  await expect(open("hi").push([0])).rejects.toMatchObject({ code: "usage" });
  await expect(open("hi").push(Float32Array.of(Number.NaN))).rejects.toMatchObject({ code: "undecodable-audio" });
  await expect(open("hi").finish()).rejects.toMatchObject({ code: "no-speech" });
  const wish = new AbortController();
  const live = open("hi", wish.signal);
  await live.push(quiet(0.1));
  wish.abort("enough");
  await expect(live.finish()).rejects.toBe("enough");
});

test("score --live prints each word and then the result, with a GMM too", async () => {
  const args = ["score", "-", SAMPLE_TEXT, "--live", "--json", "--model", "gmm", "--threads", "1"];
  const { status, stdout } = await webgop(args, { input: pcmOf(READING) });
  const lines = jsonLines(stdout);
  const result = lines.pop();
  expect([status, result.scores.completeness]).toEqual([0, 100]);
  expect(lines.map(({ index, word }) => [index, word.text])).toEqual(whole.words.map(({ text }, i) => [i, text]));
});
