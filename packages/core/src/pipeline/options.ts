import type { Recording } from "../audio/recording.ts";
import { STRICTNESS, type Strictness } from "../rating/strictness.ts";

export { STRICTNESS, type Strictness };

/** The least and the most seconds of a `timeLimit`. */
export const TIME_LIMITS = [1, 1800] as const;

export function isTimeLimit(value: unknown): value is number {
  return typeof value === "number" && value >= TIME_LIMITS[0] && value <= TIME_LIMITS[1];
}

export const TIME_LIMIT_RANGE = `seconds from ${TIME_LIMITS.join(" to ")}`;

export interface Utterance {
  id: string;
  speaker?: string;
  recording: Recording;
  text: string;
  /** Each word's phones, in place of the lexicon's. */
  phones?: string[][];
}

export interface ScoreOptions {
  /** GOP methods to report, by name, or "all". The default is `["kaldi"]`. */
  methods?: readonly string[] | "all";
  /** How readily a phone is flagged. The default is "normal". */
  strictness?: Strictness;
  /** For English: "us", the default, or "gb". */
  accent?: string;
  /** Adds Kaldi's LPP + LPR vector to each phone. */
  features?: boolean;
  /** Adds each frame's phone probabilities to the result. */
  posteriors?: boolean;
  /** Scores only the words that end within this many seconds of the first one's start, as in a one-minute reading test. */
  timeLimit?: number;
}

/** Awaited between the bounded steps of a call, with the share that is done. Other calls may run meanwhile. It may throw. */
export type Pace = (share: number) => Promise<void>;
