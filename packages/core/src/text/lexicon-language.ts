import { WebgopError } from "../errors.ts";
import { sequenceOf } from "./alternatives.ts";
import type { Prompt, PromptWord, Pronunciation } from "./prompt.ts";
import { keyOf, quoted } from "./spelling.ts";
import { checkWordLength, MAX_WORD_LENGTH, type Token } from "./tokens.ts";

/** By look-up key. */
export type Lexicon = Map<string, Pronunciation[]>;

/** How a language's written words are said. */
export interface TextReader {
  knows(word: string): boolean;
  read(tokens: Token[]): Prompt;
}

const UNSPACED_SCRIPT = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const LONGEST_UNSPACED_WORD = 24;
const UNKNOWN_WORDS_NAMED = 10;

/** The lexicon's entry for a token, with as much of the punctuation around it as the entry has ("'t", "etc."). */
export function lexiconWord({ before, text, after }: Token, lexicon: Lexicon): PromptWord | undefined {
  if (lexicon.size === 0 || text.length > MAX_WORD_LENGTH) return undefined;
  const [first, last] = [before.slice(-1), after.slice(0, 1)];
  for (const form of new Set([first + text + last, text + last, first + text, text])) {
    const pronunciations = lexicon.get(keyOf(form));
    if (pronunciations) return { text: form, pronunciations };
  }
  return undefined;
}

/** A language of which nothing is known but its lexicon. */
export class LexiconLanguage implements TextReader {
  constructor(private readonly lexicon: Lexicon) {}

  knows(word: string): boolean {
    return this.lexicon.has(keyOf(word));
  }

  read(tokens: Token[]): Prompt {
    const unknown = new Set<string>();
    const words = tokens.flatMap((token) => {
      const found = this.wordsOf(token);
      if (!found) unknown.add(token.text);
      return found ?? [];
    });
    if (unknown.size === 0) return { words, warnings: [] };
    const named = [...unknown].slice(0, UNKNOWN_WORDS_NAMED).map(quoted).join(", ");
    const others = unknown.size > UNKNOWN_WORDS_NAMED ? ` and ${unknown.size - UNKNOWN_WORDS_NAMED} more` : "";
    throw new WebgopError(
      "unsupported-text",
      `The model's lexicon does not have ${named}${others}. Add a lexicon, or type the phones in braces after the word.`,
    );
  }

  private wordsOf(token: Token): PromptWord[] | undefined {
    const { text, typed } = token;
    if (typed) return [{ text, pronunciations: [typed] }];
    const whole = lexiconWord(token, this.lexicon);
    if (whole) return [whole];
    if (UNSPACED_SCRIPT.test(text)) return this.longestMatches(text);
    checkWordLength(text);
    // "l'eau" and "dit-il" are said as their parts.
    const parts = keyOf(text)
      .split(/[-/]|(?<=')/)
      .map((part) => this.lexicon.get(part) ?? this.lexicon.get(part.replace(/'$/, "")));
    return parts.every((part) => part !== undefined) ? [{ text, pronunciations: sequenceOf(parts) }] : undefined;
  }

  private longestMatches(text: string): PromptWord[] | undefined {
    const words: PromptWord[] = [];
    for (let at = 0; at < text.length; ) {
      let end = Math.min(text.length, at + LONGEST_UNSPACED_WORD);
      while (end > at && !this.knows(text.slice(at, end))) end--;
      const pronunciations = this.lexicon.get(keyOf(text.slice(at, end)));
      if (pronunciations) words.push({ text: text.slice(at, end), pronunciations });
      else if (!/\p{P}/u.test(text[at])) return undefined;
      at = Math.max(end, at + 1);
    }
    return words;
  }
}
