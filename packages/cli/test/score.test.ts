import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { schemaFaults } from "../../../test/schema.ts";
import { CLIP_TEXT, clip, SAMPLE, SAMPLE_TEXT, scratchFolder, webgop } from "./webgop.ts";

const folder = scratchFolder();
const score = (args, options) => webgop(["score", "--model", "gmm", ...args], { cwd: folder, ...options });
writeFileSync(join(folder, "clip.wav"), clip());

test("a person gets the words, IPA and scores, in colour only when asked", async () => {
  const plain = await score([SAMPLE, SAMPLE_TEXT]);
  expect(plain).toMatchObject({ status: 0, stderr: "" });
  expect(plain.stdout).toMatch(/weather.*\n.*w ɛ ð[\s\S]*Overall +\d+[\s\S]*Weakest sounds/);
  expect(plain.stdout).not.toContain("\x1b");
  expect((await score(["clip.wav", CLIP_TEXT], { env: { FORCE_COLOR: "1" } })).stdout).toContain("\x1b[32m");
  expect((await score(["clip.wav", CLIP_TEXT], { env: { FORCE_COLOR: "1", NO_COLOR: "1" } })).stdout).not.toContain(
    "\x1b",
  );
});

test("--json gives the contract's result, and the sample scores well", async () => {
  const result = JSON.parse(
    (await score([SAMPLE, SAMPLE_TEXT, "--json", "--features", "--methods", "witt,kaldi"])).stdout,
  );
  expect(schemaFaults(result)).toEqual([]);
  expect(result).toMatchObject({ id: "weather", text: SAMPLE_TEXT, model: "gmm", backend: "wasm" });
  expect(result.words.map(({ text }) => text)).toEqual(SAMPLE_TEXT.match(/\w+/g));
  expect(result.scores.overall).toBeGreaterThan(70);
  expect(Object.keys(result.words[1].phones[0].gop).sort()).toEqual(["kaldi", "witt"]);
  expect(result.words[1].phones[0].features.length).toBeGreaterThan(70);
});

test("audio on standard input and text in a UTF-16 file score as arguments do", async () => {
  writeFileSync(join(folder, "text.txt"), `\ufeff${CLIP_TEXT}\r\n`, "utf16le");
  const direct = JSON.parse((await score(["clip.wav", CLIP_TEXT, "--json"])).stdout);
  const piped = JSON.parse((await score(["-", "--text-file", "text.txt", "--json"], { input: clip() })).stdout);
  expect(piped).toEqual({ ...direct, id: "audio" });
});

test("--lexicon replaces a word's phones, and --out's extension picks the format", async () => {
  writeFileSync(join(folder, "lexicon.txt"), "nice N IY1 S\n");
  expect(await score(["clip.wav", CLIP_TEXT, "--lexicon", "lexicon.txt", "--out", "new/clip.csv"])).toMatchObject({
    status: 0,
    stdout: "",
  });
  expect(readFileSync(join(folder, "new/clip.csv"), "utf8")).toMatch(/,nice,.*,IY,/);
});

test.each([
  ["file-not-found", ["missing.wav", CLIP_TEXT]],
  ["undecodable-audio", ["words.wav", CLIP_TEXT]],
  ["no-speech", ["silence.wav", CLIP_TEXT]],
  ["empty-text", ["clip.wav", " ... "]],
  ["unknown-model", ["clip.wav", CLIP_TEXT, "--model", "huge"]],
  ["damaged-model", ["clip.wav", CLIP_TEXT, "--model", "."]],
])("%s is named, in the contract's shape", async (code, args) => {
  writeFileSync(join(folder, "words.wav"), "These are words, not sound.");
  writeFileSync(join(folder, "silence.wav"), clip().fill(0, 44));
  writeFileSync(join(folder, "model.webgop"), "not a model");
  const { status, stdout, stderr } = await score([...args, "--json"]);
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({ schema: 1, error: { code } });
  expect(stderr).toMatch(new RegExp(`^webgop: ${code}: .*\n$`));
});

test("a file's name cannot drive the terminal, and --out cannot replace the audio", async () => {
  expect((await score(["\x1b[2J.wav", CLIP_TEXT])).stderr).toContain("\ufffd[2J.wav");
  expect((await score(["clip.wav", CLIP_TEXT, "--out", "./clip.wav"])).status).toBe(2);
  expect(readFileSync(join(folder, "clip.wav"))).toEqual(clip());
});
