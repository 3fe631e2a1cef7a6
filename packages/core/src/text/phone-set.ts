import { ARPABET } from "./arpabet.ts";
import { ipaSegments, startsWithVowel } from "./ipa.ts";
import { isNoise, parseLexicon } from "./lexicon.ts";
import type { Phone } from "./prompt.ts";

/** IPA and kind for an ARPAbet or IPA symbol. Any other symbol stands for itself, and is a vowel if it starts like one. */
export function describePhone(symbol: string): Phone {
  if (isNoise(symbol)) return { symbol, ipa: "", kind: "silence" };
  const base = symbol.replace(/(?<=[a-z])[012]$/i, "");
  // A single small letter is IPA, where y is a vowel.
  const ipa = ARPABET.get(base.length > 1 ? base.toUpperCase() : base) ?? symbol;
  return { symbol, ipa, kind: startsWithVowel(ipa.toLowerCase()) || ipa.startsWith("@") ? "vowel" : "consonant" };
}

/** The phones that a lexicon uses, after SIL. Stress is left out; tones, which run past 2, are kept. */
export function phoneSetOf(lexiconText: string, name: string): Phone[] {
  const entries = parseLexicon(lexiconText, name);
  const written = new Set(
    entries.flatMap(({ phones, unspaced }) => (unspaced ? ipaSegments(phones) : phones.split(" "))),
  );
  const marked = [...written].map((symbol) => symbol.replace(/(?<=.)_[BIES]$|[ˈˌ]|^\.$/g, ""));
  const tonal = marked.some((symbol) => /\D[3-9]$/.test(symbol));
  const symbols = [...new Set(marked.map((symbol) => (tonal ? symbol : symbol.replace(/(?<=\p{L})[012]$/u, ""))))]
    .filter((symbol) => symbol !== "" && !isNoise(symbol))
    .sort();
  const arpabet =
    symbols.every((symbol) => ARPABET.has(symbol.toUpperCase())) && symbols.some(({ length }) => length > 1);
  return ["SIL", ...symbols].map((symbol) => ({ ...describePhone(arpabet ? symbol.toUpperCase() : symbol), symbol }));
}
