// The rarer formats, and files whose sound is not simply their packets in a row.
import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { ffmpeg, noFfmpeg } from "../../../../test/ffmpeg.ts";
import { noShared, shared } from "../../../../test/shared.ts";
import { signal } from "../../../kernels/src/signal/kernels.ts";
import { decodeAudio } from "../../src/audio/decode.ts";
import { resample } from "../../src/audio/resample.ts";
import { withGaps } from "../../src/audio/timeline.ts";
import { codes, fidelity, fixture, join, RATE } from "./signals.ts";
import { wav } from "./wav-builder.ts";

const decode = (bytes, maxSeconds?) => decodeAudio(bytes, "take", maxSeconds);
const SOURCE = (await decode(fixture("speech.wav"))).samples;
const atSourceRate = ({ samples, sampleRate }) => resample(signal, samples, sampleRate, RATE);
const seconds = ({ samples, sampleRate }) => samples.length / sampleRate;

describe.skipIf(noFfmpeg)("with ffmpeg", () => {
  const DEEP = wav(
    [SOURCE.map((value) => 0.9 * value), SOURCE.map((_, i) => 0.5 * SOURCE[i] + 0.2 * (SOURCE[i - 40] ?? 0))],
    { bits: 24 },
  );
  const LOSSLESS = {
    ...{
      "be.aiff": "-c:a pcm_s24be",
      "float.aiff": "-c:a pcm_f32be",
      "le.caf": "-c:a pcm_s24le",
      "float.caf": "-c:a pcm_f64be",
    },
    ...{ "alac.m4a": "-c:a alac", "verbatim.mov": "-c:a alac -compression_level 0", "alac.caf": "-c:a alac" },
    ...{
      "pcm.mov": "-c:a pcm_s24be",
      "pcm.mka": "-c:a pcm_f32le",
      "flac.oga": "",
      "flac.mka": "-c:a flac",
      "flac.mp4": "-c:a flac -strict -2",
    },
  };
  const SHALLOW = { "alac16.m4a": "-c:a alac", "sowt.aiff": "-c:a pcm_s16le", "sowt.mov": "-c:a pcm_s16le" };
  const LOSSY = {
    ...{
      "ima.wav": "-c:a adpcm_ima_wav",
      "ms.wav": "-c:a adpcm_ms",
      "ulaw.aiff": "-c:a pcm_mulaw",
      "s8.aiff": "-c:a pcm_s8",
    },
    ...{ "ima4.aiff": "-c:a adpcm_ima_qt", "ima4.caf": "-c:a adpcm_ima_qt", "ima4.mov": "-c:a adpcm_ima_qt" },
    ...{
      "mp3.wav": "-c:a libmp3lame -b:a 96k",
      "mp3.mp4": "-c:a libmp3lame -b:a 96k",
      "mp3.mka": "-c:a libmp3lame -b:a 96k",
    },
  };
  let files;
  beforeAll(() => {
    files = { ...ffmpeg(DEEP, { ...LOSSLESS, ...LOSSY }), ...ffmpeg(fixture("speech.wav"), SHALLOW) };
  });

  it.each(Object.keys({ ...LOSSLESS, ...SHALLOW }))("%s gives the samples of its WAV", async (name) => {
    const [{ samples, warnings }, expected] = [
      await decode(files[name]),
      name in SHALLOW ? SOURCE : (await decode(DEEP)).samples,
    ];
    expect([samples.length, warnings]).toEqual([expected.length, []]);
    expect(fidelity(samples, expected)).toBeGreaterThan(130);
  });

  it.each(Object.keys(LOSSY))("%s keeps the waveform and its times", async (name) => {
    const { samples, warnings } = await decode(files[name]);
    expect(fidelity(samples, (await decode(DEEP)).samples)).toBeGreaterThan(14);
    expect(warnings).toEqual([]);
  });

  it.each(["be.aiff", "le.caf", "ms.wav", "pcm.mka"])("warns when %s is cut off", async (name) => {
    expect(codes(await decode(files[name].subarray(0, files[name].length >> 1)))).toEqual(["truncated-audio"]);
  });

  it.each(["gap.webm", "gap.mka"])("keeps the times after a gap in %s", async (name) => {
    const late = "-af asetnsamples=320,asetpts=PTS+gte(T\\,0.5)/TB";
    const { [name]: file } = ffmpeg(fixture("speech.wav"), {
      [name]: `${late} -c:a ${name === "gap.mka" ? "pcm_s16le" : "libopus"}`,
    });
    const recording = await decode(file);
    expect(codes(recording)).toEqual(["damaged-audio"]);
    const shifts = Array.from({ length: 65 }, (_, i) => RATE + 10_000 + i - 32);
    const samples = atSourceRate(recording);
    expect(Math.max(...shifts.map((at) => fidelity(samples.subarray(at), SOURCE.subarray(10_000))))).toBeGreaterThan(8);
  });

  it("plays an edit list's stretches, and no others", async () => {
    // The list grows by two edits, and so does each box around it. The index is last, so no offset moves.
    const file = files["alac16.m4a"];
    const at = file.lastIndexOf("elst");
    const edits = [
      [200, 8000],
      [100, -1],
      [300, 1600],
    ];
    const list = Buffer.alloc(36);
    for (const [i, field] of edits.flatMap((edit) => [...edit, 0x10000]).entries()) list.writeInt32BE(field, 4 * i);
    const edited = Buffer.concat([file.subarray(0, at + 12), list, file.subarray(at + 24)]);
    edited.writeUInt32BE(3, at + 8);
    for (const box of ["moov", "trak", "edts", "elst"].map((type) => file.lastIndexOf(type) - 4))
      edited.writeUInt32BE(file.readUInt32BE(box) + 24, box);
    expect((await decode(edited)).samples).toEqual(
      join(SOURCE.subarray(8000, 11_200), new Float32Array(1600), SOURCE.subarray(1600, 6400)),
    );
  });

  it("takes the track that is marked to be played", async () => {
    const options = "-map 0 -map 0 -c:a pcm_s16le -filter:a:0 volume=0 -disposition:a:0 0 -disposition:a:1 default";
    for (const file of Object.values(ffmpeg(fixture("speech.wav"), { "two.mov": options, "two.mka": options }))) {
      expect((await decode(file)).samples).toEqual(SOURCE);
    }
  });
});

describe("files joined end to end", () => {
  it.each(["speech.wav", "flac.bin", "speech.opus", "speech.ogg", "chromium.webm", "index-last.m4a", "fragments.mp4"])(
    "are all played: %s",
    async (name) => {
      const [once, twice] = [await decode(fixture(name)), await decode(Buffer.concat([fixture(name), fixture(name)]))];
      expect([twice.samples.length, twice.warnings]).toEqual([2 * once.samples.length, []]);
      expect(fidelity(twice.samples, join(once.samples, once.samples))).toBe(Number.POSITIVE_INFINITY);
    },
  );

  it("need state no lengths, and are warned of if one is lost", async () => {
    const piped = wav([SOURCE], { claimed: 0xffffffff });
    expect((await decode(Buffer.concat([piped, piped, piped]))).samples.length).toBe(3 * SOURCE.length);
    expect(codes(await decode(Buffer.concat([piped, piped.subarray(0, 30)])))).toEqual(["damaged-audio"]);
  });
});

it("warns of samples that a WAV's header does not count", async () => {
  expect(codes(await decode(wav([SOURCE], { claimed: 8000 })))).toEqual(["truncated-audio"]);
});

it("takes neither jitter nor a slow clock for a gap, but many small gaps for a loss", () => {
  const missing = (lag) =>
    withGaps(
      Array.from({ length: 3000 }, (_, i) => ({ sample: 20 * i, time: 0.02 * i + lag(i) })),
      60_000,
      1000,
    ).missing;
  expect(missing((i) => (i % 100 === 50 ? 0.2 : i % 100 === 90 ? -0.2 : 0))).toBe(0);
  expect(missing((i) => 0.0001 * i)).toBe(0);
  expect(missing((i) => 0.06 * Math.floor(i / 100))).toBeCloseTo(1.74);
});

it.each(["speech.wav", "flac.bin", "speech.mp3", "speech.opus", "index-last.m4a"])(
  "holds %s to a caller's limit",
  async (name) => {
    await expect(decode(fixture(name), 0.05)).rejects.toThrow(/limit of 0.05 s/);
  },
);

describe.skipIf(noShared)("the shared cases", () => {
  const read = (name, maxSeconds?) => decode(readFileSync(shared(`cases/${name}`)), maxSeconds);
  it.each([
    ["joined-chunks.wav", 3.4],
    ["edit-list.m4a", 5.3],
    ["second-track.mp4", 5.4],
    ["gap.webm", 6.3],
    ["pcm.mov", 5.3],
    ["pcm.webm", 5.3],
  ])("%s lasts %d s", async (name, expected) => {
    expect(seconds(await read(name))).toBeCloseTo(expected, 1);
  });

  it("long-silence.flac stops at the caller's limit, not at ours", async () => {
    await expect(read("long-silence.flac", 5)).rejects.toThrow(/limit of 5 s/);
  });
});
