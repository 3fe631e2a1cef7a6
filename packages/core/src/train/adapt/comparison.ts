import { evaluate } from "../../evaluate/evaluation.ts";
import { TOP } from "../../evaluate/labels.ts";
import type { RatedCorpus } from "../../evaluate/rated-corpus.ts";
import { isPresent, type Series, seriesOf } from "../../evaluate/series.ts";
import { detection } from "../../evaluate/statistics.ts";
import { average } from "../../math/numeric.ts";
import { RATED_ASPECTS } from "../../rating/ratings.ts";
import { PASS_MARK } from "../../result/display.ts";
import { isWrongWord, wordRating } from "./levels.ts";

/** One measure of agreement with the raters. */
export interface Measure {
  name: string;
  value: number;
  /** What a rise of 1 is worth. 0 for one that is only shown. */
  worth: number;
}

export interface Comparison {
  rows: { name: string; before: number; after: number }[];
  /** Why the adapted model is not the better one, if it is not. */
  fault?: string;
}

/** No gain elsewhere makes up for a larger fall in one measure. */
const LARGEST_LOSS = 0.05;

/** In points of the 0 to 100 scale. A correlation is blind to raters who are harsher all round. */
function meanError(series: Series, top: number): number {
  const items = [...series.values.keys()].filter((item) => isPresent(series, item));
  return average(items.map((item) => Math.abs(series.values[item] - (100 * series.ratings[item]) / top)));
}

/** What `evaluate` would say at each level that has ratings. */
export function measuresOf(corpus: RatedCorpus): Measure[] {
  const series = seriesOf(corpus);
  const { verdicts, scores } = evaluate(corpus, series);
  const measures: Measure[] = [];
  const add = (name: string, value: number | null | undefined, worth = 1): void => {
    if (typeof value === "number") measures.push({ name, value, worth });
  };
  if (verdicts?.mispronounced) {
    add("phone F1", verdicts.f1);
    add("phone precision", verdicts.precision, 0);
    add("phone recall", verdicts.recall, 0);
  }
  add("phone correlation", scores.phone?.r);

  const words = corpus.utterances
    .flatMap((utterance) => utterance.words)
    .filter(({ label }) => wordRating(label) !== undefined);
  const wrong = words.map(({ label }) => isWrongWord(Number(wordRating(label))));
  if (wrong.includes(true))
    add(
      "word F1",
      detection(
        words.map(({ score }) => score < PASS_MARK),
        wrong,
      ).f1,
    );
  add("word correlation", (scores.word.accuracy ?? scores.word.total)?.r);

  // The aspects go together, so they share the weight of one.
  const aspects = RATED_ASPECTS.filter((aspect) => aspect in scores.utterance);
  for (const aspect of aspects) {
    add(`${aspect} correlation`, scores.utterance[aspect].r, 1 / aspects.length);
    add(`${aspect} error, points`, meanError(series.scores.utterance[aspect], TOP.utterance), -0.01 / aspects.length);
  }
  return measures;
}

/** The adapted model is better if the measures rise on balance, none falls far, and F1 does not fall. */
export function compare(before: Measure[], after: Measure[]): Comparison {
  const changes = before.map(({ name, value, worth }) => {
    // A correlation is undefined when every score is the same.
    const later = after.find((measure) => measure.name === name)?.value ?? 0;
    return { name, before: value, after: later, gain: worth * (later - value) };
  });
  const rows = changes.map(({ gain: _, ...row }) => row);
  const worst = changes.toSorted((a, b) => a.gain - b.gain)[0];
  if (!worst) return { rows, fault: "the held-out speakers have no ratings to check it on" };
  if (worst.gain < -LARGEST_LOSS)
    return { rows, fault: `it made things worse on the held-out speakers, above all ${worst.name}` };
  // The finest level's F1 is what the thresholds were fitted for.
  const verdicts = changes.find(({ name }) => name.endsWith("F1"));
  if (verdicts && verdicts.gain < 0) return { rows, fault: `it made ${verdicts.name} worse on the held-out speakers` };
  const balance = average(changes.map(({ gain }) => gain));
  if (balance > 0) return { rows };
  return {
    rows,
    fault:
      balance < 0
        ? "on balance it made things worse on the held-out speakers"
        : "it changed nothing on the held-out speakers",
  };
}
