import type { GopMethod } from "./evidence.ts";

/** SAMPLE 2.2: the mean frame log-likelihood along the alignment. */
export const likelihood: GopMethod = (evidence) => {
  const mean = evidence.pathLikelihood();
  return ({ row }) => mean.at(row);
};
