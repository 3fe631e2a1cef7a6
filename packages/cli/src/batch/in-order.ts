import type { ScoreOptions } from "@webgop/core/pipeline/options";
import { isFailure, type Outcome } from "@webgop/core/result/result";
import type { CorpusEntry, CorpusItem } from "../corpus/entry.ts";
import type { Scoring } from "../scoring/scoring.ts";

async function scoreItem({ warnings, ...item }: CorpusItem, scoring: Scoring, options: ScoreOptions): Promise<Outcome> {
  const outcome = await scoring.score({ ...item, options });
  return warnings && !isFailure(outcome) ? { ...outcome, warnings: [...warnings, ...outcome.warnings] } : outcome;
}

/** One outcome for each entry, in their order, with no more than the executor's capacity under way or held. */
export async function* scoreInOrder(
  entries: Iterable<CorpusEntry>,
  scoring: Scoring,
  options: ScoreOptions,
): AsyncGenerator<Outcome> {
  const window: Promise<Outcome>[] = [];
  for (const entry of entries) {
    const outcome = isFailure(entry) ? Promise.resolve(entry) : scoreItem(entry, scoring, options);
    // A rejection is thrown when its turn comes.
    outcome.catch(() => {});
    window.push(outcome);
    while (window.length >= scoring.capacity) yield* window.splice(0, 1);
  }
  yield* window;
}
