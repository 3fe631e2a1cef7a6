import type { Practice } from "../../pack.ts";
import { practice as american, familiesOf } from "../practice.ts";
import { britishIpa } from "./sounds.ts";

/** Every sentence and pair for ARPAbet's AA has the vowel of "lot". */
const ipa = new Map(
  [...american.ipa].map(([phone, usual]) => [
    phone,
    britishIpa({ phone: phone === "AA" ? "OH" : phone, stress: 1 }) ?? usual,
  ]),
);
const RESPELT = new Map([...american.ipa].map(([phone, usual]) => [usual, ipa.get(phone) ?? usual]));
/** "Tune" has a yod, and the models cannot tell the others from "luck", "bud" and "hut". */
const UNPAIRED = ["tune", "lurk", "bird", "hurt"];

const respelt = (family: ReadonlyMap<string, string>): Map<string, string> =>
  new Map(
    [...family]
      .filter(([, word]) => !UNPAIRED.includes(word))
      .map(([sound, word]) => [RESPELT.get(sound) ?? sound, word]),
  );

export const practice: Practice = {
  sentences: american.sentences,
  minimalPairs: [
    ...american.minimalPairs.map(respelt),
    ...familiesOf([
      "ɑː cart, æ cat, ʌ cut, ɔː caught, əʊ coat",
      "ɜː bird, ɑː barred, ɔː board, ɛ bed, æ bad, iː bead, ɪ bid",
      "ɛə hair, ɪə here, ɜː her, eɪ hay",
    ]),
  ],
  ipa,
};
