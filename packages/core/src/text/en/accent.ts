import type { PhoneReader } from "../phone-reader.ts";
import type { PromptWord, Pronunciation } from "../prompt.ts";

/** How an accent departs from the dictionary's American English. */
export interface Accent {
  /** Whether 3/4 is the third of April. */
  dayFirst: boolean;
  /** Where to look for a word that the dictionary lacks. */
  americanSpellings(word: string): string[];
  /** From American variants in ARPAbet. A string says why the model's phones cannot write one. */
  pronounce(spelling: string, variants: string[], reader: PhoneReader): (Pronunciation | string)[];
  /** Adds what is said only between two words. */
  link(words: PromptWord[], reader: PhoneReader): PromptWord[];
}
