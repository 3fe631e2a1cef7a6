import type { Warning } from "../errors.ts";

/** One entry of a model's phone set. */
export interface Phone {
  /** With no stress digit. */
  symbol: string;
  ipa: string;
  kind: "silence" | "vowel" | "consonant";
}

/** The parts of a model that say how a text is read. */
export interface LanguageParts {
  /** "en" brings CMUdict, English text normalisation and G2P. With "other", words come from lexicons alone. */
  language: "en" | "other";
  /** The text of the lexicon that the model was trained with, if it had its own. */
  lexicon?: string;
}

export interface Pronunciation {
  /** Indices into the model's phone set. */
  phones: number[];
  /** For each phone: 0, 1 or 2 as in CMUdict, or -1 where none is marked. */
  stress: number[];
  /** Vowels, by index, that take the stress in a variant with the same phones: IM-port and im-PORT. */
  alsoStressed?: number[];
}

/** What punctuation asks for after a word. */
export type Boundary = "comma" | "stop" | "question";

export interface PromptWord {
  /** As typed, less the punctuation around it. "21" and "well-known" are one word each. */
  text: string;
  /** At least one, none empty, no two with the same phones. */
  pronunciations: Pronunciation[];
  /** Its phones came from `text-phone`. As in Kaldi's recipe they are all aligned, so that each has a GOP value. */
  fixed?: boolean;
  boundary?: Boundary;
}

export interface Prompt {
  words: PromptWord[];
  warnings: Warning[];
}

export interface Pronouncer {
  /**
   * `fixed` gives each whitespace-separated word's phones, as in Kaldi's `text-phone` ("W_B", "IY0_E"), and replaces
   * the lexicon. Throws a WebgopError for text that cannot be read.
   */
  pronounce(text: string, fixed?: string[][]): Prompt;
}
