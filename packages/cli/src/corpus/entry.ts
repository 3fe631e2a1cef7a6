import { type ErrorCode, WebgopError } from "@webgop/core/errors";
import { type Failure, failure, SCHEMA, type Warning } from "@webgop/core/result/result";

/** A file, or a shell command that prints one. */
export type AudioSource = { path: string } | { command: string };

/** One utterance, not yet loaded. Plain data, so it can go to a worker or a queue. */
export interface CorpusItem {
  id: string;
  speaker?: string;
  text: string;
  /** Each word's phones, from `text-phone`. */
  phones?: string[][];
  source: AudioSource;
  /** The part of the recording to score, in seconds. */
  start?: number;
  end?: number;
  /** Doubts about how it was listed, for its result to carry. */
  warnings?: Warning[];
}

export type CorpusEntry = CorpusItem | Failure;

export function refuse(id: string, code: ErrorCode, message: string): Failure {
  return { schema: SCHEMA, id, error: { code, message } };
}

/** A file that cannot be read fails its own utterance, not the corpus. A fault of ours still throws. */
export function refuseFor(id: string, error: unknown): Failure {
  if (error instanceof WebgopError && error.code !== "usage") return failure(id, error);
  throw error;
}

/** For each list of names, shortest first, the first that no other list has in the same place; else its last. */
export function shortestUnique(choices: string[][]): string[] {
  const counts: Map<string, number>[] = [];
  for (const names of choices) {
    names.forEach((name, rank) => {
      counts[rank] ??= new Map();
      counts[rank].set(name, (counts[rank].get(name) ?? 0) + 1);
    });
  }
  return choices.map((names) => names.find((name, rank) => counts[rank].get(name) === 1) ?? names[names.length - 1]);
}
