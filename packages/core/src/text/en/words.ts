import { WebgopError } from "../../errors.ts";
import { anyOf, distinct, sequenceOf } from "../alternatives.ts";
import { MARKED_PHONES, type MarkedPhones } from "../arpabet.ts";
import type { Lexicon } from "../lexicon-language.ts";
import type { PhoneReader } from "../phone-reader.ts";
import type { Pronunciation } from "../prompt.ts";
import { quoted } from "../spelling.ts";
import type { Accent } from "./accent.ts";
import type { Dictionary } from "./dictionary.ts";
import { type G2p, MAX_GUESSES } from "./g2p.ts";
import { spelled } from "./normalise.ts";

export interface Spoken {
  pronunciations: Pronunciation[];
  /** Whether any of it is the G2P's work. */
  guessed: boolean;
}

const CACHE_SIZE = 20_000;
/** An unknown word this short may be an acronym. */
const ACRONYM_LETTERS = 4;
const CLITICS = new Map(Object.entries({ ll: ["AH0 L", "L"], d: ["D", "AH0 D"], ve: ["AH0 V"], re: ["ER0"] }));

/** Spellings to phones: from the lexicon, else the dictionary, else a known stem, else the G2P. */
export class EnglishWords {
  private readonly cache = new Map<string, Spoken>();

  constructor(
    private readonly lexicon: Lexicon,
    private readonly dictionary: Dictionary,
    private readonly g2p: () => G2p,
    private readonly reader: PhoneReader,
    private readonly accent?: Accent,
  ) {}

  has(word: string): boolean {
    return this.lexicon.has(word) || this.lookUp(word).length > 0;
  }

  /** Words with spaces between them; "" is silent. */
  phrase(reading: string): Spoken {
    if (reading === "") return { pronunciations: [{ phones: [], stress: [] }], guessed: false };
    return combine(
      sequenceOf,
      reading.split(" ").map((word) => this.word(word)),
    );
  }

  word(word: string): Spoken {
    let spoken = this.cache.get(word);
    if (spoken) return spoken;
    const listed = this.lexicon.get(word) ?? this.convert(word, this.lookUp(word));
    spoken =
      listed.length > 0 ? { pronunciations: listed, guessed: false } : (this.inflected(word) ?? this.guess(word));
    if (this.cache.size >= CACHE_SIZE) this.cache.clear();
    this.cache.set(word, spoken);
    return spoken;
  }

  /** The ending of a plural or a possessive. */
  withS({ pronunciations, guessed }: Spoken, word: string): Spoken {
    const endsIn = (stem: Pronunciation, symbols: string): boolean =>
      symbols.split(" ").some((symbol) => this.reader.symbol(symbol)?.phone === stem.phones.at(-1));
    const inflect = (stem: Pronunciation): Pronunciation[] => {
      const ending = endsIn(stem, "S Z SH ZH CH JH") ? ["IH0 Z", "AH0 Z"] : [endsIn(stem, "P T K F TH") ? "S" : "Z"];
      return sequenceOf([[stem], this.read(word, ending, "")]);
    };
    return { pronunciations: anyOf(pronunciations.map(inflect)), guessed };
  }

  private lookUp(word: string): MarkedPhones[] {
    for (const spelling of [word, ...(this.accent?.americanSpellings(word) ?? [])]) {
      const variants = this.dictionary.lookUp(spelling);
      if (variants.length > 0) return variants;
    }
    return [];
  }

  private inflected(word: string): Spoken | undefined {
    const [, stem, clitic] = /^(.+)'(s|ll|d|ve|re)$/.exec(word) ?? [];
    if (stem === undefined) return undefined;
    const spoken = this.word(stem);
    const endings = CLITICS.get(clitic);
    if (!endings) return this.withS(spoken, word);
    return { ...spoken, pronunciations: sequenceOf([spoken.pronunciations, this.read(word, endings, "")]) };
  }

  private guess(word: string): Spoken {
    const letters = word.replace(/[^a-z]/g, "");
    const vowelless = !/[aeiouy]/.test(letters);
    const guesses = vowelless ? [] : this.convert(word, this.g2p().guess(word)).slice(0, MAX_GUESSES);
    if (guesses.length === 0 || letters.length <= ACRONYM_LETTERS) {
      guesses.push(this.phrase(spelled(letters)).pronunciations[0]);
    }
    const stem = word.slice(0, -1);
    const plural = /...[^s]s$/.test(word) && this.has(stem) ? this.withS(this.word(stem), word).pronunciations : [];
    return { pronunciations: distinct([...plural, ...guesses]), guessed: true };
  }

  private convert(word: string, variants: MarkedPhones[]): Pronunciation[] {
    return this.read(
      word,
      variants.map((phones) => phones.map((phone) => MARKED_PHONES[phone]).join(" ")),
    );
  }

  /** Variants that the model's phones cannot write are dropped, as long as one is left. */
  private read(word: string, variants: string[], spelling = word): Pronunciation[] {
    const results =
      this.accent?.pronounce(spelling, variants, this.reader) ??
      variants.map((variant) => this.reader.read(variant.split(" ")));
    const usable = results.filter((result) => typeof result !== "string");
    if (usable.length > 0 || results.length === 0) return distinct(usable);
    throw new WebgopError("unsupported-text", `For ${quoted(word)}, ${results[0]}. Give the word in a lexicon.`);
  }
}

export function combine(how: (parts: Pronunciation[][]) => Pronunciation[], parts: Spoken[]): Spoken {
  if (parts.length === 1) return parts[0];
  return {
    pronunciations: how(parts.map(({ pronunciations }) => pronunciations)),
    guessed: parts.some(({ guessed }) => guessed),
  };
}
