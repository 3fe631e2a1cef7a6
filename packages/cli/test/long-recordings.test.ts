import { beforeAll, describe, expect, test } from "vitest";
import { noShared } from "../../../test/shared.ts";
import { codes, join, pink, RATE } from "../../core/test/audio/signals.ts";
import { defaultScorer, placesOf, prompted, sentences } from "./native.ts";

const textOf = (parts) => parts.map(({ text }) => text).join(" ");
const audioOf = (parts) => join(...parts.map(({ samples }) => samples));
const count = (parts) => textOf(parts).split(" ").length;

describe.skipIf(noShared)("long recordings, with compact (needs ../shared)", { timeout: 120_000 }, () => {
  const score = defaultScorer();
  let read, other;
  beforeAll(() => {
    read = sentences("1988-");
    other = sentences("2277-");
  });

  test("over a minute, with a pause of 40 s: each word is where it is in its own file", async () => {
    const parts = read.toSpliced(5, 0, { samples: pink(40, 0.001) });
    const result = await score(audioOf(parts), textOf(read));
    const starts = [];
    let offset = 0;
    for (const { samples, text } of parts) {
      if (text) starts.push(...prompted(await score(samples, text)).map(({ start }) => offset + start));
      offset += samples.length / RATE;
    }
    const words = prompted(result);
    expect(result.duration).toBeGreaterThan(80);
    expect(words).toHaveLength(starts.length);
    expect(words.filter(({ start }, i) => Math.abs(start - starts[i]) < 0.05).length).toBeGreaterThan(
      0.9 * words.length,
    );
    expect(result.scores.overall).toBeGreaterThan(80);
  });

  test.each([0, 3, 7, 10])(
    "a paragraph that is skipped after sentence %i is omitted, and the rest is found",
    async (at) => {
      const parts = read.toSpliced(at, 0, ...other);
      const words = prompted(await score(audioOf(read), textOf(parts)));
      expect(words.map(({ text }) => text).join(" ")).toBe(textOf(parts));
      const from = at === 0 ? 0 : count(read.slice(0, at));
      const omitted = placesOf(words, "omitted");
      const found = omitted.filter((place) => place >= from && place < from + count(other)).length;
      expect(count(other) - found).toBeLessThanOrEqual(3);
      expect(omitted.length - found).toBeLessThanOrEqual(3);
    },
  );

  test("another text scores low, with a warning", async () => {
    const result = await score(audioOf(read), textOf(other));
    expect(result.scores.overall).toBeLessThanOrEqual(25);
    expect(codes(result)).toContain("text-mismatch");
  });
});
