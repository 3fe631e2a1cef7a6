import { readFileSync } from "node:fs";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { noPraat, praat } from "../../../test/praat.ts";
import { schemaFaults } from "../../../test/schema.ts";
import { noShared, shared } from "../../../test/shared.ts";
import { codes, join, RATE, white } from "../../core/test/audio/signals.ts";
import { createScorer } from "../dist/library.js";
import { between, placesOf, prompted, sentences } from "./native.ts";

describe.skipIf(noShared)("delivery, with compact (needs ../shared)", () => {
  let scorer;
  beforeAll(async () => {
    scorer = await createScorer({ backend: "wasm", threads: 1, model: "compact" });
  });
  afterAll(() => scorer.close());
  const score = (samples, text) => scorer.score({ samples, sampleRate: RATE }, text);
  const scoreCase = (name, text) => scorer.score(readFileSync(shared(`cases/${name}.flac`)), text);

  test("win-DOW is told to be WIN-dow, and its phones pass", async () => {
    const result = await scoreCase("window-misstressed", "Please say window again.");
    expect(schemaFaults(result)).toEqual([]);
    expect(result.words.map(({ stress }) => stress < 60)).toEqual([false, false, true, false]);
    expect(result.words[2]).toMatchObject({
      verdict: "correct",
      stressedSyllable: { expected: 0, heard: 1 },
      stressAdvice: "Say WIN-dow, not win-DOW.",
    });
  });

  test("a pause of 8 s lowers fluency, and is reported at its word", async () => {
    const text = "A little attack of nerves possibly";
    const [none, paused] = [await scoreCase("pause-none", text), await scoreCase("pause-8s", text)];
    expect(paused.scores.fluency).toBeLessThan(none.scores.fluency - 20);
    expect(prompted(paused)[3].breakBefore).toEqual({ kind: "unexpected", seconds: expect.closeTo(8, 0) });
  });

  test("a pause at which a long recording is cut still counts", async () => {
    const parts = sentences("1462");
    const text = parts.map((part) => part.text).join(" ");
    const withGap = (seconds) =>
      join(...parts.flatMap(({ samples }, i) => (i === 4 ? [white(seconds, 3e-4), samples] : [samples])));
    const [brief, long] = [await score(withGap(0.1), text), await score(withGap(5), text)];
    expect(brief.duration).toBeGreaterThan(30);
    expect(long.scores.fluency).toBeLessThan(brief.scores.fluency - 5);
  });

  test("a repeated sentence is a repetition: nothing is flagged, and nothing gained", async () => {
    const text = readFileSync(shared("cases/paragraph.txt"), "utf8");
    const [once, twice] = [await scoreCase("paragraph", text), await scoreCase("paragraph-repeat", text)];
    expect(twice.words.flatMap(({ verdict, insertion }) => (verdict === "inserted" ? [insertion] : []))).toEqual([
      "repetition",
    ]);
    expect(placesOf(prompted(twice), "mispronounced")).toEqual(placesOf(prompted(once), "mispronounced"));
    expect(twice.scores.fluency).toBeLessThan(once.scores.fluency);
    expect(Math.abs(twice.scores.accuracy - once.scores.accuracy)).toBeLessThan(2);
  });

  test("a false start is a self-correction, and words from elsewhere are neither", async () => {
    const [{ samples, text }] = sentences("1462-170138-0020");
    const [other] = sentences("1462-170138-0015");
    const { start, phones } = prompted(await score(samples, text))[5];
    const kindsWith = async (extra) => {
      const { words } = await score(
        join(between(samples, 0, start), extra, white(0.3, 3e-4), between(samples, start)),
        text,
      );
      return words.filter(({ verdict }) => verdict === "inserted").map(({ insertion }) => insertion);
    };
    expect(await kindsWith(between(samples, start, phones[3].end))).toEqual(["self-correction"]);
    expect(await kindsWith(between(other.samples, 0.8, 1.4))).toEqual([undefined]);
  });

  describe.skipIf(noPraat)("resynthesised by Praat", () => {
    const withPitch = (samples, points) =>
      praat(
        samples,
        `manipulation = To Manipulation: 0.01, 75, 500
        tier = Extract pitch tier
        Remove points between: 0, 100
        ${points.map(([time, hertz]) => `Add point: ${time}, ${hertz}`).join("\n")}
        plusObject: manipulation
        Replace pitch tier
        selectObject: manipulation
        Get resynthesis (overlap-add)`,
      ).samples;

    test.each([
      ["1462-170138-0015", 190],
      ["652-130726-0018", 120],
    ])("%s loses prosody on one note, and its ending follows the pitch", async (id, hertz) => {
      const [{ samples, text }] = sentences(id);
      const natural = await score(samples, text);
      const flat = await score(withPitch(samples, [[0, hertz]]), text);
      expect(flat.scores.prosody).toBeLessThan(natural.scores.prosody - 20);
      expect([natural, flat].map((result) => codes(result).includes("monotone"))).toEqual([false, true]);
      expect(flat.intonation).toMatchObject({ hertz: expect.closeTo(hertz, -1), sentences: [{ ending: "level" }] });
      const { start, end } = natural.words.at(-1);
      for (const [ending, ratio] of Object.entries({ rise: 1.5, fall: 0.7 })) {
        const glide = [
          [start, hertz],
          [end, hertz * ratio],
        ];
        expect((await score(withPitch(samples, glide), text)).intonation.sentences).toMatchObject([{ ending }]);
      }
    });
  });
});
