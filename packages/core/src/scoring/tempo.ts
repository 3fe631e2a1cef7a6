import type { Observation } from "../gop/observe.ts";
import { maximum, sum } from "../numeric.ts";

/** A shorter silence is a stop's closure or a word's edge. */
export const SHORTEST_PAUSE = 0.15;

export const TEMPO_SIZE = 10;

/** How a piece was paced, each value of the order of 1. */
export function tempoOf({ piece, phones, insertions }: Observation, frameSeconds: number): number[] {
  if (phones.length === 0) return new Array(TEMPO_SIZE).fill(0);
  const span = (phones[phones.length - 1].end - phones[0].start) * frameSeconds;
  const gaps = phones.slice(1).map(({ start }, i) => (start - phones[i].end) * frameSeconds);
  const spoken = span - sum(gaps);
  const words = new Set(phones.map(({ node }) => node.word)).size;
  const inserted = sum(insertions.flatMap((each) => each.phones.map(({ start, end }) => (end - start) * frameSeconds)));
  return [
    2 * Math.log(phones.length / span / 7),
    2 * Math.log(phones.length / spoken / 8),
    (4 * sum(gaps)) / span,
    (3 * gaps.filter((gap) => gap >= SHORTEST_PAUSE).length) / words,
    (4 * gaps.filter((gap) => gap >= 0.5).length) / words,
    2 * Math.log1p(Math.max(0, maximum(gaps))),
    (4 * inserted) / (span + inserted),
    (4 * insertions.length) / (words + insertions.length),
    4 * (1 - words / piece.words.length),
    Math.log(Math.min(phones.length, 60) / 20),
  ];
}
