import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { noShared, shared } from "../../../../test/shared.ts";
import { parseLabelsCsv } from "../../src/evaluate/labels-csv.ts";
import { parseLabelsJson } from "../../src/evaluate/labels-json.ts";

const csv = (...lines) => parseLabelsCsv(lines.join("\n"), "r.csv");
const json = (value) => parseLabelsJson(JSON.stringify(value), "s.json");

describe("scores.json", () => {
  const withWord = (word) => ({ u: { text: "WE", prosodic: 9, words: [{ text: "WE", ...word }] } });

  test.each([[["W", "IY0"]], ["W IY0"]])("phones as %j", (phones) => {
    const expected = { text: "WE", prosody: 9, words: [{ text: "WE", phones: ["W", "IY0"], phoneScores: [2, 0.4] }] };
    expect(json(withWord({ phones, "phones-accuracy": [2, 0.4], mispronunciations: [] })).get("u")).toEqual(expected);
  });

  test.each([
    [withWord({ phones: "W IY0", "phones-accuracy": [2] }), /utterance "u", word "WE" has 2 "phones" but 1/],
    [withWord({ accuracy: 85 }), /words.0.accuracy must be a number from 0 to 10, not 85/],
    [{ u: { total: [8, 9] } }, /total must be a number/],
    [{ u: 5 }, /utterance "u"/],
    [[], /not an object of utterances/],
  ])("refuses %j", (value, message) => {
    expect(() => json(value)).toThrow(message);
  });

  test.skipIf(noShared)("speechocean762's own file", () => {
    const labels = parseLabelsJson(readFileSync(shared("speechocean762/scores.json"), "utf8"), "scores.json");
    expect(labels.size).toBe(3760);
    expect(labels.get("000010011").words[3]).toMatchObject({ text: "BEAR", accuracy: 6, phoneScores: [2, 1, 1] });
  });
});

describe("CSV", () => {
  test("one file may rate all three levels", () => {
    const labels = csv(
      "id,speaker,word,phone,score,fluency",
      "007,ann,,,8,9",
      "007,,We,,7,",
      "007,,We,W,2,",
      "007,,We,IY0,0.5,",
      "007,,go,,10,",
    );
    const words = [
      { text: "We", accuracy: 7, phones: ["W", "IY0"], phoneScores: [2, 0.5] },
      { text: "go", accuracy: 10 },
    ];
    expect([...labels]).toEqual([["007", { text: "", speaker: "ann", total: 8, fluency: 9, words }]]);
  });

  test.each([
    ["Score (1-5)", "4", 7.5],
    ["score [1 to 5]", "1", 0],
    ["score_0_100", "62,5", 6.25],
    ["rating (6–1)", "2", 8],
    ["overall", "9", 9],
    ["total", "7.5E+00", 7.5],
  ])("the scale of %s", (header, cell, total) => {
    expect(csv(`Utterance ID;${header}`, `u;${cell}`).get("u").total).toBe(total);
  });

  test("a column that marks mistakes with 1", () => {
    expect(csv("id,word,phone,score (1-0)", "u,we,W,0", "u,we,IY,1").get("u").words[0].phoneScores).toEqual([2, 0]);
  });

  test.each([0, 1])("word_index from %i, in any order and with gaps", (first) => {
    const { words } = csv("id,word_index,word,score", `u,${first + 2},two,3`, `u,${first},two,9`).get("u");
    expect(words).toEqual([{ text: "two", accuracy: 9 }, { text: "" }, { text: "two", accuracy: 3 }]);
  });

  test("raters are averaged over those who gave a rating", () => {
    const label = csv("id,rater,word,phone,score", "u,a,,,8", "u,b,,,5", "u,c,,,NA", "u,a,I,AY,2", "u,b,I,AY,1").get(
      "u",
    );
    expect([label.total, label.words[0].phoneScores]).toEqual([6.5, [1.5]]);
  });

  test.each([
    [["id,score", "u,5", "v,1"], /no utterance's score is above 5, so the scale is in doubt/],
    [["id,word,phone,score", "u,I,AY,1"], /no phone's score is above 1/],
    [["id,score", "u,85"], /line 2: the utterance's score is "85", not a number from 0 to 10/],
    [["id,score", "u,good"], /line 2: the utterance's score is "good"/],
    [["id,score (%)", "u,8"], /no readable scale/],
    [["id,comment", "u,8"], /no column of ratings/],
    [["id,score", "u,8", "u,9"], /line 3 rates utterance u again/],
    [["id,score", ",8"], /line 2 has no "id"/],
    [["id,phone,score", "u,AY,2"], /line 2 has no "word"/],
    [["id,word,phone,score", "u,we,W,2", "u,we,IY,"], /line 3 has no rating/],
    [["id,word,phone,score", "u,two,T,2", "u,two,UW,2", "u,two,T,2", "u,two,UW,1"], /Add a "word_index" column/],
    [["id,word_index,word,score", "u,1,a,9", "u,1,b,9"], /line 3 has "b" at word_index 1/],
    [["id,word_index,word,score", "u,1e9,a,9"], /word_index "1e9"/],
    [["id,rater,word,score", "u,x,a,9", "u,y,b,9"], /raters list different words/],
  ])("refuses %j", (lines, message) => {
    expect(() => csv(...lines)).toThrow(message);
  });
});
