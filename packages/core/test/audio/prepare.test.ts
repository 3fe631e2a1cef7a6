import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { noShared, shared } from "../../../../test/shared.ts";
import { signal as kernels } from "../../../kernels/src/signal/kernels.ts";
import { decodeAudio } from "../../src/audio/decode.ts";
import { prepareSpeech } from "../../src/audio/prepare.ts";
import { resample } from "../../src/audio/resample.ts";
import {
  atLevel,
  codes,
  fidelity,
  fixture,
  join,
  mix,
  pink,
  RATE,
  rms,
  signal,
  tone,
  voice,
  white,
} from "./signals.ts";

// The phrase, without the silence that follows it.
const PHRASE = (await decodeAudio(fixture("speech.wav"), "speech.wav")).samples.subarray(0, 0.94 * RATE);
const ROOM = 3e-4;
const zeros = (seconds: number) => new Float32Array(seconds * RATE);
const inRoom = (sound: Float32Array) => mix(join(zeros(1), sound, zeros(1)), pink(3 + sound.length / RATE, ROOM));
const TAKE = inRoom(PHRASE);

const prepare = (samples: Float32Array, sampleRate = RATE) =>
  prepareSpeech(kernels, { samples, sampleRate, warnings: [] }, RATE);
const withNoise = (sound: Float32Array, noise: typeof white, decibels: number, level = rms(sound)) =>
  mix(sound, noise(sound.length / RATE, level * 10 ** (-decibels / 20), 5));

describe("the stretch", () => {
  const clean = prepare(TAKE);

  it("holds the speech and a quarter of a second on each side", () => {
    expect(clean.duration).toBe(2.94);
    expect(clean.start / RATE).toBeCloseTo(0.75, 1);
    expect(clean.end / RATE).toBeCloseTo(1.94 + 0.25, 1);
    expect(clean.warnings).toEqual([]);
  });

  const shifted = TAKE.map((value) => value + 0.2);
  it.each([
    ["20 dB quieter", TAKE.map((value) => value / 10), 0],
    ["an offset", shifted, 0],
    ["zeros", join(zeros(5), TAKE, zeros(5)), 5],
    ["zeros around an offset", join(zeros(5), shifted, zeros(5)), 5],
    ["a quieter room", join(white(5, ROOM / 10), TAKE, white(5, ROOM / 10)), 5],
    ["a louder room", join(pink(5, ROOM * 20), TAKE, pink(5, ROOM * 20, 2)), 5],
  ])("stays where it is with %s", (_, samples, lead) => {
    const { start, end, warnings } = prepare(samples);
    expect(Math.abs(start - lead * RATE - clean.start)).toBeLessThanOrEqual(0.02 * RATE);
    expect(Math.abs(end - lead * RATE - clean.end)).toBeLessThanOrEqual(0.02 * RATE);
    expect(warnings).toEqual([]);
  });

  it.each([22_050, 48_000])("is the same from %i Hz", (rate) => {
    const speech = prepare(resample(kernels, TAKE, RATE, rate), rate);
    expect([speech.start, speech.end, speech.duration]).toEqual([clean.start, clean.end, 2.94]);
    expect(fidelity(speech.samples, clean.samples)).toBeGreaterThan(30);
  });

  it("removes an offset and leaves the zeros around it, and the caller's samples, alone", () => {
    const padded = join(zeros(5), shifted, zeros(5));
    expect(fidelity(prepare(padded).samples, join(zeros(5), clean.samples, zeros(5)))).toBeGreaterThan(100);
    expect(padded[5 * RATE]).toBe(shifted[0]);
  });

  it("keeps a word 25 dB quieter, long after the rest", () => {
    const { end } = prepare(
      inRoom(
        join(
          PHRASE,
          zeros(3),
          PHRASE.map((value) => value / 18),
        ),
      ),
    );
    expect(end / RATE).toBeGreaterThan(5.88);
  });

  it("keeps a soft burst after a closure, but not a distant click", () => {
    const { end } = prepare(inRoom(join(PHRASE, zeros(0.15), white(0.03, 0.003), zeros(1), white(0.01, 0.3))));
    expect(end / RATE).toBeCloseTo(2.12 + 0.25, 1);
  });

  it.each([
    ["a word", PHRASE.subarray(0, 0.35 * RATE)],
    ["a lone vowel", voice(0.21, (time) => 220 - 200 * time)],
  ])("is the whole of %s cut tightly", (_, word) => {
    const { start, end, warnings } = prepare(word);
    expect([start, end, warnings]).toEqual([0, word.length, []]);
  });
});

describe("refusals", () => {
  const clicks = signal(4, (_, i) => (i % 5000 < 100 ? Math.sin(i * i) * 0.96 ** (i % 5000) : 0));
  const syllable = voice(0.05, (time) => 200 + 400 * time);
  it.each([
    ["no samples", zeros(0)],
    ["zeros", zeros(3)],
    ["a constant", zeros(3).fill(0.3)],
    ["dither", white(3, 0.4).map((value) => Math.round(value) / 32_768)],
    ["white noise", white(10, 0.1)],
    ["pink noise", pink(10, 0.1)],
    ["a moment of noise", pink(0.4, 0.1)],
    ["noise between zeros", join(zeros(1), white(1, 0.1), zeros(1))],
    ["a burst of noise", inRoom(white(0.5, 0.1))],
    [
      "50 Hz hum",
      withNoise(
        voice(3, () => 50),
        white,
        30,
      ),
    ],
    [
      "60 Hz hum",
      withNoise(
        voice(1, () => 60),
        pink,
        20,
      ),
    ],
    ["a tone", tone(3, 440)],
    ["a short tone", tone(0.5, 220)],
    ["a beep", inRoom(tone(0.4, 300))],
    ["clicks", clicks],
    ["clicks in a room", inRoom(clicks)],
    ["50 ms of a voice", syllable],
    ["50 ms of a voice between zeros", join(zeros(1), syllable, zeros(1))],
    ["50 ms of a voice in a room", inRoom(syllable)],
  ])("finds no speech in %s", (_, samples) => {
    expect(() => prepare(samples)).toThrow(
      expect.objectContaining({ code: expect.stringMatching(/^(no-speech|audio-too-short)$/) }),
    );
  });

  it("refuses samples that are not finite, and rates that no recording has", () => {
    const undecodable = expect.objectContaining({ code: "undecodable-audio" });
    for (const value of [Number.NaN, Number.POSITIVE_INFINITY, 1e30]) {
      expect(() => prepare(TAKE.with(20_000, value))).toThrow(undecodable);
    }
    expect(() => prepare(TAKE.slice().fill(Number.POSITIVE_INFINITY, 0, RATE))).toThrow(undecodable);
    for (const rate of [0, -RATE, 16, 1e9, Number.NaN]) expect(() => prepare(TAKE, rate)).toThrow(undecodable);
  });
});

describe("warnings", () => {
  const telephone = resample(kernels, TAKE, RATE, 8000);
  const clipped = atLevel(TAKE, 0.5).map((value) => Math.max(-1, Math.min(1, value)));
  it.each([
    ["8 kHz", telephone, 8000, "narrow-band"],
    ["8 kHz made 44.1 kHz", resample(kernels, telephone, 8000, 44_100), 44_100, "narrow-band"],
    ["clipping", clipped, RATE, "clipping"],
    ["clipping, turned down afterwards", clipped.map((value) => value / 10), RATE, "clipping"],
    ["white noise at 0 dB", withNoise(TAKE, white, 0, rms(PHRASE)), RATE, "loud-noise"],
    ["pink noise at 5 dB", withNoise(TAKE, pink, 5, rms(PHRASE)), RATE, "loud-noise"],
  ])("says why %s is less reliable", (_, samples, rate, code) => {
    const { warnings, start, end } = prepare(samples, rate);
    expect(warnings).toEqual([{ code, message: expect.stringMatching(/^Scores are less reliable: ./) }]);
    expect([start <= RATE, end >= 1.94 * RATE]).toEqual([true, true]);
  });

  it("passes on the recording's own, and misses no treble for a telephone model", () => {
    const warnings = [{ code: "truncated-audio", message: "Cut." }];
    expect(prepareSpeech(kernels, { samples: telephone, sampleRate: 8000, warnings }, 8000).warnings).toEqual(warnings);
  });
});

describe.skipIf(noShared)("learners' recordings", () => {
  it("are all accepted, also at 0 dB, and seldom warned of", { timeout: 60_000 }, async () => {
    const folder = shared("speechocean762/sample/WAVE/");
    const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) =>
      /\.(wav|flac)$/i.test(name),
    );
    const noise = white(25, 1);
    let warned = 0;
    for (const name of names) {
      const { samples } = await decodeAudio(readFileSync(folder + name), name);
      if (prepare(samples).warnings.length > 0) warned++;
      const level = rms(samples);
      expect(codes(prepare(samples.map((value, i) => value + level * noise[i])))).toContain("loud-noise");
    }
    expect(names.length).toBeGreaterThan(100);
    expect(warned / names.length).toBeLessThan(0.05);
  });
});

it("refuses a tap of any length up to 200 ms by name", () => {
  for (let length = 0; length <= 0.2 * RATE; length += 80) {
    for (const source of [white(0.2, 0.1), tone(0.2, 700), PHRASE.subarray(1600)]) {
      const recording = { samples: source.subarray(0, length), sampleRate: RATE, warnings: [] };
      expect(() => prepareSpeech(kernels, recording, RATE)).toThrow(expect.objectContaining({ code: "no-speech" }));
    }
  }
});
