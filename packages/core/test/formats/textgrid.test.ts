import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { noPraat } from "../../../../test/praat.ts";
import { WebgopError } from "../../src/errors.ts";
import { decodeText } from "../../src/formats/text-encoding.ts";
import { readTextGrid } from "../../src/formats/textgrid-reader.ts";
import { toTextGrid, writeTextGrid } from "../../src/formats/textgrid-writer.ts";
import { resultSaying, sampleResult } from "./sample-result.ts";

const grid = toTextGrid(resultSaying('"café" = <b> [1] ! 2'));
const long = writeTextGrid(grid);
const short = `File type = "ooTextFile"\nObject class = "TextGrid"\n\n0\n2e0\n<exists>\n1 ! a comment, 5
"IntervalTier"\n"ann"\n0\n2\n2\n0\n.5\n""\n.5\n2\n"say ""two""\nlines"\n`;

describe("writing a TextGrid", () => {
  const { tiers } = toTextGrid(sampleResult());

  it("labels words, phones, their scores and their errors", () => {
    const labels = tiers.map(({ name, intervals }) => [name, intervals.flatMap(({ text }) => text || []).join("|")]);
    expect(labels).toEqual([
      ["words", "We|<unk>|bears"],
      ["phones", "W|IY|B|EH|AH|R"],
      ["word scores", "95|0|58.3"],
      ["phone scores", "96|94|90|41.7|0|88"],
      ["errors", "heard IH|inserted"],
      ["omitted", "it|/Z/"],
    ]);
    expect(tiers[5].intervals.map((point) => point.start)).toEqual([0.7, 1.96]);
  });

  it("tiles the whole recording", () => {
    expect(tiers[0].intervals.map((each) => each.end)).toEqual([0.5, 0.7, 1, 1.2, 1.42, 1.96, 2.5]);
    for (const { intervals } of tiers.slice(0, 5)) {
      expect([...intervals.map((each) => each.start), 2.5]).toEqual([0, ...intervals.map((each) => each.end)]);
    }
  });

  it("joins omissions that fall at one time", () => {
    const result = sampleResult();
    result.words = [result.words[1], result.words[1]];
    expect(toTextGrid(result).tiers[5].intervals).toEqual([{ start: 0, end: 0, text: "it it" }]);
  });
});

describe("reading a TextGrid", () => {
  it("reads the long form", () => expect(readTextGrid(long, "a")).toEqual(grid));

  it("reads the short form", () => {
    const intervals = [
      { start: 0, end: 0.5, text: "" },
      { start: 0.5, end: 2, text: 'say "two"\nlines' },
    ];
    expect(readTextGrid(short, "a")).toEqual({
      start: 0,
      end: 2,
      tiers: [{ name: "ann", kind: "interval", intervals }],
    });
  });

  it.each([
    ["a decimal comma", long.replace("xmax = 0.5 ", "xmax = 0,5 "), /a.TextGrid line 17: found "0,5"/],
    ["a count that is too small", short.replace("2\n2\n0", "2\n1\n0"), /more intervals or tiers/],
    ["a huge count", short.replace("2\n2\n0", "2\n99999999999999\n0"), /the file ends/],
    ["an interval that runs backwards", short.replace(".5\n2\n", "3\n2\n"), /comes before/],
    ["the binary form", "ooBinaryFile\bTextGrid", /binary form/],
    ["plain text", "Hello there.", /not a TextGrid/],
  ])("names %s", (_, text, message) => expect(() => readTextGrid(text, "a.TextGrid")).toThrow(message));

  it("gives a sound grid or a named error for any damage", () => {
    const scrap = fc.oneof(fc.string({ maxLength: 4 }), fc.constantFrom('"', "\n", "-", "1e999", "4294967296", "["));
    const edits = fc.array(fc.tuple(fc.nat(), fc.constantFrom(0, 1, 3, 40, 1e6), scrap), {
      minLength: 1,
      maxLength: 3,
    });
    const seen = { read: 0, refused: 0 };
    const property = fc.property(fc.constantFrom(long, short), edits, (source, changes) => {
      let text = source;
      for (const [place, cut, put] of changes) {
        const at = place % (text.length + 1);
        text = text.slice(0, at) + put + text.slice(at + cut);
      }
      let tiers = [];
      try {
        ({ tiers } = readTextGrid(text, "a"));
      } catch (error) {
        seen.refused++;
        return error instanceof WebgopError;
      }
      seen.read++;
      return tiers.every((tier) => tier.intervals.every(({ start, end }) => end - start >= 0 && Number.isFinite(end)));
    });
    fc.assert(property, { seed: 3, numRuns: 1500 });
    expect(Math.min(seen.read, seen.refused)).toBeGreaterThan(100);
  });
});

describe.skipIf(noPraat)("with Praat installed", () => {
  it("opens our file, and we read the long and short forms that it saves", () => {
    const dir = mkdtempSync(join(tmpdir(), "webgop-praat-"));
    onTestFinished(() => rmSync(dir, { recursive: true }));
    writeFileSync(join(dir, "ours"), long);
    const script = `Read from file: "ours"\nSave as text file: "long"\nSave as short text file: "short"
      label$ = Get label of interval: 1, 2\nwriteInfo: label$`;
    writeFileSync(join(dir, "check.praat"), script);
    const printed = execFileSync("praat", ["--no-pref-files", "--run", join(dir, "check.praat")], { encoding: "utf8" });
    const saved = (name) => decodeText(readFileSync(join(dir, name)), name);
    expect(printed.trim()).toBe('"café" = <b> [1] ! 2');
    expect(saved("long")).toBe(long);
    expect(readTextGrid(saved("short"), "short")).toEqual(grid);
  });
});
