import { TIER_LABELS, type Tier } from "./display.ts";
import { isFailure, type Outcome, type UtteranceScores } from "./result.ts";
import { countTiers, isMismatch, wordsToPractise } from "./summary.ts";

/** A recording's row in a class's list. */
export interface Marks {
  /** Absent when the recording could not be scored, or is of another text. */
  graded?: {
    scores: UtteranceScores;
    wordsCorrectPerMinute: number;
    /** The accuracy, not lowered by words that were left out. */
    accuracyOfRead: number;
    counts: Record<Tier, number>;
    practise: string[];
    /** Each word that a teacher overruled, with her verdict. */
    overruled: string[];
  };
  /** Why there is no mark, or why it is less reliable. */
  note: string;
}

const OTHER_TEXT = "The recording does not seem to match the text.";

export function marksOf(outcome: Outcome): Marks {
  if (isFailure(outcome)) return { note: outcome.error.message };
  if (isMismatch(outcome)) return { note: OTHER_TEXT };
  const { scores, timing, words, warnings } = outcome;
  return {
    graded: {
      scores,
      wordsCorrectPerMinute: timing.wordsCorrectPerMinute,
      accuracyOfRead: (outcome.partRead ?? scores).accuracy,
      counts: countTiers(words),
      practise: wordsToPractise(outcome),
      overruled: words.filter((word) => word.overruled).map(({ text, verdict }) => `${text}: ${TIER_LABELS[verdict]}`),
    },
    note: [...new Set(warnings.map(({ message }) => message))].join(" "),
  };
}
