import type { GopMethod } from "./evidence.ts";

/** Sudhakara eq. 8: (Σ log P(s | o) + Σ log a + (T - 1) log n) / T, over the T - 1 transitions inside the segment. */
export const transition: GopMethod = (evidence) => {
  const { scope, spans, aligned, loaded } = evidence;
  const posteriors = evidence.pathLogPosterior();
  const inner = { starts: spans.starts.map((start) => start + 1), ends: spans.ends };
  const transitions = evidence.fetch(scope.reduceRows(aligned.path.transitions, inner, "sum"));
  const logStates = Math.log(loaded.model.logPriors.length);
  return ({ row, frames }) => posteriors.at(row) + (transitions.at(row) + (frames - 1) * logStates) / frames;
};
