import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { advise } from "../../src/text/advice.ts";
import { loadDictionary } from "../../src/text/en/data.ts";
import { ENGLISH_PHONES } from "../../src/text/en/phones.ts";
import { LANGUAGES } from "../../src/text/languages.ts";
import { loadPronouncer } from "../../src/text/pronouncer.ts";
import { syllabify } from "../../src/text/syllables.ts";
import { ENGLISH, english, named, phone, say } from "./say.ts";

const british = await english.inAccent("gb");
const ways = (text, word = 0) => british.pronounce(text).words[word].pronunciations;
const ipa = (text, word = 0) => [...new Set(ways(text, word).map((way) => way.ipa.join("").replace("\u032f", "")))];
const overlap = (a, b) => say(a, british)[0].some((way) => say(b, british)[0].includes(way));

describe("British words", () => {
  it.each(
    `car kɑː, bird bɜːd, water wɔːtə, near nɪə, hair hɛə, cure kjʊə, fire faɪə, north nɔːθ, camera kæməɹə,
    dance dɑːns, can't kɑːnt, after ɑːftə, example ɪɡzɑːmpəl, laughing lɑːfɪŋ, classic klæsɪk, hand hænd, romance ɹəʊmæns,
    hot hɒt, coffee kɒfi, long lɒŋ, watch wɒtʃ, sorry sɒɹi, forest fɒɹɪst, story stɔːɹi, father fɑːðə, thought θɔːt, cough kɒf,
    new njuː, duty djuːti, student stjuːdənt, noon nuːn, do duː, blue bluː,
    marry mæɹi, merry mɛɹi, Mary mɛəɹi, hurry hʌɹi, mirror mɪɹə, serious sɪəɹiəs,
    Z zɛd, schedule ʃɛdjuːl, rescheduled ɹiʃɛdjuːld, tomatoes təmɑːtəʊz, vitamin vɪtəmɪn, garage ɡæɹɑːʒ, clerk klɑːk,
    lieutenant lɛftɛnənt, herb hɜːb, missile mɪsaɪl, secretary sɛkɹətɹi, leisure lɛʒə, father's fɑːðəz`
      .split(/,\s+/)
      .map((pair) => pair.split(" ")),
  )("%s is /%s/", (word, expected) => {
    expect(ipa(word)).toContain(expected);
  });

  it("are not also said the American way", () => {
    for (const word of ["dance", "car", "new", "Z", "tomato", "vitamin", "clerk"]) {
      expect(say(word, british)[0], word).not.toContain(say(word)[0][0]);
    }
    expect([
      overlap("cart", "cat"),
      overlap("hot", "hut"),
      overlap("bird", "bed"),
      overlap("zip", "sip"),
    ]).not.toContain(true);
  });

  it("are found under their American spellings, and otherwise guessed and converted", () => {
    expect(british.pronounce("criticise tumour councillor programmes").warnings).toEqual([]);
    expect(british.pronounce("blorter").warnings).toMatchObject([{ code: "unknown-word" }]);
    expect(ipa("blorter")).toContain("blɔːtə");
  });

  it("have an r only before a vowel, a symbol for every phone, and few alternatives", async () => {
    const entries = (await loadDictionary()).entries().filter(({ word }) => /^[a-z]+$/.test(word));
    const counts = fc.sample(fc.nat(entries.length - 1), { numRuns: 500, seed: 1 }).map((i) => {
      const { word } = entries[i];
      for (const way of ways(word)) {
        expect(way.ipa.filter(Boolean), word).toHaveLength(way.phones.length);
        expect(way.ipa.join(""), word).not.toMatch(/[ɝɚ]|[ːəɪʊɛæʌɒi]ɹ(?![aeiuæɑɒɔəɛɜɪʊʌ])/);
      }
      return ways(word).length;
    });
    expect(counts.reduce((a, b) => a + b) / counts.length).toBeLessThan(2.2);
  });

  it("count the two halves of a diphthong as one syllable", () => {
    const counts = ways("nearly").map((way) => [way.phones.length, syllabify(way, ENGLISH_PHONES).length]);
    expect(counts).toContainEqual([5, 2]);
    expect(counts).toContainEqual([4, 2]);
  });
});

describe("British text", () => {
  it("may link an r to a vowel, written or not", () => {
    expect(ipa("far away")).toEqual(["fɑː", "fɑːɹ"]);
    expect(ipa("law and order")).toContain("lɔːɹ");
    expect(ipa("far behind")).toEqual(["fɑː"]);
    expect(ipa("the apple").join()).not.toContain("ɹ");
  });

  it("may lose a t or d between consonants, and nowhere else", () => {
    expect(ipa("best day")).toContain("bɛs");
    expect(ipa("caused by")).toContain("kɔːz");
    for (const text of ["best hour", "best house", "best"]) expect(ipa(text)).toEqual(["bɛst"]);
    expect(ipa("cold day")).toEqual(["kəʊld"]);
  });

  it("reads dates day first, unless they cannot be", () => {
    expect(ipa("3/4/2020")[0]).toMatch(/^ðəθɜːd.veɪpɹ/);
    expect(ipa("3/4/2020").join()).not.toContain("mɑːtʃ");
    expect(ipa("3/24/2020").join()).toContain("mɑːtʃ");
  });

  it("leaves typed phones and lexicons as they are", async () => {
    const own = await (await loadPronouncer(ENGLISH, [{ name: "mine", text: "car K AA1 R" }])).inAccent("gb");
    expect(say("car dance{D AE1 N S}", own)).toEqual([["K AA1 R"], ["D AE1 N S"]]);
  });
});

describe("the accent", () => {
  it("words advice with its own sounds", () => {
    const sound = (symbol) => ({ ...phone(symbol), ipa: british.phonology.ipa(phone(symbol), 1) ?? phone(symbol).ipa });
    const adviceOn = (expected, heard) => advise(sound(expected), sound(heard), british.phonology).advice;
    expect(adviceOn("IY", "IH")).toMatch(/^Say \/iː\/ as in "see", not \/ɪ\/ as in "sit": hold it longer/);
    expect(adviceOn("ER", "AO")).not.toContain('"r"');
  });

  it("drills pairs that differ in just their two sounds, and that the models can tell apart", async () => {
    for (const family of (await LANGUAGES.en.practice("gb")).minimalPairs) {
      for (const [ours, word] of family) {
        for (const [theirs, other] of [...family].filter(([sound]) => sound !== ours)) {
          const swapped = ways(word).flatMap((way) =>
            way.ipa.map((s, i) => s === ours && way.ipa.with(i, theirs).join("")),
          );
          expect(
            ipa(other).some((way) => swapped.includes(way)),
            `${word} ${other}`,
          ).toBe(true);
          expect(overlap(word, other), `${word} ${other}`).toBe(false);
        }
      }
    }
  });

  it("is the default when it is us, and refused where the language lacks it", async () => {
    expect(await british.inAccent("us")).toBe(english);
    await expect(english.inAccent("au")).rejects.toMatchObject(named("usage", "us or gb"));
    const other = await loadPronouncer({ ...ENGLISH, language: "other" });
    await expect(other.inAccent("gb")).rejects.toMatchObject(named("usage", "Leave the accent out"));
  });
});
