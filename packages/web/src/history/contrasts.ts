import { average } from "@webgop/core/math/numeric";
import type { Contrast } from "../practice/minimal-pairs.ts";
import { type Attempt, soundOf } from "./attempt.ts";

/** One word of a minimal-pair drill. */
export interface DrillTry extends Contrast {
  /** ISO 8601. */
  time: string;
  right: boolean;
}

export interface ContrastRecord extends Contrast {
  /** For each reading that had the sound, and each drilled word: the share of its tries that kept the two apart. Oldest first. */
  shares: number[];
  /** The mean of the latest shares. */
  lately: number;
  /** It is still weak, and has not been drilled for a while. */
  due: boolean;
}

/** Once may be chance, or the scorer's mistake. */
const RECURRING = 2;
const LATEST = 5;
const MASTERED = 0.85;
const REST_MS = 20 * 3600 * 1000;

const keyOf = ({ expected, heard }: Contrast): string => `${expected} ${heard}`;

/** Every contrast that was drilled or went wrong more than once, the weakest first. */
export function contrastRecords(attempts: Attempt[], drills: DrillTry[], now: Date): ContrastRecord[] {
  const readings = attempts.map(({ time, words }) => ({
    time,
    phones: words
      .flatMap(({ phones }) => phones)
      .filter(({ verdict }) => verdict === "correct" || verdict === "mispronounced"),
  }));
  const slips = readings.flatMap(({ phones }) =>
    phones.flatMap((phone) => (phone.heard ? { expected: soundOf(phone), heard: phone.heard } : [])),
  );
  const counts = new Map<string, number>();
  for (const slip of slips) counts.set(keyOf(slip), (counts.get(keyOf(slip)) ?? 0) + 1);
  const contrasts = [...slips.filter((slip) => (counts.get(keyOf(slip)) ?? 0) >= RECURRING), ...drills];

  return [...new Map(contrasts.map((contrast) => [keyOf(contrast), contrast]))]
    .map(([key, { expected, heard }]): ContrastRecord => {
      const read = readings.flatMap(({ time, phones }) => {
        const tries = phones.filter((phone) => soundOf(phone) === expected);
        return tries.length > 0 ? { time, share: average(tries.map((phone) => Number(phone.heard !== heard))) } : [];
      });
      const drilled = drills
        .filter((each) => keyOf(each) === key)
        .map(({ time, right }) => ({ time, share: Number(right) }));
      const shares = [...read, ...drilled].sort((a, b) => a.time.localeCompare(b.time)).map(({ share }) => share);
      const lately = average(shares.slice(-LATEST));
      const rested = drilled.every(({ time }) => now.getTime() - Date.parse(time) >= REST_MS);
      return { expected, heard, shares, lately, due: lately < MASTERED && rested };
    })
    .sort((a, b) => a.lately - b.lately);
}
