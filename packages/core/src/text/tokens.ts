import { WebgopError } from "../errors.ts";
import { looksLikeIpa } from "./ipa.ts";
import type { PhoneReader } from "./phone-reader.ts";
import type { Pronunciation } from "./prompt.ts";
import { quoted } from "./spelling.ts";

/** A run of text between spaces or dashes. */
export interface Token {
  /** The punctuation before it, the word itself, and the punctuation after it. */
  before: string;
  text: string;
  after: string;
  /** Whether a dash stands between it and the word before. */
  dashed?: boolean;
  /** Whether spaces alone stand there. */
  spaced?: boolean;
  /** Phones that the prompt itself gives. */
  typed?: Pronunciation;
}

export const MAX_WORD_LENGTH = 100;

/** What parts two words even with no space: long dashes, ellipses and punctuation that no word holds. */
const SEPARATOR =
  /[\s\p{Cc}\u200b—―…;!?，。、；！？]+|-{2,}|\.{2,}|(?<!\d)[,–]|,(?!\d)|–(?![\d\p{Sc}])|(?<=\p{L}):(?=\p{L})/u;
const KEPT_SEPARATOR = new RegExp(`(${SEPARATOR.source})`, "u");
/** Symbols that are read aloud belong to the word. */
const WORD_START = /[\p{L}\p{N}]|[\p{Sc}=+#@±~](?=[-−.]?\d)|[#@](?=\p{L})|(?<![.-])[-−.](?=[\d\p{Sc}])|°(?=[CFcf])/u;
const WORD_END =
  /^.*[\p{L}\p{N}](?:(?!\p{Variation_Selector}|\u20e3)\p{M})*(?:(?<=\d)[%°\p{Sc}]|\+{1,2}|(?<=\b[A-Ga-g])#)?/su;
const LONE_SYMBOL = /^[("“]?([&+=%@×÷°\p{Sc}])[.)"”]?$/u;
const TYPED_PHONES = /\{([^{}]{0,400})\}|\/([^\s/](?:[^/\n]{0,400}[^\s/])?)\/(?![\p{L}\p{N}/])/gu;
const WORD_BEFORE_SLASH = /^[\p{L}\p{N}\p{M}'’-]*$/u;
/** HTML that comes along with pasted text. Styling may fall inside a word, and layout parts words. */
const STYLE_TAG = /<\/?(?:a|b|i|u|s|em|strong|mark|small|span|font|sub|sup)(?:\s+[\w-]+=[^<>]{0,400})?>/gi;
const LAYOUT_TAG = /<\/?(?:p|br|hr|div|h[1-6]|li|ol|ul|blockquote)(?:\s+[\w-]+=[^<>]{0,400}|\s?\/)?>/gi;
const OTHER_TAG = /<\/?([a-z][\w-]{0,40})\/?>/gi;

/** Any other name in angle brackets may be meant to be read, so it becomes a word of its own. */
function withoutTags(text: string): string {
  return text.replace(STYLE_TAG, "").replace(LAYOUT_TAG, " ").replace(OTHER_TAG, " $1 ");
}

/** Cuts a prompt into words. `isWord` tells "/time/", which is emphasis, from "/bɛd/" and "/fut/", which are IPA. */
export function tokenize(prompt: string, reader: PhoneReader, isWord: (text: string) => boolean): Token[] {
  const text = withoutTags(prompt);
  if (!/[{/]/.test(text)) return plainTokens(text);
  const runs: Token[][] = [];
  let done = 0;
  for (const match of text.matchAll(TYPED_PHONES)) {
    const lead =
      text
        .slice(Math.max(done, match.index - MAX_WORD_LENGTH - 1), match.index)
        .split(SEPARATOR)
        .at(-1) ?? "";
    const word = trimToken(lead)?.text ?? "";
    const typed = readTypedPhones(match, word, reader, isWord);
    if (!typed) continue;
    runs.push(plainTokens(text.slice(done, match.index - lead.length)));
    runs.push([{ before: "", text: word || match[0], after: "", typed }]);
    done = match.index + match[0].length;
  }
  return [...runs.flat(), ...plainTokens(text.slice(done))];
}

function readTypedPhones(
  [whole, braced, slashed]: RegExpExecArray,
  word: string,
  reader: PhoneReader,
  isWord: (text: string) => boolean,
): Pronunciation | undefined {
  const body = braced ?? slashed;
  const symbols = body.normalize("NFC").split(/\s+/).filter(Boolean);
  const known = symbols.filter((symbol) => reader.symbol(symbol)).length;
  // Braces and slashes are ordinary punctuation too, so a fault is reported only where phones were clearly meant.
  const meant =
    looksLikeIpa(body) || (braced !== undefined && (word !== "" || known * 2 >= Math.max(1, symbols.length)));
  if (!meant) {
    if (braced !== undefined || !WORD_BEFORE_SLASH.test(word)) return undefined;
    if (known < symbols.length && (symbols.length > 1 || (word === "" && isWord(body)))) return undefined;
  }
  const pronunciation = reader.read(symbols, slashed !== undefined);
  if (typeof pronunciation !== "string") return pronunciation;
  if (meant) throw new WebgopError("unsupported-text", `In ${quoted(word + whole)}, ${pronunciation}.`);
  return undefined;
}

function plainTokens(text: string): Token[] {
  const tokens: Token[] = [];
  let gap = "";
  for (const [i, piece] of text.split(KEPT_SEPARATOR).entries()) {
    const token = i % 2 === 0 ? trimToken(piece) : undefined;
    if (token && /^[ \u3000]+$/.test(gap)) token.spaced = true;
    if (token) tokens.push(/^[-–—]$/.test(gap.trim()) ? { ...token, dashed: true } : token);
    gap = token ? "" : gap + piece;
  }
  return tokens;
}

/** Parts a word from the punctuation around it. Punctuation and emoji alone are no word. */
export function trimToken(run: string): Token | undefined {
  if (/^[A-Za-z]+$/.test(run)) return { before: "", text: run, after: "" };
  const start = run.search(WORD_START);
  const text = start < 0 ? undefined : WORD_END.exec(run.slice(start))?.[0];
  if (text) return { before: run.slice(0, start), text, after: run.slice(start + text.length) };
  const symbol = LONE_SYMBOL.exec(run)?.[1];
  return symbol === undefined ? undefined : { before: "", text: symbol, after: "" };
}

export function checkWordLength(text: string): void {
  if (text.length <= MAX_WORD_LENGTH) return;
  throw new WebgopError(
    "text-too-long",
    `${quoted(text)} has ${text.length} characters, and the limit for a word is ${MAX_WORD_LENGTH}. Put spaces between words.`,
  );
}
