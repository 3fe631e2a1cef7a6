import type { ScoreOptions } from "../pipeline/options.ts";
import type { Choice } from "../result/choice.ts";
import type { Outcome } from "../result/result.ts";

/** What is asked of one recording. Each host adds where the audio is. Plain data, so it can go to a thread. */
export interface Question {
  id: string;
  text: string;
  options: ScoreOptions;
  /** Asks which of these was said, in place of a score for `text`. */
  texts?: string[];
}

/** A Choice for a question with `texts`, and a Result for one without. */
export type Answer = Outcome | Choice;

/** How a caller follows work, and takes it back. */
export interface Watch {
  signal?: AbortSignal;
  /** The share that is done, from 0 to 1. */
  onProgress?(share: number): void;
}

/** How work that shares a thread gives way. */
export interface Turns extends Watch {
  /** Milliseconds of work between looks at the event loop. Without it, the work keeps the thread until it is done. */
  slice?: number;
}
