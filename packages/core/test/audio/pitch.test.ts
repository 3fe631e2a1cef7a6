import fc from "fast-check";
import { expect, it } from "vitest";
import { signal } from "../../../kernels/src/signal/kernels.ts";
import { trackPitch } from "../../src/audio/pitch.ts";
import { join, mix, pink, RATE, rms, voice, white } from "./signals.ts";

/** The worst relative error, leaving out the frames whose windows reach past the ends. */
function worstError(hertz: Float32Array, truth: (time: number) => number): number {
  return Math.max(...hertz.map((value, i) => Math.abs(value / truth(i / 100 + 0.0125) - 1)).subarray(2, -2));
}

it("follows any steady voice from 60 to 600 Hz, at any rate", () => {
  const property = fc.property(
    fc.integer({ min: 60, max: 600 }),
    fc.constantFrom(8000, 16_000, 22_050),
    (pitch, rate) => {
      const { hertz, voicing } = trackPitch(
        signal,
        voice(0.3, () => pitch, rate),
        rate,
      );
      expect(worstError(hertz, () => pitch)).toBeLessThan(0.015);
      expect(Math.min(...voicing.subarray(2, -2))).toBeGreaterThan(0.8);
    },
  );
  fc.assert(property, {
    seed: 3,
    numRuns: 100,
    examples: [
      [60, RATE],
      [600, RATE],
    ],
  });
});

it("places a fast glide in time", () => {
  // 10 ms early or late would be 1.4% off.
  const truth = (time: number) => 140 * 4 ** time;
  expect(worstError(trackPitch(signal, voice(0.6, truth), RATE).hertz, truth)).toBeLessThan(0.01);
});

it.each([90, 180, 330])("holds the octave at %i Hz with no fundamental, and in noise as loud as the voice", (pitch) => {
  const truth = (time: number) => pitch * (1 + 0.1 * Math.sin(12 * time));
  expect(worstError(trackPitch(signal, voice(1, truth, RATE, 2), RATE).hertz, truth)).toBeLessThan(0.02);
  const clean = voice(1, truth);
  expect(worstError(trackPitch(signal, mix(clean, white(1, rms(clean))), RATE).hertz, truth)).toBeLessThan(0.06);
});

it("is voiced where the voice is, whatever the gain and the offset", () => {
  const sound = join(
    new Float32Array(RATE / 2),
    voice(0.5, () => 200),
    white(0.5, 0.1),
  );
  for (const samples of [sound, sound.map((value) => 0.01 * value + 0.2)]) {
    const { hertz, voicing } = trackPitch(signal, samples, RATE);
    expect(Math.abs(hertz.findIndex((value) => value > 0) - 49)).toBeLessThanOrEqual(1);
    expect(Math.abs(hertz.findLastIndex((value) => value > 0) - 98)).toBeLessThanOrEqual(1);
    expect(voicing.every((value) => value >= 0 && value <= 1)).toBe(true);
  }
});

it("finds next to no pitch in noise", () => {
  for (const noise of [white(5, 0.1), pink(5, 0.1)]) {
    expect(trackPitch(signal, noise, RATE).hertz.filter((value) => value > 0).length).toBeLessThan(5);
  }
});

it("has a frame for each whole window of 25 ms", () => {
  const lengths = [0, 399, 400, 559, 560, 16_000];
  expect(lengths.map((length) => trackPitch(signal, new Float32Array(length), RATE).hertz.length)).toEqual([
    0, 0, 1, 1, 2, 98,
  ]);
});
