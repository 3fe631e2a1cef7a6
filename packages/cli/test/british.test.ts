import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { noShared, shared } from "../../../test/shared.ts";
import { decodeWav } from "../../core/src/audio/wav.ts";
import { createScorer } from "../dist/library.js";
import { prompted } from "./native.ts";
import { CLIP_TEXT, clip, SAMPLE, SAMPLE_TEXT, webgop } from "./webgop.ts";

const ipaOf = ({ phones }) => phones.map(({ ipa }) => ipa).join("");
const flagged = (result) => prompted(result).flatMap(({ text, verdict }) => (verdict === "correct" ? [] : text));

describe("the British accent", () => {
  let scorer;
  beforeAll(async () => {
    scorer = await createScorer({ backend: "wasm", threads: 1, accent: "gb" });
  });
  afterAll(() => scorer.close());

  test("is the scorer's default, which a call may replace", async () => {
    const [gb, us] = [await scorer.score(clip(), CLIP_TEXT), await scorer.score(clip(), CLIP_TEXT, { accent: "us" })];
    expect([gb.accent, ipaOf(prompted(gb)[1])]).toEqual(["gb", "wɛðə"]);
    expect([us.accent, ipaOf(prompted(us)[1])]).toEqual([undefined, "wɛðɚ"]);
    await expect(scorer.score(clip(), CLIP_TEXT, { accent: "uk" })).rejects.toMatchObject({ code: "usage" });
  });

  test("holds for live words, whose pushes need not wait for it to load", async () => {
    const { samples, sampleRate } = decodeWav(readFileSync(SAMPLE), "sample");
    const live = scorer.live(SAMPLE_TEXT, { sampleRate });
    const pushes = [0, 1, 2].map((s) => live.push(samples.subarray(s * sampleRate, (s + 1) * sampleRate)));
    const { words } = (await Promise.all(pushes))[2];
    live.cancel();
    expect(words.map(ipaOf)).toContain("wɛðə");
  });

  test("holds for choose", async () => {
    const codes = async (options) =>
      (await scorer.choose(clip(), ["source", "sauce"], options)).warnings.map(({ code }) => code);
    expect(await codes()).toContain("homophones");
    expect(await codes({ accent: "us" })).not.toContain("homophones");
  });

  describe.skipIf(noShared)("on a British voice", () => {
    test("passes what the American accent flags, and still catches wrong words", async () => {
      const [audio, text] = [shared("cases/british.flac"), readFileSync(shared("cases/british.txt"), "utf8")];
      const wrong = async (prompt, options) => flagged(await scorer.score(audio, prompt, options));
      const own = await wrong(text);
      expect(own.length).toBeLessThanOrEqual(2);
      expect((await wrong(text, { accent: "us" })).length).toBeGreaterThan(own.length);
      const swaps = { father: "feather", last: "least", car: "key", hot: "heat", lot: "light" };
      const swapped = await wrong(text.replace(/\w+/g, (word) => swaps[word] ?? word));
      expect(Object.values(swaps).filter((word) => swapped.includes(word)).length).toBeGreaterThanOrEqual(3);
    });

    test("the command takes zed for Z", async () => {
      const { stdout } = await webgop([
        "score",
        shared("cases/zed.flac"),
        "Z",
        "--accent",
        "gb",
        "--json",
        "--threads",
        "1",
      ]);
      const [word] = prompted(JSON.parse(stdout));
      expect([ipaOf(word), word.verdict]).toEqual(["zɛd", "correct"]);
    });
  });
});
