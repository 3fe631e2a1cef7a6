import { lengthChange } from "../../advice-steps.ts";
import type { LanguagePack } from "../../pack.ts";
import type { Phone, Phonology } from "../../prompt.ts";
import { pack as american } from "../pack.ts";
import { loadEnglish } from "../reader.ts";
import { british } from "./accent.ts";
import { britishIpa } from "./sounds.ts";

/** For the sounds whose IPA is not the American one. */
const EXAMPLES = new Map(
  "ɑː father, ɒ hot, ɔː law, ɜː bird, əʊ go, iː see, i happy, uː food, ɪə near, ɛə hair, ʊə cure"
    .split(", ")
    .map((pair) => pair.split(" ") as [string, string]),
);

const unmarked = ({ ipa }: Phone): string => ipa.replace("ː", "");

function phonology(phones: Phone[]): Phonology {
  const shared = american.phonology(phones);
  return {
    ...shared,
    ipa: ({ symbol }, stress) => britishIpa({ phone: symbol.toUpperCase(), stress }),
    example: (phone) => EXAMPLES.get(phone.ipa) ?? shared.example?.(phone),
    advise(expected, heard) {
      const steps = heard ? lengthChange(unmarked(expected), unmarked(heard)) : [];
      return steps.length > 0 ? steps : undefined;
    },
  };
}

export const pack: LanguagePack = {
  ...american,
  reader: (lexicon, phones) => loadEnglish(lexicon, phones, british),
  phonology,
};
