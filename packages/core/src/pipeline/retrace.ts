import type { StateScores } from "../acoustic/acoustic-model.ts";
import { selectRuns } from "../acoustic/select-runs.ts";
import type { Scope } from "../compute/backend.ts";
import type { Observation, Piece } from "../gop/observe.ts";
import type { FrameGrid } from "../rating/delivery/reading.ts";
import {
  confirmRetraces,
  foldRetraces,
  furtherBack,
  proposeRetraces,
  withFillers,
  withRetraces,
} from "../rating/delivery/repairs.ts";

/** Later rounds drop the retraces that the audio denied, or go a word further back while speech is left over. */
const ROUNDS = 4;

/**
 * Tells repetitions, self-corrections and fillers from other insertions. The graph has no way back, so a piece in which
 * the reader seems to go back is aligned again with those words twice. The last attempt is the one that is scored.
 */
export async function withRepairs(
  scope: Scope,
  scores: StateScores,
  observations: Observation[],
  grid: FrameGrid,
  observe: (scores: StateScores, pieces: Piece[]) => Promise<Observation[]>,
): Promise<Observation[]> {
  const repaired = [...observations];
  let open = observations.map((observation, u) => ({ u, retraces: proposeRetraces(observation, grid), sure: false }));
  for (let round = 0; round < ROUNDS; round++) {
    open = open.filter(({ retraces }) => retraces.length > 0);
    if (open.length === 0) break;
    const chosen = open.map(({ u }) => u);
    const pieces = open.map(({ u, retraces }) => withRetraces(observations[u].piece, retraces));
    const retraced = await observe(selectRuns(scope, scores, chosen), pieces);
    open = open.flatMap(({ u, retraces, sure }, i) => {
      const { piece } = observations[u];
      const repairs = confirmRetraces(retraced[i], retraces);
      if (!repairs.every((repair) => repair !== undefined)) {
        return sure ? [] : { u, retraces: retraces.filter((_, k) => repairs[k]), sure };
      }
      repaired[u] = foldRetraces(retraced[i], piece, retraces, repairs);
      const longer = furtherBack(piece, retraces, repairs);
      return longer ? { u, retraces: longer, sure: true } : [];
    });
  }
  return repaired.map((observation) => withFillers(observation, grid.phones));
}
