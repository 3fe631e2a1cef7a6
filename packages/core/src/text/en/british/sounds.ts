/** One sound of a word, on its way from the American dictionary to British speech. */
export interface Sound {
  /** ARPAbet, and what it lacks: OH as in "lot", IA "near", EA "square", UA "cure", AXR in "camera", and ZX in "zed". */
  phone: string;
  /** 0, 1 or 2, and -1 for a consonant. */
  stress: number;
}

export const isVowel = (sound: Sound | undefined): boolean => sound !== undefined && sound.stress >= 0;

export function soundsOf(written: string): Sound[] {
  return written.split(" ").map((symbol) => {
    const digit = /\d$/.test(symbol);
    return { phone: digit ? symbol.slice(0, -1) : symbol, stress: digit ? Number(symbol.at(-1)) : -1 };
  });
}

/** Where British IPA differs from American. A vowel with two has the second when it is unstressed. */
const IPA: Record<string, string[]> = {
  AA: ["ɑː"],
  AH: ["ʌ", "ə"],
  AO: ["ɔː"],
  AXR: ["əɹ"],
  EA: ["ɛə"],
  ER: ["ɜː", "ə"],
  IA: ["ɪə"],
  IY: ["iː", "i"],
  OH: ["ɒ"],
  OW: ["əʊ"],
  UA: ["ʊə"],
  UW: ["uː"],
  ZX: ["z"],
};

export function britishIpa({ phone, stress }: Sound): string | undefined {
  return IPA[phone]?.at(stress === 0 ? -1 : 0);
}
