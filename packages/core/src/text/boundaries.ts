import type { Boundary, PromptWord } from "./prompt.ts";

/** A word is looked for no further on than this, which keeps the search linear. */
const REACH = 600;
/** Phones typed after a word, tags and entities, whose marks are no punctuation. */
const MARKUP = /\{[^{}]*\}|^\/[^/]+\/|<[^<>]*>|&#?\w+;/g;

function boundaryIn(gap: string, next: string): Boundary | undefined {
  const marks = gap.replace(MARKUP, "");
  // In `"Why?" she said` and "well... no", the sentence goes on.
  const goesOn = /^\p{Ll}/u.test(next) && /[?!]["'”’»)]|\.\.|…/.test(marks);
  if (!goesOn && /[?？؟]/.test(marks)) return "question";
  if (!goesOn && /[.!…。！।]/.test(marks)) return "stop";
  return /[,;:.!?…()[\]—―–，、；：،\n]|--|\s-\s/.test(marks) ? "comma" : undefined;
}

/** Gives each word that has none the punctuation that follows it in the text. A line's end counts as a comma. */
export function withBoundaries(text: string, words: PromptWord[]): PromptWord[] {
  let cursor = 0;
  const spans = words.map((word) => {
    const at = text.slice(cursor, cursor + REACH + word.text.length).indexOf(word.text);
    if (at < 0) return undefined;
    cursor += at + word.text.length;
    return { start: cursor - word.text.length, end: cursor };
  });
  return words.map((word, w) => {
    const [own, next] = [spans[w], w + 1 < words.length ? spans[w + 1]?.start : text.trimEnd().length];
    if (word.boundary || !own || next === undefined) return word;
    const boundary = boundaryIn(text.slice(own.end, next), words[w + 1]?.text ?? "");
    return boundary ? { ...word, boundary } : word;
  });
}
