import type { GopMethod } from "./evidence.ts";

/** Luo eq. 30: the aligned state's mean occupancy, by forward-backward on the transcript's graph. */
export const weight: GopMethod = (evidence) => {
  const { searchScores, graphs, jobs } = evidence.aligned;
  const { occupancies } = evidence.scope.forwardBackward(searchScores, graphs, jobs);
  const mean = evidence.mean(evidence.alongPath(occupancies));
  return ({ row }) => mean.at(row);
};
