import { articulationOf, SONORITY } from "./articulation.ts";
import { isOffglide } from "./ipa.ts";
import type { Phone, Phonology, Pronunciation } from "./prompt.ts";

export interface Syllable {
  /** Indices into the pronunciation. */
  phones: number[];
  /** 0 none or unmarked, 1 primary, 2 secondary. */
  stress: number;
}

/** One syllable for each vowel, which takes the longest legal onset. A word with no vowel is one syllable. */
export function syllabify(
  pronunciation: Pronunciation,
  phones: Phone[],
  { isOnset = risesInSonority }: Phonology = {},
): Syllable[] {
  let next = 0;
  const given = pronunciation.syllables?.map(({ length }) => ({
    phones: Array.from({ length }, () => next++),
    stress: 0,
  }));
  if (given) return given;
  const word = pronunciation.phones.map((phone) => phones[phone]);
  const syllables: Syllable[] = [];
  let start = 0;
  let previous = -1;
  for (let nucleus = 0; nucleus < word.length; nucleus++) {
    // U+0329 marks a consonant that is a syllable by itself.
    if (word[nucleus].kind !== "vowel" && !word[nucleus].ipa.includes("\u0329")) continue;
    if (isOffglide(pronunciation, nucleus)) {
      previous = nucleus;
      continue;
    }
    if (previous >= 0) {
      let onset = previous + 1;
      while (onset < nucleus && !isOnset(word.slice(onset, nucleus))) onset++;
      while (start < onset) syllables[syllables.length - 1].phones.push(start++);
    }
    syllables.push({ phones: [], stress: Math.max(0, pronunciation.stress[nucleus]) });
    previous = nucleus;
  }
  if (syllables.length === 0 && word.length > 0) syllables.push({ phones: [], stress: 0 });
  while (start < word.length) syllables[syllables.length - 1].phones.push(start++);
  return syllables;
}

/** What most languages allow: any one consonant, or an obstruent and then a liquid or a glide. */
function risesInSonority(cluster: Phone[]): boolean {
  if (cluster.length !== 2) return cluster.length === 1;
  const [first, second] = cluster.map((phone) => {
    const articulation = articulationOf(phone);
    return articulation?.kind === "consonant" ? SONORITY[articulation.manner] : SONORITY.nasal;
  });
  return first < SONORITY.nasal && second > SONORITY.nasal;
}
