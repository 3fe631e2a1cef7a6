import { beforeAll, describe, expect, test } from "vitest";
import { noShared } from "../../../test/shared.ts";
import { codes, join } from "../../core/test/audio/signals.ts";
import { wav } from "../../core/test/audio/wav-builder.ts";
import { between, defaultScorer, placesOf, prompted, sentences } from "./native.ts";
import { webgop } from "./webgop.ts";

/** The words score as in the clean reading. One near the threshold may cross it, and then its score jumps. */
function expectKept(words, clean) {
  expect(words.map(({ text }) => text)).toEqual(clean.map(({ text }) => text));
  const moved = words.filter(({ score }, i) => Math.abs(score - clean[i].score) > 15);
  expect(moved.length, moved.map(({ text, score }) => `${text} ${score}`).join()).toBeLessThanOrEqual(1);
}

describe.skipIf(noShared)("miscues, with compact (needs ../shared)", () => {
  const score = defaultScorer();

  // `at` is a long word in mid-sentence.
  describe.each([
    { id: "174-168635-0000", at: 5 },
    { id: "652-130726-0018", at: 3 },
    { id: "2277-149896-0022", at: 4 },
  ])("in $id", ({ id, at }) => {
    let samples, text, clean, start, end;
    beforeAll(async () => {
      [{ samples, text }] = sentences(id);
      clean = prompted(await score(samples, text));
      ({ start, end } = clean[at]);
    });

    test("a word cut from the audio is omitted", async () => {
      const { words } = await score(join(between(samples, 0, start), between(samples, end)), text);
      expect(words[at]).toMatchObject({ verdict: "omitted", start: null });
      expectKept(words.toSpliced(at, 1), clean.toSpliced(at, 1));
    });

    test("a word added to the prompt is omitted", async () => {
      const { words } = await score(samples, text.split(" ").toSpliced(at, 0, "PURPLE").join(" "));
      expect(placesOf(words, "omitted")).toEqual([at]);
      expectKept(words.toSpliced(at, 1), clean);
    });

    test("a repeated word is inserted beside itself", async () => {
      const result = await score(join(between(samples, 0, end), between(samples, start)), text);
      expect([[at], [at + 1]]).toContainEqual(placesOf(result.words, "inserted"));
      expectKept(prompted(result), clean);
    });

    test("a word that the prompt lacks is inserted", async () => {
      const result = await score(samples, text.split(" ").toSpliced(at, 1).join(" "));
      expect(placesOf(result.words, "inserted")).toEqual([at]);
      expectKept(prompted(result), clean.toSpliced(at, 1));
    });

    test("a reader who stops half-way omits the rest", async () => {
      const { words, scores } = await score(between(samples, 0, start), text);
      expect(placesOf(words, "omitted")).toEqual([...clean.keys()].slice(at));
      // Three or four words alone can score unlike the same words in a sentence, but they keep their places.
      for (const [i, word] of words.slice(0, at).entries()) expect(Math.abs(word.end - clean[i].end)).toBeLessThan(0.1);
      expect(scores.completeness).toBeCloseTo((100 * at) / clean.length, 0);
    });

    test("another sentence scores low, with a warning", async () => {
      const result = await score(samples, "Please pick up the green box and carry it home");
      const { overall, accuracy, fluency, prosody } = result.scores;
      expect(Math.max(overall, accuracy, fluency, prosody)).toBeLessThanOrEqual(25);
      expect(codes(result)).toContain("text-mismatch");
    });
  });

  test("the first half of a long sentence keeps its scores when the reader stops there", async () => {
    const [{ samples, text }] = sentences("1988-148538-0008");
    const clean = prompted(await score(samples, text));
    const { words } = await score(between(samples, 0, clean[8].end), text);
    expect(placesOf(words, "omitted")).toEqual([...clean.keys()].slice(9));
    expectKept(words.slice(0, 9), clean.slice(0, 9));
  });

  test.each([
    ["1462-170138-0020", "ATTACK"],
    ["1988-24833-0014", "RIGHT"],
    ["251-137823-0017", "HELP"],
  ])("in %s, the final s of %sS is flagged", async (id, word) => {
    const [{ samples, text }] = sentences(id);
    const at = text.split(" ").indexOf(word);
    const clean = prompted(await score(samples, text));
    const words = prompted(await score(samples, text.replace(word, `${word}S`)));
    expect(words[at].verdict).toBe("mispronounced");
    expect(words[at].phones.at(-1).phone).toBe("S");
    expect(["omitted", "mispronounced"]).toContain(words[at].phones.at(-1).verdict);
    expectKept(words.toSpliced(at, 1), clean.toSpliced(at, 1));
  });

  test("the same phone twice in a row is two phones", async () => {
    const [{ samples, text }] = sentences("251-137823-0017");
    const [want, to] = prompted(await score(samples, text.replace("WANT", "WANT{W AA1 N T}"))).slice(2);
    const [first, second] = [want.phones.at(-1), to.phones[0]];
    expect([first.phone, second.phone]).toEqual(["T", "T"]);
    expect(first.end).toBeGreaterThan(first.start);
    expect(second.start).toBeGreaterThanOrEqual(first.end);
  });

  test("a sentence of over 50 phones, and one short word of it, score high", async () => {
    const [{ samples, text }] = sentences("652-129742-0004");
    const whole = await score(samples, text);
    expect(whole.words.flatMap(({ phones }) => phones).length).toBeGreaterThan(50);
    const { start, end } = whole.words.find((word) => word.text === "CREAM");
    const one = await score(between(samples, start, end), "cream");
    expect(one.words.map((word) => word.text)).toEqual(["cream"]);
    for (const { scores } of [whole, one]) {
      expect(scores.overall).toBeGreaterThan(50);
      expect(Object.values(scores).every((value) => value >= 0 && value <= 100)).toBe(true);
    }
  });

  test("the command reports a skipped word in 48 kHz stereo on standard input", async () => {
    const [{ samples, text }] = sentences("174-168635-0000");
    const held = Float32Array.from({ length: 3 * samples.length }, (_, i) => samples[Math.floor(i / 3)]);
    const input = wav([held, held], { rate: 48_000 });
    const run = await webgop(["score", "-", text.replace("LOVER", "PURPLE LOVER"), "--json"], { input });
    expect(run.status, run.stderr).toBe(0);
    const { model, words } = JSON.parse(run.stdout);
    expect([model, placesOf(words, "omitted")]).toEqual(["compact", [5]]);
  });
});
