import type { Pronunciation, Sounds } from "./prompt.ts";
import { syllabify } from "./syllables.ts";

/** "Say WIN-dow, not win-DOW." A spelling that cannot be cut gives way to IPA. Syllables count from 0. */
export function adviseStress(
  text: string,
  said: Pronunciation,
  { phones, phonology }: Sounds,
  right: number,
  wrong: number,
): string {
  const syllables = syllabify(said, phones, phonology).map((syllable) =>
    syllable.phones.map((i) => ({ ...phones[said.phones[i]], ...(said.ipa?.[i] && { ipa: said.ipa[i] }) })),
  );
  const spelt = phonology?.spellSyllables?.(
    text,
    syllables.map((syllable) => syllable.findIndex(({ kind }) => kind === "vowel")),
  );
  const pattern = (stressed: number): string =>
    spelt?.map((part, i) => (i === stressed ? part.toUpperCase() : part)).join("-") ??
    `/${syllables.map((syllable, i) => (i === stressed ? "ˈ" : i > 0 ? "." : "") + syllable.map(({ ipa }) => ipa).join("")).join("")}/`;
  return `Say ${pattern(right)}, not ${pattern(wrong)}.`;
}
