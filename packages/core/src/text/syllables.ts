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

/** One syllable for each vowel, which takes the longest legal onset. A word with no vowel is one syllable. */
export function syllabify(pronunciation: Pronunciation, phones: Phone[]): Syllable[] {
  const word = pronunciation.phones.map((phone) => phones[phone]);
  const english = phones.every(({ ipa, kind }) => kind === "silence" || ENGLISH_IPA.has(ipa));
  const isOnset = english ? isEnglishOnset : risesInSonority;
  // U+0329 marks a consonant that is a syllable by itself.
  const nuclei = word.flatMap(({ ipa, kind }, i) => (kind === "vowel" || ipa.includes("\u0329") ? i : []));
  if (nuclei.length === 0) return word.length === 0 ? [] : [{ phones: [...word.keys()], stress: 0 }];
  const starts = nuclei.map((nucleus, i) => {
    if (i === 0) return 0;
    let start = nuclei[i - 1] + 1;
    while (start < nucleus && !isOnset(word.slice(start, nucleus))) start++;
    return start;
  });
  return nuclei.map((nucleus, i) => ({
    phones: [...word.keys()].slice(starts[i], starts[i + 1]),
    stress: Math.max(0, pronunciation.stress[nucleus]),
  }));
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
