import { describe, expect, it } from "vitest";
import { checkHeader, decodeAudio } from "../../src/audio/decode.ts";
import { codes, fidelity, mix, RATE, tone, voice, white } from "./signals.ts";
import { chunk, type WavOptions, wav } from "./wav-builder.ts";

const SOUND = voice(1.2, (time) => 120 + 40 * time);
const LIST = chunk("LIST", Buffer.from("INFOISFT\x05\0\0\0data\0"));
const decode = (bytes: Uint8Array) => decodeAudio(bytes, "take.wav");
const refusal = (code: string, cause: RegExp) => ({ code, message: expect.stringMatching(cause) });

describe("encodings", () => {
  const encodings = [
    [1, 8, 35],
    [1, 16, 83],
    [1, 24, 130],
    [1, 32, 150],
    [3, 32, 150],
    [3, 64, 150],
  ];
  const headers: [string, WavOptions][] = [
    ["plain", {}],
    ["extensible", { extensible: true }],
    ["big-endian", { riff: "RIFX" }],
    ["RF64", { riff: "RF64", after: [LIST] }],
    ["LIST chunks", { before: [LIST], after: [LIST] }],
    ["an odd chunk with no padding", { before: [LIST.subarray(0, -1)] }],
    ...[0, 0xffffffff, 0x7fffffff, 0x7ffff000].map((claimed): [string, WavOptions] => [
      `length ${claimed}`,
      { claimed },
    ]),
  ];
  it.each(headers)("reads every sample type: %s", async (_, options) => {
    const sound = SOUND.subarray(0, 2000);
    for (const [tag, bits, decibels] of encodings) {
      const recording = await decode(wav([sound], { ...options, tag, bits, rate: 22_050 }));
      expect([recording.sampleRate, recording.samples.length, recording.warnings]).toEqual([22_050, sound.length, []]);
      expect(fidelity(recording.samples, sound)).toBeGreaterThan(decibels);
    }
  });

  it.each([
    ["µ-law", 7, [0x00, 0x80, 0xff, 0x7e, 0xef, 0xa5], [-32_124, 32_124, 0, -8, 132, 6652]],
    ["A-law", 6, [0x2a, 0xaa, 0xd5, 0x55, 0xc5, 0x80], [-32_256, 32_256, 8, -8, 264, 5504]],
  ])("reads %s as G.711 tabulates it", async (_, tag, bytes, values) => {
    const { samples } = await decode(wav([SOUND], { tag, bits: 8, data: Buffer.from(bytes) }));
    expect([...samples].map((value) => value * 32_768)).toEqual(values);
  });

  it("reads bytes that lie at an odd offset of a larger buffer", async () => {
    const bytes = Buffer.concat([Buffer.alloc(3), wav([SOUND], { tag: 3, bits: 32 })]).subarray(3);
    expect((await decode(bytes)).samples).toEqual(SOUND);
  });

  it("scales floats that were left at the scale of integers", async () => {
    const { samples } = await decode(wav([tone(0.1, 400).map((value) => value * 32_768)], { tag: 3, bits: 32 }));
    expect(
      fidelity(
        samples,
        tone(0.1, 400).map((value) => 2 * value),
      ),
    ).toBeGreaterThan(100);
  });
});

describe("channels", () => {
  const silent = new Float32Array(SOUND.length);
  const inverted = SOUND.map((value) => -value);
  it.each([
    ["both", [SOUND, SOUND]],
    ["a silent left", [silent, SOUND]],
    ["a silent right", [SOUND, silent]],
    ["an inverted right", [SOUND, inverted]],
    ["hiss and an offset on a dead input", [white(1.2, 0.002).map((value) => value + 0.4), SOUND]],
    ["six of every kind", [silent, SOUND, inverted, silent, SOUND, inverted]],
  ])("gives the sound back from %s", async (_, channels) => {
    expect(fidelity((await decode(wav(channels))).samples, SOUND)).toBeGreaterThan(80);
  });

  it("keeps two different sounds", async () => {
    const other = tone(1.2, 1000);
    const { samples } = await decode(wav([SOUND, other]));
    expect(
      fidelity(
        samples,
        mix(SOUND, other).map((value) => value / 2),
      ),
    ).toBeGreaterThan(80);
  });
});

describe("faults", () => {
  it("reads a cut file as far as it goes, with a warning", async () => {
    const recording = await decode(wav([SOUND, SOUND]).subarray(0, 44 + 4 * 8000 + 3));
    expect([recording.samples.length, codes(recording)]).toEqual([8000, ["truncated-audio"]]);
  });

  it("silences a few floats that are not finite, and refuses many", async () => {
    const sound = SOUND.slice();
    sound.set([Number.NaN, Number.POSITIVE_INFINITY, -3e38], 100);
    const recording = await decode(wav([sound, sound], { tag: 3, bits: 32 }));
    expect([...recording.samples.subarray(99, 104)]).toEqual([SOUND[99], 0, 0, 0, SOUND[103]]);
    expect(codes(recording)).toEqual(["damaged-audio"]);
    const many = wav([sound.fill(Number.NaN, 1000)], { tag: 3, bits: 64 });
    await expect(decode(many)).rejects.toMatchObject(refusal("undecodable-audio", /not finite/));
  });

  it.each([
    ["zero bytes", new Uint8Array(), /^take.wav is empty/],
    ["text", Buffer.from("We call it bear.\n"), /is text/],
    ["a header alone", wav([SOUND]).subarray(0, 44), /no samples/],
    ["half a header", wav([SOUND]).subarray(0, 30), /no samples/],
    ["an empty data chunk before tags", wav([new Float32Array()], { after: [LIST] }), /no samples/],
    ["GSM", wav([SOUND], { tag: 49 }), /GSM/],
    ["a rate of 1 Hz", wav([SOUND], { rate: 1 }), /sample rate of 1 Hz/],
    ["no channels", wav([], { data: Buffer.alloc(100) }), /0 channels/],
    ["AIFF", Buffer.from("FORM\0\0\0\0AIFFCOMM"), /AIFF/],
  ])("names the fault of %s", async (_, bytes, cause) => {
    await expect(decode(bytes)).rejects.toMatchObject(refusal("undecodable-audio", cause));
  });

  it("refuses from the header what is past the limits, and nothing within them", () => {
    const head = wav([SOUND], { claimed: 0xffffffff });
    const sizeOf = (minutes: number) => 44 + minutes * 60 * RATE * 2;
    checkHeader(head, sizeOf(30), "take.wav");
    expect(() => checkHeader(head, sizeOf(31), "take.wav")).toThrow(/take.wav is longer than the limit of 30 minutes/);
    expect(() => checkHeader(head, 2 ** 30 + 1, "take.wav")).toThrow(/larger than the limit of 1 GiB/);
    // A long claim in a short file is a cut file.
    checkHeader(wav([SOUND], { claimed: sizeOf(60) }), sizeOf(1), "take.wav");
  });
});
