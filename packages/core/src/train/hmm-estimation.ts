import { LOG_ZERO } from "../compute/backend.ts";
import type { PhoneHmm } from "../hmm/hmm.ts";
import { sum } from "../math/numeric.ts";
import type { Model } from "../model/model.ts";
import type { AlignedUtterance } from "./alignments.ts";

/** Every model that we train has three states a phone: pdf = 3 · phone + state. */
export const STATES = 3;

/** The arcs of a phone: by state, to each state and then to the exit. A path always enters at state 0. */
type Topology = number[][];

const LEFT_TO_RIGHT: Topology = [
  [1, 1, 0, 0],
  [0, 1, 1, 0],
  [0, 0, 1, 1],
];
/** At 50 frames a second three states would last 60 ms, and a third of all phones are shorter. */
const WITH_SKIP: Topology = LEFT_TO_RIGHT.with(0, [1, 1, 1, 0]);
const ERGODIC: Topology = [
  [1, 1, 1, 0],
  [1, 1, 1, 0],
  [1, 1, 1, 1],
];

function logShares(counts: number[]): number[] {
  const total = sum(counts);
  return counts.map((count) => (count > 0 ? Math.log(count / total) : LOG_ZERO));
}

/** phones × phones: log P(column follows row). */
export function estimateBigram(aligned: readonly Pick<AlignedUtterance, "segments">[], phones: number): Float32Array {
  const pairs = Array.from({ length: phones }, (): number[] => new Array(phones).fill(0.5));
  for (const { segments } of aligned) {
    for (let i = 1; i < segments.length; i++) pairs[segments[i - 1].node.phone][segments[i].node.phone]++;
  }
  return new Float32Array(pairs.flatMap(logShares));
}

/** Transition probabilities, state priors and the phone bigram, counted on every `stride`th frame of alignments. */
export function estimateHmms(
  aligned: readonly AlignedUtterance[],
  phones: number,
  stride: number,
): Required<Pick<Model, "hmms" | "pdfOffsets" | "logPriors" | "bigram">> {
  const topologyOf = (phone: number): Topology => (phone === 0 ? ERGODIC : stride > 1 ? WITH_SKIP : LEFT_TO_RIGHT);
  // The topology's ones double as add-one smoothing.
  const arcs = Array.from({ length: phones }, (_, phone) => topologyOf(phone).map((row) => [...row]));
  const frames: number[] = new Array(phones * STATES).fill(1);
  for (const { segments, pdfs } of aligned) {
    for (const { node, start, end } of segments) {
      for (let t = Math.ceil(start / stride) * stride; t < end; t += stride) {
        frames[pdfs[t]]++;
        const row = arcs[node.phone][pdfs[t] % STATES];
        const next = t + stride < end ? pdfs[t + stride] % STATES : STATES;
        if (row[next] > 0) row[next]++;
      }
    }
  }
  const hmms = arcs.map((counts, phone): PhoneHmm => {
    const rows = counts.map(logShares);
    return {
      pdfs: rows.map((_, state) => phone * STATES + state),
      entry: rows.map((_, state) => (state === 0 ? 0 : LOG_ZERO)),
      transitions: rows.flatMap((row) => row.slice(0, STATES)),
      exit: rows.map((row) => row[STATES]),
    };
  });
  return {
    hmms,
    pdfOffsets: new Int32Array(phones + 1).map((_, phone) => phone * STATES),
    logPriors: new Float32Array(logShares(frames)),
    bigram: estimateBigram(aligned, phones),
  };
}
