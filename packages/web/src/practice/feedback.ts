import { labelOf, pointsOf, tierOf } from "@webgop/core/result/display";
import type { Surroundings } from "@webgop/core/result/punctuation";
import type { WordResult } from "@webgop/core/result/result";

/** For screen readers. */
export function describe(word: WordResult): string {
  const points = pointsOf(word);
  const grade = points === undefined ? "" : `, ${points} out of 100`;
  return `${word.text || "Speech"}${word.pinyin ? ` ${word.pinyin}` : ""}, ${labelOf(word)}${word.overruled ? ", overruled" : grade}`;
}

/** A word as a text of its own. Out of its sentence a character may have another reading, so its pinyin stands for it. */
export function promptFor({ pinyin, syllables }: WordResult, { alone }: Surroundings): string {
  return pinyin && syllables.length === 1 && syllables[0].tone ? pinyin : alone;
}

/** The word to open first: the weakest that was flagged, else close, else one that was not said, else the first. */
export function wordToOpen(words: WordResult[]): number {
  const rank = (word: WordResult): number =>
    ({ mispronounced: word.score, close: word.score, omitted: 101, correct: 102, inserted: 103 })[tierOf(word)];
  return words.reduce((best, word, i) => (rank(word) < rank(words[best]) ? i : best), 0);
}
