import fc from "fast-check";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { signal } from "../../../kernels/src/signal/kernels.ts";
import { checkHeader, decodeAudio } from "../../src/audio/decode.ts";
import { prepareSpeech } from "../../src/audio/prepare.ts";
import { resample } from "../../src/audio/resample.ts";
import { WebgopError } from "../../src/errors.ts";
import { codes, fidelity, fixture, RATE } from "./signals.ts";
import { wav } from "./wav-builder.ts";

const SOURCE = (await decodeAudio(fixture("speech.wav"), "speech.wav")).samples;
/** Each file, and the seconds of padding that its container gives no way to drop. */
const LOSSY: [string, number][] = [
  ["speech.mp3", 0],
  ["untagged.mp3", 0.04],
  ["speech.ogg", 0],
  ["speech.opus", 0],
  ["vorbis.webm", 0.04],
  ["index-last.m4a", 0],
  ["index-first.m4a", 0],
  ["fragments.mp4", 0.064],
  ["speech.aac", 0.064],
];
const RECORDED = ["chromium.webm", "chromium.mp4"];
const ALL = ["flac.bin", "stereo.m4a", ...LOSSY.map(([name]) => name), ...RECORDED];

// Every file is called a WAV, since the content must tell the format.
const decode = (bytes: Uint8Array) => decodeAudio(bytes, "take.WAV");
const atSourceRate = ({ samples, sampleRate }) => resample(signal, samples, sampleRate, RATE);
const edited = (name: string, edit: (bytes: Buffer) => unknown) => {
  const bytes = Buffer.from(fixture(name));
  edit(bytes);
  return bytes;
};

beforeEach(() => {
  for (const method of ["log", "warn", "error"] as const) vi.spyOn(console, method);
});
afterEach(() => {
  for (const print of [console.log, console.warn, console.error]) expect(print).not.toHaveBeenCalled();
  vi.restoreAllMocks();
});

describe("whole files", () => {
  it("gives FLAC the very samples of the WAV, with or without tags around it", async () => {
    const id3 = Buffer.concat([Buffer.from("ID3\x04\0\0\0\0\x01\0"), Buffer.alloc(128)]);
    for (const bytes of [
      fixture("flac.bin"),
      Buffer.concat([id3, fixture("flac.bin"), Buffer.from("TAG".padEnd(128))]),
    ]) {
      expect(await decode(bytes)).toEqual({ samples: SOURCE, sampleRate: RATE, warnings: [] });
    }
  });

  it.each(LOSSY)("keeps the waveform and its times in %s", async (name, padding) => {
    const recording = await decode(fixture(name));
    const samples = atSourceRate(recording);
    const shifted = Math.max(fidelity(samples.subarray(3), SOURCE), fidelity(samples, SOURCE.subarray(3)));
    expect(fidelity(samples, SOURCE)).toBeGreaterThan(Math.max(8, shifted + 3));
    expect(samples.length - SOURCE.length).toBeGreaterThanOrEqual(0);
    expect(samples.length - SOURCE.length).toBeLessThanOrEqual(padding * RATE);
    expect(prepareSpeech(signal, recording, RATE).warnings).toEqual([]);
  });

  it.each(RECORDED)("reads a browser's recording, %s", async (name) => {
    const recording = await decode(fixture(name));
    const samples = atSourceRate(recording);
    const part = SOURCE.subarray(6000, 8000);
    const matches = Array.from({ length: 10_000 }, (_, at) =>
      samples.subarray(at, at + part.length).reduce((sum, value, i) => sum + value * part[i], 0),
    );
    expect(fidelity(samples.subarray(matches.indexOf(Math.max(...matches))), part)).toBeGreaterThan(6);
    expect(recording.warnings).toEqual([]);
  });

  it("decodes stereo AAC as FFmpeg does, to the rounding of 16 bits", async () => {
    const [ours, theirs] = await Promise.all([decode(fixture("stereo.m4a")), decode(fixture("stereo-decoded.bin"))]);
    expect(fidelity(ours.samples, theirs.samples)).toBeGreaterThan(70);
  });

  it("decodes a long file in one piece", async () => {
    // ADTS files can be joined end to end. The first frame, which holds only the delay, is dropped once.
    const once = (await decode(fixture("speech.aac"))).samples;
    const { samples } = await decode(Buffer.concat(new Array(60).fill(fixture("speech.aac"))));
    expect(samples.length).toBe(60 * (once.length + 1024) - 1024);
    for (let at = 0; at < samples.length; at += once.length + 1024) {
      expect(fidelity(samples.subarray(at, at + once.length), once)).toBeGreaterThan(15);
    }
  });

  it("decodes files at the same time as it does one by one", async () => {
    const together = await Promise.all([...ALL, ...ALL].map((name) => decode(fixture(name))));
    for (const [i, name] of ALL.entries()) {
      expect(fidelity(together[ALL.length + i].samples, (await decode(fixture(name))).samples)).toBe(
        Number.POSITIVE_INFINITY,
      );
    }
  });
});

describe("faults", () => {
  it.each(ALL.filter((name) => !["index-last.m4a", "stereo.m4a"].includes(name)))(
    "reads a cut %s as far as it goes",
    async (name) => {
      const bytes = fixture(name);
      const [whole, cut] = await Promise.all([
        decode(bytes),
        decode(bytes.subarray(0, Math.floor(0.77 * bytes.length))),
      ]);
      expect(codes(cut)).toEqual(["truncated-audio"]);
      expect(cut.samples.length / whole.samples.length).toSatisfy((share: number) => share > 0.3 && share < 0.9);
      expect(fidelity(cut.samples, whole.samples)).toBeGreaterThan(40);
    },
  );

  it("says that an M4A lost its index with its end", async () => {
    await expect(decode(fixture("index-last.m4a").subarray(0, 6000))).rejects.toThrow(
      /without its index: it was cut off/,
    );
  });

  it.each(["flac.bin", "speech.mp3", "speech.ogg", "speech.opus", "index-first.m4a"])(
    "warns of a hole in %s",
    async (name) => {
      const recording = await decode(
        edited(name, (bytes) => bytes.fill(0x55, (0.6 * bytes.length) >> 0, ((0.6 * bytes.length) >> 0) + 400)),
      );
      expect(codes(recording)).toEqual(["damaged-audio"]);
    },
  );

  it("keeps the times after a hole in a FLAC file", async () => {
    const { samples } = await decode(edited("flac.bin", (bytes) => bytes.fill(0, 12_000, 16_000)));
    expect(samples.subarray(-3000)).toEqual(SOURCE.subarray(-3000));
    expect(samples.length).toBe(SOURCE.length);
  });

  it.each([
    ["flac.bin", (bytes: Buffer) => bytes.writeUInt32BE(3600 * RATE, 22)],
    ["speech.mp3", (bytes: Buffer) => bytes.writeUInt32BE(140_000, bytes.indexOf("Info") + 8)],
    ["index-first.m4a", (bytes: Buffer) => bytes.writeUInt32BE(3600 * RATE, bytes.indexOf("mdhd") + 20)],
    ["vorbis.webm", (bytes: Buffer) => bytes.writeDoubleBE(3_600_000, bytes.indexOf("448988", "hex") + 3)],
  ])("refuses an hour of %s from its header", (name, edit) => {
    checkHeader(fixture(name).subarray(0, 2000), 50e6, name);
    expect(() => checkHeader(edited(name, edit).subarray(0, 2000), 50e6, name)).toThrow(/limit of 30 minutes/);
  });

  it("tells the length of an untagged MP3 from its size", () => {
    const bytesAMinute = (40_000 / 8) * 60;
    checkHeader(fixture("untagged.mp3"), 30 * bytesAMinute, "a.mp3");
    expect(() => checkHeader(fixture("untagged.mp3"), 31 * bytesAMinute, "a.mp3")).toThrow(/limit of 30 minutes/);
  });
});

describe("damaged bytes", () => {
  const short = SOURCE.subarray(2000, 2400);
  const files: [string, Uint8Array, number][] = [
    ["16-bit WAV", wav([short]), 400],
    ["float WAV", wav([short, short], { tag: 3, bits: 32, extensible: true }), 400],
    ["RF64", wav([short], { riff: "RF64", bits: 24 }), 400],
    ...ALL.map((name): [string, Uint8Array, number] => [name, fixture(name), 40]),
  ];
  it.each(files)("give finite samples or a named error: %s", { timeout: 60_000 }, async (_, file, numRuns) => {
    const anywhere = fc.nat(file.length - 1);
    const nearAnEnd = fc.integer({ min: -800, max: 800 }).map((at) => (at + file.length) % file.length);
    const run = fc.array(fc.oneof(fc.constantFrom(0, 0x7f, 0xff), fc.nat(255)), { minLength: 1, maxLength: 4 });
    const edits = fc.array(fc.tuple(fc.oneof(fc.nat(80), nearAnEnd, anywhere), run), { minLength: 1, maxLength: 6 });
    const property = fc.asyncProperty(
      edits,
      fc.option(anywhere, { freq: 2, nil: undefined }),
      async (changes, length) => {
        const bytes = file.slice(0, length);
        for (const [at, values] of changes) for (const [i, value] of values.entries()) bytes[at + i] = value;
        const outcome = await decode(bytes).catch((error) => error);
        if (outcome instanceof Error) {
          expect(outcome).toBeInstanceOf(WebgopError);
          expect(outcome.message).toMatch(/^take.WAV /);
        } else {
          expect(outcome.samples.every((value: number) => Math.abs(value) <= 4)).toBe(true);
          expect(outcome.samples.buffer.byteLength).toBeLessThan(2e6);
        }
      },
    );
    await fc.assert(property, { seed: 6, numRuns });
  });
});
