import { isLogZero } from "../compute/backend.ts";
import type { Segment } from "../hmm/align.ts";
import { SILENCE } from "../hmm/lattice.ts";
import { maximum } from "../math/numeric.ts";
import { oncePer } from "../once.ts";
import type { Evidence, Fetched, GopMethod } from "./evidence.ts";

/** The most frames of a neighbour in a window. A boundary does not move further. */
const REACH = 12;

/**
 * The rival test, as segments × (phones + 1): the best score of the window from the phone before to the phone after,
 * with each of the model's phones in the middle, and last with none. Inserted speech is no neighbour.
 */
export const rivalScores = oncePer((evidence: Evidence): Fetched => {
  const { scope, loaded, aligned, phones } = evidence;
  const count = loaded.model.phones.length + 1;
  const [starts, ends, before, after] = [0, 0, -1, -1].map((fill) => new Int32Array(phones.length).fill(fill));
  const rivals = new Int32Array(phones.length * count).fill(-1);
  const { graphOf, upload } = evidence.phoneGraphs();
  let row = 0;
  for (const segments of aligned.segments) {
    const nodeAt = (i: number): Segment["node"] | null => segments[i]?.node ?? null;
    const neighbour = (i: number): [graph: number, frames: number] => {
      const node = nodeAt(i);
      if (node?.kind !== "phone" && node?.kind !== "silence") return [-1, 0];
      return [graphOf(nodeAt(i - 1), node, nodeAt(i + 1)), Math.min(REACH, segments[i].end - segments[i].start)];
    };
    for (const [i, { node }] of segments.entries()) {
      if (node.kind !== "phone") continue;
      const { start, frames, left, right, stress, position } = phones[row];
      const [[first, lead], [last, tail]] = [neighbour(i - 1), neighbour(i + 1)];
      [before[row], after[row], starts[row], ends[row]] = [first, last, start - lead, start + frames + tail];
      for (let phone = 0; phone < count - 1; phone++) {
        const variant = phone < loaded.firstSpeechPhone ? SILENCE : { phone, stress, position };
        rivals[row * count + phone] = graphOf(left, variant, right);
      }
      row++;
    }
  }
  return evidence.fetch(
    scope.substitute(aligned.searchScores, upload(), { starts, ends, before, after, rivals, count }),
  );
});

/** Stands for the margin over rivals none of which fits in the window. */
const UNRIVALLED = 100;

/** The expected phone's score less the best of any other phone's, of silence's and of leaving it out. */
export function rivalMargin(scores: Float32Array, phone: number): number {
  const best = maximum(scores, 0, phone);
  return isLogZero(best) ? UNRIVALLED : Math.max(-UNRIVALLED * 10, scores[phone] - best);
}

export const rival: GopMethod = (evidence) => {
  const scores = rivalScores(evidence);
  return ({ row, phone }) => rivalMargin(scores.row(row), phone);
};
