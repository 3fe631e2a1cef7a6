import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readTable } from "@webgop/core/formats/table";
import { expect, test } from "vitest";
import { stored } from "../../../../test/release/stored.ts";
import { CLIP_TEXT, clip, jsonLines, SAMPLE, scratchFolder, webgop } from "../webgop.ts";

const cwd = scratchFolder();
const run = (...args) => webgop([...args, "--model", stored("models/compact"), "--threads", "1"], { cwd });
const files = {
  "Jose\u0301.wav": clip(),
  "=own.wav": clip(1),
  "=own.txt": "The weather was very mouse",
  "broken.wav": "RIFF",
  "other.wav": readFileSync(SAMPLE).fill(0, 44, 70_000),
  "passage.txt": Buffer.from(`\ufeff${CLIP_TEXT}\r\n`, "utf16le"),
};
mkdirSync(join(cwd, "class"));
for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, "class", name), content);

test("a folder and one passage become a sheet, with a row for every recording", async () => {
  const sheet = await run("batch", "class", "--text-file", "class/passage.txt", "--format", "summary-csv");
  const results = jsonLines((await run("batch", "class", "--text", CLIP_TEXT)).stdout);
  expect(sheet.status).toBe(1);
  expect(sheet.stdout).toMatch(/^\ufeffid,file,speaker,overall,/);
  const rows = readTable(sheet.stdout.slice(1), "sheet", [["id"]], "bad-manifest").rows.map(({ cells }) => cells);
  const graded = ({ scores, timing }) => ({
    overall: String(scores.overall),
    words_correct_per_minute: String(timing.wordsCorrectPerMinute),
  });
  expect(rows).toMatchObject([
    { id: "'=own", ...graded(results[0]), words: "5", mispronounced: "1", words_to_practise: "mouse" },
    { id: "José", file: "José.wav", ...graded(results[1]), mispronounced: "0", model: "compact" },
    { file: "broken.wav", error: "undecodable-audio", message: expect.stringMatching(/^broken\.wav /) },
    { id: "other", warnings: expect.stringContaining("text-mismatch"), message: expect.stringContaining("match") },
  ]);
  expect(rows.map(({ overall }) => Boolean(overall))).toEqual([true, true, false, false]);
});

test("a report starts with the class, and holds the recordings when asked", async () => {
  await run("batch", "class", "--text", CLIP_TEXT, "--with-audio", "--out", "report.html");
  const html = readFileSync(join(cwd, "report.html"), "utf8");
  expect(html).toMatch(/<table>.*Commonest wrong words.*mouse.*class="mispronounced"[^>]*>mouse</s);
  expect([html.includes("broken.wav "), html.includes(cwd)]).toEqual([true, false]);
  const audio = [...html.matchAll(/"data:audio\/wav;base64,(.*?)"/g)].map(([, data]) => Buffer.from(data, "base64"));
  expect(audio.map((bytes, i) => bytes.equals([clip(1), clip(), files["other.wav"]][i]))).toEqual([true, true, true]);
});

test.each([
  [["class", "--text", " "], /--text is empty/],
  [["class/passage.txt", "--text", "Hi"], /is for a folder/],
  [["class", "--with-audio"], /needs --format html/],
  [["class", "--text-file", "class/passage.txt", "--out", "class/passage.txt", "--force"], /passage\.txt/],
])("%j is refused", async (args, message) => {
  expect(await run("batch", ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test("a flagged unstressed vowel is advised on as itself", async () => {
  const { stdout } = await run(
    "score",
    SAMPLE,
    readFileSync(SAMPLE.replace("wav", "txt"), "utf8")
      .replace("park", "park{P AH0 R K}")
      .replace("nice", "nice{N AH0 S}"),
    "--json",
    "--strictness",
    "strict",
  );
  const flagged = JSON.parse(stdout).words.flatMap(({ phones }) =>
    phones.filter(({ advice, phone }) => advice && phone === "AH"),
  );
  expect(flagged[0]).toMatchObject({ ipa: "ə", guidance: { expected: { ipa: "ə", example: "about" } } });
  expect(flagged[0].advice).toMatch(/^Say \/ə\//);
});
