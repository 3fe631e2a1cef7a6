import { Random } from "../math/random.ts";
import { type Labels, TOP, type UtteranceLabel, type WordLabel } from "./labels.ts";
import { bareSymbol, type Mismatch, pairResult, prompted } from "./pairing.ts";
import { OnePerId, type ResultLine, type ScoredLine, type ScoredPhone } from "./result-line.ts";

/** One phone's GOP values, in the order of `RatedCorpus.methods`. Those that it lacks are NaN or past the end. */
export type MethodValues = readonly number[];

export interface RatedPhone {
  symbol: string;
  rating: number;
  score: number;
  flagged: boolean;
  /** Whether the result's phone is the labelled one. */
  same: boolean;
  values: MethodValues;
}

export interface RatedWord {
  label: WordLabel;
  score: number;
  stress?: number;
  /** Of all the word's phones, rated or not. */
  values: MethodValues[];
  phones: RatedPhone[];
}

export interface RatedUtterance {
  id: string;
  speaker?: string;
  label: UtteranceLabel;
  failed: boolean;
  scores: ScoredLine["scores"];
  /** By word of the prompt, rated or not, and by phone. */
  values: MethodValues[][];
  words: RatedWord[];
  mismatches: Mismatch[];
}

export interface SampledPhone {
  symbol: string;
  rating: number;
  values: MethodValues;
  features?: number[];
}

/** Of each rounded rating, for the two-dimensional view. Exact t-SNE is quadratic in this. */
const SAMPLED_PHONES = 300;
const NO_VALUES: MethodValues = [];

/** A failure scores 0 throughout, with every phone flagged. */
function failedUtterance(label: UtteranceLabel): Pick<RatedUtterance, "scores" | "values" | "words" | "mismatches"> {
  const words = label.words.map((word): RatedWord => {
    const symbols = (word.phones ?? [""]).map(bareSymbol);
    const phones = (word.phoneScores ?? []).map((rating, i) => {
      return { symbol: symbols[i], rating, score: 0, flagged: true, same: true, values: NO_VALUES };
    });
    return { label: word, score: 0, stress: 0, values: symbols.map(() => NO_VALUES), phones };
  });
  const unrated = (label.text.match(/\S+/g) ?? [""]).map(() => [NO_VALUES]);
  return {
    scores: { overall: 0, accuracy: 0, fluency: 0, prosody: 0, completeness: 0 },
    values: words.length > 0 ? words.map((word) => word.values) : unrated,
    words: words.filter((word) => word.label.text),
    mismatches: [],
  };
}

/** Joins results, one at a time, with their labels, and keeps only the numbers that evaluation needs. */
export class RatedCorpus {
  readonly methods: string[] = [];
  readonly models = new Set<string>();
  readonly unlabelled = new Set<string>();
  readonly kept = new OnePerId<RatedUtterance>();
  /** Whether any result judges stress. */
  hasStress = false;
  private readonly reservoirs = Array.from({ length: TOP.phone + 1 }, () => ({
    seen: 0,
    phones: [] as SampledPhone[],
  }));
  private readonly random = new Random(1);

  /** `speakers` is by utterance id, and comes before what the results and the labels say. */
  constructor(
    readonly labels: Labels,
    readonly speakers: ReadonlyMap<string, string> = new Map(),
  ) {}

  get utterances(): RatedUtterance[] {
    return [...this.kept.entries.values()];
  }

  /** Spoken phones, drawn at random in equal numbers from each rounded rating. */
  get sample(): SampledPhone[] {
    return this.reservoirs.flatMap((reservoir) => reservoir.phones);
  }

  add(line: ResultLine): void {
    const { id } = line;
    const label = this.labels.get(id);
    if (!label) {
      this.unlabelled.add(id);
      return;
    }
    const common = { id, label, speaker: this.speakers.get(id) || line.speaker || label.speaker };
    this.kept.add(line, () =>
      "error" in line
        ? { ...common, failed: true, ...failedUtterance(label) }
        : { ...common, failed: false, ...this.rate(line, label) },
    );
  }

  private rate(line: ScoredLine, label: UtteranceLabel): ReturnType<typeof failedUtterance> {
    if (line.model) this.models.add(line.model);
    const phonesOf = (word: ScoredLine["words"][number]): ScoredPhone[] => prompted(word.phones);
    const prompt = prompted(line.words);
    const values = new Map(prompt.flatMap(phonesOf).map((phone) => [phone, this.valuesOf(phone)]));
    const valuesOf = (phone: ScoredPhone): MethodValues => values.get(phone) ?? NO_VALUES;
    const paired = pairResult(line, label);
    const words = paired.words.map(({ word, label: wordLabel, phones }): RatedWord => {
      if (typeof word.stress === "number") this.hasStress = true;
      return {
        label: wordLabel,
        score: word.score,
        stress: word.stress ?? (word.verdict === "omitted" ? 0 : undefined),
        values: phonesOf(word).map(valuesOf),
        phones: phones.map(({ phone, rating, same }) => {
          const rated = { symbol: phone.phone, rating, values: valuesOf(phone) };
          if (phone.verdict !== "omitted") this.offer({ ...rated, features: phone.features ?? undefined });
          return { ...rated, score: phone.score, flagged: phone.verdict !== "correct", same };
        }),
      };
    });
    const byWord = prompt.map((word) => phonesOf(word).map(valuesOf));
    return { scores: line.scores, values: byWord, words, mismatches: paired.mismatches };
  }

  private valuesOf({ gop }: ScoredPhone): MethodValues {
    for (const name in gop) if (!this.methods.includes(name)) this.methods.push(name);
    return this.methods.map((name) => (Object.hasOwn(gop, name) ? gop[name] : Number.NaN));
  }

  private offer(phone: SampledPhone): void {
    const reservoir = this.reservoirs[Math.round(phone.rating)];
    const slot = ++reservoir.seen <= SAMPLED_PHONES ? reservoir.seen - 1 : this.random.integer(reservoir.seen);
    if (slot < SAMPLED_PHONES) reservoir.phones[slot] = phone;
  }
}
