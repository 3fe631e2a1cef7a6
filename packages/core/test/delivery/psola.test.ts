import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { noPraat, praat } from "../../../../test/praat.ts";
import { signal } from "../../../kernels/src/signal/kernels.ts";
import { trackPitch } from "../../src/audio/pitch.ts";
import { decodeWav } from "../../src/audio/wav.ts";
import { resynthesise, unchanged } from "../../src/train/delivery/psola.ts";
import { fidelity, RATE } from "../audio/signals.ts";

const { samples } = decodeWav(readFileSync(new URL("../../../../samples/weather.wav", import.meta.url)), "weather");
const speech = samples.subarray(0, 2 * RATE);
const { hertz } = trackPitch(signal, speech, RATE);

test("with nothing to change, the samples come back", () => {
  const made = resynthesise(speech, RATE, hertz, unchanged(hertz.length));
  expect(made.samples).toHaveLength(speech.length);
  expect(fidelity(made.samples.subarray(0, 1.9 * RATE), speech)).toBeGreaterThan(80);
});

test("a stretch moves only what comes after it", () => {
  const reshaping = unchanged(hertz.length);
  reshaping.stretch.fill(1.5, 50, 70);
  const made = resynthesise(speech, RATE, hertz, reshaping);
  expect([0.4, 0.6, 1].map(made.timeOf)).toEqual([0.4, 0.65, 1.1].map((time) => expect.closeTo(time, 6)));
  expect(made.samples).toHaveLength(2.1 * RATE);
});

describe.skipIf(noPraat)("as Praat measures it", () => {
  const measure = (some) =>
    praat(
      some,
      `level = Get intensity (dB)
      To Pitch: 0.01, 60, 500
      pitch = Get quantile: 0, 0, 0.5, "semitones re 1 Hz"
      voiced = Count voiced frames
      selectObject: sound
      To Formant (burg): 0.01, 5, 5500, 0.025, 50
      second = Get quantile: 2, 0, 0, "hertz", 0.5
      writeInfoLine: level, " ", pitch, " ", voiced, " ", second
      selectObject: sound`,
    ).numbers;

  test.each([
    { stretch: 1.7, semitones: 0, decibels: -5 },
    { stretch: 1, semitones: 4, decibels: 0 },
    { stretch: 0.7, semitones: -3, decibels: 0 },
  ])("length, pitch and loudness change as asked, and the formants stay: %o", (change) => {
    const reshaping = unchanged(hertz.length);
    for (const [name, value] of Object.entries(change)) reshaping[name].fill(value);
    const [before, after] = [speech, resynthesise(speech, RATE, hertz, reshaping).samples].map(measure);
    // Grains that are moved no longer add in phase, which loses about 2 dB.
    expect(Math.abs(after[0] - before[0] - change.decibels)).toBeLessThan(change.semitones ? 2.5 : 0.7);
    expect(Math.abs(after[1] - before[1] - change.semitones)).toBeLessThan(0.4);
    expect(Math.abs(after[2] / before[2] / change.stretch - 1)).toBeLessThan(0.12);
    expect(Math.abs(after[3] / before[3] - 1)).toBeLessThan(0.05);
  });
});
