import { confusionsIn } from "../pack.ts";

/** By the contrast that the learner's first language lacks. */
export const MANDARIN_CONFUSIONS = confusionsIn({
  aspiration: "b-p d-t g-k j-q z-c zh-ch",
  retroflexes: "zh-z ch-c sh-s",
  palatals: "j-zh q-ch x-sh j-z q-c x-s",
  affricates: "q-x c-s ch-sh",
  liquids: "n-l r-l",
  fricatives: "f-h",
  rounding: "ü-u ü-i üe-ie üan-ian ün-in",
});
