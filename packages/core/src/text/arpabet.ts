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
