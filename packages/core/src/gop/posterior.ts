import type { GopMethod } from "./evidence.ts";

/** SAMPLE 2.2: the mean of log P(p | o). */
export const posterior: GopMethod = (evidence) => {
  const lpp = evidence.lpp();
  return ({ row, phone }) => lpp.at(row, phone);
};
