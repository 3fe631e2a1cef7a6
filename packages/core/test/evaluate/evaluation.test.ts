import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../src/evaluate/evaluation.ts";
import { alignItems, findMismatches, pairResult } from "../../src/evaluate/pairing.ts";
import { PromptCheck } from "../../src/evaluate/prompt-check.ts";
import { RatedCorpus } from "../../src/evaluate/rated-corpus.ts";
import { reportPage } from "../../src/evaluate/report/page.ts";
import { neighbourProbabilities, tsne } from "../../src/evaluate/report/tsne.ts";
import { leaveOneOut, seriesOf } from "../../src/evaluate/series.ts";
import { SPLITS } from "../../src/evaluate/splits.ts";
import { pearson } from "../../src/evaluate/statistics.ts";
import { Random } from "../../src/math/random.ts";

const phone = (symbol, score, verdict = "correct", gop = {}) => ({ phone: symbol, score, verdict, gop });
const word = (text, score, phones = [], verdict = "correct") => ({ text, score, verdict, phones });
const result = (id, overall, words, more = {}) => ({ id, scores: { overall }, words, ...more });
const rated = (text, accuracy, phones, phoneScores) => ({ text, accuracy, phones: phones.split(" "), phoneScores });
const failed = (id) => ({ id, error: { code: "no-speech" } });

function run(lines, labels, options, speakers) {
  const corpus = new RatedCorpus(new Map(Object.entries(labels)), speakers);
  for (const line of lines) corpus.add(line);
  const series = seriesOf(corpus);
  return { corpus, series, evaluation: evaluate(corpus, series, options) };
}

describe("a corpus worked by hand", () => {
  const labels = {
    a: { text: "WE GO", total: 8, words: [rated("WE", 10, "W IY0", [2, 1.8]), rated("GO", 4, "G OW1", [0.4, 1])] },
    b: { text: "ITS", total: 5, words: [rated("ITS", 6, "IH1 T S", [2, 1.6, 0])] },
    c: { text: "A", total: 9, words: [rated("A", 9, "AH0", [2])] },
    unscored: { text: "A", total: 1, words: [] },
  };
  const good = (symbol, score, kaldi) => phone(symbol, score, "correct", { kaldi, "norm-1a": -kaldi });
  const lines = [
    failed("a"),
    result("a", 70, [
      word("We", 90, [good("W", 95, 0), phone("AH", 3, "inserted"), good("IY", 85, -1)]),
      word("", 1, [phone("M", 1, "inserted")], "inserted"),
      word("go", 50, [good("G", 60, -4), { ...good("OW", 30, -2), verdict: "mispronounced" }]),
    ]),
    result("b", 55, [word("its", 40, [good("IH", 80, -4), good("T", 75, -1), phone("S", 0, "omitted")])]),
    failed("b"),
    failed("c"),
    result("unlabelled", 1, []),
  ];
  const { evaluation } = run(lines, labels);
  const ratings = [2, 1.8, 0.4, 1, 2, 1.6, 0, 2];

  test("scores: a failure is 0, and insertions are passed over", () => {
    expect(evaluation.scores.phone.r).toBeCloseTo(pearson([95, 85, 60, 30, 80, 75, 0, 0], ratings), 12);
    expect(evaluation.scores.word.accuracy.r).toBeCloseTo(pearson([90, 50, 40, 0], [10, 4, 6, 9]), 12);
    expect(evaluation.scores.utterance.overall.r).toBeCloseTo(pearson([70, 55, 0], [8, 5, 9]), 12);
  });

  test("verdicts: a rating of exactly 1 is not a mispronunciation", () => {
    expect(evaluation.verdicts).toMatchObject({ flagged: 3, mispronounced: 2, precision: 1 / 3, recall: 0.5, f1: 0.4 });
  });

  test("methods: phones with no value take the floor, words average phones, utterances words", () => {
    const { kaldi, "norm-1a": distance } = evaluation.methods;
    expect(kaldi.phone.r).toBeCloseTo(pearson([0, -1, -4, -2, -4, -1, -4, -4], ratings), 12);
    expect(kaldi.spoken.r).toBeCloseTo(pearson([0, -1, -4, -2, -4, -1], ratings.slice(0, 6)), 12);
    expect(kaldi.word.r).toBeCloseTo(pearson([-0.5, -3, -3, -4], [10, 4, 6, 9]), 12);
    expect(kaldi.utterance.r).toBeCloseTo(pearson([-1.75, -3, -4], [8, 5, 9]), 12);
    expect(kaldi.best).toEqual({ threshold: -3, precision: 0.5, recall: 1, f1: 2 / 3 });
    expect(distance.phone.r).toBeCloseTo(-kaldi.phone.r, 12);
    expect(distance.best).toEqual({ ...kaldi.best, threshold: 3 });
    expect(evaluation.betweenMethods.phone.r[0][1]).toBeCloseTo(-1, 12);
  });

  test("says what it left out", () => {
    const expected = {
      failed: 1,
      repeatedIds: 2,
      labelsWithoutResult: 1,
      resultsWithoutLabels: 1,
      phonesWithoutGop: 2,
    };
    expect(evaluation.coverage).toMatchObject(expected);
  });

  test("an utterance that was scored without a method does not count for it", () => {
    const other = result("c", 9, [word("a", 9, [phone("AH", 9, "correct", { witt: -1 })])]);
    expect(run([lines[1], other], labels).evaluation.methods.kaldi.phone.count).toBe(4);
  });
});

/** Each speaker has a rating and a score of their own, which all their utterances share but for a little noise. */
function speakersCorpus(count, each, seed) {
  const random = new Random(seed);
  const [lines, labels] = [[], {}];
  for (let s = 0; s < count; s++) {
    const [level, bias] = [random.normal(), random.normal()];
    for (let u = 0; u < each; u++) {
      const id = `${s}-${u}`;
      const gop = () => ({ weight: level + random.normal(), "forward-backward": level + random.normal() });
      const phones = Array.from({ length: 1 + (u % 3) }, () => phone("AH", random.uniform(0, 100), "correct", gop()));
      const ratings = phones.map(() => random.integer(3));
      lines.push(result(id, 50 + 8 * (level + bias) + random.normal(), [word("a", 50, phones)], { speaker: `s${s}` }));
      labels[id] = { text: "a", total: 5 + level, words: [rated("a", 5, phones.map(() => "AH").join(" "), ratings)] };
    }
  }
  return { lines, labels };
}

describe("speakers", () => {
  const { lines, labels } = speakersCorpus(150, 6, 1);
  const facts = { age: new Map(lines.slice(0, 600).map(({ speaker }, i) => [speaker, i < 240 ? 17 : 18])) };
  const { evaluation } = run(lines, labels, { splits: SPLITS, facts });
  const width = ([low, high]) => high - low;

  test("the interval is Fisher's for the number of speakers, not of utterances", () => {
    const { r, interval } = evaluation.scores.utterance.overall;
    const fisher = [-1, 1].map((side) => Math.tanh(Math.atanh(r) + (side * 1.96) / Math.sqrt(150 - 3)));
    expect(width(interval) / width(fisher)).toBeGreaterThan(0.8);
    expect(width(interval) / width(fisher)).toBeLessThan(1.25);
    const anonymous = run(
      lines.map((line) => ({ ...line, speaker: undefined })),
      labels,
    ).evaluation;
    expect(width(anonymous.scores.utterance.overall.interval) / width(interval)).toBeCloseTo(1 / Math.sqrt(6), 1);
    expect(anonymous.scores.speaker).toEqual({});
  });

  test("the order of the results changes nothing", () => {
    const { interval } = run(lines.toReversed(), labels).evaluation.scores.phone;
    for (const side of [0, 1]) expect(interval[side]).toBeCloseTo(evaluation.scores.phone.interval[side], 9);
  });

  test("a speaker's value is the mean over their phones", () => {
    const means = Array.from({ length: 150 }, (_, s) => {
      const phones = lines.slice(6 * s, 6 * s + 6).flatMap((line) => line.words[0].phones);
      return phones.reduce((sum, { gop }) => sum + gop.weight, 0) / phones.length;
    });
    const expected = pearson(
      means,
      means.map((_, s) => labels[`${s}-0`].total),
    );
    expect(evaluation.methods.weight.speaker.r).toBeCloseTo(expected, 10);
  });

  test("a group's figures are those of its utterances alone", () => {
    const sizes = (split) => evaluation.splits[split].map(({ group, speakers }) => `${group} ${speakers}`);
    expect(sizes("age")).toEqual(["children 40", "adults 60", "unknown 50"]);
    expect(sizes("proficiency")).toEqual(["beginner 50", "intermediate 50", "advanced 50"]);
    expect(sizes("length")).toEqual(["1 word 150"]);
    expect(evaluation.splits.gender).toBeUndefined();
    expect(evaluation.splits.age[0].scores).toEqual(run(lines.slice(0, 240), labels).evaluation.scores);
  });

  test("weight+fb beats both of its parts", () => {
    const at = (name) => evaluation.methods[name].utterance.r;
    expect(at("weight+fb")).toBeGreaterThan(Math.max(at("weight"), at("forward-backward")) + 0.03);
  });
});

test("leave-one-out equals refitting without each item", () => {
  const random = new Random(4);
  const [a, b, y] = [0, 1, 2].map(() => Array.from({ length: 9 }, () => random.normal()));
  const predictions = leaveOneOut({ values: a, ratings: y }, { values: b, ratings: y });
  for (let out = 0; out < 9; out++) {
    const mean = (list) => list.reduce((sum, x, i) => sum + (i === out ? 0 : x), 0) / 8;
    const cov = (p, q) => mean(p.map((x, i) => (x - mean(p)) * (q[i] - mean(q))));
    const slope = (p, q) => (cov(p, y) * cov(q, q) - cov(q, y) * cov(p, q)) / (cov(p, p) * cov(q, q) - cov(p, q) ** 2);
    const expected = mean(y) + slope(a, b) * (a[out] - mean(a)) + slope(b, a) * (b[out] - mean(b));
    expect(predictions[out]).toBeCloseTo(expected, 7);
  }
});

describe("pairing", () => {
  test("the alignment's cost is the edit distance", () => {
    const distance = (a, b) =>
      a.length * b.length === 0
        ? a.length + b.length
        : Math.min(
            distance(a.slice(1), b.slice(1)) + (a[0] !== b[0]),
            distance(a.slice(1), b) + 1,
            distance(a, b.slice(1)) + 1,
          );
    const list = fc.array(fc.nat(2), { maxLength: 6 });
    const property = fc.property(list, list, (a, b) => {
      const pairs = [...alignItems(a.length, b.length, (i, j) => Number(a[i] !== b[j])).entries()].filter(
        ([, j]) => j >= 0,
      );
      expect(pairs.every(([, j], k) => k === 0 || j > pairs[k - 1][1])).toBe(true);
      expect(a.length + b.length - 2 * pairs.length + pairs.filter(([i, j]) => a[i] !== b[j]).length).toBe(
        distance(a, b),
      );
    });
    fc.assert(property, { seed: 1 });
  });

  test("another pronunciation pairs what it can, and the rest is counted", () => {
    const label = { text: "", words: [rated("OFTEN", 5, "AO1_B F_I t AH0 n", [0, 0.5, 1, 1.5, 2])] };
    const line = result("u", 1, [
      word(
        "often",
        1,
        ["AA", "F", "AH", "N"].map((symbol) => phone(symbol, 1)),
      ),
    ]);
    const { words, mismatches } = pairResult(line, label);
    expect(words[0].phones.map((pair) => `${pair.phone.phone} ${pair.rating}`)).toEqual([
      "AA 0",
      "F 0.5",
      "AH 1.5",
      "N 2",
    ]);
    expect(mismatches).toMatchObject([{ id: "u", kind: "phones", word: 0 }]);
    expect(run([line], { u: label }).evaluation.coverage).toMatchObject({ unpairedPhones: 1, substitutedPhones: 1 });
  });

  test("mismatches are named by utterance and word; case and punctuation are none", () => {
    const label = { text: "IT'S A CAFE", words: [{ text: "IT'S" }, { text: "A" }, { text: "CAFE" }] };
    expect(findMismatches("u", "It’s - a café.", label)).toEqual([]);
    expect(findMismatches("u", "It's the cafe", label).map(({ message }) => message)).toEqual([
      `u: the labels are for "IT'S A CAFE", but the prompt is "It's the cafe"`,
      'u, word 2: the prompt has no "A" there',
    ]);
  });

  test("unrated places put a label on the right one of two equal words", () => {
    const line = result(
      "u",
      1,
      ["two", "two", "two"].map((text, i) => word(text, i)),
    );
    const { words } = pairResult(line, { text: "", words: [{ text: "" }, { text: "two", accuracy: 1 }] });
    expect(words.map((pair) => pair.word.score)).toEqual([1]);
  });
});

test("swapped words: insertions shift nothing, and a refusal flags every word", () => {
  const prompts = {
    a: { text: "one - two three", swapped: 2 },
    b: { text: "one two", swapped: 0 },
    c: { text: "one two", swapped: 1 },
    d: { text: "one" },
    e: { text: "one" },
  };
  const check = new PromptCheck(new Map(Object.entries(prompts)));
  check.add(
    result("a", 80, [
      word("", 0, [], "inserted"),
      word("one", 9),
      word("two", 9, [], "mispronounced"),
      word("three", 9),
    ]),
  );
  check.add(result("b", 40, [word("one", 9), word("two", 0, [], "omitted")]));
  check.add(failed("c"));
  check.add(result("d", 99, [], { text: "another prompt" }));
  expect(check.figures()).toMatchObject({
    swapped: { recall: { count: 2, total: 3 }, falseAlarms: { count: 2, total: 4 } },
    high: { count: 1, total: 3 },
    lowOrRefused: { count: 1, total: 3 },
    coverage: { otherText: 1, promptsWithoutResult: 1 },
  });
});

test("a contrast is noticed by a flag or by `said`, and named only by the true phone in its place", () => {
  const prompt = { text: "a thin{TH IH N} cat", swapped: 1, contrast: { phone: 0, said: "S" } };
  const check = new PromptCheck(new Map([..."abcd"].map((id) => [id, prompt])));
  const saying = (text, ...sounds) => ({
    ...word(text, 9),
    phones: sounds.map((phone) => ({ verdict: "correct", said: phone && { phone } })),
  });
  check.add(result("a", 90, [saying("a"), saying("thin", "S", undefined), saying("cat", "G")]));
  check.add(result("b", 90, [saying("a"), saying("thin", "F", "S"), saying("cat")]));
  check.add(result("c", 90, [saying("a"), word("thin", 9, [], "mispronounced"), saying("cat")]));
  check.add(result("d", 90, [saying("a"), saying("thin"), saying("cat")]));
  expect(check.figures().contrasts).toMatchObject({
    noticed: { count: 3, total: 4 },
    falseAlarms: { count: 1, total: 8 },
    named: { count: 1, total: 3 },
  });
});

describe("the report", () => {
  const pageOf = (lines, labels) => {
    const { corpus, series, evaluation } = run(lines, labels, { splits: SPLITS });
    return { evaluation, page: reportPage(evaluation, series, corpus.sample, "<script>") };
  };

  test("no corpus, however small or flat, gives NaN", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 6 }),
      fc.integer({ min: 1, max: 2 }),
      fc.nat(3),
      fc.nat(),
      (count, each, failEvery, seed) => {
        const { lines, labels } = speakersCorpus(count, each, seed);
        const { evaluation, page } = pageOf(
          lines.map((line, i) => (i % failEvery === 0 ? failed(line.id) : line)),
          labels,
        );
        JSON.stringify(evaluation, (_, value) =>
          typeof value === "number" && !Number.isFinite(value) ? expect.unreachable() : value,
        );
        expect(page).not.toMatch(/NaN|Infinity|undefined/);
      },
    );
    fc.assert(property, { seed: 2, numRuns: 40 });
  });

  test("users' text stays text, and the page needs nothing else", () => {
    const evil = '"><script>';
    const phones = Array.from({ length: 12 }, (_, i) => phone(evil, i, "correct", { [evil]: i, kaldi: i % 5 }));
    const label = {
      text: "",
      words: [
        rated(
          evil,
          5,
          phones.map(() => "X").join(" "),
          phones.map((_, i) => i % 2),
        ),
      ],
    };
    const { page } = pageOf([result(evil, 5, [word(evil, 5, phones)], { model: evil })], { [evil]: label });
    expect(page).toContain("t-SNE of 12 phones");
    expect(page).toContain("&#60;script&#62;");
    expect(page).not.toMatch(/<script|src=|href=|url\(/);
  });
});

test("t-SNE has the wanted perplexity, and keeps clusters apart", () => {
  const random = new Random(1);
  const p = neighbourProbabilities(
    Float64Array.from({ length: 80 }, () => random.uniform(50, 90)),
    3,
    12,
  );
  expect(Math.exp(-p.reduce((sum, x) => sum + (x && x * Math.log(x)), 0))).toBeCloseTo(12, 2);
  const points = Array.from({ length: 90 }, (_, i) =>
    Array.from({ length: 10 }, (_, k) => random.normal() + (k === i % 3 ? 9 : 0)),
  );
  const flat = tsne(points, 1);
  for (const [i, [x, y]] of flat.entries()) {
    const nearest = [...flat.keys()].sort(
      (a, b) => Math.hypot(flat[a][0] - x, flat[a][1] - y) - Math.hypot(flat[b][0] - x, flat[b][1] - y),
    );
    expect(nearest.slice(0, 15).every((j) => j % 3 === i % 3)).toBe(true);
  }
});
