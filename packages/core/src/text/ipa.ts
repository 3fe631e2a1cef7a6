import type { Phone, Phonology, Pronunciation } from "./prompt.ts";

/** A phone's IPA under a given stress (0, 1, 2, or -1 for unmarked). ARPAbet has one symbol for ʌ and ə, and for ɝ and ɚ. */
export function ipaOf(phone: Phone, stress: number, phonology?: Phonology): string {
  const own = phonology?.ipa?.(phone, stress);
  if (own) return own;
  if (stress === 0 && phone.symbol !== phone.ipa) {
    if (phone.ipa === "ʌ") return "ə";
    if (phone.ipa === "ɝ") return "ɚ";
  }
  return phone.ipa;
}

/** The mark on the second half of a diphthong. */
export const NON_SYLLABIC = "\u032f";

/** Whether phone `i` is a vowel that has no syllable of its own. */
export function isOffglide({ ipa }: Pronunciation, i: number): boolean {
  return ipa?.[i]?.endsWith(NON_SYLLABIC) ?? false;
}

export function startsWithVowel(ipa: string): boolean {
  return /^[aeiouyæøœɐɑɒɔɘəɚɛɜɝɞɤɨɪɯɵɶʉʊʌʏᵻаеиоуыэюяαεηιουω]/.test(ipa.normalize("NFD"));
}

/** Whether the text holds a letter or mark that IPA has and ordinary English has not. */
export function looksLikeIpa(text: string): boolean {
  return /[\u0250-\u02af\u02c8\u02cc\u02d0æðŋθ]/.test(text);
}

/** Cuts unspaced IPA into letters, each with its stress mark, its diacritics and whatever a tie bar joins to it. */
export function ipaSegments(ipa: string): string[] {
  return ipa.match(/[ˈˌ]?[^\s.ˈˌ\p{M}\p{Lm}](?:[\u035c\u0361].|(?![ˈˌ])[\p{M}\p{Lm}])*/gu) ?? [];
}
