import type { LanguagePack } from "../pack.ts";
import { loadCharacters } from "./characters.ts";
import { MANDARIN_CONFUSIONS } from "./confusions.ts";
import { MANDARIN_PHONES } from "./phones.ts";
import { MANDARIN_PHONOLOGY } from "./phonology.ts";
import { MandarinReader } from "./reader.ts";

export const pack: LanguagePack = {
  phones: MANDARIN_PHONES,
  reader: async (lexicon, phones) => new MandarinReader(lexicon, phones, await loadCharacters()),
  phonology: () => MANDARIN_PHONOLOGY,
  confusions: MANDARIN_CONFUSIONS,
};
