import type { GopMethod } from "./evidence.ts";

/** Luo's GOP2, eq. 1, 4 and 5: log of the path's mean scaled likelihood over the mean of each frame's best. */
export const likelihoodRatio: GopMethod = (evidence) => {
  const scaled = evidence.scaledLikelihoods();
  const forced = evidence.reduce(evidence.alongPath(scaled), "logsumexp");
  const best = evidence.reduce(evidence.scope.reduceColumns(scaled, Int32Array.of(0, scaled.cols), "max"), "logsumexp");
  return ({ row }) => forced.at(row) - best.at(row);
};
