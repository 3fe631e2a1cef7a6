import { english } from "./en/language.ts";
import type { Language, LanguagePack } from "./pack.ts";
import { mandarin } from "./zh/language.ts";

/** By the name that models store. A new language is one folder, and one entry here. */
const TABLE = { en: english, zh: mandarin };

export type LanguageId = keyof typeof TABLE;
export const LANGUAGES: Record<LanguageId, Language> = TABLE;
export const DEFAULT_LANGUAGE: LanguageId = "en";
/** The language of an imported model whose phones are ARPAbet. */
export const ARPABET_LANGUAGE: LanguageId = "en";

/** The parts of a model that say how a text is read. */
export interface LanguageParts {
  /** With "other", there is no pack, and words come from lexicons alone. */
  language: LanguageId | "other";
  /** The text of the lexicon that the model was trained with, if it had its own. */
  lexicon?: string;
}

export const MODEL_LANGUAGES = [...Object.keys(TABLE), "other"] as LanguageParts["language"][];

export function languageOf({ language }: LanguageParts): Language | undefined {
  return language === "other" ? undefined : LANGUAGES[language];
}

export async function loadPack(model: LanguageParts): Promise<LanguagePack | undefined> {
  return languageOf(model)?.load();
}
