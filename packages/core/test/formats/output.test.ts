import fc from "fast-check";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { toAzure } from "../../src/formats/azure.ts";
import { FORMATS, fileNameFor, formatFor, formatNamed, renderAll, renderOne } from "../../src/formats/output.ts";
import { resultSaying, sampleFailure, sampleResult } from "./sample-result.ts";

const both = [sampleResult(), sampleFailure];
const rowsOf = (text) => Papa.parse(text, { header: true, delimiter: ",", skipEmptyLines: true });

describe("choosing a format", () => {
  it.each([
    ["out.json", "json"],
    ["a.csv/out.JSONL", "jsonl"],
    ["out.csv", "csv"],
    ["out.words.csv", "words-csv"],
    ["out.TextGrid", "textgrid"],
    ["out.ctm", "ctm"],
    ["out.azure.json", "azure"],
    ["out.txt", undefined],
  ])("takes %s for %s", (path, name) => expect(formatFor(path)?.name).toBe(name));

  it("lists the formats when a name is unknown", () => {
    expect(formatNamed("TextGrid")).toBe(FORMATS.textgrid);
    expect(() => formatNamed("constructor")).toThrow(/Choose from json, jsonl/);
  });

  it("names an utterance's file safely, and differently for each id", () => {
    const names = ["000010011", "../a/b", "nul", "50%"].map((id) => fileNameFor(id, FORMATS.textgrid));
    expect(names).toEqual(["000010011.TextGrid", "%2E.%2Fa%2Fb.TextGrid", "%6Eul.TextGrid", "50%25.TextGrid"]);
    const property = fc.property(fc.string({ unit: "binary-ascii", minLength: 1 }), (id) => {
      const name = fileNameFor(id, FORMATS.ctm);
      expect(name).not.toMatch(/^\.|[/\\:\0]/);
      expect(decodeURIComponent(name)).toBe(`${id}.ctm`);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe("JSON", () => {
  it("is an object for one outcome and an array for a batch of any size", () => {
    expect(JSON.parse(renderOne(FORMATS.json, both[0]))).toEqual(both[0]);
    for (const batch of [[], [both[0]], both]) expect(JSON.parse(renderAll(FORMATS.json, batch))).toEqual(batch);
    expect(renderAll(FORMATS.jsonl, both).trimEnd().split("\n").map(JSON.parse)).toEqual(both);
  });
});

describe("CSV", () => {
  it("has a row for each phone, inserted word and failure", () => {
    expect(renderAll(FORMATS.csv, both).split("\n")).toEqual([
      "\ufeffid,speaker,word_index,word,phone_index,phone,ipa,start,end,score,verdict,heard,heard_probability,gop_kaldi,word_score,word_verdict,warnings,error,message,said,said_probability",
      "u1,ann,0,We,0,W,w,0.5,0.58,96,correct,W,0.62,0,95,correct,clipping,,,,",
      "u1,ann,0,We,1,IY,i,0.58,0.7,94,correct,IY,0.62,0,95,correct,clipping,,,,",
      "u1,ann,1,it,0,IH,ɪ,,,0,omitted,,,,0,omitted,clipping,,,,",
      "u1,ann,1,it,1,T,t,,,0,omitted,,,,0,omitted,clipping,,,,",
      "u1,ann,,,,,,1,1.2,,inserted,,,,0,inserted,clipping,,,,",
      "u1,ann,2,bears,0,B,b,1.42,1.5,90,correct,B,0.62,0,58.3,mispronounced,clipping,,,,",
      "u1,ann,2,bears,1,EH,ɛ,1.5,1.71,41.7,mispronounced,IH,0.62,-1.84,58.3,mispronounced,clipping,,,,",
      "u1,ann,2,bears,,AH,ʌ,1.71,1.8,0,inserted,AH,0.62,,58.3,mispronounced,clipping,,,,",
      "u1,ann,2,bears,2,R,ɹ,1.8,1.96,88,correct,R,0.62,0,58.3,mispronounced,clipping,,,,",
      "u1,ann,2,bears,3,Z,z,,,0,omitted,,,,58.3,mispronounced,clipping,,,,",
      'u2,,,,,,,,,,,,,,,,,no-speech,"u2.wav is ""silent"", sadly.",,',
      "",
    ]);
  });

  it("has a row for each word, with the utterance's scores", () => {
    const { data } = rowsOf(renderAll(FORMATS["words-csv"], both));
    expect(data.map((row) => row.verdict || row.error)).toEqual([
      "correct",
      "omitted",
      "inserted",
      "mispronounced",
      "no-speech",
    ]);
    expect(data[3]).toMatchObject({ word_index: "2", phones: "B EH R Z", ipa: "bɛɹz", score: "58.3", overall: "61.2" });
  });

  it.each(["=1+1", "+1", "-2+3", "@SUM(A1)", " =1", "\t=1", "=1\n+1"])("keeps %j from running as a formula", (text) => {
    for (const format of [FORMATS.csv, FORMATS["words-csv"]]) {
      const [{ id, speaker, word }] = rowsOf(renderOne(format, resultSaying(text))).data;
      expect([id, speaker, word]).toEqual(Array(3).fill(`'${text.replace(/\s/g, " ")}`));
    }
  });
});

describe("CTM", () => {
  it("has the words that were said, and failures as comments", () => {
    expect(renderAll(FORMATS.ctm, both)).toBe(
      'u1 1 0.500 0.200 We 0.950\nu1 1 1.000 0.200 <unk> 0.000\nu1 1 1.420 0.540 bears 0.583\n;; u2 no-speech: u2.wav is "silent", sadly.\n',
    );
  });
});

it("keeps its rows and columns whatever the user's text holds", () => {
  const hostile = fc.string({ unit: fc.constantFrom(...'a ,;"\n\r\t=\x1b\u2028é'), minLength: 1 });
  const property = fc.property(hostile, (text) => {
    const result = resultSaying(text);
    const [csv, ctm] = [renderOne(FORMATS.csv, result), renderOne(FORMATS.ctm, result)];
    expect(rowsOf(csv)).toMatchObject({ errors: [], data: { length: 10 } });
    expect(ctm.match(/^(?!;;)(\S+ ){5}\S+$/gm)).toHaveLength(3);
    expect(csv + ctm + renderOne(FORMATS.textgrid, result)).not.toContain("\x1b");
  });
  fc.assert(property, { seed: 2 });
});

describe("Azure's shape", () => {
  const azure = toAzure(sampleResult());
  const [best] = azure.NBest;

  it("gives the utterance's scores nested, as the SDKs do, and flat, as the REST API does", () => {
    const scores = {
      AccuracyScore: 59,
      FluencyScore: 88.4,
      ProsodyScore: 85.1,
      CompletenessScore: 66.7,
      PronScore: 61.2,
    };
    expect(azure).toMatchObject({ RecognitionStatus: "Success", Offset: 5_000_000, Duration: 14_600_000 });
    expect(best).toMatchObject({
      Lexical: "we bears",
      Display: "We, it bears.",
      PronunciationAssessment: scores,
      ...scores,
    });
  });

  it("names each word's error, with whole ticks of 100 ns", () => {
    expect(best.Words.map((w) => [w.Word, w.PronunciationAssessment.ErrorType, w.Offset, w.Duration])).toEqual([
      ["we", "None", 5_000_000, 2_000_000],
      ["it", "Omission", 0, 0],
      ["", "Insertion", 10_000_000, 2_000_000],
      ["bears", "Mispronunciation", 14_200_000, 5_400_000],
    ]);
  });

  it("lists a word's syllables and expected phonemes", () => {
    const { Syllables, Phonemes } = best.Words[3];
    expect(Syllables).toMatchObject([{ Syllable: "bɛɹz", PronunciationAssessment: { AccuracyScore: 58.3 } }]);
    expect(Phonemes.map((each) => each.Phoneme)).toEqual(["b", "ɛ", "ɹ", "z"]);
    expect(Phonemes[1].PronunciationAssessment).toEqual({
      AccuracyScore: 41.7,
      NBestPhonemes: [{ Phoneme: "ɪ", Score: 62 }],
    });
    expect(Phonemes[3]).toMatchObject({ Offset: 19_600_000, Duration: 0, AccuracyScore: 0 });
  });

  it("turns a failure into a status", () => {
    expect(toAzure(sampleFailure)).toMatchObject({
      RecognitionStatus: "InitialSilenceTimeout",
      Error: { Code: "no-speech" },
    });
    expect(toAzure({ ...sampleFailure, error: { code: "empty-text", message: "" } }).RecognitionStatus).toBe("Error");
  });
});
