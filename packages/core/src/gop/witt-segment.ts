import { maximum } from "../math/numeric.ts";
import type { Evidence, GopMethod, SpokenPhone } from "./evidence.ts";

/** L(p) / T and max L(q) / T, by best paths within the segment. */
export function segmentLikelihoods(evidence: Evidence): (phone: SpokenPhone) => { expected: number; best: number } {
  const paths = evidence.bestPaths();
  const first = evidence.loaded.firstSpeechPhone;
  return ({ row, phone, frames }) => ({
    expected: paths.at(row, phone - first) / frames,
    best: maximum(paths.row(row)) / frames,
  });
}

/** SAMPLE's variant of Witt's score, with the boundaries fixed: (L(p) - max L(q)) / T. */
export const wittSegment: GopMethod = (evidence) => {
  const likelihoods = segmentLikelihoods(evidence);
  return (phone) => {
    const { expected, best } = likelihoods(phone);
    return expected - best;
  };
};
