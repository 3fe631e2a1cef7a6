import { oncePer } from "../once.ts";
import { ARPABET } from "./arpabet.ts";
import { articulationOf, SONORITY } from "./articulation.ts";
import type { Phone, Pronunciation } from "./prompt.ts";

export interface Syllable {
  /** Indices into the pronunciation. */
  phones: number[];
  /** 0 none or unmarked, 1 primary, 2 secondary. */
  stress: number;
}

/** The clusters that can start an English syllable. Any single consonant but ŋ can too. */
const ENGLISH_CLUSTERS = new Set(
  `pl bl kl ɡl fl sl pɹ bɹ tɹ dɹ kɹ ɡɹ fɹ θɹ ʃɹ tw dw kw ɡw sw θw pj bj kj ɡj fj vj mj hj
  sp st sk sm sn sf spl spɹ stɹ skɹ skl skw spj skj`.split(/\s+/),
);
const ENGLISH_IPA = new Set(ARPABET.values());

const isEnglish = oncePer((phones: Phone[]) =>
  phones.every(({ ipa, kind }) => kind === "silence" || ENGLISH_IPA.has(ipa)),
);

/** One syllable for each vowel, which takes the longest legal onset. A word with no vowel is one syllable. */
export function syllabify(pronunciation: Pronunciation, phones: Phone[]): Syllable[] {
  const word = pronunciation.phones.map((phone) => phones[phone]);
  const isOnset = isEnglish(phones) ? isEnglishOnset : risesInSonority;
  const syllables: Syllable[] = [];
  let start = 0;
  let previous = -1;
  for (let nucleus = 0; nucleus < word.length; nucleus++) {
    // U+0329 marks a consonant that is a syllable by itself.
    if (word[nucleus].kind !== "vowel" && !word[nucleus].ipa.includes("\u0329")) continue;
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

function isEnglishOnset(cluster: Phone[]): boolean {
  return cluster.length === 1 ? cluster[0].ipa !== "ŋ" : ENGLISH_CLUSTERS.has(cluster.map(({ ipa }) => ipa).join(""));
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
