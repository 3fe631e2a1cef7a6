import type { Scope, Tensor } from "../compute/backend.ts";
import { offsetsOf } from "../math/matrix.ts";
import { once } from "../once.ts";
import type { StateScores } from "./acoustic-model.ts";

/** A batch made of the chosen utterances of another. One may be chosen more than once. */
export function selectRuns(scope: Scope, scores: StateScores, chosen: number[]): StateScores {
  const { offsets, logLikelihoods, logPosteriors, detectorLikelihoods } = scores;
  const runs = chosen.map((u) => Array.from({ length: offsets[u + 1] - offsets[u] }, (_, t) => offsets[u] + t));
  const rows = Int32Array.from(runs.flat());
  const gather = (tensor: Tensor): Tensor => scope.splice(tensor, rows, 1);
  return {
    offsets: offsetsOf(runs.map(({ length }) => length)),
    logLikelihoods: gather(logLikelihoods),
    logPosteriors: once(() => gather(logPosteriors())),
    detectorLikelihoods: detectorLikelihoods && (() => gather(detectorLikelihoods())),
  };
}
