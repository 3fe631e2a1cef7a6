import type { LiveUpdate } from "@webgop/core/result/live";

/** Seconds of quiet that end a reading: before its first word, in its middle, and at a last word that was not made out. */
const PATIENCE = { start: 8, middle: 6, end: 2 };

/** Why to stop listening, if it is time to. A hesitation is no reason. */
export function endingOf({ prompt, position, quiet, ended }: LiveUpdate): "finished" | "gave-up" | undefined {
  if (ended) return "finished";
  if (position > 0 && position >= prompt.length - 1) return quiet >= PATIENCE.end ? "finished" : undefined;
  return quiet >= (position === 0 ? PATIENCE.start : PATIENCE.middle) ? "gave-up" : undefined;
}
