import { MISPRONOUNCED_BELOW, TOP, type UtteranceLabel, type WordLabel } from "../../evaluate/labels.ts";
import { RATED_ASPECTS, type Ratings } from "../../rating/ratings.ts";
import { aspectRating } from "../calibration.ts";
import type { TrainingUtterance } from "../corpus.ts";
import type { Observed } from "../observations.ts";

/** What a corpus's labels can fit. */
export interface Levels {
  phones: number;
  wrongPhones: number;
  words: number;
  wrongWords: number;
  utterances: number;
}

/** With fewer mistakes than this, a threshold would be an accident of the sample. */
export const FEWEST_FOR_VERDICTS = 10;

export function wordRating(word: WordLabel | undefined): number | undefined {
  return word?.accuracy ?? word?.total;
}

/** As with phones: rated under the middle of the scale. */
export function isWrongWord(rating: number): boolean {
  return rating < TOP.word / 2;
}

export function levelsOf(corpus: readonly TrainingUtterance[]): Levels {
  const labelled = corpus.flatMap(({ label }) => label?.words ?? []);
  const phones = labelled.flatMap(({ phoneScores }) => phoneScores ?? []);
  const words = labelled.flatMap((word) => wordRating(word) ?? []);
  const isRated = ({ label }: TrainingUtterance): boolean =>
    RATED_ASPECTS.some((aspect) => aspectRating(label, aspect) !== undefined);
  return {
    phones: phones.length,
    wrongPhones: phones.filter((rating) => rating < MISPRONOUNCED_BELOW).length,
    words: words.length,
    wrongWords: words.filter(isWrongWord).length,
    utterances: corpus.filter(isRated).length,
  };
}

/** The level whose labels can set the thresholds. */
export function verdictLevel({ wrongPhones, wrongWords }: Levels): "phone" | "word" | undefined {
  if (wrongPhones >= FEWEST_FOR_VERDICTS) return "phone";
  return wrongWords >= FEWEST_FOR_VERDICTS ? "word" : undefined;
}

/** For each rated word that was spoken: its weakest phone's rating, which decides its verdict, and the raters' verdict. */
export function wordTrials(
  { utterance, observation }: Observed,
  ratings: number[],
): { value: number; wrong: boolean }[] {
  return (utterance.label?.words ?? []).flatMap((word, w) => {
    const rating = wordRating(word);
    const own = ratings.filter((_, i) => observation.phones[i].node.word === w);
    return rating === undefined || own.length === 0 ? [] : [{ value: Math.min(...own), wrong: isWrongWord(rating) }];
  });
}

/*
 * Where the raters are silent, the model's own judgement before adaptation stands in for them, so that fitting one
 * level does not undo the others.
 */

export function withOwnUtteranceRatings(label: UtteranceLabel, { utterance }: Ratings): UtteranceLabel {
  return {
    ...label,
    total: label.total ?? TOP.utterance * utterance.overall,
    accuracy: label.accuracy ?? TOP.utterance * utterance.accuracy,
    fluency: label.fluency ?? TOP.utterance * utterance.fluency,
    prosody: label.prosody ?? TOP.utterance * utterance.prosody,
  };
}

export function withOwnWordRatings(
  label: UtteranceLabel,
  { utterance, observation }: Observed,
  ratings: Ratings,
): UtteranceLabel {
  const words = utterance.words.map(({ text, pronunciations }, w): WordLabel => {
    const given = label.words[w];
    const own = ratings.words?.get(w);
    const spoken = observation.phones.flatMap(({ node }, i) =>
      node.word === w ? [{ node, ...ratings.phones[i] }] : [],
    );
    const { phones } = pronunciations[spoken[0]?.node.pronunciation ?? 0];
    const ownPhones = phones.map((_, i) => TOP.phone * (spoken.find(({ node }) => node.index === i)?.value ?? 0));
    return {
      text,
      accuracy: wordRating(given) ?? TOP.word * (own?.accuracy ?? 0),
      stress: given?.stress ?? (own && TOP.word * own.stress),
      phoneScores: given?.phoneScores ?? ownPhones,
    };
  });
  return { ...label, words };
}
