import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createWasmBackend } from "../../../kernels/src/wasm/node.ts";
import { withScope } from "../../src/compute/backend.ts";
import { observe } from "../../src/gop/observe.ts";
import { compileGraphs, joinGraphs } from "../../src/hmm/graph.ts";
import { transcriptLattice } from "../../src/hmm/transcript.ts";
import { TranscriptCache } from "../../src/hmm/transcript-cache.ts";
import { LoadedModel } from "../../src/model/loaded-model.ts";
import { calibratedRatings, uncalibrated } from "../../src/rating/calibration.ts";
import { PASS_MARK } from "../../src/result/display.ts";
import { wordResults } from "../../src/result/words.ts";
import { fixedScores, PRIORS, tinyModel, word } from "../tiny-model.ts";

const LETTERS = "_ast";
const phonesOf = (letters) => [...letters].map((letter) => LETTERS.indexOf(letter));
const backend = await createWasmBackend({ threads: 1 });
const MISCUES = { skip: 10, skipMore: 2, drop: 8, insert: 8, insertFrame: 1 };

/** Scores a recording in which each letter of `said` is four clear frames. "a|t" is a word with two pronunciations. */
async function read(prompt, said, miscues = MISCUES) {
  const model = tinyModel({ miscues: miscues ?? undefined });
  const frames = phonesOf(said).flatMap((p) =>
    [0, 0, 1, 1].map((s) => PRIORS.map((_, pdf) => (pdf === 2 * p + s ? 0 : -20))),
  );
  const loaded = new LoadedModel(model, backend);
  const words = prompt.split(" ").map((text) => word(text, ...text.split("|").map(phonesOf)));
  const [observation] = await withScope(backend, (scope) =>
    observe(scope, loaded, fixedScores(scope, loaded, [frames]), [{ words }], ["kaldi"]),
  );
  if (observation.segments.length === 0) return undefined;
  const context = { phones: model.phones, firstSpeechPhone: 1, methods: [], features: false, seconds: (t) => t };
  return wordResults(observation, calibratedRatings(uncalibrated(4), observation, 0.01, "normal"), context);
}

const MARKS = { correct: "", mispronounced: "?", omitted: "-", inserted: "+" };
const spell = (words) =>
  words
    .map(({ phones }) => phones.map(({ phone, verdict }) => MARKS[verdict] + phone[0].toLowerCase()).join(""))
    .join(" ");

describe("the transcript's graph", () => {
  test.each([
    ["optional silence", "sat tas", "_sat_tas", "sat tas"],
    ["the same phone twice in a row", "sat tas", "sattas", "sat tas"],
    ["a second pronunciation", "sa|ta as", "taas", "ta as"],
    ["a skipped word", "sat tas ata", "_sat_ata_", "sat -t-a-s ata"],
    ["skipped first words", "sat tas ata", "_ata_", "-s-a-t -t-a-s ata"],
    ["a reader who stops", "sat tas ata", "_sat_", "sat -t-a-s -a-t-a"],
    ["a dropped final consonant", "tas at", "_ta_at_", "ta-s at"],
    ["an extra word", "sat ata", "_sat_sas_ata_", "sat +s+a+s ata"],
    ["speech after the last word", "sat", "sat_ta_", "sat +t+a"],
    ["a vowel after a final consonant", "sat sa", "_sata_sa_", "sat+a sa"],
  ])("finds %s", async (_, prompt, said, expected) => {
    expect(spell(await read(prompt, said))).toBe(expected);
  });

  test("a repeated word shows as one insertion", async () => {
    expect(["sat +s+a+t ta", "+s+a+t sat ta"]).toContain(spell(await read("sat ta", "_sat_sat_ta_")));
  });

  test("without miscues a wrong phone is mispronounced, and too few frames give no path", async () => {
    const [result] = await read("sts", "_sas_", null);
    expect(spell([result])).toBe("s?ts");
    expect(result.verdict).toBe("mispronounced");
    expect(await read("satsat", "sa", null)).toBeUndefined();
  });

  test("whatever is said, every phone of the prompt is there in order, and scores agree with verdicts", async () => {
    const letters = (from, maxLength) => fc.string({ unit: fc.constantFrom(...from), minLength: 1, maxLength });
    const prompts = fc.array(letters("ast", 3), { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.asyncProperty(prompts, letters(LETTERS, 12), async (prompt, said) => {
        const words = await read(prompt.join(" "), `_${said}_`);
        expect(
          spell(words)
            .replace(/\+.|[-?]/g, "")
            .trim()
            .split(/ +/),
        ).toEqual(prompt);
        let reached = 0;
        for (const { phones, verdict, score } of words) {
          expect(verdict === "correct").toBe(phones.every((phone) => phone.verdict === "correct"));
          expect(score >= PASS_MARK).toBe(verdict === "correct");
          for (const phone of phones) {
            expect(phone.score >= PASS_MARK).toBe(phone.verdict === "correct");
            expect(phone.start === null).toBe(phone.verdict === "omitted");
            if (phone.start === null) continue;
            expect(phone.start).toBeGreaterThanOrEqual(reached);
            reached = phone.end;
          }
        }
      }),
      { seed: 3, numRuns: 150 },
    );
  });
});

describe("the cache of transcripts", () => {
  const { hmms, phones } = tinyModel();
  const miscues = (changes) => ({ costs: { ...MISCUES, ...changes }, phones, silenceColumn: 8, speechColumn: 9 });
  const wordsOf = (prompt) => prompt.split(" ").map((text) => word(text, ...text.split("|").map(phonesOf)));

  test("gives each text and costs the graph that is compiled for them alone", () => {
    const cache = new TranscriptCache(hmms);
    const stressed = wordsOf("a").map((each) => ({ ...each, pronunciations: [{ phones: [1], stress: [2] }] }));
    const fixed = wordsOf("sa t").map((each) => ({ ...each, fixed: true }));
    const texts = [...["sat", "sa t", "s at", "sa|t", "a"].map(wordsOf), stressed, fixed];
    const requests = texts.flatMap((words) => [undefined, miscues(), miscues({ insert: 1 })].map((m) => [words, m]));
    const found = [...requests, ...requests].map((request) => cache.get(...request));
    const lattices = [...requests, ...requests].map((request) => transcriptLattice(...request));
    expect(found.map(({ lattice }) => lattice)).toEqual(lattices);
    expect(joinGraphs(found.map(({ graph }) => graph))).toEqual(compileGraphs(lattices, hmms));
    expect(found[requests.length]).toBe(found[0]);
  });

  test("forgets what was read longest ago", () => {
    const cache = new TranscriptCache(hmms);
    const [old, recent] = ["sat", "tas"].map((text) => cache.get(wordsOf(text)));
    for (let skip = 0; skip < 20; skip++) {
      cache.get(wordsOf(Array(80).fill("sat").join(" ")), miscues({ skip }));
      expect(cache.get(wordsOf("tas"))).toBe(recent);
    }
    expect(cache.get(wordsOf("sat"))).not.toBe(old);
  });
});
