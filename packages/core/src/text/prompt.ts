import type { Warning } from "../errors.ts";
import type { Step } from "./advice-steps.ts";
import type { Phone } from "./articulation.ts";
import type { Tone } from "./tones.ts";

export type { Phone };

/** A syllable of a language with tones. */
export interface TonalSyllable {
  /** In Latin letters, with its tone's mark. */
  spelling: string;
  /** In phones. */
  length: number;
  /** Every tone that is right here, the usual first. None if its tone is not judged. */
  tones: { tone: number; spelling: string }[];
  /** It is said as the end of the syllable before, and carries on that one's tone. */
  suffix?: boolean;
}

export interface Pronunciation {
  /** Indices into the model's phone set. */
  phones: number[];
  /** For each phone: 0, 1 or 2 as in CMUdict, or -1 where none is marked. */
  stress: number[];
  /** Each phone's IPA, where the model's phones only stand in for an accent's sounds. */
  ipa?: (string | undefined)[];
  /** Vowels, by index, that take the stress in a variant with the same phones: IM-port and im-PORT. */
  alsoStressed?: number[];
  /** They cover the phones, in order. */
  syllables?: TonalSyllable[];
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
  /** No dictionary has it. */
  guessed?: boolean;
  boundary?: Boundary;
}

export interface Prompt {
  words: PromptWord[];
  warnings: Warning[];
}

/** How a language's sounds are shown and taught. What it leaves out follows from IPA and articulation. */
export interface Phonology {
  /** Where it is not the phone's own. */
  ipa?(phone: Phone, stress: number): string | undefined;
  /** A common word that has the sound. */
  example?(phone: Phone): string | undefined;
  /** How to make `expected`, or to get there from `heard`. */
  advise?(expected: Phone, heard?: Phone): Step[] | undefined;
  /** Whether a syllable can start with these consonants. */
  isOnset?(cluster: Phone[]): boolean;
  /** Cuts a word's spelling into syllables, given how many consonants each starts with. */
  spellSyllables?(text: string, onsets: number[]): string[] | undefined;
  tones?: Tone[];
}

/** A model's phones, and how the language shows them. */
export interface Sounds {
  phones: Phone[];
  phonology?: Phonology;
}

export interface Pronouncer {
  phonology: Phonology;
  /** Absent for the language's default. */
  accent?: string;
  /** The same model and lexicons in one of the language's accents, which loads on first use. */
  inAccent(accent?: string): Promise<Pronouncer>;
  /**
   * `fixed` gives each whitespace-separated word's phones, as in Kaldi's `text-phone` ("W_B", "IY0_E"), and replaces
   * the lexicon. Throws a WebgopError for text that cannot be read.
   */
  pronounce(text: string, fixed?: string[][]): Prompt;
}
