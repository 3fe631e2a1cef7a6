import { labelOf, pointsOf, tierOf } from "@webgop/core/result/display";
import type { WordResult } from "@webgop/core/result/result";

/** For screen readers. */
export function describe(word: WordResult): string {
  const points = pointsOf(word);
  const grade = points === undefined ? "" : `, ${points} out of 100`;
  return `${word.text || "Speech"}, ${labelOf(word)}${word.overruled ? ", overruled" : grade}`;
}

/** The word to open first: the weakest that was flagged, else close, else one that was not said, else the first. */
export function wordToOpen(words: WordResult[]): number {
  const rank = (word: WordResult): number =>
    ({ mispronounced: word.score, close: word.score, omitted: 101, correct: 102, inserted: 103 })[tierOf(word)];
  return words.reduce((best, word, i) => (rank(word) < rank(words[best]) ? i : best), 0);
}
