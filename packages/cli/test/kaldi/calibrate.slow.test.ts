import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { noShared, shared } from "../../../../test/shared.ts";
import { jsonLines, SAMPLE, SAMPLE_TEXT, scratchFolder, webgop, writeManifest } from "../webgop.ts";

const cwd = scratchFolder();
const run = (...args) =>
  webgop([...args, ...(args[0] === "import" ? [] : ["--threads", "1", "--backend", "wasm"])], { cwd });
const score = async (audio, text, model, ...more) =>
  JSON.parse((await run("score", audio, text, "--model", model, "--json", ...more)).stdout);
const promptWords = ({ words }) => words.filter(({ verdict }) => verdict !== "inserted");

/** The sample at another speed passes for another speaker. */
function writeVoices(name, count, text) {
  const rows = Array.from({ length: count }, (_, i) => {
    const [bytes, rate] = [readFileSync(SAMPLE), 14_800 + 200 * i];
    bytes.writeUInt32LE(rate, 24);
    bytes.writeUInt32LE(2 * rate, 28);
    writeFileSync(join(cwd, `${i}.wav`), bytes);
    return { id: `u${i}`, audio: `${i}.wav`, text, speaker: `s${i % 4}` };
  });
  writeManifest(join(cwd, name), rows);
  return name;
}

describe.skipIf(noShared)("an imported model", () => {
  beforeAll(() => run("import", "kaldi", shared("kaldi/tri"), "--out", "tri"));

  it("hears that half a passage was read", async () => {
    const { scores } = await score(
      shared("cases/paragraph-half.flac"),
      readFileSync(shared("cases/paragraph.txt"), "utf8"),
      "tri",
    );
    expect(Math.abs(scores.completeness - 54)).toBeLessThan(6);
  });

  it("is calibrated to the stated false alarms, as scoring counts them, and then names sounds", async () => {
    const corpus = writeVoices("voices.jsonl", 12, SAMPLE_TEXT);
    const { status, stdout } = await run("calibrate", "tri", corpus, "--false-alarms", "0.1");
    expect([status, /correct words flagged +\S+% +\S+%/.test(stdout)]).toEqual([0, true]);
    await run("batch", corpus, "--model", "tri-calibrated", "--out", "voices-scored.jsonl");
    const words = jsonLines(readFileSync(join(cwd, "voices-scored.jsonl"), "utf8")).flatMap(promptWords);
    expect(Math.abs(words.filter(({ verdict }) => verdict !== "correct").length / words.length - 0.1)).toBeLessThan(
      0.02,
    );

    const result = await score(
      SAMPLE,
      SAMPLE_TEXT.replace("nice", "knife"),
      "tri-calibrated",
      "--methods",
      "forward-backward,norm-1a",
    );
    expect(promptWords(result)[4]).toMatchObject({
      verdict: "mispronounced",
      phones: [{}, {}, { said: { phone: "S" } }],
    });
    expect(result.warnings.map(({ code }) => code)).not.toContain("uncalibrated");
    expect((await run("calibrate", "tri", corpus)).stderr).toMatch(/tri-calibrated already holds a model/);
  });

  it.each([
    ["too little speech", () => ["tri", writeVoices("few.jsonl", 2, SAMPLE_TEXT)], /takes at least 200/],
    [
      "transcripts that run on",
      () => ["tri", writeVoices("long.jsonl", 2, `${SAMPLE_TEXT} `.repeat(3)), "--false-alarms", "0.2"],
      /found only/,
    ],
    ["a model with a scorer", () => ["compact", "few.jsonl"], /needs no calibration/],
  ])("is not calibrated on %s", async (_, args, message) => {
    expect((await run("calibrate", ...args(), "--out", "refused")).stderr).toMatch(message);
  });
});
