import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { advise as adviseIn } from "../../src/text/advice.ts";
import { STEPS } from "../../src/text/advice-steps.ts";
import { articulatoryDistance } from "../../src/text/articulation.ts";
import { ENGLISH_PHONES } from "../../src/text/en/phones.ts";
import { englishPhonology } from "../../src/text/en/phonology.ts";
import { ipaOf } from "../../src/text/ipa.ts";
import { describePhone, phoneSetOf } from "../../src/text/phone-set.ts";
import { syllabify } from "../../src/text/syllables.ts";
import { english, phone } from "./say.ts";

const adviceFor = (expected, heard) => adviseIn(expected, heard, english.phonology);
const SPEECH = ENGLISH_PHONES.slice(1);

const written = (pronunciation, set) =>
  syllabify(pronunciation, set, englishPhonology(set))
    .map(
      ({ phones, stress }) =>
        ["", "ˈ", "ˌ"][stress] +
        phones.map((i) => ipaOf(set[pronunciation.phones[i]], pronunciation.stress[i])).join(""),
    )
    .join(".");

describe("syllables", () => {
  it.each([
    ["extra", "ˈɛk.stɹə"],
    ["singer", "ˈsɪŋ.ɚ"],
    ["atlas", "ˈæt.ləs"],
    ["computer", "kəm.ˈpju.tɚ"],
    ["understand", "ˌʌn.dɚ.ˈstænd"],
    ["strengths", "ˈstɹɛŋkθs"],
    ["shh", "ʃ"],
  ])("cuts %s as %s", (word, ipa) => {
    expect(written(english.pronounce(word).words[0].pronunciations[0], ENGLISH_PHONES)).toBe(ipa);
  });

  it("follows sonority in other languages", () => {
    const symbols = "a l t a b r a s t o".split(" ");
    const set = phoneSetOf(`x ${symbols.join(" ")}`, "x");
    const phones = symbols.map((symbol) => set.findIndex((entry) => entry.symbol === symbol));
    expect(written({ phones, stress: phones.map(() => -1) }, set)).toBe("al.ta.bras.to");
  });

  it("holds every phone once, in order", () => {
    const covers = (phones) => {
      const syllables = syllabify({ phones, stress: phones.map(() => -1) }, ENGLISH_PHONES, english.phonology);
      expect(syllables.flatMap((syllable) => syllable.phones)).toEqual([...phones.keys()]);
      expect(syllables).toHaveLength(Math.max(1, phones.filter((i) => ENGLISH_PHONES[i].kind === "vowel").length));
    };
    fc.assert(fc.property(fc.array(fc.integer({ min: 1, max: 39 }), { minLength: 1 }), covers), { seed: 1 });
  });
});

describe("advice", () => {
  const advise = (expected, heard) => adviceFor(expected, heard)?.advice;

  it("comes as codes too, with an example of each sound", () => {
    expect(adviceFor(phone("TH"), phone("S"))).toEqual({
      advice: 'Say /θ/ as in "think", not /s/ as in "sun": put your tongue tip lightly between your teeth.',
      guidance: {
        code: "substituted",
        expected: { phone: "TH", ipa: "θ", example: "think" },
        heard: { phone: "S", ipa: "s", example: "sun" },
        steps: ["narrow-dental"],
      },
    });
  });

  it("can be rebuilt from its codes and the published steps", () => {
    const documented = JSON.parse(
      readFileSync(new URL("../../../../schema/advice-steps.json", import.meta.url), "utf8"),
    );
    for (const expected of SPEECH) {
      for (const heard of [...SPEECH, null]) {
        const { advice, guidance } = adviceFor(expected, heard);
        const how = guidance.steps.map((step) => documented[step]).join("(, | and |, then )");
        expect(advice).toMatch(new RegExp(`: ${how}\\.$`));
        expect(guidance.code).toBe(heard === null ? "omitted" : heard === expected ? "unclear" : "substituted");
      }
    }
  });

  it.each([
    ["Z", "S", "voice on"],
    ["P", "B", "voice off"],
    ["TH", "S", "between your teeth"],
    ["V", "W", "top teeth on your lower lip"],
    ["L", "N", "not through your nose"],
    ["CH", "SH", "stop the air first"],
    ["AE", "EH", "open your mouth"],
    ["IY", "IH", "longer"],
    ["AO", "AA", "round your lips"],
    ["EH", "AH", "tongue forward"],
    ["EY", "EH", "glide"],
    ["ER", "AH", "raise its tip"],
  ])("for %s heard as %s has %j", (expected, heard, words) => {
    expect(advise(phone(expected), phone(heard))).toContain(words);
  });

  it("is one sentence, with an example that holds the sound", () => {
    for (const expected of SPEECH) {
      for (const heard of [...ENGLISH_PHONES, null]) {
        expect(advise(expected, heard)).toMatch(/^[A-Z][^.]+ as in "\w+"[^.]*: [^.]+\.$/);
      }
      const example = /"(\w+)"/.exec(advise(expected, null))[1];
      expect(english.pronounce(example).words[0].pronunciations[0].phones).toContain(ENGLISH_PHONES.indexOf(expected));
    }
  });

  it("tells dropped from unclear, and copes with any phone", () => {
    expect(advise(phone("S"), null)).toMatch(/^Do not leave out/);
    expect(advise(phone("S"), phone("S"))).toContain("more clearly");
    expect(advise(phone("SIL"), null)).toBeUndefined();
    expect(advise(describePhone("y"), describePhone("i"))).toBe("Say /y/, not /i/: round your lips.");
    expect(advise(describePhone("q7x"), describePhone("i"))).toBe("Say /q7x/, not /i/.");
  });
});

it("measures a symmetric distance that puts like sounds together", () => {
  for (const a of SPEECH) {
    for (const b of SPEECH) {
      expect(articulatoryDistance(a, b)).toBe(articulatoryDistance(b, a));
      expect(articulatoryDistance(a, b) > 0).toBe(a !== b);
    }
  }
  for (const triple of ["S Z M", "IY IH AA", "M N K", "W UW IY", "R ER AE", "AY AA UW"]) {
    const [from, near, far] = triple.split(" ").map(phone);
    expect(articulatoryDistance(from, near)).toBeLessThan(articulatoryDistance(from, far));
  }
});

describe("a pack's own phonetics", () => {
  const stop = (symbol, aspirated) => ({
    symbol,
    ipa: aspirated ? "pʰ" : "p",
    kind: "consonant",
    articulation: { kind: "consonant", place: "bilabial", manner: "stop", voiced: false, aspirated },
  });
  const rhyme = (symbol, coda) => ({
    symbol,
    ipa: symbol,
    kind: "vowel",
    articulation: { kind: "vowel", height: 0, backness: 1, rounded: false, rhotic: false, coda },
  });

  it("sets the distance between its phones", () => {
    expect(articulatoryDistance(stop("p", true), stop("b", false))).toBeCloseTo(0.2);
    expect(articulatoryDistance(rhyme("an", "alveolar"), rhyme("aŋ", "velar"))).toBeCloseTo(0.2);
    expect(articulatoryDistance(rhyme("an", "alveolar"), rhyme("a"))).toBeCloseTo(0.3);
  });

  it("words the advice", () => {
    const phonology = { example: ({ symbol }) => `${symbol}a`, advise: () => ["voice-off-puff"] };
    expect(adviseIn(stop("p", true), stop("b", false), phonology).advice).toBe(
      `Say /pʰ/ as in "pa", not /p/ as in "ba": ${STEPS["voice-off-puff"]}.`,
    );
  });
});
