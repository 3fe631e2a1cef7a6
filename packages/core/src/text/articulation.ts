import { oncePer } from "../once.ts";

/** One entry of a model's phone set. */
export interface Phone {
  /** With no stress digit. */
  symbol: string;
  ipa: string;
  kind: "silence" | "vowel" | "consonant";
  /** In place of what the IPA chart says, which knows neither aspiration nor whole rhymes. */
  articulation?: Articulation;
}

/** From the lips back. */
export const PLACES = [
  "bilabial",
  "labiodental",
  "dental",
  "alveolar",
  "postalveolar",
  "retroflex",
  "palatal",
  "velar",
  "uvular",
  "glottal",
] as const;
export type Place = (typeof PLACES)[number];

/** How open the mouth is, which is also the order of sonority. */
export const SONORITY = { stop: 0, affricate: 1, fricative: 2, nasal: 3, trill: 4, tap: 4, lateral: 4, approximant: 5 };
export type Manner = keyof typeof SONORITY;

export interface Consonant {
  kind: "consonant";
  place: Place;
  manner: Manner;
  voiced: boolean;
  aspirated?: boolean;
  /** The vowel that w, j or ɹ would be if it were held. */
  vowel?: Vowel;
}

export interface Vowel {
  kind: "vowel";
  /** 0 open to 6 close. */
  height: number;
  /** 0 front to 2 back. */
  backness: number;
  rounded: boolean;
  rhotic: boolean;
  /** Where a diphthong ends. */
  glide?: Vowel;
  /** Of a phone that is a whole rhyme: the glide that it starts with, and the nasal that it ends with. */
  onglide?: Vowel;
  coda?: Place;
}

export type Articulation = Consonant | Vowel;

/** The IPA chart: for each place, its voiceless and voiced symbols. */
const CONSONANT_CHART: Record<Manner, Partial<Record<Place, string>>> = {
  stop: {
    bilabial: "p b",
    alveolar: "t d",
    retroflex: "ʈ ɖ",
    palatal: "c ɟ",
    velar: "k ɡ",
    uvular: "q ɢ",
    glottal: "ʔ",
  },
  affricate: { labiodental: "pf", alveolar: "ts dz", postalveolar: "tʃ dʒ", retroflex: "ʈʂ ɖʐ", palatal: "tɕ dʑ" },
  fricative: {
    bilabial: "ɸ β",
    labiodental: "f v",
    dental: "θ ð",
    alveolar: "s z",
    postalveolar: "ʃ ʒ",
    retroflex: "ʂ ʐ",
    palatal: "ç ʝ ɕ ʑ",
    velar: "x ɣ",
    uvular: "χ ʁ",
    glottal: "h ɦ",
  },
  nasal: { bilabial: "- m", labiodental: "- ɱ", alveolar: "- n", retroflex: "- ɳ", palatal: "- ɲ", velar: "- ŋ" },
  trill: { alveolar: "- r", uvular: "- ʀ" },
  tap: { alveolar: "- ɾ", retroflex: "- ɽ" },
  lateral: { alveolar: "- l - ɫ", retroflex: "- ɭ", palatal: "- ʎ" },
  approximant: { bilabial: "ʍ w", labiodental: "- ʋ", postalveolar: "- ɹ", retroflex: "- ɻ", palatal: "- j - ɥ" },
};

/** Height, backness, and the unrounded and rounded symbols. ʌ stands where American English has it, near the centre. */
const VOWEL_CHART: [number, number, string][] = [
  [6, 0, "iy"],
  [6, 1, "ɨʉ"],
  [6, 2, "ɯu"],
  [5, 0.4, "ɪʏ"],
  [5, 1.6, "-ʊ"],
  [4, 0, "eø"],
  [4, 1, "ɘɵ"],
  [4, 2, "ɤo"],
  [3, 1, "ə"],
  [3, 1, "ɜɞ"],
  [2.5, 0, "ɛœ"],
  [2.5, 1.2, "ʌ"],
  [2, 2, "-ɔ"],
  [1, 0, "æ"],
  [1, 1, "ɐ"],
  [0, 0.8, "aɶ"],
  [0, 2, "ɑɒ"],
];

const VOWELS = new Map<string, Vowel>();
for (const [height, backness, symbols] of VOWEL_CHART) {
  for (const [i, symbol] of [...symbols].entries()) {
    if (symbol !== "-") VOWELS.set(symbol, { kind: "vowel", height, backness, rounded: i === 1, rhotic: false });
  }
}
for (const symbol of "ɝɚ") VOWELS.set(symbol, { kind: "vowel", height: 3, backness: 1, rounded: false, rhotic: true });

const HELD = new Map(Object.entries({ w: "u", j: "i", ɥ: "y", ɹ: "ɝ", ɻ: "ɝ" }));
const CONSONANTS = new Map<string, Consonant>();
for (const [manner, row] of Object.entries(CONSONANT_CHART) as [Manner, Record<Place, string>][]) {
  for (const place of PLACES) {
    for (const [i, symbol] of (row[place]?.split(" ") ?? []).entries()) {
      const vowel = VOWELS.get(HELD.get(symbol) ?? "");
      if (symbol !== "-") CONSONANTS.set(symbol, { kind: "consonant", place, manner, voiced: i % 2 === 1, vowel });
    }
  }
}

/** How a phone is made, from its IPA letters; diacritics and tones are ignored. Undefined for what is not IPA. */
export const articulationOf = oncePer(({ ipa, kind, articulation }: Phone): Articulation | undefined => {
  if (articulation) return articulation;
  const letters = ipa.replaceAll("g", "ɡ").replace(/[\p{M}\p{Lm}\p{Sk}\d]/gu, "");
  if (kind !== "vowel") return kind === "consonant" ? CONSONANTS.get(letters) : undefined;
  const [first, ...rest] = [...letters.normalize("NFD").replace(/\p{M}/gu, "")];
  const start = VOWELS.get(first);
  const last = rest.at(-1);
  if (!start || last === undefined || last === first) return start;
  const glide = VOWELS.get(HELD.get(last) ?? last);
  return glide && { ...start, glide };
});

/** 0 for the same phone, about 0.2 for one feature (s and z), and 1 for phones with nothing in common. */
export function articulatoryDistance(a: Phone, b: Phone): number {
  if (a.symbol === b.symbol) return 0;
  const [x, y] = [articulationOf(a), articulationOf(b)];
  if (!x || !y) return a.kind === b.kind ? 0.6 : 1;
  // Phones that differ only by a diacritic still differ.
  return Math.max(0.1, Math.min(1, distance(x, y)));
}

function distance(a: Articulation, b: Articulation): number {
  if (a.kind === "vowel" && b.kind === "vowel") {
    const onglides = a.onglide || b.onglide ? vowelDistance(a.onglide ?? a, b.onglide ?? b) / 2 : 0;
    const codas = a.coda === b.coda ? 0 : a.coda && b.coda ? 0.2 : 0.3;
    return (vowelDistance(a, b) + vowelDistance(a.glide ?? a, b.glide ?? b)) / 2 + onglides + codas;
  }
  if (a.kind === "vowel") return distance(b, a);
  if (b.kind === "vowel") return a.vowel ? 0.2 + distance(a.vowel, b) : 1;
  const places = Math.abs(PLACES.indexOf(a.place) - PLACES.indexOf(b.place));
  const manners = Math.abs(SONORITY[a.manner] - SONORITY[b.manner]);
  return (
    (a.voiced === b.voiced ? 0 : 0.2) +
    (!a.aspirated === !b.aspirated ? 0 : 0.2) +
    (places === 0 ? 0 : Math.min(0.35, 0.15 + 0.04 * places)) +
    (a.manner === b.manner ? 0 : 0.15 + 0.05 * manners)
  );
}

function vowelDistance(a: Vowel, b: Vowel): number {
  return (
    0.08 * Math.abs(a.height - b.height) +
    0.15 * Math.abs(a.backness - b.backness) +
    (a.rounded === b.rounded ? 0 : 0.12) +
    (a.rhotic === b.rhotic ? 0 : 0.2)
  );
}
