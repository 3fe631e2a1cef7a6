import type { Practice } from "@webgop/core/text/pack";

/** Two sounds that a reader mixes up, in IPA. */
export interface Contrast {
  expected: string;
  heard: string;
}

/** Pairs of words, the one with the expected sound first. Empty for a contrast that makes no everyday pair. */
export function minimalPairs(practice: Practice, { expected, heard }: Contrast): [string, string][] {
  return practice.minimalPairs.flatMap((family): [string, string][] => {
    const [ours, theirs] = [family.get(expected), family.get(heard)];
    return ours && theirs && ours !== theirs ? [[ours, theirs]] : [];
  });
}
