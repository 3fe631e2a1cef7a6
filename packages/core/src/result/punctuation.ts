export interface Surroundings {
  before: string;
  after: string;
  /** The word as a prompt of its own, with any phones that were typed for it. */
  alone: string;
}

const TYPED_PHONES = /^(\{[^{}]*\}|\/[^/]+\/)/;

/** Results hold bare words. This finds the punctuation that stood around each in the prompt. */
export function punctuate(text: string, words: { text: string }[]): Surroundings[] {
  const found = words.map((word): Surroundings => ({ before: "", after: "", alone: word.text }));
  let cursor = 0;
  let previous: Surroundings | undefined;
  function share(gap: string, next?: Surroundings): void {
    const opening = next ? (previous ? /(?<=\s)\S*$|[“‘《〈「『（【]+$/.exec(gap)?.[0] : gap) : "";
    if (next) next.before = opening?.trim() ?? "";
    if (previous) previous.after = gap.slice(0, gap.length - (opening?.length ?? 0)).trimEnd();
  }
  for (const [i, word] of words.entries()) {
    const at = word.text ? text.indexOf(word.text, cursor) : -1;
    if (at < 0) continue;
    share(text.slice(cursor, at), found[i]);
    cursor = at + word.text.length;
    const typed = TYPED_PHONES.exec(text.slice(cursor, cursor + 500))?.[0] ?? "";
    found[i].alone += typed;
    cursor += typed.length;
    previous = found[i];
  }
  share(text.slice(cursor));
  return found;
}
