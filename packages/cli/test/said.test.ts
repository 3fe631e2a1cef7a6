import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { noShared, shared } from "../../../test/shared.ts";
import { decodeWav } from "../../core/src/audio/wav.ts";
import { codes } from "../../core/test/audio/signals.ts";
import { between, defaultScorer, prompted, sentences } from "./native.ts";
import { ROOT } from "./webgop.ts";

const sample = (name) => readFileSync(join(ROOT, "samples", name));
const flagged = (result) => prompted(result).flatMap(({ text, verdict }) => (verdict === "correct" ? [] : text));

describe("what was said, with compact", () => {
  const score = defaultScorer();

  test("the sample's wrong sounds are named, with advice", async () => {
    const { words } = await score(sample("mistakes.wav"), sample("mistakes.txt").toString());
    const named = words.flatMap(({ phones }) => phones).filter(({ said }) => said);
    const pairs = named.map(({ phone, said }) => `${phone} ${said.phone}`);
    expect(pairs).toEqual(["TH S", "IH IY", "V W"]);
    for (const { advice, said } of named) expect(advice).toContain(`not /${said.ipa}/`);
  });

  test("phones that nobody said are flagged", async () => {
    const text = sample("weather.txt").toString().replace("ships", "ships/sheeps");
    expect(flagged(await score(sample("weather.wav"), text))).toEqual(["ships/sheeps"]);
  });

  test("a word alone is judged by its sounds", async () => {
    const word = between(decodeWav(sample("weather.wav"), "weather.wav").samples, 2.74, 3.2);
    expect(flagged(await score(word, "worked"))).toEqual(["worked"]);
    expect(flagged(await score(word, "walked"))).toEqual([]);
  });

  test("a word alone is flagged where another sound runs into it", async () => {
    const { samples } = decodeWav(sample("weather.wav"), "weather.wav");
    const { start } = (await score(samples, sample("weather.txt").toString())).words.at(-1);
    const ships = between(samples, start);
    expect(flagged(await score(ships, "ships"))).toEqual([]);
    const [{ phones, verdict }] = prompted(await score(ships, "ship"));
    expect(verdict).toBe("mispronounced");
    expect(phones[2]).toMatchObject({ phone: "P", guidance: { code: "added-after", heard: { phone: "S" } } });
  });

  test.skipIf(noShared).each([
    ["174-168635-0013", "HOVEL"],
    ["652-130726-0028", "MEAT"],
  ])("in %s, the ending of %sS is omitted and the word is not (needs ../shared)", async (id, word) => {
    const [{ samples, text }] = sentences(id);
    const found = (await score(samples, text.replace(word, `${word}S`))).words.find((each) => each.text === `${word}S`);
    expect(found.verdict).toBe("mispronounced");
    expect(found.phones.filter(({ verdict }) => verdict === "omitted")).toEqual([found.phones.at(-1)]);
  });

  test.skipIf(noShared)("a short recording of another short sentence is a mismatch (needs ../shared)", async () => {
    const audio = readFileSync(shared("speechocean762/sample/WAVE/SPEAKER0044/000440082.WAV"));
    expect(codes(await score(audio, "The black cat has a hat."))).toContain("text-mismatch");
  });
});
