import { cholesky, solveLower } from "../math/cholesky.ts";
import { average, quantile } from "../math/numeric.ts";
import { UTTERANCE_ASPECTS, WORD_ASPECTS } from "./labels.ts";
import type { MethodValues, RatedCorpus, RatedPhone, RatedUtterance } from "./rated-corpus.ts";

export const LEVELS = ["phone", "word", "utterance", "speaker"] as const;
export type Level = (typeof LEVELS)[number];

/** The system's value and the raters' for each item of a level. An item with NaN on either side does not count. */
export interface Series {
  values: number[];
  ratings: number[];
  /** Each item's utterance. */
  utterances: number[];
  /** At speaker level the items are utterances, and a speaker's value is their mean with these weights. */
  weights?: number[];
}

export interface MethodSeries {
  name: string;
  /** 1, or -1 where higher is worse. */
  sign: number;
  /** What a phone with no value counts as. */
  floor: number | null;
  levels: Partial<Record<Level, Series>>;
  /** The phone level with nothing filled in. */
  spoken?: Series;
}

export interface CorpusSeries {
  utterances: RatedUtterance[];
  /** The items of every phone-level series. */
  phones: RatedPhone[];
  scores: { phone: Series } & Record<"word" | "utterance" | "speaker", Record<string, Series>>;
  methods: MethodSeries[];
}

/** SAMPLE's normalisations with an absolute value are distances. */
const HIGHER_IS_WORSE = /^norm-(1[abc]|2a)$/;
/** The very worst value would be an outlier whose size differs from method to method. */
const FLOOR_QUANTILE = 0.01;
const ABSENT = Number.NaN;

export function isPresent({ values, ratings }: Series, item: number): boolean {
  return !Number.isNaN(values[item] + ratings[item]);
}

function isUsable(series: Series): boolean {
  return series.values.some((_, item) => isPresent(series, item));
}

function usable(entries: [string, Series][]): Record<string, Series> {
  return Object.fromEntries(entries.filter(([, series]) => isUsable(series)));
}

/** The first of the series whose ratings are there. */
function firstRated(...choices: Series[]): Series {
  return choices.find((series) => series.ratings.some(Number.isFinite)) ?? choices[0];
}

/** Each item's prediction by a least-squares plane through all the other items. */
export function leaveOneOut(first: Series, second: Series): number[] {
  const items = [...first.values.keys()].filter((item) => isPresent(first, item) && isPresent(second, item));
  const rows = items.map((item) => Float64Array.of(1, first.values[item], second.values[item]));
  const gram = [0, 1, 2].map((i) =>
    Float64Array.from([0, 1, 2], (j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0)),
  );
  // Keeps it solvable when the two agree exactly, or one is constant.
  for (const [i, row] of gram.entries()) row[i] += 1e-10 * (1 + row[i]);
  const lower = cholesky(gram);
  for (const row of rows) solveLower(lower, row);
  const fit = [0, 1, 2].map((k) => rows.reduce((sum, row, i) => sum + row[k] * first.ratings[items[i]], 0));
  const predictions = first.values.map(() => ABSENT);
  for (const [i, row] of rows.entries()) {
    const leverage = row.reduce((sum, x) => sum + x * x, 0);
    const fitted = row.reduce((sum, x, k) => sum + x * fit[k], 0);
    if (leverage < 1 - 1e-6) predictions[items[i]] = (fitted - leverage * first.ratings[items[i]]) / (1 - leverage);
  }
  return predictions;
}

/** Luo's regression of `weight` and `forward-backward`, where the results have both. */
function weightPlusFb(methods: MethodSeries[]): MethodSeries[] {
  const [weight, fb] = ["weight", "forward-backward"].map(
    (name) => methods.find((method) => method.name === name)?.levels.utterance,
  );
  if (!weight || !fb) return [];
  const series = { ...weight, values: leaveOneOut(weight, fb) };
  return isUsable(series)
    ? [{ name: "weight+fb", sign: 1, floor: null, levels: { utterance: series, speaker: series } }]
    : [];
}

/** Lays the corpus out as one series for each score and each method, at each level. */
export function seriesOf(corpus: RatedCorpus): CorpusSeries {
  const { utterances } = corpus;
  const words = utterances.flatMap((utterance) => utterance.words);
  const phones = words.flatMap((word) => word.phones);
  const phone: Series = {
    values: phones.map(({ score }) => score),
    ratings: phones.map(({ rating }) => rating),
    utterances: utterances.flatMap((utterance, u) => utterance.words.flatMap((word) => word.phones.map(() => u))),
  };
  const wordUtterances = utterances.flatMap((utterance, u) => utterance.words.map(() => u));
  const byWord = WORD_ASPECTS.map((aspect): [string, Series] => [
    aspect,
    {
      values: words.map((word) =>
        aspect !== "stress" ? word.score : corpus.hasStress ? (word.stress ?? ABSENT) : ABSENT,
      ),
      ratings: words.map(({ label }) => label[aspect] ?? ABSENT),
      utterances: wordUtterances,
    },
  ]);
  const byUtterance = UTTERANCE_ASPECTS.map((aspect): [string, Series] => {
    const key = aspect === "total" ? "overall" : aspect;
    const values = utterances.map(({ scores }) => scores[key] ?? ABSENT);
    return [
      key,
      { values, ratings: utterances.map(({ label }) => label[aspect] ?? ABSENT), utterances: [...utterances.keys()] },
    ];
  });
  const [wordSeries, utteranceSeries] = [byWord, byUtterance].map((entries) => Object.fromEntries(entries));
  const word = firstRated(wordSeries.accuracy, wordSeries.total);
  const utterance = firstRated(utteranceSeries.overall, utteranceSeries.accuracy);
  const prompts = utterances.map(({ values }) => values.flat());

  const methods = corpus.methods.map((name, m): MethodSeries => {
    const sign = HIGHER_IS_WORSE.test(name) ? -1 : 1;
    const known = prompts.map((prompt) => prompt.map((values) => values[m]).filter(Number.isFinite));
    const floor = quantile(Float64Array.from(known.flat()).sort(), sign > 0 ? FLOOR_QUANTILE : 1 - FLOOR_QUANTILE);
    // An utterance that has other methods' values and not this one's was scored without it.
    const asked = prompts.map(
      (prompt, u) => known[u].length > 0 || !prompt.some((values) => values.some(Number.isFinite)),
    );
    const filledMean = (list: MethodValues[], u: number): number =>
      asked[u] && list.length > 0
        ? average(list.map((values) => (Number.isFinite(values[m]) ? values[m] : floor)))
        : ABSENT;
    const levels = usable([
      ["phone", { ...phone, values: phones.map(({ values }, i) => filledMean([values], phone.utterances[i])) }],
      ["word", { ...word, values: words.map(({ values }, i) => filledMean(values, wordUtterances[i])) }],
      [
        "utterance",
        { ...utterance, values: utterances.map(({ values }, u) => average(values.map((list) => filledMean(list, u)))) },
      ],
      ["speaker", { ...utterance, values: prompts.map(filledMean), weights: prompts.map((prompt) => prompt.length) }],
    ]);
    const spoken = { ...phone, values: phones.map(({ values }) => values[m] ?? ABSENT) };
    return { name, sign, floor, levels, spoken };
  });

  return {
    utterances,
    phones,
    scores: { phone, word: usable(byWord), utterance: usable(byUtterance), speaker: usable(byUtterance) },
    methods: [...methods, ...weightPlusFb(methods)],
  };
}
