import type { GopMethod } from "./evidence.ts";

/** Witt and Young: the forced path's log-likelihood less the free phone loop's, over the segment's frames. */
export const witt: GopMethod = (evidence) => {
  const forced = evidence.pathLikelihood();
  const free = evidence.mean(evidence.scope.pick(evidence.aligned.scores.logLikelihoods, evidence.loopPdfs()));
  return ({ row }) => forced.at(row) - free.at(row);
};
