import { round, sum } from "../math/numeric.ts";
import { SHORTEST_PAUSE } from "../rating/delivery/breaks.ts";
import type { Ratings, UtteranceAspect } from "../rating/ratings.ts";
import type { Timing, UtteranceScores, Warning, WordResult } from "./result.ts";

/** A recording of another text scores no more than this. Even its pace and pitch are read off a false alignment. */
const MISMATCH_CEILING = 25;

const MISMATCH: Warning = {
  code: "text-mismatch",
  message: "The recording does not seem to match the text, so the scores are low. Check that it is the right text.",
};

/**
 * Pieces count by their phones, unless an aspect was rated on the `whole`. The ratings are of what was said, so words
 * left out lower the accuracy afterwards.
 */
export function utteranceScores(
  words: WordResult[],
  pieces: Ratings[],
  whole: Partial<Ratings["utterance"]> = {},
): { scores: UtteranceScores; warnings: Warning[] } {
  const phones = sum(pieces.map((piece) => piece.phones.length));
  const mean = (value: (piece: Ratings) => number): number =>
    sum(pieces.map((piece) => value(piece) * piece.phones.length)) / phones;
  const prompted = words.filter(({ verdict }) => verdict !== "inserted");
  const completeness = prompted.filter(({ verdict }) => verdict !== "omitted").length / prompted.length;
  const mismatched = mean((piece) => piece.mismatch) > 0.5;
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
    warnings: mismatched ? [{ ...MISMATCH }] : [],
  };
}

export function timingOf(words: WordResult[]): Timing {
  const spoken = words.flatMap(({ start, end }) => (start === null || end === null ? [] : [{ start, end }]));
  const seconds = spoken[spoken.length - 1].end - spoken[0].start;
  const read = words.filter(({ verdict }) => verdict === "correct" || verdict === "mispronounced");
  const pauses = spoken.slice(1).map(({ start }, i) => ({ start: spoken[i].end, end: start }));
  return {
    syllablesPerSecond: round(sum(read.map(({ syllables }) => syllables.length)) / seconds, 2),
    wordsPerMinute: round((60 * read.length) / seconds, 1),
    wordsCorrectPerMinute: round((60 * read.filter(({ verdict }) => verdict === "correct").length) / seconds, 1),
    pauses: pauses.filter(({ start, end }) => round(end - start, 3) >= SHORTEST_PAUSE),
  };
}
