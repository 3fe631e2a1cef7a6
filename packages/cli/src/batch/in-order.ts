import type { ScoreOptions } from "@webgop/core/pipeline/options";
import { isFailure, type Outcome } from "@webgop/core/result/result";
import type { CorpusEntry } from "../corpus/entry.ts";
import type { Scoring } from "../scoring/scoring.ts";

/** One outcome for each entry, in their order, with no more than the executor's capacity under way or held. */
export async function* scoreInOrder(
  entries: Iterable<CorpusEntry>,
  scoring: Scoring,
  options: ScoreOptions,
): AsyncGenerator<Outcome> {
  const window: Promise<Outcome>[] = [];
  for (const entry of entries) {
    const outcome = isFailure(entry) ? Promise.resolve(entry) : scoring.score({ ...entry, options });
    // A rejection is thrown when its turn comes.
    outcome.catch(() => {});
    window.push(outcome);
    while (window.length >= scoring.capacity) yield* window.splice(0, 1);
  }
  yield* window;
}
