import type { Observation } from "../gop/observe.ts";
import type { LatticeNode } from "../hmm/lattice.ts";

/** Frames of the contour. Fewer may be the tail of a word. */
const FEWEST_FRAMES = 20;
/** Half of the pauses within 12 dB of the speech is more than breaths and echoes account for. */
const LOUD_SHARE = 0.5;
const WITHIN = 1.2 * Math.LN10;

/** Whether it is loud between the words. Music, traffic and clatter have no steady floor for the audio's own check to find. */
export function hasLoudPauses(observations: Observation[], stride: number): boolean {
  function eachEnergy(kind: LatticeNode["kind"], value: (energy: number) => number): { count: number; total: number } {
    const found = { count: 0, total: 0 };
    for (const { segments, piece } of observations) {
      const energy = piece.contour?.energy;
      for (const { node, start, end } of segments) {
        if (!energy || node.kind !== kind) continue;
        for (let t = start * stride; t < Math.min(energy.length, end * stride); t++, found.count++) {
          found.total += value(energy[t]);
        }
      }
    }
    return found;
  }
  const speech = eachEnergy("phone", Math.exp);
  const loud = Math.log(speech.total / speech.count) - WITHIN;
  const pauses = eachEnergy("silence", (energy) => Number(energy > loud));
  return pauses.count >= FEWEST_FRAMES && pauses.total > LOUD_SHARE * pauses.count;
}
