import { MARKED_PHONES, type MarkedPhones } from "../src/text/arpabet.ts";
import type { DictionaryEntry } from "../src/text/en/dictionary.ts";
import { G2p, MAX_GUESSES } from "../src/text/en/g2p.ts";
import { trainG2p } from "./train-g2p.ts";

export interface G2pErrors {
  words: number;
  /** Of the first guess, against the nearest of the dictionary's variants, ignoring stress. */
  phoneError: number;
  wordError: number;
  /** The share of words for which none of the guesses that a prompt gets is right. */
  allWrong: number;
}

/** Holds out every 40th word from `offset` on, trains on the rest, and tests on those. */
export function heldOutErrors(entries: DictionaryEntry[], offset: number): G2pErrors {
  const words = [...new Set(entries.map(({ word }) => word))].filter((word) => /^[a-z']+$/.test(word));
  const heldOut = new Map(words.filter((_, i) => i % 40 === offset).map((word) => [word, [] as string[][]]));
  for (const { word, phones } of entries) heldOut.get(word)?.push(stressless(phones));
  const g2p = new G2p(trainG2p(entries.filter(({ word }) => !heldOut.has(word))));
  let [edits, phones, wrong, allWrong] = [0, 0, 0, 0];
  for (const [word, variants] of heldOut) {
    const guesses = [...new Set(g2p.guess(word).map((guess) => stressless(guess).join()))].slice(0, MAX_GUESSES);
    const distances = variants.map((variant) => editDistance(guesses[0]?.split(",") ?? [], variant));
    const nearest = Math.min(...distances);
    edits += nearest;
    phones += variants[distances.indexOf(nearest)].length;
    if (nearest > 0) wrong++;
    if (!variants.some((variant) => guesses.includes(variant.join()))) allWrong++;
  }
  const count = heldOut.size;
  return { words: count, phoneError: edits / phones, wordError: wrong / count, allWrong: allWrong / count };
}

function stressless(phones: MarkedPhones): string[] {
  return phones.map((phone) => MARKED_PHONES[phone].replace(/\d/, ""));
}

function editDistance(a: string[], b: string[]): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (const [i, symbol] of a.entries()) {
    const next = [i + 1];
    for (const [j, other] of b.entries())
      next.push(Math.min(row[j] + Number(symbol !== other), row[j + 1] + 1, next[j] + 1));
    row = next;
  }
  return row[b.length];
}
