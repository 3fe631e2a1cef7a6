import type { GopMethod } from "./evidence.ts";

/** Sudhakara eq. 11: the mean of log P(s | o) along the alignment. */
export const senone: GopMethod = (evidence) => {
  const mean = evidence.pathLogPosterior();
  return ({ row }) => mean.at(row);
};
