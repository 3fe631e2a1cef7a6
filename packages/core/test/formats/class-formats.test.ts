import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { FORMATS, renderAll, renderOne } from "../../src/formats/output.ts";
import { classFaults } from "../../src/result/class-faults.ts";
import { overrule } from "../../src/result/overrule.ts";
import { closeResult, resultSaying, sampleFailure, sampleResult } from "./sample-result.ts";

const otherText = { ...sampleResult(), id: "u3", warnings: [{ code: "text-mismatch", message: "Low scores." }] };

test("the sheet has counts, a teacher's verdicts, and no mark for a failure or another text", () => {
  const outcomes = [sampleResult(), overrule(sampleResult(), 3), closeResult(), sampleFailure, otherText];
  const sheet = renderAll(FORMATS["summary-csv"], outcomes, [{ file: "u1.wav" }]);
  expect(Papa.parse(sheet, { header: true, skipEmptyLines: true, dynamicTyping: true }).data).toMatchObject([
    { file: "u1.wav", overall: 61.2, words: 3, mispronounced: 1, omitted: 1, inserted: 1, words_to_practise: "bears" },
    { overall: 61.2, mispronounced: 0, words_correct_per_minute: 82, overruled: "bears: clear", warnings: "clipping" },
    { close: 1, mispronounced: 0, words_to_practise: "we" },
    { id: "u2", overall: null, error: "no-speech" },
    { id: "u3", overall: null, completeness: null, words: null, message: expect.stringContaining("match the text") },
  ]);
});

test("a class's faults count each reader once, and no reading of another text", () => {
  const twice = { ...closeResult(), words: [...closeResult().words, ...closeResult().words] };
  const { sounds, words } = classFaults([twice, sampleResult(), sampleResult(), otherText]);
  expect(sounds.map(({ name, readers }) => `${name} ${readers}`).sort()).toEqual([
    "/i/ as /ɪ/ 1",
    "/z/ not heard 2",
    "/ɛ/ as /ɪ/ 2",
    "/ʌ/ extra 2",
  ]);
  expect(words.map(({ name, readers }) => `${name} ${readers}`)).toEqual(["bears 2", "we 1"]);
});

test("a report marks the passage with its punctuation, and gives no score for another text", () => {
  const textOf = (result) => renderOne(FORMATS.html, result).split("</style>")[1].replace(/<.*?>/g, "");
  expect(textOf(sampleResult())).toContain("We, it + bears.");
  expect(textOf(closeResult())).toContain("We: /i/ sounded like /ɪ/. Hold it longer.");
  expect(textOf(otherText)).not.toMatch(/Overall|bears/);
});

test("whatever the user's text, it adds no tag or attribute to a report", () => {
  const tagsOf = (text) => {
    const result = resultSaying(`x${text}`);
    result.words[3].text = `x${text}`;
    result.warnings[0].message = `x${text}`;
    const html = renderAll(FORMATS.html, [result, { ...sampleFailure, id: text }], [{ file: text }]);
    return html.match(/<[^>]*>/g).map((tag) => tag.replace(/"[^"]*"/g, ""));
  };
  const unit = fc.constantFrom(..."<>\"'& a", "<script>", "</style>", "-->");
  const property = fc.property(fc.string({ unit }), (text) => void expect(tagsOf(text)).toEqual(tagsOf("")));
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test("a reader who stopped early has the accuracy of the part that was read, in the sheet and the report", () => {
  const result = { ...sampleResult(), partRead: { words: 2, overall: 91.8, accuracy: 88.5 } };
  const [row] = Papa.parse(renderOne(FORMATS["summary-csv"], result), { header: true }).data;
  expect(row).toMatchObject({ accuracy: "59", accuracy_of_words_read: "88.5" });
  expect(renderOne(FORMATS.html, result)).toContain("Accuracy of the 2 words read: 88.");
});

test("a report says when the time was up", () => {
  const result = { ...sampleResult(), setAside: [{ start: 60, end: 75, kind: "overtime" }] };
  expect(renderOne(FORMATS.html, result)).toContain("The time was up at 60.0 s.");
  expect(renderOne(FORMATS.html, sampleResult())).not.toContain("time was up");
});
