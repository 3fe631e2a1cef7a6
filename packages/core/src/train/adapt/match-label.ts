import { WebgopError } from "../../errors.ts";
import type { UtteranceLabel, WordLabel } from "../../evaluate/labels.ts";
import {
  alignItems,
  bareSymbol,
  findMismatches,
  type Mismatch,
  pairResult,
  pairWords,
} from "../../evaluate/pairing.ts";
import type { PromptWord, Pronouncer } from "../../text/prompt.ts";

export interface Prompted {
  id: string;
  text: string;
  /** From `text-phone`. */
  phones?: string[][];
}

export interface MatchedLabel {
  words: PromptWord[];
  /** Its words match `words` one to one. */
  label: UtteranceLabel;
  /** The phones that the whole prompt was fixed to, if it was. */
  phones?: string[][];
  /** What was left out of the label, or looks wrong. */
  mismatches: Mismatch[];
}

/** The label's phones, if it spells out the whole prompt. */
function ratedPhones({ id, text }: Prompted, label: UtteranceLabel): string[][] | undefined {
  const phones = label.words.map((word) => word.phones ?? []);
  const spelt = { ...label, text: label.words.map((word) => word.text).join(" ") };
  const isWhole = phones.length > 0 && phones.every(({ length }) => length > 0);
  return isWhole && findMismatches(id, text, spelt).length === 0 ? phones : undefined;
}

/** Whether under half of a word's phones are those of any pronunciation in the lexicon. A variant shares more. */
function isAnotherWord({ text, pronunciations: [{ phones }] }: PromptWord, pronouncer: Pronouncer): boolean {
  try {
    const { words, warnings } = pronouncer.pronounce(text);
    if (words.length !== 1 || warnings.length > 0) return false;
    return words[0].pronunciations.every(({ phones: known }) => {
      const partners = alignItems(phones.length, known.length, (i, j) => Number(phones[i] !== known[j]));
      const same = partners.filter((j, i) => phones[i] === known[j]).length;
      return Math.max(phones.length, known.length) > 2 * same + 1;
    });
  } catch (error) {
    if (error instanceof WebgopError) return false;
    throw error;
  }
}

/**
 * Lays a label over its prompt. Ratings are of particular phones, so those replace the lexicon's, though not those of
 * `text-phone`. Throws if the label is of another prompt.
 */
export function matchLabel(prompted: Prompted, label: UtteranceLabel, pronouncer: Pronouncer): MatchedLabel {
  const { id, text } = prompted;
  const phones = prompted.phones ?? ratedPhones(prompted, label);
  const words = [...pronouncer.pronounce(text, phones).words];
  const partners = pairWords(
    label.words.map((word) => word.text),
    words.map((word) => word.text),
  );
  const doubts: Mismatch[] = [];
  for (const [word, { text: written, phones: rated }] of prompted.phones ? [] : label.words.entries()) {
    const w = partners[word];
    if (w < 0 || !rated?.length) continue;
    words[w] = { ...words[w], pronunciations: pronouncer.pronounce(words[w].text, [rated]).words[0].pronunciations };
    if (!isAnotherWord(words[w], pronouncer)) continue;
    const message = `${id}, word ${word + 1}: "${written}" is labelled as ${rated.join(" ")}, which is far from the dictionary's phones`;
    doubts.push({ id, kind: "phones", word, message });
  }

  const verdict = "correct" as const;
  const spelt = words.map((word, w) => ({
    text: word.text,
    verdict,
    phones: (prompted.phones?.[w] ?? []).map((phone) => ({ phone: bareSymbol(phone), verdict })),
  }));
  const mismatches = pairResult({ id, text, words: spelt }, label).mismatches.filter(
    ({ kind }) => prompted.phones || kind !== "phones",
  );
  const strays = mismatches.filter(({ kind }) => kind === "word").length;
  if (mismatches.some(({ kind }) => kind === "text") || 2 * strays > label.words.filter((word) => word.text).length) {
    const causes = mismatches.filter(({ kind }) => kind !== "phones").map(({ message }) => message);
    throw new WebgopError("bad-labels", `Its labels do not match its prompt.\n  ${causes.slice(0, 4).join("\n  ")}`);
  }
  const placed = words.map((): WordLabel => ({ text: "" }));
  for (const [word, rated] of label.words.entries()) {
    const otherPhones = mismatches.some((mismatch) => mismatch.word === word);
    if (partners[word] >= 0)
      placed[partners[word]] = otherPhones ? { ...rated, phones: undefined, phoneScores: undefined } : rated;
  }
  return { words, label: { ...label, words: placed }, phones, mismatches: [...mismatches, ...doubts] };
}
