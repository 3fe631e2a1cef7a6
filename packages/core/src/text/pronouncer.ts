import { WebgopError } from "../errors.ts";
import { resolveAccent } from "./accents.ts";
import { distinct } from "./alternatives.ts";
import { soundsLikeArpabet } from "./arpabet.ts";
import { withBoundaries } from "./boundaries.ts";
import { withoutLabels } from "./labels.ts";
import { ARPABET_LANGUAGE, LANGUAGES, type LanguageParts, languageOf } from "./languages.ts";
import type { LexiconEntry } from "./lexicon.ts";
import { type Lexicon, LexiconLanguage, type TextReader } from "./lexicon-language.ts";
import { PhoneReader } from "./phone-reader.ts";
import type { Phone, Prompt, Pronouncer } from "./prompt.ts";
import { quoted } from "./spelling.ts";
import { MAX_WORD_LENGTH, tokenize, trimToken } from "./tokens.ts";

export const MAX_WORDS = 10_000;
const MAX_CHARACTERS = 500_000;
const TERMINAL_COLOUR = /\p{Cc}\[[\d;]*m/gu;

/** Each lexicon replaces, for the words that it holds, those before it, the model's own and the dictionary. */
export async function loadPronouncer(
  model: LanguageParts & { phones: Phone[] },
  lexicons: { name: string; text: string }[] = [],
): Promise<Pronouncer> {
  const reader = new PhoneReader(model.phones, languageOf(model)?.arpabet);
  const sources = model.lexicon ? [{ name: "The model's lexicon", text: model.lexicon }, ...lexicons] : lexicons;
  const lexicon: Lexicon = new Map();
  for (const { name, text } of sources) {
    const { parseLexicon } = await import("./lexicon.ts");
    for (const [word, pronunciations] of readLexicon(parseLexicon(text, name), name, reader))
      lexicon.set(word, pronunciations);
  }
  const opened = new Map<string | undefined, Promise<Pronouncer>>();
  async function inAccent(asked?: string): Promise<Pronouncer> {
    const accent = resolveAccent(asked, model);
    const pronouncer = opened.get(accent) ?? open(accent);
    opened.set(accent, pronouncer);
    // A download that failed may work the next time.
    pronouncer.catch(() => opened.delete(accent));
    return pronouncer;
  }
  async function open(accent?: string): Promise<Pronouncer> {
    const pack = await languageOf(model)?.load(accent);
    const language = pack ? await pack.reader(lexicon, reader) : new LexiconLanguage(lexicon);
    // A lexicon of ARPAbet's sounds has their syllables and their examples.
    const sounds = pack ?? (soundsLikeArpabet(model.phones) ? await LANGUAGES[ARPABET_LANGUAGE].load() : undefined);
    return {
      phonology: sounds?.phonology(model.phones) ?? {},
      accent,
      inAccent,
      pronounce(text: string, fixed?: string[][]): Prompt {
        checkLimit(text.length, MAX_CHARACTERS, "characters");
        const prompt = fixed ? fixedPrompt(text, fixed, reader) : readPrompt(text, language, reader);
        return { ...prompt, words: withBoundaries(text, prompt.words) };
      },
    };
  }
  return inAccent();
}

function readLexicon(entries: LexiconEntry[], name: string, reader: PhoneReader): Lexicon {
  const lexicon: Lexicon = new Map();
  for (const { word, phones, unspaced, line } of entries) {
    const pronunciation = reader.read(phones.split(" "), unspaced);
    if (typeof pronunciation === "string") {
      throw new WebgopError("bad-lexicon", `${name}, line ${line}: for ${quoted(word)}, ${pronunciation}.`);
    }
    lexicon.set(word, distinct([...(lexicon.get(word) ?? []), pronunciation]));
  }
  return lexicon;
}

function readPrompt(text: string, language: TextReader, reader: PhoneReader): Prompt {
  const spoken = withoutLabels(text.replace(TERMINAL_COLOUR, ""));
  const tokens = tokenize(spoken.text, reader, (word) => language.knows(word));
  checkLimit(tokens.length, MAX_WORDS, "words");
  if (!tokens.some((token) => token.typed || /[\p{L}\p{N}]/u.test(token.text))) throw emptyText();
  const prompt = language.read(tokens);
  checkLimit(prompt.words.length, MAX_WORDS, "words");
  if (prompt.words.length === 0) throw emptyText();
  prompt.warnings.push(...spoken.warnings);
  if (text.includes("\ufffd")) {
    const message =
      "Some characters of the text were lost in a wrong encoding, so its words may be misread. Use UTF-8.";
    prompt.warnings.push({ code: "damaged-text", message });
  }
  return prompt;
}

function fixedPrompt(text: string, fixed: string[][], reader: PhoneReader): Prompt {
  const runs = text.split(/\s+/).filter(Boolean);
  if (runs.length === 0) throw emptyText();
  checkLimit(runs.length, MAX_WORDS, "words");
  // Punctuation that stands alone may have been given no phones.
  const written = runs.length === fixed.length ? runs : runs.filter(trimToken);
  if (written.length === 0) throw emptyText();
  if (written.length !== fixed.length) {
    throw new WebgopError(
      "bad-lexicon",
      `The text has ${written.length} words, but phones are given for ${fixed.length}. Give each word one list of phones.`,
    );
  }
  const words = written.map((run, i) => {
    checkLimit(fixed[i].length, 4 * MAX_WORD_LENGTH, "phones in one word");
    const pronunciation = reader.read(fixed[i]);
    if (typeof pronunciation === "string") {
      throw new WebgopError("bad-lexicon", `In the phones given for ${quoted(run)}, ${pronunciation}.`);
    }
    return { text: trimToken(run)?.text ?? run, pronunciations: [pronunciation], fixed: true };
  });
  return { words, warnings: [] };
}

function checkLimit(count: number, limit: number, unit: string): void {
  if (count <= limit) return;
  throw new WebgopError(
    "text-too-long",
    `The text has ${count} ${unit}, and the limit is ${limit}. Score it in parts.`,
  );
}

function emptyText(): WebgopError {
  return new WebgopError("empty-text", "The text has no words. Give the words that were read aloud.");
}
