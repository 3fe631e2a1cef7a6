import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { ffmpeg, noFfmpeg } from "../../../../test/ffmpeg.ts";
import { decodeLocal, loadRecording, loadUtterance } from "../../src/corpus/load.ts";
import { clip } from "../webgop.ts";
import { tree } from "./tree.ts";

afterEach(() => vi.unstubAllEnvs());

describe.skipIf(noFfmpeg)("with ffmpeg", () => {
  it("reads what WebGOP cannot, whole or in part", async () => {
    const root = tree({ "a.wav": clip(), ...ffmpeg(clip(), { "a.wv": "", "gsm.wav": "-ar 8000 -c:a gsm_ms" }) });
    expect(await loadRecording(join(root, "a.wv"))).toEqual(await loadRecording(join(root, "a.wav")));
    const { recording } = await loadUtterance({
      id: "a",
      text: "",
      source: { path: join(root, "gsm.wav") },
      start: 0.5,
      end: 1,
    });
    expect([recording.samples.length, recording.sampleRate]).toEqual([4000, 8000]);
  });

  it("follows no playlist to another file", async () => {
    const root = tree(ffmpeg(clip(), { "a.mp3": "" }));
    // The accent keeps it from being refused as plain text before ffmpeg sees it.
    const list = `#EXTM3U\n#é\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n${join(root, "a.mp3")}\n#EXT-X-ENDLIST\n`;
    await expect(decodeLocal(Buffer.from(list), "list")).rejects.toThrow(/ffmpeg cannot read it either/);
  });
});

it("without ffmpeg, names the format and both cures", async () => {
  vi.stubEnv("PATH", tree({}));
  await expect(decodeLocal(Buffer.from("#!AMR\n\x3c\0"), "a.amr")).rejects.toThrow(
    /an AMR file.*Convert it.*install ffmpeg/,
  );
});
