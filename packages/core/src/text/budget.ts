import type { PromptWord } from "./prompt.ts";

/** Phones that alternatives may add to any text. Beyond that they may double it. Prose needs a third of its length. */
const SPARE_PHONES = 2000;
/** Every word keeps this many: enough for a year, and for its amount with and without "and". */
const FEWEST = 3;

/**
 * A search takes memory for every phone of every alternative, and a number can have hundreds. So in a text that is
 * mostly numbers, the words with the most readings lose their rarest.
 */
export function withinBudget(words: PromptWord[]): PromptWord[] {
  const byRank: number[] = [];
  for (const { pronunciations } of words) {
    for (const [rank, { phones }] of pronunciations.entries()) byRank[rank] = (byRank[rank] ?? 0) + phones.length;
  }
  let [kept, left] = [1, SPARE_PHONES + byRank[0]];
  while (kept < byRank.length && (kept < FEWEST || byRank[kept] <= left)) left -= byRank[kept++];
  if (kept >= byRank.length) return words;
  // A short word's few variants cost little.
  const isLong = ({ pronunciations }: PromptWord): boolean => pronunciations.some(({ phones }) => phones.length > 12);
  return words.map((word) => (isLong(word) ? { ...word, pronunciations: word.pronunciations.slice(0, kept) } : word));
}
