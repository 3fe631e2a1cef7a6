import type { Pronunciation } from "./prompt.ts";

/** The most pronunciations that a word made of several gets. Each is a path of its own in the graph. */
export const MAX_ALTERNATIVES = 16;

/** Keeps the first of those with the same phones. */
export function distinct(pronunciations: Pronunciation[]): Pronunciation[] {
  if (pronunciations.length < 2) return pronunciations;
  const seen = new Set<string>();
  return pronunciations.filter(({ phones }) => seen.size < seen.add(phones.join()).size);
}

/** Any one of several readings. They take turns, so that the cap costs each its rarest variants and none its place. */
export function anyOf(readings: Pronunciation[][]): Pronunciation[] {
  const ranked = readings.flatMap((variants) => variants.map((variant, rank) => ({ variant, rank })));
  return best(ranked);
}

/** The parts one after another, with the combinations of their commonest variants first. */
export function sequenceOf(parts: Pronunciation[][]): Pronunciation[] {
  return parts.reduce((heads, tails) =>
    best(
      heads.flatMap((head, i) =>
        // (i + 1)(j + 1) - 1 pairs rank above pair (i, j), so the rest could never be kept.
        tails.slice(0, Math.floor(MAX_ALTERNATIVES / (i + 1))).map((tail, j) => ({
          variant: { phones: [...head.phones, ...tail.phones], stress: [...head.stress, ...tail.stress] },
          rank: i + j,
        })),
      ),
    ),
  );
}

function best(ranked: { variant: Pronunciation; rank: number }[]): Pronunciation[] {
  return distinct(ranked.sort((a, b) => a.rank - b.rank).map(({ variant }) => variant)).slice(0, MAX_ALTERNATIVES);
}
