// What a language's folder supplies. `languages.ts` lists the folders.
import type { Lexicon, TextReader } from "./lexicon-language.ts";
import type { PhoneReader } from "./phone-reader.ts";
import type { Phone, Phonology, Pronunciation } from "./prompt.ts";

/** All that is known of a language before it is used. */
export interface Language<Accent extends string = string> {
  /** In English. */
  name: string;
  /** BCP 47. */
  tag: string;
  /** Its built-in model that needs no download. */
  model: string;
  /** Whether its phones are ARPAbet's, so that dictionaries' other ways of writing them are understood. */
  arpabet?: boolean;
  /** The first is the default, and has the language's own tag. */
  accents?: Record<Accent, { name: string; tag: string }>;
  load(accent?: Accent): Promise<LanguagePack>;
  practice(accent?: Accent): Promise<Practice>;
}

export interface LanguagePack {
  /** What training copies into a model, silence first. An imported model has its own. */
  phones: Phone[];
  /** The lexicon's words come before the pack's own. */
  reader(lexicon: Lexicon, phones: PhoneReader): Promise<TextReader>;
  phonology(phones: Phone[]): Phonology;
  /** For training on swapped words. Without it, phones are swapped by their articulation. */
  neighbours?(phones: Phone[]): Promise<Neighbours>;
  /** For training: `said` names these on less evidence than other substitutions, and calibration plants more of them. */
  confusions?: Confusion[];
}

/** The symbols of two phones that learners merge, either way round. */
export type Confusion = [string, string];

/** From lines of pairs such as "TH-S TH-F". */
export function confusionsIn(lines: Record<string, string>): Confusion[] {
  return Object.values(lines)
    .flatMap((pairs) => pairs.split(" "))
    .map((pair) => [pair.split("-")[0], pair.split("-")[1]]);
}

export interface Neighbour {
  text: string;
  pronunciation: Pronunciation;
}

/** The words that differ from a pronunciation in one phone. */
export type Neighbours = (pronunciation: Pronunciation) => Neighbour[];

export const LEVELS = ["Starter", "Everyday", "Challenge", "Minimal pairs"] as const;
export type Level = (typeof LEVELS)[number];

export interface Sentence {
  level: Level;
  text: string;
  /** The symbols of the phones that it drills. */
  focus: string[];
}

export interface Practice {
  sentences: Sentence[];
  /** Families of everyday words that differ in one sound only, by that sound's IPA. */
  minimalPairs: ReadonlyMap<string, string>[];
  /** By a phone's symbol. */
  ipa: ReadonlyMap<string, string>;
}
