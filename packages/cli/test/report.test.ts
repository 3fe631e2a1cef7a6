import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import stringWidth from "string-width";
import { expect, test } from "vitest";
import { closeResult, resultSaying, sampleResult } from "../../core/test/formats/sample-result.ts";
import { report } from "../src/report/report.ts";
import { styleOf } from "../src/report/style.ts";

test("every verdict can be read without colour, under its own phone", () => {
  expect(report(sampleResult(), styleOf(80, false)).split("\n").slice(0, 6)).toEqual([
    "We    it                  bears",
    "w i   ɪ t                 b ɛ ʌ ɹ z",
    "      - -                   ^ +   -",
    "95    not heard   extra   ✗ 58",
    "",
    "^ worth another try   - not heard   + extra",
  ]);
});

test("the weakest sounds come with what was heard, their advice and the warnings", () => {
  const result = sampleResult();
  result.words[3].phones[1].advice = "Open your mouth wider.";
  const text = report(result, styleOf(80, false));
  expect(text).toContain('/ɛ/ in "bears" at 1.50 s sounded like /ɪ/ and scored 41.\n   Open your mouth wider.');
  expect(text).toContain('/z/ in "bears" was not heard.');
  expect(text).toContain("! The speech is clipped.");
});

test("an accepted sound is never said to have sounded like another", () => {
  const result = sampleResult();
  for (const phone of result.words.flatMap((word) => word.phones)) phone.verdict = "correct";
  const text = report(result, styleOf(80, false));
  expect(text).toContain('/ɛ/ in "bears" at 1.50 s sounded clear');
  expect(text).not.toContain("sounded like");
});

test("a passing sound with `said` is close, has its advice, and nothing about it is green", () => {
  const coloured = report(closeResult(), styleOf(80, true));
  expect(stripVTControlCharacters(coloured)).toMatch(/^We\nw i\n {2}~\n~ 95\n\n~ close\n/);
  expect(coloured).toContain('/i/ in "We" at 0.58 s sounded like /ɪ/ and scored 94: close.');
  expect(coloured).toContain("Hold it longer.");
  const green = coloured.split("\x1b[32m").slice(1);
  expect(green.map((text) => text.split("\x1b")[0])).toEqual(["w"]);
  expect(coloured).not.toContain("Nothing to correct");
});

test("a recording of another text shows no score and no advice, and wrong stress is shown", () => {
  const result = sampleResult();
  Object.assign(result.words[0], { stress: 31.6, stressAdvice: "Say WE-e.", syllables: [{}, {}] });
  expect(report(result, styleOf(80, false))).toContain('Stress\n~ "We" scored 31. Say WE-e.');
  result.words[0].breakBefore = { kind: "missing", seconds: 0 };
  expect(report(result, styleOf(80, false))).toContain('Pauses and pitch\n- There was no pause before "We"');
  result.warnings.push({ code: "text-mismatch", message: "" });
  const text = report(result, styleOf(80, false));
  expect(text).toMatch(/different sentence[\s\S]*clipped/);
  expect(text).not.toMatch(/\d/);
});

test("colour adds nothing but colour", () => {
  const [coloured, plain] = [true, false].map((on) => report(sampleResult(), styleOf(60, on), { gop: true }));
  expect(coloured).toContain("\x1b[31mɛ");
  expect(stripVTControlCharacters(coloured)).toBe(plain);
});

test("whatever the text, it fits the terminal and holds no control character", () => {
  const unit = fc.constantFrom(..."aé語😀 \n\t\r\x07\x1b\x9b\u202e\u0301", "[2J", "abcdefghijklm");
  fc.assert(
    fc.property(fc.string({ unit, maxLength: 30 }), fc.integer({ min: 12, max: 120 }), (said, width) => {
      const result = resultSaying(said);
      result.warnings.push({ code: "unknown-word", message: said });
      result.words[3].text = said;
      result.words[3].phones = Array(4).fill(result.words[3].phones).flat();
      for (const line of report(result, styleOf(width, false)).split("\n")) {
        expect(line).not.toMatch(/[\p{Cc}\u202e]/u);
        expect(stringWidth(line), line).toBeLessThanOrEqual(width);
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});
