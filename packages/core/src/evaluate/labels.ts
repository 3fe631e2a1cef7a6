/** Raters' scores, on speechocean762's scales: phones 0 to 2, words and utterances 0 to 10. Any may be absent. */
export interface WordLabel {
  /** "" holds the place of a word that nobody rated. */
  text: string;
  accuracy?: number;
  stress?: number;
  total?: number;
  /** With stress digits where the file has them. */
  phones?: string[];
  phoneScores?: number[];
}

export interface UtteranceLabel {
  /** "" where the file does not give the prompt. */
  text: string;
  speaker?: string;
  accuracy?: number;
  fluency?: number;
  prosody?: number;
  completeness?: number;
  total?: number;
  words: WordLabel[];
}

/** By utterance id. */
export type Labels = Map<string, UtteranceLabel>;

/** A phone is mispronounced when the raters' mean is below this. */
export const MISPRONOUNCED_BELOW = 1;

export const WORD_ASPECTS = ["accuracy", "stress", "total"] as const;
export const UTTERANCE_ASPECTS = ["total", "accuracy", "fluency", "prosody", "completeness"] as const;

/** The top of each level's scale. */
export const TOP = { phone: 2, word: 10, utterance: 10 } as const;
