import { type Warning, WebgopError } from "../../errors.ts";
import { MAX_ALTERNATIVES } from "../alternatives.ts";
import { withinBudget } from "../budget.ts";
import { type Lexicon, lexiconWord, type TextReader } from "../lexicon-language.ts";
import type { PhoneReader } from "../phone-reader.ts";
import type { Prompt, PromptWord, Pronunciation } from "../prompt.ts";
import { keyOf, quoted } from "../spelling.ts";
import { checkWordLength, type Token } from "../tokens.ts";
import type { CharacterReader, Morpheme } from "./characters.ts";
import { NUMBER, numberReadings } from "./numbers.ts";
import { NEUTRAL, parsePinyin, spell, symbolsOf } from "./pinyin.ts";
import { type Neighbours, tonesOf } from "./sandhi.ts";

/** A word of the result: a character, a syllable of pinyin, or a number, which has several ways to be read. */
interface Unit {
  text: string;
  ways: Morpheme[][];
}

const HAN = String.raw`\p{sc=Han}\p{Variation_Selector}?`;
const PINYIN = String.raw`\p{sc=Latin}(?:[\p{sc=Latin}\p{M}]|\p{Nd}(?!\p{Nd})|['’-](?=\p{sc=Latin}))*`;
/** Spaces between characters part nothing: corpora put them between words, and textbooks between syllables. */
const PIECE = new RegExp(`((?:${HAN} ?)+)|(${PINYIN})|(${NUMBER.source})|([\\p{L}\\p{N}]+)|[^ ]`, "gu");
/** Before the suffix -r, a final loses its -i or -n, and may gain a schwa. */
const BEFORE_R: Record<string, string> = {
  ai: "a",
  an: "a",
  ang: "a",
  ei: "e",
  en: "e",
  eng: "e",
  "-i": "e",
  ian: "ia",
  iang: "ia",
  in: "i",
  ing: "i",
  uai: "ua",
  uan: "ua",
  uang: "ua",
  ui: "u",
  un: "u",
  üan: "üe",
  ün: "ü",
};

const NO_TONES: Warning = {
  code: "no-tones",
  message: "The pinyin has no tones, so they were not judged. Write them as marks or digits: nǐ hǎo, or ni3 hao3.",
};

const isSuffix = (morpheme?: Morpheme): boolean => morpheme?.readings[0].letters === "r";

function unreadable(text: string, cause: string): WebgopError {
  return new WebgopError("unsupported-text", `${quoted(text)} ${cause}. Write it in other characters, or in pinyin.`);
}

function pinyinUnits(word: string): Unit[] {
  checkWordLength(word);
  const syllables = parsePinyin(word);
  if (!syllables) throw unreadable(word, "is not pinyin, and this model hears only Mandarin");
  return syllables.map(({ typed, ...reading }) => ({ text: typed, ways: [[{ readings: [reading] }]] }));
}

/** Reads characters, pinyin and numbers, in any mixture. */
export class MandarinReader implements TextReader {
  /** Finds the lexicon's words in running text, the longest first. */
  private readonly listed: RegExp;

  constructor(
    private readonly lexicon: Lexicon,
    private readonly phones: PhoneReader,
    private readonly characters: CharacterReader,
  ) {
    const words = [...lexicon.keys()].filter((word) => /^\p{sc=Han}+$/u.test(word));
    this.listed = new RegExp(`(${words.sort((a, b) => b.length - a.length).join("|") || "(?!)"})`, "u");
  }

  knows(word: string): boolean {
    return /\p{sc=Han}/u.test(word) || this.lexicon.has(keyOf(word));
  }

  read(tokens: Token[]): Prompt {
    const parts: (string | PromptWord)[] = [];
    for (const token of tokens) {
      const [first, ...rest] = this.partsOf(token);
      const joins = token.spaced && typeof first === "string" && typeof parts.at(-1) === "string";
      for (const part of [joins ? `${parts.pop()} ${first}` : first, ...rest]) parts.push(part);
    }
    const phrases = parts.flatMap((part): (Unit[] | PromptWord)[] =>
      typeof part === "string" ? this.phrasesOf(part) : [part],
    );
    const typed = phrases
      .flatMap((phrase) => (Array.isArray(phrase) ? phrase : []))
      .flatMap(({ ways: [[{ character, readings }]] }) => (character || readings[0].letters === "r" ? [] : readings));
    // Among marked syllables, one with no mark is neutral.
    const isMarked = typed.some(({ tone }) => tone);
    if (isMarked) for (const reading of typed) reading.tone ??= NEUTRAL;
    const words = phrases.flatMap((phrase) => (Array.isArray(phrase) ? this.wordsOf(phrase) : phrase));
    return { words: withinBudget(words), warnings: typed.length > 0 && !isMarked ? [{ ...NO_TONES }] : [] };
  }

  /** The words whose phones the prompt or a lexicon gives, and the text between them. */
  private partsOf(token: Token): (string | PromptWord)[] {
    const { before, text, after, typed } = token;
    if (typed) {
      // With no spaces to go by, the phones are those of one character for each final.
      const finals = typed.phones.filter((phone) => this.phones.isVowel(phone)).length;
      const own = new RegExp(`(?:${HAN}){1,${Math.max(1, finals)}}$`, "u").exec(text)?.[0] ?? text;
      return [text.slice(0, -own.length), { text: own, pronunciations: [typed] }];
    }
    const whole = lexiconWord(token, this.lexicon);
    if (whole) return [whole];
    return (before + text + after).split(this.listed).map((part, i) => {
      const pronunciations = i % 2 === 1 && this.lexicon.get(part);
      return pronunciations ? { text: part, pronunciations } : part;
    });
  }

  /** Punctuation ends a phrase. */
  private phrasesOf(text: string): Unit[][] {
    const phrases: Unit[][] = [[]];
    for (const { 0: piece, 1: han, 2: pinyin, 3: number, 4: other, index } of text.matchAll(PIECE)) {
      const phrase = phrases[phrases.length - 1];
      if (other) throw unreadable(other, "is not Chinese");
      if (han) for (const unit of this.characterUnits(han)) phrase.push(unit);
      else if (pinyin) phrase.push(...pinyinUnits(pinyin));
      else if (!number) phrases.push([]);
      else {
        checkWordLength(number);
        const end = index + piece.length;
        const ways = numberReadings(number, phrase.at(-1)?.text ?? "", text.slice(end, end + 2).trim()[0] ?? "");
        phrase.push({ text: number, ways: ways.map((way) => this.characters([...way])) });
      }
    }
    return phrases;
  }

  private characterUnits(run: string): Unit[] {
    const written = run.match(new RegExp(HAN, "gu")) ?? [];
    return this.characters(written).map((morpheme, i) => {
      if (morpheme.readings.length === 0) throw unreadable(written[i], "is not in the dictionary");
      // A suffix needs something to hang on.
      const readings = morpheme.readings.filter(({ letters }) => i > 0 || letters !== "r");
      return { text: written[i], ways: [[{ ...morpheme, readings }]] };
    });
  }

  private wordsOf(phrase: Unit[]): PromptWord[] {
    return phrase.map(({ text, ways }, u) => {
      const beyond = phrase.slice(u + 1, u + 3).flatMap((unit) => unit.ways[0]);
      const pronunciations = ways.flatMap((way) => {
        const choices = way.map((morpheme, m) => {
          const [next, further] = [...way.slice(m + 1, m + 3), ...beyond];
          const previous = way[m - 1] ?? phrase[u - 1]?.ways[0].at(-1);
          return this.sounded(morpheme, { previous, next: isSuffix(next) ? further : next }, isSuffix(next));
        });
        return choices.length === 1 ? choices[0] : joined(choices.map(([first]) => first));
      });
      const kept = pronunciations.filter(
        ({ phones }, i) => pronunciations.findIndex((other) => other.phones.join() === phones.join()) === i,
      );
      return { text, pronunciations: kept.slice(0, MAX_ALTERNATIVES) };
    });
  }

  /** A pronunciation for each of the morpheme's sounds, with all the tones that it may have. */
  private sounded({ character, readings }: Morpheme, neighbours: Neighbours, takesR: boolean): Pronunciation[] {
    return readings.flatMap((reading) => {
      const symbols = symbolsOf(reading.letters) ?? [];
      const alike = readings.filter(({ letters }) => symbolsOf(letters) === symbols);
      const tones = tonesOf(alike, character, neighbours);
      const syllable = { spelling: tones[0]?.spelling ?? spell(reading), tones, suffix: reading.letters === "r" };
      const shortened = takesR && BEFORE_R[symbols[symbols.length - 1]];
      return [symbols, ...(shortened ? [symbols.with(-1, shortened)] : [])].map((each) => {
        const pronunciation = this.phones.read(each);
        if (typeof pronunciation === "string") {
          throw new WebgopError("unsupported-model", `For ${quoted(syllable.spelling)}, ${pronunciation}.`);
        }
        return { ...pronunciation, syllables: [{ ...syllable, length: each.length }] };
      });
    });
  }
}

function joined(parts: Pronunciation[]): Pronunciation {
  return {
    phones: parts.flatMap(({ phones }) => phones),
    stress: parts.flatMap(({ stress }) => stress),
    syllables: parts.flatMap(({ syllables = [] }) => syllables),
  };
}
