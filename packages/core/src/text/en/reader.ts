import type { Warning } from "../../errors.ts";
import { WebgopError } from "../../errors.ts";
import { anyOf, sequenceOf } from "../alternatives.ts";
import { withinBudget } from "../budget.ts";
import { type Lexicon, lexiconWord, type TextReader } from "../lexicon-language.ts";
import type { PhoneReader } from "../phone-reader.ts";
import type { Prompt, PromptWord } from "../prompt.ts";
import { keyOf, quoted, withoutAccents } from "../spelling.ts";
import { checkWordLength, MAX_WORD_LENGTH, type Token } from "../tokens.ts";
import type { Accent } from "./accent.ts";
import { loadDictionary, loadG2p } from "./data.ts";
import { type Context, expansionOf, isAbbreviation, rangeWord, spokenParts } from "./normalise.ts";
import type { Readings } from "./numbers.ts";
import { combine, EnglishWords, type Spoken } from "./words.ts";

/** A guess takes far longer than a look-up, and a text with more than this is not English. */
const MAX_UNKNOWN_LETTERS = 20_000;
/** Over all pronunciations. Prose needs about 6 a word, but one long number can need thousands. */
const MAX_PHONES = 500_000;
const FOREIGN = /[^\P{L}a-z]|[^\P{N}\d¼-¾⅐-⅞²³¹⁰-⁹]/u;
const APOSTROPHE = /['’‘`´]/;

export async function loadEnglish(lexicon: Lexicon, reader: PhoneReader, accent?: Accent): Promise<TextReader> {
  const [dictionary, g2p] = await Promise.all([loadDictionary(), loadG2p()]);
  return new English(lexicon, new EnglishWords(lexicon, dictionary, g2p, reader, accent), reader, accent);
}

class English implements TextReader {
  constructor(
    private readonly lexicon: Lexicon,
    private readonly words: EnglishWords,
    private readonly reader: PhoneReader,
    private readonly accent?: Accent,
  ) {}

  knows(word: string): boolean {
    return this.words.has(keyOf(word));
  }

  read(tokens: Token[]): Prompt {
    // Unicode normalisation is quadratic in a run of accents, so an overlong word is cut until it is refused.
    const keys = tokens.map(({ text }) => withoutAccents(keyOf(text.slice(0, MAX_WORD_LENGTH))));
    const warnings = new Map<string, Warning>();
    const words: PromptWord[] = [];
    let unknownLetters = 0;
    let phoneCount = 0;
    let inQuotes = false;
    for (const [i, token] of tokens.entries()) {
      const given = token.typed
        ? { text: token.text, pronunciations: [token.typed] }
        : lexiconWord(token, this.lexicon);
      if (given) {
        words.push(given);
        continue;
      }
      checkEnglish(token.text, keys[i]);
      const context = {
        previous: keys[i - 1] ?? "",
        next: keys[i + 1] ?? "",
        dotted: /^\.(?!\.)/.test(token.after),
        dashed: token.dashed,
        dayFirst: this.accent?.dayFirst,
      };
      const [range, alone] = [rangeWord(keys[i], context), this.say(keys[i], context)];
      const spoken = range ? combine(sequenceOf, [this.sayAny(range.slice(0, 3)), alone]) : alone;
      const word = this.withMarks(token, keys[i], spoken, context, inQuotes);
      inQuotes =
        !APOSTROPHE.test(token.after) &&
        (inQuotes || (APOSTROPHE.test(token.before) && word.text[0] === token.text[0]));
      const pronunciations = word.pronunciations.filter(({ phones }) => phones.length > 0);
      if (pronunciations.length > 0)
        words.push({ text: word.text, pronunciations, ...(word.guessed && { guessed: true }) });
      for (const { phones } of pronunciations) phoneCount += phones.length;
      if (phoneCount > MAX_PHONES) {
        throw new WebgopError(
          "text-too-long",
          `The ways to read the text run past ${MAX_PHONES} phones. Write its numbers out, or score it in parts.`,
        );
      }
      if (!word.guessed || warnings.has(keys[i])) continue;
      warnings.set(keys[i], unknownWord(word.text));
      unknownLetters += keys[i].length;
      if (unknownLetters > MAX_UNKNOWN_LETTERS) {
        throw new WebgopError(
          "unsupported-text",
          `More than ${warnings.size - 1} words of the text are in no dictionary. Check that it is English, or add a lexicon.`,
        );
      }
    }
    return { words: withinBudget(this.accent?.link(words, this.reader) ?? words), warnings: [...warnings.values()] };
  }

  private say(key: string, context: Context): Spoken {
    if (this.lexicon.has(key)) return this.words.word(key);
    const expansion = expansionOf(key, context);
    if (expansion) return this.sayAny(this.words.has(key) ? [...expansion, key] : expansion);
    if (/^[a-z]+('[a-z]+)*$/.test(key)) return this.words.word(key);
    if (/[^0]'s$/.test(key)) return this.words.withS(this.say(key.slice(0, -2), context), key);
    const parts = spokenParts(key, context).map((readings) => this.sayAny(readings));
    const inParts = parts.length > 0 ? [combine(sequenceOf, parts)] : [];
    // The dictionary has some compounds whole, and "co-operate" as "cooperate".
    const whole = [key, key.replaceAll("-", "")].find((form) => /^[a-z'-]+$/.test(form) && this.words.has(form));
    if (whole === undefined || /^([a-z]-)+[a-z]$/.test(key)) return inParts[0] ?? this.words.phrase("");
    return combine(anyOf, [this.words.word(whole), ...inParts.filter(({ guessed }) => !guessed)]);
  }

  private sayAny(readings: Readings): Spoken {
    return combine(
      anyOf,
      readings.map((reading) => this.words.phrase(reading)),
    );
  }

  /** Gives a word back the apostrophe or full stop that is part of it: "'em", "goin'", "dogs'", "Dr.", "U.S.A.". */
  private withMarks(
    token: Token,
    key: string,
    spoken: Spoken,
    context: Context,
    inQuotes: boolean,
  ): Spoken & { text: string } {
    const { before, text, after } = token;
    const [opens, closes] = [APOSTROPHE.test(before.slice(-1)), APOSTROPHE.test(after.slice(0, 1))];
    const clipped = (form: string, written: string): Spoken & { text: string } => {
      const forms = [this.words.word(form), ...(spoken.guessed ? [] : [spoken])];
      return { ...combine(anyOf, forms), text: written };
    };
    if (opens && !closes && this.words.has(`'${key}`)) {
      return clipped(`'${key}`, before.slice(-1) + text);
    }
    if (closes && !opens && !inQuotes) {
      if (key.endsWith("s")) return { ...spoken, text: text + after[0] };
      if (this.words.has(`${key}'`)) return clipped(`${key}'`, text + after[0]);
      if (key.endsWith("in")) return { ...spoken, text: text + after[0] };
    }
    const abbreviated = context.dotted && (/^([a-z]\.)+[a-z]$/.test(key) || isAbbreviation(key, context));
    return { pronunciations: spoken.pronunciations, guessed: spoken.guessed, text: abbreviated ? `${text}.` : text };
  }
}

function checkEnglish(text: string, key: string): void {
  if (FOREIGN.test(key)) {
    throw new WebgopError(
      "unsupported-text",
      `${quoted(text)} is not in the English alphabet. Spell it in English, type its phones in braces after it, or use a model of its language.`,
    );
  }
  checkWordLength(text);
}

function unknownWord(text: string): Warning {
  return {
    code: "unknown-word",
    message: `${quoted(text)} is not in the dictionary, so its pronunciation is a guess. Check its spelling, or give its phones.`,
  };
}
