import { confusionsIn } from "../pack.ts";

/** By the contrast that the learner's first language lacks. */
export const ENGLISH_CONFUSIONS = confusionsIn({
  dentals: "TH-S TH-F TH-T DH-D DH-Z DH-V",
  labials: "V-W V-B V-F P-F F-HH",
  voicing: "P-B T-D K-G S-Z CH-JH SH-ZH",
  sibilants: "S-SH CH-SH JH-Y JH-Z JH-ZH",
  liquids: "R-L R-W N-L",
  nasals: "N-NG N-M",
  tenseness: "IH-IY UH-UW EY-EH AO-OW",
  height: "EH-IH AE-EH AE-AH AE-AA AA-AH",
  rhoticVowel: "ER-AO ER-AA",
});
