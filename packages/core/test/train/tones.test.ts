import { afterAll, expect, test } from "vitest";
import { signal } from "../../../kernels/src/signal/kernels.ts";
import { createWasmBackend } from "../../../kernels/src/wasm/node.ts";
import { Random } from "../../src/math/random.ts";
import { rateTones } from "../../src/rating/tone/classifier.ts";
import { toneInputSize, toneInputs } from "../../src/rating/tone/inputs.ts";
import { TONES } from "../../src/text/zh/tones.ts";
import { fitTones } from "../../src/train/tone/fit.ts";

const backend = await createWasmBackend({ threads: 1 });
afterAll(() => backend.dispose());
const quiet = () => ({ advance() {}, finish() {} });
const options = { epochs: 4, falseAlarms: 0.02, seed: 1 };

/** Each tone's first and last pitch, in semitones. */
const GLIDES = [
  [4, 4],
  [-1, 4],
  [-2, -5],
  [5, -2],
];

function speech(random, tones = Array.from({ length: 8 }, () => 1 + random.integer(4))) {
  const [pitch, hertz] = [new Float32Array(25 * tones.length), random.uniform(90, 260)];
  const spans = tones.map((tone, word) => {
    const [from, to] = GLIDES[tone - 1];
    for (let t = 0; t < 18; t++) {
      pitch[25 * word + 7 + t] = Math.log(hertz * 2 ** ((from + ((to - from) * t) / 17 + 0.5 * random.normal()) / 12));
    }
    return { word, syllable: 0, start: 25 * word, rhyme: 25 * word + 7, end: 25 * word + 25, tones: [tone] };
  });
  return { speaker: String(hertz), contour: { pitch, energy: pitch.map((value) => (value ? 0 : -4)) }, spans };
}

test("tones are learnt from pitch in any voice, and what the text asks for does not sway them", async () => {
  const random = new Random(1);
  const corpus = (count) => Array.from({ length: count }, () => speech(random));
  const { model, figures } = await fitTones(backend, corpus(200), corpus(25), TONES, options, quiet);
  expect(figures.recognised).toBeGreaterThan(0.95);
  expect(figures.caught).toBeGreaterThan(0.95);

  const { contour, spans } = speech(random, [1, 4, 2, 3, 4]);
  const asking = (tones) => rateTones(signal, model, contour, spans.with(2, { ...spans[2], tones }))[2];
  expect(asking([4]).probabilities).toEqual(asking([2]).probabilities);
  expect([[2], [3, 2], [4]].map((tones) => asking(tones).value > 0.5)).toEqual([true, true, false]);
  expect(rateTones(signal, model, { ...contour, pitch: contour.pitch.map(() => 0) }, spans)).toEqual([]);
});

test("a corpus that lacks a tone is refused", async () => {
  const corpus = Array.from({ length: 30 }, (_, seed) => speech(new Random(seed), [1, 2, 4]));
  await expect(fitTones(backend, corpus, corpus, TONES, options, quiet)).rejects.toThrow("syllables of tone 3");
});

test("the inputs are finite for any spans, and the same an octave up", () => {
  const random = new Random(2);
  for (let round = 0; round < 50; round++) {
    let end = 0;
    const spans = Array.from({ length: 1 + random.integer(4) }, (_, word) => {
      const start = end + random.integer(3);
      const rhyme = start + random.integer(4);
      end = rhyme + 1 + random.integer(30);
      return { word, syllable: 0, start, rhyme, end, tones: [] };
    });
    // The last frame of scores may reach past the contour.
    const pitch = new Float32Array(Math.max(1, end - 1)).map(() => (random.chance(0.4) ? 0 : random.uniform(4.5, 5.5)));
    const inputsOf = (shift) => toneInputs({ pitch: pitch.map((p) => p && p + shift), energy: pitch }, spans, 5);
    const [low, high] = [inputsOf(0), inputsOf(Math.LN2)];
    for (const [s, { values }] of low.entries()) {
      expect(values.length).toBe(toneInputSize(5));
      expect(Math.max(...values.map((value, i) => Math.abs(value - high[s].values[i])))).toBeLessThan(1e-4);
    }
  }
});
