import type { Verdict } from "../result/result.ts";
import type { UtteranceLabel, WordLabel } from "./labels.ts";

/** A place where the labels and the prompt disagree. */
export interface Mismatch {
  id: string;
  /** "text": another prompt. "word": a labelled word that the prompt lacks. "phones": another pronunciation. */
  kind: "text" | "word" | "phones";
  /** The index of the word among the label's. */
  word?: number;
  /** Names the utterance and the word. */
  message: string;
}

/**
 * For each of `rows` items, the index of its partner among `columns` items on the path of least edit distance, or -1.
 * Leaving an item out costs 1.
 */
export function alignItems(rows: number, columns: number, cost: (row: number, column: number) => number): number[] {
  const partners = new Array<number>(rows).fill(-1);
  let same = 0;
  for (; same < Math.min(rows, columns) && cost(same, same) === 0; same++) partners[same] = same;
  const [height, width] = [rows - same, columns - same];
  const [PAIR, SKIP_ROW, SKIP_COLUMN] = [0, 1, 2];
  const moves = new Uint8Array(height * width);
  // Distances between suffixes, so that ties pair early items.
  let below = Float64Array.from({ length: width + 1 }, (_, j) => width - j);
  for (let i = height - 1; i >= 0; i--) {
    const here = new Float64Array(width + 1).fill(height - i);
    for (let j = width - 1; j >= 0; j--) {
      const paired = below[j + 1] + cost(same + i, same + j);
      here[j] = Math.min(paired, below[j] + 1, here[j + 1] + 1);
      moves[i * width + j] = here[j] === paired ? PAIR : here[j] === below[j] + 1 ? SKIP_ROW : SKIP_COLUMN;
    }
    below = here;
  }
  for (let i = 0, j = 0; i < height && j < width; ) {
    const move = moves[i * width + j];
    if (move === PAIR) partners[same + i] = same + j;
    if (move !== SKIP_COLUMN) i++;
    if (move !== SKIP_ROW) j++;
  }
  return partners;
}

/** A word less its case, accents and punctuation. */
export function wordKey(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{P}\p{Diacritic}\s]/gu, "");
}

/** A labelled phone less its stress and its position in the word: "IY0_E" is "IY". */
export function bareSymbol(phone: string): string {
  return phone.replace(/_[BIES]$/, "").replace(/^[ˈˌ]|(?<=\D)[012]$/g, "");
}

/** Whether two prompts are the same but for case, punctuation and spacing. */
export function sameText(a: string, b: string): boolean {
  return wordKey(a) === wordKey(b);
}

/** For each labelled word, the index of the same word in the prompt, or -1. */
export function pairWords(labelled: readonly string[], prompt: readonly string[]): number[] {
  const [wanted, found] = [labelled.map(wordKey), prompt.map(wordKey)];
  // A place that nobody rated stands for any word, but gives way to a word that is named.
  const cost = (i: number, j: number): number =>
    !labelled[i] ? 0.25 : wanted[i] === found[j] ? 0 : Number.POSITIVE_INFINITY;
  return alignItems(wanted.length, found.length, cost);
}

function textMismatches(id: string, text: string | undefined, label: UtteranceLabel, partners: number[]): Mismatch[] {
  const mismatches: Mismatch[] = [];
  if (text && label.text && !sameText(text, label.text)) {
    mismatches.push({
      id,
      kind: "text",
      message: `${id}: the labels are for "${label.text}", but the prompt is "${text}"`,
    });
  }
  for (const [word, { text: labelled }] of label.words.entries()) {
    if (!labelled || partners[word] >= 0) continue;
    mismatches.push({
      id,
      kind: "word",
      word,
      message: `${id}, word ${word + 1}: the prompt has no "${labelled}" there`,
    });
  }
  return mismatches;
}

/** Checks an utterance's labels against its prompt, with no model and no audio. */
export function findMismatches(id: string, text: string, label: UtteranceLabel): Mismatch[] {
  const prompt = text.split(/\s+/).filter(wordKey);
  return textMismatches(
    id,
    text,
    label,
    pairWords(
      label.words.map((word) => word.text),
      prompt,
    ),
  );
}

interface Pairable<Phone> {
  text: string;
  verdict: Verdict;
  phones: Phone[];
}

interface PairablePhone {
  phone: string;
  ipa?: string;
  verdict: Verdict;
}

export interface PairedWord<Word extends Pairable<PairablePhone>> {
  word: Word;
  label: WordLabel;
  /** `same` is false where the model expected another phone than the raters did. */
  phones: { phone: Word["phones"][number]; rating: number; same: boolean }[];
}

/** The words or phones of the prompt: all but the inserted ones. */
export function prompted<Item extends { verdict: Verdict }>(items: readonly Item[]): Item[] {
  return items.filter((item) => item.verdict !== "inserted");
}

/** Pairs a result's words and phones with their ratings. What has no partner is left out, and is among `mismatches`. */
export function pairResult<Word extends Pairable<PairablePhone>>(
  result: { id: string; text?: string; words: Word[] },
  label: UtteranceLabel,
): { words: PairedWord<Word>[]; mismatches: Mismatch[] } {
  const { id } = result;
  const prompt = prompted(result.words);
  const partners = pairWords(
    label.words.map((word) => word.text),
    prompt.map((word) => word.text),
  );
  const mismatches = textMismatches(id, result.text, label, partners);
  const words = label.words.flatMap((wordLabel, index): PairedWord<Word>[] => {
    const word = prompt[partners[index]];
    if (!word || !wordLabel.text) return [];
    const ratings = wordLabel.phoneScores ?? [];
    const labelled = wordLabel.phones ?? [];
    const bare = labelled.map(bareSymbol);
    const expected = prompted(word.phones);
    const isSame = (i: number, { phone, ipa }: PairablePhone): boolean =>
      labelled[i] === phone || bare[i] === phone || bare[i] === ipa || bare[i].toUpperCase() === phone;
    const phones = alignItems(ratings.length, expected.length, (i, j) => (isSame(i, expected[j]) ? 0 : 1)).flatMap(
      (j, i) => (j < 0 ? [] : [{ phone: expected[j], rating: ratings[i], same: isSame(i, expected[j]) }]),
    );
    if (
      ratings.length > 0 &&
      (ratings.length !== expected.length || phones.filter((pair) => pair.same).length < ratings.length)
    ) {
      const spelt = expected.map(({ phone }) => phone).join(" ");
      const message = `${id}, word ${index + 1}: "${word.text}" is labelled as ${bare.join(" ")}, but was scored as ${spelt}`;
      mismatches.push({ id, kind: "phones", word: index, message });
    }
    return [{ word, label: wordLabel, phones }];
  });
  return { words, mismatches };
}
