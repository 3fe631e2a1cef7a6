import { MARKED_PHONES } from "../arpabet.ts";
import type { Neighbour, Neighbours } from "../pack.ts";
import { PhoneReader } from "../phone-reader.ts";
import type { Phone } from "../prompt.ts";
import { loadDictionary } from "./data.ts";

/**
 * Finds the dictionary's words that differ from a pronunciation in exactly one substituted phone, whatever the stress.
 * A word that can also be said as the given pronunciation is no neighbour: swapping it in would make no mistake.
 */
export async function loadNeighbours(phones: Phone[]): Promise<Neighbours> {
  const reader = new PhoneReader(phones, true);
  const marked = MARKED_PHONES.map((symbol) => reader.symbol(symbol));
  const bySound = new Map<string, Neighbour[]>();
  for (const entry of (await loadDictionary()).entries()) {
    const sounds = entry.phones.flatMap((phone) => marked[phone] ?? []);
    if (sounds.length < entry.phones.length || !/^[a-z]+('[a-z]+)?$/.test(entry.word)) continue;
    const pronunciation = { phones: sounds.map(({ phone }) => phone), stress: sounds.map(({ stress }) => stress) };
    const key = String.fromCharCode(...pronunciation.phones);
    const homophones = bySound.get(key) ?? [];
    if (homophones.at(-1)?.text !== entry.word) homophones.push({ text: entry.word, pronunciation });
    bySound.set(key, homophones);
  }
  return (pronunciation) => {
    const key = String.fromCharCode(...pronunciation.phones);
    const homophones = new Set(bySound.get(key)?.map(({ text }) => text));
    const candidates = pronunciation.phones.flatMap((_, at) =>
      phones.flatMap(
        (_, other) => bySound.get(key.slice(0, at) + String.fromCharCode(other) + key.slice(at + 1)) ?? [],
      ),
    );
    return candidates.filter(({ text }) => !homophones.has(text));
  };
}
