import type { Pronunciation } from "./prompt.ts";

/** The most pronunciations that a word made of several gets. Each is a path of its own in the graph. */
export const MAX_ALTERNATIVES = 16;

/** The vowels that may take the word's stress, by index. */
export function stressedVowels({ stress, alsoStressed = [] }: Pronunciation): number[] {
  return [...stress.flatMap((mark, i) => (mark === 1 ? i : [])), ...alsoStressed];
}

/** Keeps the first of those with the same phones, and notes where the others are stressed. */
export function distinct(pronunciations: Pronunciation[]): Pronunciation[] {
  if (pronunciations.length < 2) return pronunciations;
  const kept = new Map<string, Pronunciation>();
  for (const variant of pronunciations) {
    const key = variant.phones.join();
    const first = kept.get(key);
    const others = first ? stressedVowels(variant).filter((i) => !stressedVowels(first).includes(i)) : [];
    if (!first) kept.set(key, variant);
    else if (others.length > 0) kept.set(key, { ...first, alsoStressed: [...(first.alsoStressed ?? []), ...others] });
  }
  return [...kept.values()];
}

/** Any one of several readings. They take turns, so that the cap costs each its rarest variants and none its place. */
export function anyOf(readings: Pronunciation[][]): Pronunciation[] {
  const ranked = readings.flatMap((variants) => variants.map((variant, rank) => ({ variant, rank })));
  return best(ranked);
}

function joined(head: Pronunciation, tail: Pronunciation): Pronunciation {
  const whole: Pronunciation = { phones: [...head.phones, ...tail.phones], stress: [...head.stress, ...tail.stress] };
  if (head.ipa || tail.ipa) whole.ipa = [head, tail].flatMap(({ phones, ipa }) => phones.map((_, i) => ipa?.[i]));
  if (!head.alsoStressed && !tail.alsoStressed) return whole;
  const later = (tail.alsoStressed ?? []).map((i) => head.phones.length + i);
  return { ...whole, alsoStressed: [...(head.alsoStressed ?? []), ...later] };
}

/** The parts one after another, with the combinations of their commonest variants first. */
export function sequenceOf(parts: Pronunciation[][]): Pronunciation[] {
  return parts.reduce((heads, tails) =>
    best(
      heads.flatMap((head, i) =>
        // (i + 1)(j + 1) - 1 pairs rank above pair (i, j), so the rest could never be kept.
        tails.slice(0, Math.floor(MAX_ALTERNATIVES / (i + 1))).map((tail, j) => ({
          variant: joined(head, tail),
          rank: i + j,
        })),
      ),
    ),
  );
}

function best(ranked: { variant: Pronunciation; rank: number }[]): Pronunciation[] {
  return distinct(ranked.sort((a, b) => a.rank - b.rank).map(({ variant }) => variant)).slice(0, MAX_ALTERNATIVES);
}
