import type { Random } from "../random.ts";
import type { TrainingUtterance } from "./corpus.ts";

/** A share of the recordings, each with another utterance's words, of which at most a third are its own. */
export function withWrongPrompts<T extends TrainingUtterance>(
  corpus: readonly T[],
  share: number,
  random: Random,
): T[] {
  return corpus.flatMap((utterance) => {
    const { words } = random.choose(corpus);
    const own = new Set(utterance.words.map(({ text }) => text.toLowerCase()));
    const unrelated = 3 * words.filter(({ text }) => own.has(text.toLowerCase())).length <= words.length;
    return unrelated && random.chance(share) ? [{ ...utterance, words, label: undefined }] : [];
  });
}
