import { punctuate } from "@webgop/core/result/punctuation";
import { ARPABET } from "@webgop/core/text/arpabet";
import { ENGLISH_PHONES } from "@webgop/core/text/en/phones";
import { practice } from "@webgop/core/text/en/practice";
import { loadPronouncer } from "@webgop/core/text/pronouncer";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AutoStop, LONGEST_RECORDING, levelOf } from "../src/audio/auto-stop.ts";
import { weakestSounds } from "../src/history/attempt.ts";
import { wordToOpen } from "../src/practice/feedback.ts";
import { nextSentence } from "../src/practice/sentences.ts";
import { pairUploads } from "../src/practice/uploads.ts";
import { analyse } from "../src/scoring/analysis.ts";
import { heightOf } from "../src/scoring/mel-axis.ts";

const SENTENCES = practice.sentences;
const pronouncer = await loadPronouncer({ phones: ENGLISH_PHONES, language: "en" });

describe("practice sentences", () => {
  test("each is all in the dictionary, and has the sounds that it drills", () => {
    for (const { text, focus } of SENTENCES) {
      const { words, warnings } = pronouncer.pronounce(text);
      const phones = words.flatMap(({ pronunciations }) =>
        pronunciations[0].phones.map((p) => ENGLISH_PHONES[p].symbol),
      );
      expect(warnings).toEqual([]);
      expect(phones, text).toEqual(expect.arrayContaining(focus));
    }
  });

  test("every sound has one, and Next visits them all", () => {
    expect(new Set(SENTENCES.flatMap(({ focus }) => focus))).toEqual(new Set(ARPABET.keys()));
    let text = "My own text";
    expect(SENTENCES.map(() => ({ text } = nextSentence(practice, text)))).toEqual(SENTENCES);
    expect(nextSentence(practice, text)).toBe(SENTENCES[0]);
  });
});

describe("punctuation", () => {
  const around = (text) => punctuate(text, pronouncer.pronounce(text).words);

  test("the words and what surrounds them make up the prompt", () => {
    const word = fc.constantFrom("a", "an", "the", "The", "well-known", "don’t", "$4.50", "café", "Dr.", "21");
    const gap = fc.constantFrom(" ", ", ", ". ", " “", "” ", " (", ") ", "—", " — ", "!\n", "… ", " <", "> ");
    const property = fc.property(fc.array(fc.tuple(gap, word, gap), { minLength: 1 }), (parts) => {
      const text = parts.flat().join("");
      const rebuilt = around(text).map(({ before, alone, after }) => before + alone + after);
      expect(rebuilt.join("").replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
  });

  test("a quote goes with its word, typed phones go with a retry, and an inserted word takes nothing", () => {
    expect(around("Say “read{R EH1 D}”, now")[1]).toEqual({ before: "“", alone: "read{R EH1 D}", after: "”," });
    expect(punctuate("Hi, you", [{ text: "Hi" }, { text: "" }, { text: "you" }]).map(({ after }) => after)).toEqual([
      ",",
      "",
      "",
    ]);
  });
});

describe("the automatic stop", () => {
  const BLOCK = 0.04;
  /** Plays [seconds, dB] stretches, the last for ever. A stretch's levels take turns. */
  function stopsAt(words, ...stretches) {
    const stop = new AutoStop(words);
    for (const [i, [seconds, ...levels]] of stretches.entries()) {
      for (let block = 0; i === stretches.length - 1 || block < Math.round(seconds / BLOCK); block++) {
        if (stop.hear(levels[block % levels.length], BLOCK)) return stop.seconds;
      }
    }
  }
  const voice = (seconds, level) => [seconds, level - 18, level, level - 3, level - 6, level];

  test("follows the end of the speech, whatever the gain and the room", () => {
    const property = fc.property(
      fc.integer({ min: -80, max: -35 }),
      fc.integer({ min: 24, max: 34 }),
      (room, above) => {
        const end = stopsAt(5, [0.4, -120], [1, room, room + 3], voice(2, room + above), [0, room, room + 3]);
        expect(end).toBeCloseTo(3.4 + 1.3, 0);
      },
    );
    fc.assert(property, { seed: 5 });
  });

  test("waits through a pause early in the text, and through a long text's", () => {
    expect(stopsAt(10, [1, -60], voice(0.4, -20), [2, -60], voice(2, -20), [0, -60])).toBeGreaterThan(6.4);
    expect(stopsAt(40, [1, -60], voice(10, -20), [2, -60], voice(2, -20), [0, -60])).toBeGreaterThan(15);
  });

  test("takes no click for speech, gives up on silence, and ends in the end", () => {
    expect(stopsAt(1, [1, -60], [0.04, -10], [3, -60], voice(0.4, -30), [0, -60])).toBeCloseTo(4.44 + 1.3, 0);
    expect(stopsAt(5, [0, -120])).toBeCloseTo(8, 0);
    expect(stopsAt(5, [0, -40, -42])).toBeCloseTo(8, 0);
    expect(stopsAt(5, voice(0, -20))).toBeCloseTo(LONGEST_RECORDING, 0);
  });

  test("a level ignores a DC offset", () => {
    expect(levelOf(Float32Array.from({ length: 640 }, (_, i) => 0.5 + 0.1 * (-1) ** i))).toBeCloseTo(-20, 2);
  });
});

describe("feedback", () => {
  const words = (...verdicts) => verdicts.map((verdict, i) => ({ verdict, score: 50 - i, phones: [] }));

  test("the weakest spoken word opens first", () => {
    expect(wordToOpen(words("mispronounced", "mispronounced", "omitted", "inserted"))).toBe(1);
    expect(wordToOpen(words("inserted", "correct", "correct"))).toBe(1);
  });
});

describe("the weakest sounds", () => {
  const said = (count, text, phone, verdict, heard, wordVerdict = "mispronounced") =>
    Array(count).fill({ words: [{ text, verdict: wordVerdict, phones: [{ phone, verdict, heard }] }] });

  test("are those that go wrong again and again, not once, and not in skipped words", () => {
    const attempts = [
      said(2, "Very", "V", "mispronounced"),
      said(9, "think", "TH", "mispronounced", "s"),
      said(1, "bath", "TH", "correct"),
      said(1, "zoo", "Z", "mispronounced"),
      said(5, "red", "R", "omitted", undefined, "omitted"),
    ].flat();
    expect(weakestSounds(attempts)).toEqual([
      { phone: "TH", ipa: "θ", tries: 10, flagged: 9, words: ["think"], heard: "s" },
      { phone: "V", ipa: "v", tries: 2, flagged: 2, words: ["very"] },
    ]);
    expect(weakestSounds([...attempts, ...said(50, "think", "TH", "correct")])).toEqual([]);
  });
});

test("recordings pair with transcripts by name, and one text that is left over is the passage", () => {
  const pair = (...names) => {
    const { uploads, spare, passage } = pairUploads(names.map((name) => ({ name })));
    const pairs = uploads.map(({ file, transcript }) => [file.name, transcript?.name].join(" ").trim());
    return [pairs, spare.map(({ name }) => name), passage?.name];
  };
  expect(pair("a.1.WAV", "b.mp3", "A.1.lab", "c.txt")).toEqual([["a.1.WAV A.1.lab", "b.mp3"], [], "c.txt"]);
  expect(pair("a.wav", "b.wav", "c.txt", "d.txt")).toEqual([["a.wav", "b.wav"], ["c.txt", "d.txt"], undefined]);
  expect(pair("take.wav", "prompt.txt")).toEqual([["take.wav"], [], "prompt.txt"]);
});

test("the pictures put a tone where and when it is", () => {
  const tone = (t) => (t < 0.5 ? 0 : 0.2 * Math.sin(2 * Math.PI * 200 * t));
  const samples = Float32Array.from({ length: 44_100 }, (_, i) => tone(i / 44_100));
  const { spectrogram, pitch, peak } = analyse({ samples, sampleRate: 44_100 });
  const { levels, bands, start, step } = spectrogram;
  const frameAt = (seconds) => Math.round((seconds - start) / step);
  const column = (seconds) => [...levels.subarray(frameAt(seconds) * bands, (frameAt(seconds) + 1) * bands)];
  const mel = (hertz) => Math.log1p(hertz / 700);
  const band = ((bands + 1) * (mel(200) - mel(60))) / (mel(8000) - mel(60)) - 1;
  expect(Math.max(...column(0.47))).toBe(0);
  expect(column(0.53).indexOf(Math.max(...column(0.53)))).toBe(Math.round(band));
  expect(heightOf(200) * bands).toBeCloseTo(band + 0.5, 5);
  expect([pitch[frameAt(0.3)], Math.round(pitch[frameAt(0.7)] / 5) * 5, peak]).toEqual([
    0,
    200,
    expect.closeTo(0.2, 3),
  ]);
});
