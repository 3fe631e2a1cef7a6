import type { GopMethod } from "./evidence.ts";

/** Luo's GOP1, eq. 2: the mean of P(s | o) along the alignment. */
export const meanPosterior: GopMethod = (evidence) => {
  const mean = evidence.mean(evidence.scope.exp(evidence.alongPath(evidence.aligned.scores.logPosteriors())));
  return ({ row }) => mean.at(row);
};
