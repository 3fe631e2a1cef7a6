import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { schemaFaults } from "../../../../test/schema.ts";
import { Confusions } from "../../src/result/confusions.ts";
import { remarkOn, rivalOf, shown, tierOf } from "../../src/result/display.ts";
import { overrule } from "../../src/result/overrule.ts";
import { soundsToPractise, summaryOf, wordsToPractise } from "../../src/result/summary.ts";
import { closeResult, sampleResult } from "../formats/sample-result.ts";

const heard = (...pairs) => pairs.map(([phone, probability]) => ({ phone, ipa: phone.toLowerCase(), probability }));

function clearResult() {
  const result = closeResult();
  delete result.words[0].phones[1].said;
  return result;
}

test("59.9 does not show as a pass", () => expect([59.6, 59.9, 60].map(shown)).toEqual([59, 59, 60]));

test("the rival is `said`, or else a flagged phone's likeliest other sound", () => {
  const flagged = { phone: "V", ipa: "v", verdict: "mispronounced", heard: heard(["V", 0.5], ["F", 0.3]) };
  const [said] = heard(["W", 0.9]);
  expect(remarkOn(flagged)).toBe("/v/ sounded like /f/");
  expect(remarkOn({ ...flagged, said })).toBe("/v/ sounded like /w/");
  expect(remarkOn({ ...flagged, heard: heard(["V", 0.8], ["F", 0.1]) })).toBe("/v/ was hard to make out");
  expect(rivalOf({ ...flagged, verdict: "correct" })).toBeUndefined();
  expect(rivalOf({ ...flagged, verdict: "correct", said })).toBe(said);
});

test("a passing phone with `said` makes it and its word close, and counts as a confusion", () => {
  const result = closeResult();
  const [word] = result.words;
  expect([word, ...word.phones].map(tierOf)).toEqual(["close", "correct", "close"]);
  expect(summaryOf(result).detail).toBe("0 of 1 word sounded clear. 1 word was close.");
  expect(wordsToPractise(result)).toEqual(["we"]);
  const confusions = new Confusions();
  for (const each of [result, result, clearResult(), overrule(overrule(result, 0), 0)]) confusions.add(each);
  expect(confusions.bySpeaker()[0].confusions).toEqual([{ expected: "IY", heard: "IH", count: 3, total: 4 }]);
});

test("there is nothing to correct only when no sound, stress or score falls short", () => {
  const score = fc.oneof({ weight: 5, arbitrary: fc.constant(60) }, { weight: 1, arbitrary: fc.constant(59.9) });
  const scores = fc.record({ overall: score, accuracy: score, fluency: score, prosody: score });
  const property = fc.property(scores, score, fc.boolean(), (scores, stress, close) => {
    const result = close ? closeResult() : clearResult();
    Object.assign(result.scores, scores);
    Object.assign(result.words[0], { stress, syllables: [{}, {}] });
    const { title, detail } = summaryOf(result);
    const flawless = !close && Math.min(stress, ...Object.values(scores)) >= 60;
    expect(detail.includes("Nothing to correct")).toBe(flawless);
    expect(title.includes("clear")).toBe(!close && stress >= 60 && scores.overall >= 60);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("another text is never praised nor advised on, and extra speech is no word of the text", () => {
  const warnings = [{ code: "text-mismatch" }];
  expect(JSON.stringify(summaryOf({ ...clearResult(), warnings }))).not.toMatch(/clear/);
  expect(soundsToPractise({ ...sampleResult(), warnings })).toEqual([]);
  expect(summaryOf(sampleResult()).detail).toMatch(/^1 of 3 words/);
});

describe("a teacher's verdict", () => {
  test("moves words correct per minute and the words to practise, and keeps the model's", () => {
    const passed = overrule(sampleResult(), 3);
    expect(passed.words[3]).toMatchObject({ verdict: "correct", overruled: "mispronounced" });
    expect([passed.timing.wordsCorrectPerMinute, wordsToPractise(passed), soundsToPractise(passed)]).toEqual([
      82,
      [],
      [],
    ]);
    expect(overrule(passed, 1).timing.wordsCorrectPerMinute).toBe(123);
    expect(wordsToPractise(overrule(passed, 0))).toEqual(["we"]);
    expect(schemaFaults(passed)).toEqual([]);
  });

  test.each([0, 1, 2, 3])("on word %i is undone by a second", (index) => {
    expect(overrule(overrule(sampleResult(), index), index)).toEqual(sampleResult());
  });
});
