import type { LanguagePack } from "../pack.ts";
import { ENGLISH_CONFUSIONS } from "./confusions.ts";
import { loadNeighbours } from "./neighbours.ts";
import { ENGLISH_PHONES } from "./phones.ts";
import { englishPhonology } from "./phonology.ts";
import { loadEnglish } from "./reader.ts";

export const pack: LanguagePack = {
  phones: ENGLISH_PHONES,
  reader: loadEnglish,
  phonology: englishPhonology,
  neighbours: loadNeighbours,
  confusions: ENGLISH_CONFUSIONS,
};
