import type { Phone } from "./prompt.ts";

/** CMUdict's phones in alphabetical order, each with its IPA under stress. */
export const ARPABET: ReadonlyMap<string, string> = new Map(
  `AA ɑ, AE æ, AH ʌ, AO ɔ, AW aʊ, AY aɪ, B b, CH tʃ, D d, DH ð, EH ɛ, ER ɝ, EY eɪ, F f, G ɡ, HH h, IH ɪ, IY i, JH dʒ, K k,
  L l, M m, N n, NG ŋ, OW oʊ, OY ɔɪ, P p, R ɹ, S s, SH ʃ, T t, TH θ, UH ʊ, UW u, V v, W w, Y j, Z z, ZH ʒ`
    .split(/,\s+/)
    .map((pair) => pair.split(" ") as [string, string]),
);

/** The same as CMUdict writes them: each vowel three times, with its stress. */
export const MARKED_PHONES: readonly string[] = [...ARPABET.keys()].flatMap((symbol) =>
  /^[AEIOU]/.test(symbol) ? [`${symbol}0`, `${symbol}1`, `${symbol}2`] : [symbol],
);

/** A pronunciation as the dictionary and the G2P give it: indices into MARKED_PHONES. */
export type MarkedPhones = number[];

/** The other ways in which dictionaries, MFA and eSpeak write these sounds, and ARPAbet's rarer symbols. */
export const ARPABET_ALIASES: [string, string[]][] = Object.entries({
  AA: "a ɒ",
  AH: "ɐ",
  AH0: "ə AX",
  AW: "aw ɑʊ æʊ",
  AY: "aj ɑɪ ʌɪ",
  CH: "ʧ",
  EH: "e",
  ER: "ɜ ɜr ɜɹ ɜ˞ ɝr ɝɹ",
  ER0: "ɚ ər əɹ ə˞ ɚɹ r̩ ɹ̩ AXR",
  EY: "ej",
  G: "g ɟ",
  HH: "ç ɦ",
  IH: "ɨ ᵻ IX",
  JH: "ʤ",
  K: "c x",
  L: "ɫ ʎ",
  M: "ɱ",
  N: "ɲ",
  OW: "o ow əʊ əw",
  OY: "ɔj oɪ",
  R: "r ɻ",
  T: "ɾ ʔ ʈ DX",
  UW: "ʉ UX",
  W: "ʍ",
  "AH0 L": "l̩ ɫ̩ EL",
  "AH0 M": "m̩ EM",
  "AH0 N": "n̩ EN",
  "AO R": "or oɹ",
}).flatMap(([symbols, aliases]) => aliases.split(" ").map((alias): [string, string[]] => [alias, symbols.split(" ")]));

/** Whether every phone's IPA is that of one of ARPAbet's. */
export function soundsLikeArpabet(phones: Phone[]): boolean {
  const sounds = new Set(ARPABET.values());
  return phones.every(({ ipa, kind }) => kind === "silence" || sounds.has(ipa));
}
