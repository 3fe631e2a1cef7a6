import type { GopMethod } from "./evidence.ts";

/** Sudhakara eq. 10: the mean of log(P(s | o) / P(s)) along the alignment. */
export const senonePrior: GopMethod = (evidence) => {
  const mean = evidence.mean(evidence.alongPath(evidence.scaledLikelihoods()));
  return ({ row }) => mean.at(row);
};
