import { round, sum } from "../math/numeric.ts";
import { SHORTEST_PAUSE } from "../rating/delivery/breaks.ts";
import type { Ratings, UtteranceAspect } from "../rating/ratings.ts";
import type { PartRead, Timing, UtteranceScores, Warning, WordResult } from "./result.ts";

/** A recording of another text scores no more than this. Even its pace and pitch are read off a false alignment. */
const MISMATCH_CEILING = 25;

const MISMATCH: Warning = {
  code: "text-mismatch",
  message: "The recording does not seem to match the text, so the scores are low. Check that it is the right text.",
};

/** The probability that a recording is of another text: 1 if no phone was found. */
export function mismatchOf(pieces: Ratings[]): number {
  const phones = sum(pieces.map((piece) => piece.phones.length));
  return phones > 0 ? sum(pieces.map((piece) => piece.mismatch * piece.phones.length)) / phones : 1;
}

/**
 * Pieces count by their phones, unless an aspect was rated on the `whole`. The ratings are of what was said, so words
 * left out lower the accuracy afterwards.
 */
export function utteranceScores(
  words: WordResult[],
  pieces: Ratings[],
  whole: Partial<Ratings["utterance"]> = {},
): { scores: UtteranceScores; partRead?: PartRead; warnings: Warning[] } {
  const phones = sum(pieces.map((piece) => piece.phones.length));
  const mean = (value: (piece: Ratings) => number): number =>
    sum(pieces.map((piece) => value(piece) * piece.phones.length)) / phones;
  const prompted = words.filter(({ verdict }) => verdict !== "inserted");
  const read = prompted.filter(({ verdict }) => verdict !== "omitted").length;
  const completeness = read / prompted.length;
  const mismatched = mismatchOf(pieces) > 0.5;
  const score = (aspect: UtteranceAspect, share = 1): number =>
    round(
      Math.min(
        share * (100 * (whole[aspect] ?? mean((piece) => piece.utterance[aspect]))),
        mismatched ? MISMATCH_CEILING : 100,
      ),
      1,
    );
  return {
    scores: {
      overall: score("overall", completeness),
      accuracy: score("accuracy", completeness),
      fluency: score("fluency"),
      prosody: score("prosody"),
      completeness: round(100 * completeness, 1),
    },
    partRead: completeness < 1 ? { words: read, overall: score("overall"), accuracy: score("accuracy") } : undefined,
    warnings: mismatched ? [{ ...MISMATCH }] : [],
  };
}

/**
 * What is said before the first word of the text, or after the last one read, is no part of the reading. In a recording
 * of another text those words were found by chance, so all the speech counts. `clock` is the seconds, if they are known.
 */
export function timingOf(words: WordResult[], warnings: Warning[], clock?: number): Timing {
  const mismatched = warnings.some(({ code }) => code === MISMATCH.code);
  const isRead = ({ verdict }: WordResult): boolean => verdict === "correct" || verdict === "mispronounced";
  const reading = mismatched ? words : words.slice(words.findIndex(isRead), words.findLastIndex(isRead) + 1);
  const spoken = reading.flatMap(({ start, end }) => (start === null || end === null ? [] : [{ start, end }]));
  const seconds = clock ?? spoken[spoken.length - 1].end - spoken[0].start;
  const read = words.filter(isRead);
  const pauses = spoken.slice(1).map(({ start }, i) => ({ start: spoken[i].end, end: start }));
  return {
    syllablesPerSecond: round(sum(read.map(({ syllables }) => syllables.length)) / seconds, 2),
    wordsPerMinute: round((60 * read.length) / seconds, 1),
    wordsCorrectPerMinute: round((60 * read.filter(({ verdict }) => verdict === "correct").length) / seconds, 1),
    pauses: pauses.filter(({ start, end }) => round(end - start, 3) >= SHORTEST_PAUSE),
  };
}
