import { Cohort, type Correlation, type Verdicts } from "./cohort.ts";
import { MISPRONOUNCED_BELOW } from "./labels.ts";
import type { Mismatch } from "./pairing.ts";
import type { RatedCorpus, RatedPhone } from "./rated-corpus.ts";
import { type CorpusSeries, LEVELS, type Level, type MethodSeries, type Series } from "./series.ts";
import { groupsOf, type SpeakerFacts, type Split } from "./splits.ts";
import {
  addPair,
  bestF1,
  correlationOf,
  type Detection,
  detection,
  emptySums,
  type OperatingPoint,
} from "./statistics.ts";

/** The version of the evaluation's JSON. */
export const EVALUATION_SCHEMA = 1;

export interface MethodFigures extends Partial<Record<Level, Correlation>> {
  /** As `phone`, over only the phones that have a value. */
  spoken?: Correlation;
  /** At the threshold that suits these very phones best. */
  best?: OperatingPoint;
  higherIsBetter: boolean;
  /** What a phone with no value counted as. */
  floor: number | null;
}

export interface Figures {
  utterances: number;
  speakers: number;
  scores: { phone?: Correlation } & Record<"word" | "utterance" | "speaker", Record<string, Correlation>>;
  verdicts?: Verdicts;
  methods: Record<string, MethodFigures>;
}

export interface PhoneFigures extends Detection {
  phone: string;
  count: number;
  mispronounced: number;
  r: number | null;
}

/** What was left out, and why. */
export interface Coverage {
  failed: number;
  repeatedIds: number;
  resultsWithoutLabels: number;
  labelsWithoutResult: number;
  /** Those of `labelsWithoutResult` that utt2spk lists, and so ought to have one. */
  listedWithoutResult: number;
  withoutSpeaker: number;
  unpairedWords: number;
  unpairedPhones: number;
  /** Paired by position with a different phone. */
  substitutedPhones: number;
  phonesWithoutGop: number;
}

export interface MethodMatrix {
  methods: string[];
  r: (number | null)[][];
}

export interface Evaluation extends Figures {
  schema: typeof EVALUATION_SCHEMA;
  models: string[];
  coverage: Coverage;
  phones: PhoneFigures[];
  betweenMethods: Partial<Record<Level, MethodMatrix>>;
  splits: Partial<Record<Split, (Figures & { group: string })[]>>;
  mismatches: Mismatch[];
}

export interface EvaluateOptions {
  splits?: readonly Split[];
  facts?: SpeakerFacts;
  seed?: number;
}

/** The phones that count, with values turned so that lower is worse, and which of them are mispronounced. */
export function detectionTask(series: Series, items: number[], sign = 1): [values: number[], truth: boolean[]] {
  return [items.map((i) => sign * series.values[i]), items.map((i) => series.ratings[i] < MISPRONOUNCED_BELOW)];
}

function methodFigures({ levels, spoken, sign, floor }: MethodSeries, cohort: Cohort): MethodFigures {
  const figures: MethodFigures = { higherIsBetter: sign > 0, floor };
  for (const level of LEVELS) {
    const series = level === "speaker" && cohort.speakers === 0 ? undefined : levels[level];
    if (series) figures[level] = cohort.correlation(series, level);
  }
  if (levels.phone && spoken) {
    figures.spoken = cohort.correlation(spoken, "phone");
    const best = bestF1(...detectionTask(levels.phone, cohort.items(levels.phone), sign));
    figures.best = { ...best, threshold: sign * best.threshold };
  }
  return figures;
}

function figuresOf({ scores, phones, methods }: CorpusSeries, cohort: Cohort): Figures {
  const at = (level: "word" | "utterance" | "speaker"): Record<string, Correlation> =>
    Object.fromEntries(
      Object.entries(scores[level]).map(([name, series]) => [name, cohort.correlation(series, level)]),
    );
  const hasPhones = phones.length > 0;
  return {
    utterances: cohort.utterances,
    speakers: cohort.speakers,
    scores: {
      phone: hasPhones ? cohort.correlation(scores.phone, "phone") : undefined,
      word: at("word"),
      utterance: at("utterance"),
      speaker: cohort.speakers > 0 ? at("speaker") : {},
    },
    verdicts: hasPhones ? cohort.verdicts(scores.phone, (i) => phones[i].flagged) : undefined,
    methods: Object.fromEntries(methods.map((method) => [method.name, methodFigures(method, cohort)])),
  };
}

/** Over the places where both are present. */
function correlate(x: number[], y: number[]): number | null {
  const sums = emptySums();
  for (let i = 0; i < x.length; i++) if (!Number.isNaN(x[i] + y[i])) addPair(sums, x[i], y[i]);
  return correlationOf(sums);
}

function betweenMethods(methods: MethodSeries[], cohort: Cohort): Evaluation["betweenMethods"] {
  const matrices: Evaluation["betweenMethods"] = {};
  for (const level of LEVELS) {
    const columns = methods.flatMap(({ name, levels: { [level]: series } }) =>
      series ? [{ name, values: (level === "speaker" ? cohort.speakerMeans(series) : series).values }] : [],
    );
    if (columns.length < 2 || columns[0].values.length < 3) continue;
    const r = columns.map((row) => columns.map((column) => correlate(row.values, column.values)));
    matrices[level] = { methods: columns.map(({ name }) => name), r };
  }
  return matrices;
}

function byPhone(phones: RatedPhone[]): PhoneFigures[] {
  return [...new Set(phones.map(({ symbol }) => symbol))].sort().map((phone) => {
    const own = phones.filter(({ symbol }) => symbol === phone);
    const truth = own.map(({ rating }) => rating < MISPRONOUNCED_BELOW);
    const r = correlate(
      own.map(({ score }) => score),
      own.map(({ rating }) => rating),
    );
    const found = detection(
      own.map(({ flagged }) => flagged),
      truth,
    );
    return { phone, count: own.length, mispronounced: truth.filter(Boolean).length, r, ...found };
  });
}

function coverageOf(corpus: RatedCorpus, { utterances, phones }: CorpusSeries): Coverage {
  const missing = [...corpus.labels.keys()].filter((id) => !corpus.kept.entries.has(id));
  const labelled = utterances.flatMap(({ label }) => label.words.filter((word) => word.text));
  return {
    failed: utterances.filter(({ failed }) => failed).length,
    repeatedIds: corpus.kept.repeats,
    resultsWithoutLabels: corpus.unlabelled.size,
    labelsWithoutResult: missing.length,
    listedWithoutResult: missing.filter((id) => corpus.speakers.has(id)).length,
    withoutSpeaker: utterances.filter(({ speaker }) => speaker === undefined).length,
    unpairedWords: utterances.reduce((count, { words }) => count - words.length, labelled.length),
    unpairedPhones: labelled.reduce((count, word) => count + (word.phoneScores?.length ?? 0), 0) - phones.length,
    substitutedPhones: phones.filter(({ same }) => !same).length,
    phonesWithoutGop:
      corpus.methods.length > 0 ? phones.filter(({ values }) => !values.some(Number.isFinite)).length : 0,
  };
}

/** Every figure that compares a corpus's results with its raters. A split that cannot be made is left out. */
export function evaluate(corpus: RatedCorpus, series: CorpusSeries, options: EvaluateOptions = {}): Evaluation {
  const { splits = [], facts = {}, seed = 1 } = options;
  const { utterances } = series;
  const everyone = new Cohort(utterances, () => true, seed);
  const bySplit: Evaluation["splits"] = {};
  for (const split of splits) {
    const groups = groupsOf(split, utterances, facts).map(({ name, members }) => {
      const cohort = new Cohort(utterances, (utterance) => members.has(utterance), seed);
      return { group: name, ...figuresOf(series, cohort) };
    });
    if (groups.length > 0) bySplit[split] = groups;
  }
  return {
    schema: EVALUATION_SCHEMA,
    models: [...corpus.models],
    coverage: coverageOf(corpus, series),
    ...figuresOf(series, everyone),
    phones: byPhone(series.phones),
    betweenMethods: betweenMethods(series.methods, everyone),
    splits: bySplit,
    mismatches: utterances.flatMap(({ mismatches }) => mismatches),
  };
}
