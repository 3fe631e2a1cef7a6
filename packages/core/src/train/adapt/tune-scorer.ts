import type { Linear } from "../../compute/layers.ts";
import { MISPRONOUNCED_BELOW } from "../../evaluate/labels.ts";
import { clamp } from "../../math/numeric.ts";
import { Random } from "../../math/random.ts";
import type { Model } from "../../model/model.ts";
import { ratingInputs } from "../../rating/inputs.ts";
import type { RatingEnsemble } from "../../rating/network.ts";
import { loadPack } from "../../text/languages.ts";
import { alignCorpus } from "../alignments.ts";
import { phoneRating, speakerFolds, type TrainingUtterance } from "../corpus.ts";
import { type ScorerTuning, tuneMember } from "../max-f1/scorer-loss.ts";
import { strictnessThresholds } from "../operating-points.ts";
import { substitutions } from "../prompt-edits.ts";
import { type HeldOutRating, rate, type ScorerExample } from "../scorer.ts";
import { scorerCorpus } from "../scorer-corpus.ts";
import { levelsOf, verdictLevel, withOwnUtteranceRatings, withOwnWordRatings, wordTrials } from "./levels.ts";
import { listen, type Workbench } from "./recalibrate.ts";

/** A small corpus is passed over more often, up to a point, so that it moves the weights at all. */
const FEWEST_EXAMPLES = 3000;
const MOST_EPOCHS = 15;

function trialsAt(level: "phone" | "word", rated: HeldOutRating): { value: number; wrong: boolean }[] {
  const values = rated.ratings.phones.map(({ value }) => value);
  if (level === "word") return wordTrials(rated, values);
  return rated.observation.phones.flatMap(({ node }, i) => {
    const rating = phoneRating(rated.utterance, node);
    return rating === undefined ? [] : [{ value: values[i], wrong: rating < MISPRONOUNCED_BELOW }];
  });
}

/**
 * Fine-tunes a scorer on a corpus's ratings, mixed with edited prompts so that it goes on listening. Each member
 * leaves out some speakers, and the thresholds are chosen on those.
 */
export async function tuneScorer(
  bench: Workbench,
  model: Model,
  scorer: RatingEnsemble,
  corpus: readonly TrainingUtterance[],
  tuning: ScorerTuning,
): Promise<RatingEnsemble> {
  const { backend, seed } = bench;
  const inputOf = ratingInputs(model);
  const examplesOf = async (utterances: readonly TrainingUtterance[]): Promise<ScorerExample[]> =>
    (await listen(bench, model, utterances, [])).map((each) => ({ ...each, input: inputOf(each.observation) }));
  const level = verdictLevel(levelsOf(corpus));
  const thresholdsOf = (rated: HeldOutRating[]): RatingEnsemble["thresholds"] => {
    if (!level) return scorer.thresholds;
    const trials = rated.flatMap((each) => trialsAt(level, each));
    return strictnessThresholds(
      trials.map(({ value }) => value),
      trials.map(({ wrong }) => wrong),
    );
  };

  const plain = await rate(backend, scorer.members, await examplesOf(corpus));
  const completed = plain.map((each): TrainingUtterance => {
    const { utterance, ratings } = each;
    const label =
      utterance.label && withOwnUtteranceRatings(withOwnWordRatings(utterance.label, each, ratings), ratings);
    return { ...utterance, label };
  });
  const neighbours = (await (await loadPack(model))?.neighbours?.(model.phones)) ?? substitutions(model.phones);
  const aligned = await alignCorpus(backend, model, completed);
  const examples = await examplesOf(scorerCorpus(aligned, [], neighbours, seed, bench.pronouncer, model));

  const threshold = thresholdsOf(plain).normal;
  const epochs = clamp(Math.ceil(FEWEST_EXAMPLES / examples.length), tuning.epochs, MOST_EPOCHS);
  const settings = { ...tuning, epochs, weight: level === "phone" ? tuning.weight : 0 };
  const progress = bench.report("Tuning the scorer", scorer.members.length * epochs);
  const members: Linear[][] = [];
  const heldOut: HeldOutRating[][] = [];
  for (const [m, speakers] of speakerFolds(corpus, scorer.members.length).entries()) {
    const isHeld = ({ utterance }: ScorerExample): boolean => speakers.has(utterance.speaker);
    const own = examples.filter((example) => !isHeld(example));
    const random = new Random(seed, m);
    members.push(
      await tuneMember(backend, scorer.members[m], own, threshold, settings, random, () => progress.advance()),
    );
    heldOut.push(await rate(backend, [members[m]], plain.filter(isHeld)));
  }
  progress.finish();
  return { ...scorer, members, thresholds: thresholdsOf(heldOut.flat()) };
}
