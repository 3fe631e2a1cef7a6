import { soundsLikeArpabet } from "../arpabet.ts";
import type { Phone, Phonology } from "../prompt.ts";
import { spellSyllables } from "./spelt-syllables.ts";

const EXAMPLES = new Map(
  `ɑ father, æ cat, ʌ cup, ə about, ɔ law, aʊ now, aɪ my, ɛ bed, ɝ bird, ɚ butter, eɪ day, ɪ sit, i see, oʊ go, ɔɪ boy,
  ʊ book, u food, b bee, tʃ chair, d do, ð this, f fan, ɡ go, h hat, dʒ jump, k key, l leg, m me, n no, ŋ sing, p pen,
  ɹ red, s sun, ʃ she, t tea, θ think, v van, w we, j yes, z zoo, ʒ measure`
    .split(/,\s+/)
    .map((pair) => pair.split(" ") as [string, string]),
);

/** The clusters that can start an English syllable. Any single consonant but ŋ can too. */
const CLUSTERS = new Set(
  `pl bl kl ɡl fl sl pɹ bɹ tɹ dɹ kɹ ɡɹ fɹ θɹ ʃɹ tw dw kw ɡw sw θw pj bj kj ɡj fj vj mj hj
  sp st sk sm sn sf spl spɹ stɹ skɹ skl skw spj skj`.split(/\s+/),
);

function isOnset(cluster: Phone[]): boolean {
  return cluster.length === 1 ? cluster[0].ipa !== "ŋ" : CLUSTERS.has(cluster.map(({ ipa }) => ipa).join(""));
}

export function englishPhonology(phones: Phone[]): Phonology {
  return {
    // A phone whose symbol is its IPA is of a finer set, where these examples would mislead.
    example: ({ symbol, ipa }) => (symbol === ipa ? undefined : EXAMPLES.get(ipa)),
    isOnset: soundsLikeArpabet(phones) ? isOnset : undefined,
    spellSyllables,
  };
}
