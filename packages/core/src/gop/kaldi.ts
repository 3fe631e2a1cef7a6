import { maximum } from "../math/numeric.ts";
import type { GopMethod } from "./evidence.ts";

/** What Kaldi's program puts in place of a silence phone's LPP. It takes part in the maximum. */
const SKIPPED_LPP = -10;

/** Kaldi's feature vector less its leading phone id: every phone's LPP, then LPP(expected) - LPP(k) for each. */
export function kaldiFeatures(lpp: Float32Array, phone: number, firstSpeechPhone: number): number[] {
  const kept = Array.from(lpp).fill(SKIPPED_LPP, 0, firstSpeechPhone);
  return [...kept, ...kept.map((value) => kept[phone] - value)];
}

/** Kaldi's GOP-NN: LPP(p) - max LPP(q). */
export const kaldi: GopMethod = (evidence) => {
  const lpp = evidence.lpp();
  const first = evidence.loaded.firstSpeechPhone;
  return ({ row, phone }) => lpp.at(row, phone) - Math.max(SKIPPED_LPP, maximum(lpp.row(row), first));
};
