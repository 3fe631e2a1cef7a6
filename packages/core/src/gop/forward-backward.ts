import { jobsOf } from "../hmm/align.ts";
import type { GopMethod } from "./evidence.ts";

/** Luo eq. 31: the aligned state's mean occupancy, by forward-backward on the denominator graph. */
export const forwardBackward: GopMethod = (evidence) => {
  const { searchScores, scores } = evidence.aligned;
  const jobs = jobsOf(scores.offsets, "shared");
  const { occupancies } = evidence.scope.forwardBackward(searchScores, evidence.loaded.denominator(), jobs);
  const mean = evidence.mean(evidence.alongPath(occupancies));
  return ({ row }) => mean.at(row);
};
