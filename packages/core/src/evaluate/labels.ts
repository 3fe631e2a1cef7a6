/** Raters' scores, on speechocean762's scales: phones 0 to 2, words and utterances 0 to 10. Any may be absent. */
export interface WordLabel {
  text: string;
  accuracy?: number;
  stress?: number;
  total?: number;
  /** With stress digits where the file has them. */
  phones?: string[];
  phoneScores?: number[];
}

export interface UtteranceLabel {
  text: string;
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
