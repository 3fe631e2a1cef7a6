import { WebgopError } from "../errors.ts";
import { LANGUAGES, type LanguageParts, languageOf } from "./languages.ts";
import { quoted } from "./spelling.ts";

export const ACCENTS: readonly string[] = Object.values(LANGUAGES).flatMap(({ accents = {} }) => Object.keys(accents));

/** The accent, or undefined if it is the language's default. Throws unless the model's language has it. */
export function resolveAccent(accent: string | undefined, model: LanguageParts): string | undefined {
  const known = Object.keys(languageOf(model)?.accents ?? {});
  if (accent === undefined || accent === known[0]) return undefined;
  if (known.includes(accent)) return accent;
  const cure = known.length > 0 ? `Choose ${known.join(" or ")}.` : "Leave the accent out.";
  throw new WebgopError("usage", `This model's language has no accent ${quoted(accent)}. ${cure}`);
}

/** The accent that a BCP 47 tag such as "en-GB" names, if the model's language has it. */
export function accentOfTag(tag: string, model: LanguageParts): string | undefined {
  const accents = Object.entries(languageOf(model)?.accents ?? {});
  return accents.find(([, accent]) => accent.tag.toLowerCase() === tag.toLowerCase())?.[0];
}
