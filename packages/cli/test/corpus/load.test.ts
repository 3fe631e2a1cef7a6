import { execFileSync } from "node:child_process";
import { readFileSync, truncateSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadRecording, loadUtterance } from "../../src/corpus/load.ts";
import { tree } from "./tree.ts";

const RATE = 8000;

/** Two seconds in which each sample is its own index, under a header that claims `seconds`. */
function ramp(seconds = 2) {
  const header = Buffer.from("RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0........\x02\0\x10\0data....", "latin1");
  header.writeUInt32LE(36 + seconds * RATE * 2, 4);
  header.writeUInt32LE(RATE, 24);
  header.writeUInt32LE(RATE * 2, 28);
  header.writeUInt32LE(seconds * RATE * 2, 40);
  return Buffer.concat([header, Buffer.from(Int16Array.from({ length: 2 * RATE }, (_, i) => i).buffer)]);
}

const ends = ({ samples }) => [samples[0] * 32768, samples.at(-1) * 32768];
const load = async (source, start, end) => (await loadUtterance({ id: "u", text: "x", source, start, end })).recording;
const posix = process.platform !== "win32";

describe("loading an utterance", () => {
  it("keeps its id, speaker, text and phones", async () => {
    const fields = { id: "u", speaker: "s", text: "we", phones: [["W", "IY"]] };
    const { recording, ...rest } = await loadUtterance({ ...fields, source: { path: join(tree({ a: ramp() }), "a") } });
    expect([rest, recording.sampleRate, ends(recording)]).toEqual([fields, RATE, [0, 15_999]]);
  });

  it("names a missing file and a folder", async () => {
    const root = tree({});
    await expect(loadRecording(join(root, "a.wav"))).rejects.toMatchObject({ code: "file-not-found" });
    await expect(load({ path: join(root, "a.wav") }, 0, 1)).rejects.toMatchObject({ code: "file-not-found" });
    await expect(loadRecording(root)).rejects.toThrow(/is a folder/);
  });

  it("cuts segments to the sample, and stops before a chunk that follows the data", async () => {
    const source = { path: join(tree({ a: Buffer.concat([ramp(), Buffer.from("LIST\x04\0\0\0INFO")]) }), "a") };
    expect(ends(await load(source, 0, 0.5))).toEqual([0, 3999]);
    expect(ends(await load(source, 1.25))).toEqual([10_000, 15_999]);
    expect((await load(source, 1, 2.4)).warnings).toEqual([]);
    expect((await load(source, 1, 3)).warnings).toMatchObject([{ code: "truncated-audio" }]);
    await expect(load(source, 1500, 2000)).rejects.toThrow(/2.00 s long, and has nothing from 1500 to 2000/);
  });

  it("refuses a ten-hour WAV as a whole, yet takes segments of it", async () => {
    const path = join(tree({ a: ramp(36_000) }), "a");
    truncateSync(path, 44 + 36_000 * RATE * 2);
    await expect(loadRecording(path)).rejects.toMatchObject({ code: "audio-too-long" });
    await expect(load({ path }, 0, 20_000)).rejects.toMatchObject({ code: "audio-too-long" });
    expect(ends(await load({ path }, 1, 2))).toEqual([8000, 15_999]);
    expect((await load({ path }, 35_999)).samples).toEqual(new Float32Array(RATE));
  });
});

describe.skipIf(!posix)("pipes and commands", () => {
  it("reads a named pipe", async () => {
    const path = join(tree({}), "pipe");
    execFileSync("mkfifo", [path]);
    const [recording] = await Promise.all([loadRecording(path), writeFile(path, ramp())]);
    expect(ends(recording)).toEqual([0, 15_999]);
  });

  it("runs a command once for all its segments", async () => {
    const root = tree({ a: ramp() });
    const source = { command: `cd '${root}' && echo ran >> log && cat a` };
    const parts = [...(await Promise.all([load(source, 0, 1), load(source, 1, 1.5)])), await load(source, 1.5)];
    expect(parts.flatMap(ends)).toEqual([0, 7999, 8000, 11_999, 12_000, 15_999]);
    expect(readFileSync(join(root, "log"), "utf8")).toBe("ran\n");
  });

  it("reports a command that fails, even after it has printed audio", async () => {
    const command = `cat '${join(tree({ a: ramp() }), "a")}'; echo broken >&2; exit 3`;
    await expect(load({ command })).rejects.toThrow(/exit status 3: broken/);
  });

  it("stops reading a stream that never ends", async () => {
    const command = `exec cat '${join(tree({ a: ramp(0) }), "a")}' /dev/zero`;
    await expect(load({ command })).rejects.toMatchObject({ code: "audio-too-long" });
  });
});
