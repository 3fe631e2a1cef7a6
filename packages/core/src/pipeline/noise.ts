import type { Observation } from "../gop/observe.ts";
import type { LatticeNode } from "../hmm/lattice.ts";
import { logSumExp } from "../math/numeric.ts";

/** Frames of the contour. Fewer may be the tail of a word. */
const FEWEST_FRAMES = 20;
/** Half of the pauses within 12 dB of the speech is more than breaths and echoes account for. */
const LOUD_SHARE = 0.5;
const WITHIN = 1.2 * Math.LN10;

/** Whether it is loud between the words. Music, traffic and clatter have no steady floor for the audio's own check to find. */
export function hasLoudPauses(observations: Observation[], stride: number): boolean {
  const energiesOf = (kind: LatticeNode["kind"]): number[] =>
    observations.flatMap(({ segments, piece: { contour } }) =>
      segments.flatMap(({ node, start, end }) =>
        contour && node.kind === kind ? [...contour.energy.subarray(start * stride, end * stride)] : [],
      ),
    );
  const pauses = energiesOf("silence");
  if (pauses.length < FEWEST_FRAMES) return false;
  const speech = energiesOf("phone");
  const loud = logSumExp(speech) - Math.log(speech.length) - WITHIN;
  return pauses.filter((energy) => energy > loud).length > LOUD_SHARE * pauses.length;
}
