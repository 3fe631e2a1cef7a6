import { WebgopError } from "../errors.ts";
import { distinct } from "./alternatives.ts";
import { MARKED_PHONES } from "./arpabet.ts";
import { loadDictionary } from "./english-data.ts";
import { type Language, type Lexicon, lexiconWord } from "./lexicon-language.ts";
import type { PhoneReader } from "./phone-reader.ts";
import type { PromptWord } from "./prompt.ts";
import { keyOf, quoted, withoutAccents } from "./spelling.ts";
import type { Token } from "./tokens.ts";

export async function loadEnglish(lexicon: Lexicon, reader: PhoneReader): Promise<Language> {
  const dictionary = await loadDictionary();
  const wordOf = (token: Token): PromptWord => {
    const { text } = token;
    if (token.typed) return { text, pronunciations: [token.typed] };
    const own = lexiconWord(token, lexicon);
    if (own) return own;
    const variants = dictionary.lookUp(withoutAccents(keyOf(text))).map((phones) => {
      const pronunciation = reader.read(phones.map((phone) => MARKED_PHONES[phone]));
      if (typeof pronunciation !== "string") return pronunciation;
      throw new WebgopError("unsupported-text", `For ${quoted(text)}, ${pronunciation}.`);
    });
    if (variants.length === 0)
      throw new WebgopError("unsupported-text", `The dictionary does not have ${quoted(text)}.`);
    return { text, pronunciations: distinct(variants) };
  };
  return {
    knows: (word) => dictionary.lookUp(keyOf(word)).length > 0,
    read: (tokens) => ({ words: tokens.map(wordOf), warnings: [] }),
  };
}
