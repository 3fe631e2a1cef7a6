import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createScorer } from "../dist/library.js";
import { noEncoder } from "./real-encoder.ts";
import { ROOT, scratchFolder, webgop } from "./webgop.ts";

const AUDIO = join(ROOT, "samples/mandarin.wav");
const TEXT = readFileSync(join(ROOT, "samples/mandarin.txt"), "utf8").trim();
/** The voice says shū, in the high tone. */
const OTHER_TONE = TEXT.replace("书", "鼠");

const out = join(scratchFolder(), "tones");

const flaggedIn = (words) => words.filter(({ verdict }) => verdict !== "correct").map(({ text }) => text);

for (const model of ["mandarin-compact", "mandarin"]) {
  const needsEncoder = model === "mandarin";
  describe.skipIf(needsEncoder && noEncoder)(needsEncoder ? `${model} (needs the encoder)` : model, () => {
    let scorer;
    beforeAll(async () => {
      scorer = await createScorer({ model, backend: "wasm", threads: 1 });
    });
    afterAll(() => scorer.close());

    test("each character is a word, with its pinyin, its initial and final, and its tone after sandhi", async () => {
      const { words, scores, warnings } = await scorer.score(AUDIO, TEXT);
      expect(words.map(({ pinyin }) => pinyin).join(" ")).toBe("wǒ xiǎng mǎi yì běn shū");
      expect(words[5]).toMatchObject({ text: "书", phones: [{ phone: "sh" }, { phone: "u" }] });
      expect(words[5].syllables[0].tone).toMatchObject({ expected: 1, heard: 1, verdict: "correct" });
      expect([flaggedIn(words), warnings]).toEqual([[], []]);
      expect(scores.overall).toBeGreaterThan(85);
    });

    test("a wrong tone flags its word, is named, and lowers the scores", async () => {
      const [right, wrong] = [await scorer.score(AUDIO, TEXT), await scorer.score(AUDIO, OTHER_TONE)];
      expect(flaggedIn(wrong.words)).toEqual(["鼠"]);
      expect(flaggedIn(wrong.words[5].phones)).toEqual([]);
      expect(wrong.words[5].syllables[0].tone).toMatchObject({ expected: 3, heard: 1, verdict: "mispronounced" });
      expect(wrong.scores.overall).toBeLessThan(right.scores.overall);
    });

    test("a near initial is flagged", async () => {
      const { words } = await scorer.score(AUDIO, TEXT.replace("想", "抢"));
      expect(flaggedIn(words[1].phones.map(({ phone, verdict }) => ({ text: phone, verdict })))).toEqual(["q"]);
    });

    test("a wrong syllable is flagged, and another sentence is a mismatch", async () => {
      expect(flaggedIn((await scorer.score(AUDIO, TEXT.replace("书", "刚"))).words)).toContain("刚");
      const { warnings } = await scorer.score(AUDIO, "大家都去看球。");
      expect(warnings.map(({ code }) => code)).toContain("text-mismatch");
    });

    test("choose tells texts apart by a tone alone", async () => {
      const { choices, warnings } = await scorer.choose(AUDIO, [OTHER_TONE, TEXT]);
      expect(choices[1].probability).toBeGreaterThan(0.9);
      expect(warnings).toEqual([]);
    });

    test("a live session judges tones as the words settle", async () => {
      const bytes = readFileSync(AUDIO).subarray(44);
      const samples = Float32Array.from({ length: bytes.length / 2 }, (_, i) => bytes.readInt16LE(2 * i) / 32768);
      const live = scorer.live(OTHER_TONE, { sampleRate: 16_000 });
      const { words } = await live.push(samples);
      await live.finish();
      expect(words[5].syllables[0].tone).toMatchObject({ heard: 1, verdict: "mispronounced" });
      expect(words[2]).toMatchObject({ pinyin: "mǎi", verdict: "correct" });
    });
  });
}

test("the terminal sets pinyin over the characters, and says which tone it heard", async () => {
  const { stdout } = await webgop(["score", AUDIO, OTHER_TONE, "--model", "mandarin-compact", "--threads", "1"]);
  expect(stdout).toMatch(/^wǒ +xiǎng .*\n我 +想 /);
  expect(stdout).toContain('Tone 3 of shǔ sounded like tone 1 in "鼠"');
});

test("train tones refuses a language that has none", async () => {
  const run = await webgop(["train", "tones", "a", "--tuning", "b", "--model", "gmm", "--out", out]);
  expect(run.stderr).toMatch(/unsupported-model.*no tones/);
});
