import type { Observation } from "../gop/observe.ts";
import { clamp, maximum, sum } from "../math/numeric.ts";

export const TEMPO_SIZE = 10;

/** A length counts from not at all at `from` to fully at `to`, so that one frame more never makes a score jump. */
function softCount(lengths: number[], from: number, to: number): number {
  return sum(lengths.map((length) => clamp((length - from) / (to - from), 0, 1)));
}

/** How a piece was paced, each value of the order of 1. */
export function tempoOf({ piece, phones, insertions }: Observation, frameSeconds: number): number[] {
  if (phones.length === 0) return new Array(TEMPO_SIZE).fill(0);
  const span = (phones[phones.length - 1].end - phones[0].start) * frameSeconds;
  const gaps = phones.slice(1).map(({ start }, i) => (start - phones[i].end) * frameSeconds);
  const spoken = span - sum(gaps);
  const words = new Set(phones.map(({ node }) => node.word)).size;
  const lengths = insertions.map((each) => sum(each.phones.map(({ start, end }) => (end - start) * frameSeconds)));
  const inserted = sum(lengths);
  const insertedWords = softCount(lengths, 0.1, 0.5);
  return [
    2 * Math.log(phones.length / span / 7),
    2 * Math.log(phones.length / spoken / 8),
    (4 * sum(gaps)) / span,
    (3 * softCount(gaps, 0.05, 0.3)) / words,
    (4 * softCount(gaps, 0.3, 0.7)) / words,
    2 * Math.log1p(Math.max(0, maximum(gaps))),
    (4 * inserted) / (span + inserted),
    (4 * insertedWords) / (words + insertedWords),
    4 * (1 - words / piece.words.length),
    Math.log(Math.min(phones.length, 60) / 20),
  ];
}
