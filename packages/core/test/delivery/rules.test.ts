import { describe, expect, test } from "vitest";
import { toAzure } from "../../src/formats/azure.ts";
import { decodeModel, encodeModel } from "../../src/formats/model-file.ts";
import { dot, sigmoid, sum } from "../../src/math/numeric.ts";
import { Random } from "../../src/math/random.ts";
import { breaksOf } from "../../src/rating/delivery/breaks.ts";
import { soundsAlone } from "../../src/rating/delivery/cuts.ts";
import { finalChange, melodyOf } from "../../src/rating/delivery/intonation.ts";
import { flowRatings, weightSigns } from "../../src/rating/delivery/model.ts";
import { judgeStress, stressable } from "../../src/rating/delivery/stress.ts";
import { deliveryNotes } from "../../src/result/delivery-notes.ts";
import { countTiers, summaryOf } from "../../src/result/summary.ts";
import { ENGLISH_PHONES as PHONES } from "../../src/text/en/phones.ts";
import { adviseStress } from "../../src/text/stress-advice.ts";
import { withPause } from "../../src/train/delivery/faults.ts";
import { logisticRegression } from "../../src/train/logistic-regression.ts";
import { sampleResult } from "../formats/sample-result.ts";
import { english } from "../text/say.ts";
import { tinyModel } from "../tiny-model.ts";

/** The text with no pauses, 0.1 s a phone. `semitonesAt` is a function of the time, about 200 Hz. */
function read(text, semitonesAt = () => 0) {
  let frame = 0;
  return english.pronounce(text).words.map((prompt) => {
    const sounds = prompt.pronunciations[0].phones.map((phone, index) => {
      const start = frame / 100;
      const pitch = Float32Array.from({ length: 10 }, () => Math.log(200 * 2 ** (semitonesAt(frame++ / 100) / 12)));
      return { phone, index, start, end: frame / 100, lpp: -0.3, fullness: 0.5, energy: new Float32Array(10), pitch };
    });
    return { prompt, pronunciation: 0, sounds, start: sounds[0].start, end: frame / 100, inserted: 0 };
  });
}

function randomDelivery(random, phones = PHONES.length) {
  const parts = Object.entries(weightSigns(phones)).map(([name, signs]) => [
    name,
    signs.map((sign) => (sign === 0 ? random.normal() : sign * random.uniform(0.01, 0.5))),
  ]);
  return { version: 1, lengths: new Array(phones).fill(0.09), ...Object.fromEntries(parts) };
}

const SENTENCES = "Well, the window is open. Shall we close it now?";

describe("punctuation", () => {
  test.each([
    [SENTENCES, "comma - - - stop - - - - question"],
    ['"Why?" she said; Dr. Lee paid 3.50 (in cash)', "comma - comma - - - comma - comma"],
    ["one{w ah1 n} two <b>six</b>\nten", "- - comma -"],
  ])("of %j", (text, marks) => {
    expect(english.pronounce(text).words.map(({ boundary }) => boundary ?? "-")).toEqual(marks.split(" "));
  });

  test("a break is right at a comma, wrong inside a phrase, and missed at a full stop", () => {
    const reading = withPause(withPause(read(SENTENCES), 1, 0.6), 3, 0.6);
    const kinds = (punctuated) => breaksOf(reading, punctuated).flatMap((each, w) => (each ? [[w, each.kind]] : []));
    expect(Object.fromEntries(kinds(true))).toEqual({ 1: "expected", 3: "unexpected", 5: "missing" });
    expect(kinds(false).flat()).not.toContain("unexpected");
  });
});

describe("whatever the weights", () => {
  test("a longer pause or extra speech never raises fluency, and inside a phrase it lowers it", () => {
    const random = new Random(1);
    for (let run = 0; run < 200; run++) {
      const delivery = randomDelivery(random);
      const at = 1 + random.integer(9);
      const before = withPause(read(SENTENCES), 1 + random.integer(9), random.uniform(0, 4));
      const seconds = random.uniform(0.1, 2) ** 3;
      const after = structuredClone(withPause(before, at, seconds));
      const spoken = random.chance(0.5);
      if (spoken) after[at].inserted = seconds;
      const clarity = random.choose([undefined, random.uniform()]);
      const [was, is] = [before, after].map((reading) => flowRatings(delivery, reading, PHONES, clarity).fluency);
      expect(is).toBeLessThanOrEqual(was + 1e-12);
      if (spoken || !before[at - 1].prompt.boundary) expect(is).toBeLessThan(was);
    }
  });

  test("a breath at a comma costs nothing", () => {
    const [delivery, reading] = [randomDelivery(new Random(2)), read(SENTENCES)];
    const fluency = (some) => flowRatings(delivery, some, PHONES).fluency;
    expect(fluency(withPause(reading, 1, 0.5))).toBeCloseTo(fluency(reading), 9);
  });

  test("a flatter pitch lowers prosody, and leaves fluency alone", () => {
    const random = new Random(3);
    for (let run = 0; run < 30; run++) {
      const [delivery, depth] = [randomDelivery(random), random.uniform(0.6, 3)];
      const [lively, flat] = [depth, depth * random.uniform(0, 0.9)].map((each) =>
        flowRatings(
          delivery,
          read(SENTENCES, (time) => each * Math.sin(7 * time)),
          PHONES,
        ),
      );
      expect(flat.prosody).toBeLessThan(lively.prosody);
      expect(flat.fluency).toBe(lively.fluency);
    }
  });

  test("a louder or higher weak syllable never helps the stress", () => {
    const random = new Random(4);
    for (let run = 0; run < 30; run++) {
      const [{ stress }, reading] = [randomDelivery(random), read("the window is open")];
      const word = stressable(reading, 1, PHONES);
      const before = judgeStress(word, stress, PHONES.length).margin;
      const contour = word.vowels[1][random.choose(["energy", "pitch"])];
      contour.fill(contour[0] + random.uniform(0.05, 0.2));
      expect(judgeStress(word, stress, PHONES.length).margin).toBeLessThan(before);
    }
  });
});

test("the sounds alone are the same whatever the pauses and the melody", () => {
  const observed = (gap, notes) => {
    const phones = [0, 2 + gap, 4 + 2 * gap].map((start, word) => ({ node: { word }, start, end: start + 2 }));
    const frames = (values) =>
      Float32Array.from(
        values.flatMap((value, i) => [...new Array(4).fill(value), ...new Array(i < 2 ? 2 * gap : 0).fill(0)]),
      );
    const contour = { energy: frames([1, 2, 3]), pitch: frames(notes) };
    return { piece: { contour }, phones, segments: phones, insertions: gap ? [{ word: 1, phones: [] }] : [] };
  };
  expect(soundsAlone(observed(7, [5, 0, 6]), 2)).toEqual(observed(0, [5, 0, 5]));
});

test("the range and the ending are those of a known contour, and an octave's slip changes neither", () => {
  const { end } = read(SENTENCES).at(-1);
  const glide = (time) => (10 * time) / end;
  for (const contour of [glide, (time) => glide(time) - (time > 1 && time < 1.3 ? 15 : 0)]) {
    const reading = read(SENTENCES, contour);
    const { range, usual } = melodyOf(reading, PHONES);
    expect(Math.abs(range - 8)).toBeLessThan(1);
    expect(finalChange(reading, usual)).toBeCloseTo((10 * 0.26) / end, 1);
  }
  const whisper = read(SENTENCES, () => -Infinity);
  expect(melodyOf(whisper, PHONES)).toBeUndefined();
});

describe("stress", () => {
  test("a word with two patterns may take either, even where their phones are the same", () => {
    expect(english.pronounce("insult").words[0].pronunciations).toHaveLength(1);
    for (const word of ["record", "insult", "insult's", "cat"])
      expect(stressable(read(word), 0, PHONES), word).toBeUndefined();
    expect(stressable(read("banana"), 0, PHONES).accepted).toEqual([1]);
  });

  test.each([
    ["window", 0, 1, "Say WIN-dow, not win-DOW."],
    ["Banana", 1, 0, "Say ba-NA-na, not BA-na-na."],
    ["little", 0, 1, "Say LIT-tle, not lit-TLE."],
    ["lately", 0, 1, "Say LATE-ly, not late-LY."],
    ["amazed", 1, 0, "Say a-MAZED, not A-mazed."],
    ["radio", 0, 2, "Say RA-di-o, not ra-di-O."],
    ["teacher", 0, 1, "Say TEA-cher, not tea-CHER."],
    ["40", 0, 1, "Say /ˈfɔɹ.ti/, not /fɔɹˈti/."],
  ])("advice on %s", (word, right, wrong, advice) => {
    const [said] = english.pronounce(word).words[0].pronunciations;
    expect(adviseStress(word, said, { phones: PHONES, phonology: english.phonology }, right, wrong)).toBe(advice);
  });
});

test("a signed regression finds the best weights within its signs, as a grid search does", () => {
  const random = new Random(5);
  const rows = Array.from({ length: 60 }, () => random.normal()).map((x) => [x, x + random.normal() / 2]);
  const targets = rows.map(([a, b]) => sigmoid(2 * a - b));
  const counts = rows.map(() => random.uniform(0.2, 2));
  const loss = (w) =>
    dot(w, w) / 2 + sum(rows.map((x, n) => counts[n] * (Math.log1p(Math.exp(dot(w, x))) - targets[n] * dot(w, x))));
  const grid = Array.from({ length: 41 * 41 }, (_, i) => [Math.floor(i / 41) / 20, (i % 41) / 20]);
  const fitted = logisticRegression(rows, targets, [0, 0], 1, { counts, signs: [1, 1] });
  expect(logisticRegression(rows, targets, [0, 0], 1, { counts })[1]).toBeLessThan(0);
  expect(fitted[1]).toBe(0);
  expect(loss(fitted)).toBeLessThanOrEqual(Math.min(...grid.map(loss)) + 1e-6);
});

test("a model keeps its delivery, and is refused if that breaks a sign or is of a later release", () => {
  const delivery = randomDelivery(new Random(6), 4);
  const stored = (changes) => decodeModel(encodeModel(tinyModel({ delivery: { ...delivery, ...changes } })), "m");
  expect(stored({}).delivery).toEqual(delivery);
  expect(() => stored({ fluency: delivery.fluency.map(Math.abs) })).toThrow("weights of delivery");
  expect(() => stored({ version: 2 })).toThrow("later release");
});

test("breaks and a monotone are reported at their words, and a repetition is no error", () => {
  const result = { ...sampleResult(), intonation: { hertz: 200, range: 0.4, monotone: true, sentences: [] } };
  result.words[2].insertion = "repetition";
  result.words[3].breakBefore = { kind: "unexpected", seconds: 0.8 };
  const words = toAzure(result).NBest[0].Words;
  expect(words.map(({ ErrorType }) => ErrorType)).toEqual(["None", "Omission", "Mispronunciation"]);
  expect(words.map(({ Feedback }) => Feedback?.Prosody.Break.ErrorTypes)).toEqual([
    ["None"],
    undefined,
    ["UnexpectedBreak"],
  ]);
  expect(words[2].PronunciationAssessment.Feedback.Prosody).toMatchObject({
    Break: { BreakLength: 2_200_000, UnexpectedBreak: { Confidence: 1 }, MissingBreak: { Confidence: 0 } },
    Intonation: { ErrorTypes: ["Monotone"] },
  });
  expect(countTiers(result.words).inserted).toBe(0);
  expect(summaryOf(result).detail).toMatch(/1 of 3 words.*pause.*one note/);
  expect(deliveryNotes(result).join(" ")).toMatch(/repetition from "bears".*0\.8 s before "bears".*0\.4 semitones/);
});
