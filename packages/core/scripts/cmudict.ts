import { dictionary } from "cmu-pronouncing-dictionary";
import { MARKED_PHONES } from "../src/text/arpabet.ts";
import type { DictionaryEntry } from "../src/text/en/dictionary.ts";

/** Every variant of every word in npm's CMUdict. */
export function cmudictEntries(): DictionaryEntry[] {
  const indices = new Map(MARKED_PHONES.map((symbol, i) => [symbol, i]));
  return Object.entries(dictionary).map(([key, value]) => {
    const word = key.replace(/\(\d+\)$/, "");
    const symbols = value.split("#")[0].trim().split(" ");
    const phones = symbols.map((symbol) => indices.get(symbol) ?? -1);
    if (!/^[a-z'.-]+$/.test(word) || phones.includes(-1))
      throw new Error(`Cannot pack CMUdict's entry ${key}: ${value}`);
    return { word, phones };
  });
}
