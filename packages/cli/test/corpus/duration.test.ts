import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { corpusSeconds } from "../../src/corpus/duration.ts";
import { refuse } from "../../src/corpus/entry.ts";
import { loadRecording } from "../../src/corpus/load.ts";

const fixture = (name) => fileURLToPath(new URL(`../../../core/test/audio/fixtures/${name}`, import.meta.url));
const entry = (path, more) => ({ id: "a", text: "x".repeat(160), source: { path }, ...more });

test.each(["speech.wav", "flac.bin", "speech.mp3", "index-first.m4a", "vorbis.webm"])(
  "a thousand of %s last as long as decoding says",
  async (name) => {
    const { samples, sampleRate } = await loadRecording(fixture(name));
    const seconds = (await corpusSeconds(Array(1000).fill(entry(fixture(name))))) / 1000;
    // A header counts the encoder's padding too.
    expect(Math.abs(seconds - samples.length / sampleRate)).toBeLessThan(0.2);
  },
);

test("a segment counts for its own length, a failure for none, and what cannot be looked at for its text's", async () => {
  const command = entry("", { source: { command: "false" } });
  const entries = [entry("none.wav", { start: 5, end: 605 }), refuse("b", "usage", ""), entry("none.wav"), command];
  expect(await corpusSeconds(entries)).toBe(620);
  expect(await corpusSeconds([])).toBe(0);
});
