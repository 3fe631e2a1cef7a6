import { anyOf, distinct, sequenceOf } from "../../alternatives.ts";
import { ARPABET } from "../../arpabet.ts";
import { NON_SYLLABIC, startsWithVowel } from "../../ipa.ts";
import type { PhoneReader } from "../../phone-reader.ts";
import type { PromptWord, Pronunciation } from "../../prompt.ts";
import type { Accent } from "../accent.ts";
import { toBritish } from "./rules.ts";
import { britishIpa, isVowel, type Sound } from "./sounds.ts";

/**
 * The models know American phones. These are the ones that they hear when a British native says each sound, likeliest
 * first. Each that is added lets more wrong words pass.
 */
const HEARD_AS: Record<string, string[]> = {
  AXR: ["AH R", "ER"],
  EA: ["EH", "EH AH"],
  ER: ["ER", "AH"],
  ER0: ["AH", "ER"],
  IA: ["IH", "IY", "IH AH"],
  OH: ["AA", "AO"],
  UA: ["UH", "AO", "UW AH"],
  // After a pause a British z may have no voice. Only the letter's name is let off, since "zip" must not pass as "sip".
  ZX: ["Z", "S"],
};

/** British spellings, and the American ones under which the dictionary has them. */
const SPELLINGS: [RegExp, string][] = [
  [/our(?=$|[^nst]|s$)/, "or"],
  [/([iy])s(?=e[sdr]?$|ers$|ing$|ation|abl)/, "$1z"],
  [/([bgt])re(s?)$/, "$1er$2"],
  [/([bgt])red$/, "$1ered"],
  [/ll(?=ed$|ing$|[eo]rs?$|ous)/, "l"],
  [/l(?=$|s$|ment|ful)(?<=(fi|ro|ti|ta|ki)l)/, "ll"],
  [/ence(s?)$/, "ense$1"],
  [/ogue(s?)$/, "og$1"],
  [/mme(s?)$/, "m$1"],
  [/[ao]e(?=[a-z]{2})/, "e"],
];

/** The vowels after which an r is said before another vowel, whether or not it is written: "far away", "law and order". */
const LINKING = /(ə\p{M}?|ɑː|ɔː|ɜː)$/u;
/** Their weak forms never take one. */
const UNLINKED = /^(the|an?|to)$/i;

function heardAs(sound: Sound, reader: PhoneReader): Pronunciation[] | string {
  const mark = isVowel(sound) ? String(sound.stress) : "";
  const ipa = britishIpa(sound) ?? (ARPABET.get(sound.phone) as string);
  const ways = (HEARD_AS[sound.phone + mark] ?? HEARD_AS[sound.phone] ?? [sound.phone]).map((phones) =>
    reader.read(phones.split(" ").map((phone, i) => (i === 0 ? phone + mark : phone))),
  );
  const usable = ways.filter((way) => typeof way !== "string");
  if (usable.length === 0) return ways[0] as string;
  const halves = [ipa[0], ipa[1] === "ə" ? `ə${NON_SYLLABIC}` : ipa[1]];
  return usable.map((way) => ({ ...way, ipa: way.phones.length > 1 ? halves : [ipa] }));
}

function pronounce(spelling: string, variants: string[], reader: PhoneReader): (Pronunciation | string)[] {
  const words = variants
    .flatMap((variant) => toBritish(spelling, variant))
    .map((sounds) => {
      const parts = sounds.map((sound) => heardAs(sound, reader));
      return parts.find((part) => typeof part === "string") ?? sequenceOf(parts as Pronunciation[][]);
    });
  return [
    ...anyOf(words.filter((word) => typeof word !== "string")),
    ...words.filter((word) => typeof word === "string"),
  ];
}

/** As in "next day" and "caused by". In "want" and "cold" the stop is weakened, and not lost. */
function elided({ phones, stress, ipa = [], ...rest }: Pronunciation): Pronunciation[] {
  const [before = "", last = ""] = ipa.slice(-2);
  if (!/^[td]$/.test(last) || !(/^[pbkɡfvθðszʃʒ]|^[td]./.test(before) || before + last === "nd")) return [];
  return [{ ...rest, phones: phones.slice(0, -1), stress: stress.slice(0, -1), ipa: ipa.slice(0, -1) }];
}

/** What the next word does to a word's end: a vowel may bring an r, and a consonant may take a t or d. */
function link(words: PromptWord[], reader: PhoneReader): PromptWord[] {
  const r = reader.read(["R"]);
  if (typeof r === "string") return words;
  const opens = ({ ipa }: Pronunciation): boolean => startsWithVowel(ipa?.[0] ?? "");
  return words.map((word, w) => {
    const next = words[w + 1]?.pronunciations;
    if (!next || UNLINKED.test(word.text)) return word;
    const open = word.pronunciations.filter(({ ipa }) => LINKING.test(ipa?.at(-1) ?? ""));
    const joined = next.some(opens)
      ? sequenceOf([open, [{ ...r, ipa: ["ɹ"] }]])
      : word.pronunciations.flatMap((each) => (next[0].ipa?.[0] === "h" ? [] : elided(each)));
    return { ...word, pronunciations: distinct([...word.pronunciations, ...joined]) };
  });
}

export const british: Accent = {
  dayFirst: true,
  americanSpellings: (word) =>
    SPELLINGS.flatMap(([ours, theirs]) => (ours.test(word) ? word.replace(ours, theirs) : [])),
  pronounce,
  link,
};
