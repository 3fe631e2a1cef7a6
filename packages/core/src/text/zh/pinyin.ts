export const NEUTRAL = 5;

/** A syllable of pinyin. */
export interface Syllable {
  /** In lower case with no tone mark, as "lü". The suffix of erhua is "r". */
  letters: string;
  /** 1 to 4, or `NEUTRAL`. Absent where none was written. */
  tone?: number;
}

const TONE_MARKS = "\u0304\u0301\u030c\u0300";
/** Keyboards that lack the caron offer the breve. */
const BREVE = "\u0306";

/** The finals that each initial takes, as they are spelt. */
const SPELLINGS = {
  "": "a o e ai ei ao ou an en ang eng er",
  y: "i a o e ao ou an in ang ing ong u ue uan un",
  w: "u a o ai ei an en ang eng",
  "b p m": "a o e ai ei ao ou an en ang eng i ie iao iu ian in iang ing u",
  f: "a o ei ou an en ang eng iao u",
  "d t": "a e ai ei ao ou an en ang eng ong i ia ie iao iu ian ing u uo ui uan un",
  "n l": "a o e ai ei ao ou an en ang eng ong i ia ie iao iu ian in iang ing u uo uan un ü üe ue",
  "g k h": "a e ai ei ao ou an en ang eng ong u ua uo uai ui uan un uang",
  "j q x": "i ia ie iao iu ian in iang ing iong u ue uan un",
  "zh ch sh r": "a e i ai ei ao ou an en ang eng ong u ua uo uai ui uan un uang",
  "z c s": "a e i ai ei ao ou an en ang eng ong u uo ui uan un",
};
/** Where y and w are not simply i and u, and the interjections that have no final of their own. */
const IRREGULAR: Record<string, string> = {
  you: "iu",
  yo: "iu",
  wei: "ui",
  wen: "un",
  weng: "u eng",
  o: "uo",
  r: "er",
};

function symbolsFor(initial: string, final: string): string[] {
  const irregular = IRREGULAR[initial + final];
  if (irregular) return irregular.split(" ");
  if (initial === "y") return [final.replace(/^u/, "ü").replace(/^(?=[aoe])/, "i")];
  if (initial === "w") return [final.replace(/^(?!u)/, "u")];
  if (initial === "") return [final];
  if (/^[jqx]/.test(initial) || final === "ue") return [initial, final.replace(/^u/, "ü")];
  if (/^[zcsr]/.test(initial) && final === "i") return [initial, "-i"];
  return [initial, final === "o" ? "uo" : final];
}

const SYMBOLS = new Map([
  ["r", symbolsFor("", "r")],
  ...Object.entries(SPELLINGS).flatMap(([initials, finals]) =>
    initials
      .split(" ")
      .flatMap((initial) => finals.split(" ").map((final) => [initial + final, symbolsFor(initial, final)] as const)),
  ),
]);
const LONGEST = "zhuang".length;

/** A syllable's initial, if it has one, and its final. Undefined for what is no syllable. */
export const symbolsOf = (letters: string): string[] | undefined => SYMBOLS.get(letters);

/** The mark goes on a, e or the o of ou, and else on the last vowel. */
export function spell({ letters, tone = NEUTRAL }: Syllable): string {
  const mark = TONE_MARKS[tone - 1] ?? "";
  return letters.replace(/[ae]|o(?=u)|[iouü](?![aeiouü])/, `$&${mark}`).normalize("NFC");
}

interface Letter {
  typed: string;
  plain: string;
  tone?: number;
}

function letterOf(typed: string): Letter {
  const parts = typed.toLowerCase().normalize("NFKD").replace(BREVE, TONE_MARKS[2]);
  const tone = [...TONE_MARKS].findIndex((mark) => parts.includes(mark)) + 1;
  const plain = parts.replace(TONE_MARKS[tone - 1] ?? "", "").normalize("NFC");
  return { typed, plain: { v: "ü", ɑ: "a", ɡ: "g" }[plain] ?? plain, tone: tone || undefined };
}

/** One syllable as a dictionary writes it. */
export function syllableOf(marked: string): Required<Syllable> {
  const letters = (marked.match(/\p{L}\p{M}*/gu) ?? []).map(letterOf);
  return {
    letters: letters.map(({ plain }) => plain).join(""),
    tone: letters.find(({ tone }) => tone)?.tone ?? NEUTRAL,
  };
}

export interface TypedSyllable extends Syllable {
  typed: string;
}

/** Within a word no syllable but the first starts with a vowel, which is what tells fāngàn from fāng'àn. */
function cut(letters: Letter[], strict: boolean): TypedSyllable[] | undefined {
  const from: (TypedSyllable[] | undefined)[] = [];
  from[letters.length] = [];
  for (let at = letters.length - 1; at >= 0; at--) {
    if (strict && at > 0 && /[aoe]/.test(letters[at].plain)) continue;
    for (let end = Math.min(letters.length, at + LONGEST); end > at && !from[at]; end--) {
      const [own, rest] = [letters.slice(at, end), from[end]];
      const [typed, plain] = [own.map((letter) => letter.typed).join(""), own.map((letter) => letter.plain).join("")];
      const tones = own.flatMap(({ tone }) => tone ?? []);
      const spelt = plain.replace(/^([jqxy])ü/, "$1u");
      if (rest && SYMBOLS.has(spelt) && tones.length < 2)
        from[at] = [{ typed, letters: spelt, tone: tones[0] }, ...rest];
    }
  }
  return from[0];
}

/** Cuts a word of pinyin, with tone marks or digits, into syllables. Undefined if it is not pinyin. */
export function parsePinyin(word: string): TypedSyllable[] | undefined {
  const syllables: TypedSyllable[] = [];
  for (const [, run, digit] of word.matchAll(/([\p{L}\p{M}]+)(\p{Nd}*)/gu)) {
    const letters = (run.match(/\p{L}\p{M}*/gu) ?? []).map(letterOf);
    const found = cut(letters, true) ?? cut(letters, false);
    if (!found || !/^[0-5]?$/.test(digit.normalize("NFKC"))) return undefined;
    // In "huar1" the digit is the tone of "hua".
    const toned = found.findLast(({ letters }) => letters !== "r");
    if (digit && toned?.tone) return undefined;
    if (digit && toned) toned.tone = Number(digit.normalize("NFKC")) || NEUTRAL;
    found[found.length - 1].typed += digit;
    syllables.push(...found);
  }
  const isSuffix = syllables.map(({ letters }) => letters === "r");
  return isSuffix.some((own, i) => own && (isSuffix[i - 1] ?? true)) ? undefined : syllables;
}
