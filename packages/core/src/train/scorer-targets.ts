import { TOP } from "../evaluate/labels.ts";
import type { LatticeNode } from "../hmm/lattice.ts";
import type { RatingHeads } from "../rating/network.ts";
import { RATED_ASPECTS } from "../rating/ratings.ts";
import { aspectRating } from "./calibration.ts";
import { phoneRating } from "./corpus.ts";
import type { Observed } from "./observations.ts";
import { type EditedUtterance, faultsOf } from "./prompt-edits.ts";

/** A rating from 0 to 1, and how much it counts. */
export type Target = [value: number, weight: number];

const NONE: Target = [0, 0];
/** What the raters give a word with one wrong phone, and a flawless sentence. */
const SWAPPED_WORD = 0.3;
const NATIVE_UTTERANCE = 0.97;
/** A sentence falls from the one to the other with this power of its share of wrong words: the first costs most. */
const FAULT_CURVE = 0.7;

/** More weight on native speakers' swapped words catches more of them, and raises more false alarms. */
export const SWAP_WEIGHT = 0.55;

/** Chosen on held-out training speakers. */
const WEIGHTS = {
  learnerSwap: 0.3,
  /** The untouched phones of an edited prompt, which the unedited one also teaches. */
  repeated: 0.5,
  native: 0.8,
  nativeUtterance: 0.2,
  wrongPrompt: 0.2,
};

function rated(rating: number | undefined, top: number, weight: number): Target {
  return rating === undefined ? NONE : [rating / top, weight];
}

/** What the scorer should say of an example, in the order of its outputs. */
export function scorerTargets(
  { utterance, observation }: Observed<EditedUtterance>,
  swapWeight = SWAP_WEIGHT,
): RatingHeads<Target[]> {
  const { edit, label } = utterance;
  const nodes = observation.phones.map(({ node }) => node);
  const words = [...new Set(nodes.map(({ word }) => word))];
  if (edit?.kind === "wrong") {
    const wrong: Target = [0, WEIGHTS.wrongPrompt];
    const aspects = RATED_ASPECTS.map((aspect) => (aspect === "overall" || aspect === "accuracy" ? wrong : NONE));
    return [nodes.map(() => wrong), words.flatMap(() => [wrong, NONE]), [...aspects, [1, 1]]];
  }
  const usual = edit ? WEIGHTS.repeated : label ? 1 : WEIGHTS.native;
  const planted = label ? WEIGHTS.learnerSwap : swapWeight;
  const isUnsaid = (word: number): boolean =>
    (edit?.kind === "added" && word === edit.word) || (edit?.kind === "unfinished" && word >= edit.word);
  const faults = faultsOf(edit);
  const phoneTarget = (node: LatticeNode): Target => {
    const own = faults.filter(({ word }) => word === node.word);
    if (own.some(({ phone }) => phone === node.index)) return [0, planted];
    // Nothing says which frames the rest of a lengthened word got, nor which of its ratings is whose.
    if (edit?.kind === "planted" && own.length > 0 && (label || own[0].said === undefined)) return NONE;
    if (isUnsaid(node.word)) return [0, usual];
    return label ? rated(phoneRating(utterance, node), TOP.phone, usual) : [1, usual];
  };
  const wordTargets = (word: number): Target[] => {
    if (faults.some((fault) => fault.word === word)) return [[SWAPPED_WORD, planted], NONE];
    if (isUnsaid(word)) return [[0, usual], NONE];
    const ratings = label ? label.words[word] : { accuracy: TOP.word, stress: TOP.word };
    return [rated(ratings?.accuracy, TOP.word, usual), rated(ratings?.stress, TOP.word, usual)];
  };
  const aspects = RATED_ASPECTS.map((aspect): Target => {
    // Unread words count against completeness alone, and extra speech says nothing of how the prompt's sounds were said.
    const unchanged = !edit || edit.kind === "unfinished" || (edit.kind === "partial" && aspect === "accuracy");
    if (!label && faults.length > 0 && (aspect === "overall" || aspect === "accuracy")) {
      const share = new Set(faults.map(({ word }) => word)).size / utterance.words.length;
      return [NATIVE_UTTERANCE - (NATIVE_UTTERANCE - SWAPPED_WORD) * share ** FAULT_CURVE, WEIGHTS.nativeUtterance];
    }
    if (!unchanged) return NONE;
    return label ? rated(aspectRating(label, aspect), 1, usual) : [NATIVE_UTTERANCE, WEIGHTS.nativeUtterance];
  });
  return [nodes.map(phoneTarget), words.flatMap(wordTargets), [...aspects, [0, usual]]];
}
