import { decodeWav } from "@webgop/core/audio/wav";
import { METHOD_NAMES } from "@webgop/core/gop/methods";
import { articulationOf } from "@webgop/core/text/articulation";
import { ENGLISH_PHONES } from "@webgop/core/text/en/phones";
import { practice } from "@webgop/core/text/en/practice";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import { expect, test } from "vitest";
import { wavFile } from "../src/audio/wav-file.ts";
import { weakestSounds } from "../src/history/attempt.ts";
import { contrastRecords } from "../src/history/contrasts.ts";
import { mouthShape } from "../src/page/drill/mouth-shape.ts";
import { METHOD_NOTES } from "../src/page/result/methods.ts";
import { minimalPairs } from "../src/practice/minimal-pairs.ts";
import { forLearner } from "../src/practice/wording.ts";

const pronouncer = await loadPronouncer({ phones: ENGLISH_PHONES, language: "en" });
const SOUNDS = ENGLISH_PHONES.slice(1).map(({ ipa }) => ipa);
const day = (n) => new Date(Date.UTC(2026, 0, n));
const reading = (n, ...phones) => ({ time: day(n).toISOString(), words: [{ text: "a", verdict: "correct", phones }] });

test("by the dictionary, every drilled pair differs in just its two sounds, and the usual mix-ups have one", () => {
  const ways = (word) =>
    pronouncer.pronounce(word).words[0].pronunciations.map(({ phones }) => phones.map((p) => ENGLISH_PHONES[p].ipa));
  for (const expected of SOUNDS) {
    for (const heard of SOUNDS) {
      for (const [ours, theirs] of minimalPairs(practice, { expected, heard })) {
        const swapped = ways(ours).flatMap((way) =>
          way.map((ipa, i) => ipa === expected && way.with(i, heard).join(" ")),
        );
        expect(
          ways(theirs).some((way) => swapped.includes(way.join(" "))),
          `${ours} ${theirs}`,
        ).toBe(true);
      }
    }
  }
  const usual =
    "θ s,θ t,θ f,ð d,ð z,v w,v b,v f,l ɹ,l n,ɪ i,æ ɛ,æ ʌ,ʊ u,ɝ ɔ,ʃ s,tʃ ʃ,z s,ŋ n,p b,p f,dʒ j,ɛ eɪ,ɑ ʌ,oʊ ɔ";
  const lacking = usual.split(",").filter((pair) => {
    const [expected, heard] = pair.split(" ");
    return minimalPairs(practice, { expected, heard }).length === 0;
  });
  expect(lacking).toEqual([]);
});

test("a contrast is followed through readings and drills, rests after a drill, and comes back until it is mastered", () => {
  const [close, clear] = [
    { phone: "TH", ipa: "θ", verdict: "correct", heard: "s" },
    { phone: "TH", verdict: "correct" },
  ];
  const attempts = [
    reading(1, close),
    reading(2, close, clear),
    reading(3, { phone: "V", verdict: "mispronounced", heard: "w" }),
  ];
  const drilled = (count) => Array(count).fill({ expected: "θ", heard: "s", right: true, time: day(4).toISOString() });
  expect(contrastRecords(attempts, [], day(4))).toEqual([
    { expected: "θ", heard: "s", shares: [0, 0.5], lately: 0.25, due: true },
  ]);
  expect(contrastRecords(attempts, drilled(1), day(4))).toMatchObject([{ shares: [0, 0.5, 1], due: false }]);
  expect(contrastRecords(attempts, drilled(1), day(5))[0].due).toBe(true);
  expect(contrastRecords(attempts, drilled(5), day(9))[0].due).toBe(false);
});

test("ə is not counted as ʌ", () => {
  const [weak, strong] = [
    { phone: "AH", ipa: "ə", verdict: "mispronounced" },
    { phone: "AH", ipa: "ʌ", verdict: "correct" },
  ];
  expect(weakestSounds([reading(1, weak, weak, strong)])).toMatchObject([{ ipa: "ə", tries: 2, flagged: 2 }]);
});

test("the drawn mouth follows the sound", () => {
  const shape = (ipa) => mouthShape(articulationOf(ENGLISH_PHONES.find((phone) => phone.ipa === ipa)));
  const rising = (sounds, measure) =>
    expect(sounds.toSorted((a, b) => measure(shape(a)) - measure(shape(b)))).toEqual(sounds);
  rising(["θ", "s", "ʃ"], ({ tip }) => tip[0]);
  rising(["i", "ɪ", "ɛ", "æ"], ({ body }) => body[1]);
  expect(shape("u").body[0]).toBeGreaterThan(shape("i").body[0]);
  expect(["v", "w", "b", "d"].map((ipa) => shape(ipa).lips)).toEqual(["teeth", "rounded", "closed", "open"]);
});

test("every method is explained, and only the distances are better when lower", () => {
  expect(METHOD_NAMES.filter((name) => !METHOD_NOTES[name])).toEqual([]);
  expect(METHOD_NAMES.filter((name) => /Lower/.test(METHOD_NOTES[name]))).toEqual([
    "norm-1a",
    "norm-1b",
    "norm-1c",
    "norm-2a",
  ]);
});

test("a learner is not told of phones or of the site's files", () => {
  const [unknown] = pronouncer.pronounce("Zorblaxian").warnings;
  expect(forLearner(unknown)).toMatch(/Zorblaxian.*a guess\. Check its spelling\.$/);
  const missing = { code: "file-not-found", message: "The server answered 404 for assets/a.js. Check the address." };
  expect(forLearner(missing)).not.toContain("assets");
});

test("a saved recording decodes to its samples", async () => {
  const recording = { samples: Float32Array.of(0, 0.5, -1, 0.25), sampleRate: 44_100 };
  expect(decodeWav(new Uint8Array(await wavFile(recording, "a.wav").arrayBuffer()), "a.wav")).toMatchObject(recording);
});
