import { logSumExp } from "../math/numeric.ts";
import type { GopMethod } from "./evidence.ts";

/** Huang's κ. */
export const KAPPA = 0.1;

/** Huang eq. 2-3: (κ L(p) - log Σ exp κ L(q)) / T, with L by the forward sum. */
export const wittSum: GopMethod = (evidence) => {
  const sums = evidence.forwardSums();
  const first = evidence.loaded.firstSpeechPhone;
  return ({ row, phone, frames }) => {
    const scaled = Float64Array.from(sums.row(row), (value) => KAPPA * value);
    return (scaled[phone - first] - logSumExp(scaled)) / frames;
  };
};
