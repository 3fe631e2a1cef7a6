import { WebgopError } from "@webgop/core/errors";
import type { ScoreOptions } from "@webgop/core/pipeline/options";
import { isFailure, type Outcome } from "@webgop/core/result/result";
import type { CorpusEntry } from "../corpus/entry.ts";
import type { Scoring } from "../scoring/scoring.ts";
import { checksum } from "../scoring/setup.ts";
import { scoreInOrder } from "./in-order.ts";
import type { Journal } from "./journal.ts";
import { START_AGAIN } from "./run-record.ts";

/** How many results are scored again, when there is no record of how they were made. */
const SPOT_CHECKS = 8;

export type Sample = { entry: CorpusEntry; outcome: Outcome }[];

export function corpusChecksum(entries: CorpusEntry[]): string {
  return checksum(entries.map((entry) => checksum(JSON.stringify([entry.id, !isFailure(entry) && entry.text]))).join());
}

function belongsTo(outcome: Outcome, entry: CorpusEntry | undefined): boolean {
  if (outcome.id !== entry?.id) return false;
  return isFailure(outcome) || isFailure(entry) || (outcome.text === entry.text && outcome.speaker === entry.speaker);
}

/** Hands over each outcome of an earlier run, having checked it against the corpus. Returns the last few results. */
export function replay(journal: Journal, entries: CorpusEntry[], take: (outcome: Outcome) => void): Sample {
  const sample: Sample = [];
  let line = 0;
  for (const outcome of journal.read()) {
    const entry = entries[line++];
    if (!belongsTo(outcome, entry)) {
      const now = !entry
        ? "has ended"
        : entry.id === outcome.id
          ? "gives it another text or speaker"
          : `has ${entry.id}`;
      const cause = `line ${line} is ${outcome.id}, where this corpus ${now}`;
      throw new WebgopError("usage", `${journal.path} is from a different corpus: ${cause}. ${START_AGAIN}`);
    }
    if (!isFailure(outcome) && sample.push({ entry, outcome }) > SPOT_CHECKS) sample.shift();
    take(outcome);
  }
  return sample;
}

/** For an output that has lost its record: throws unless this run gives the very results that it holds. */
export async function spotCheck(sample: Sample, scoring: Scoring, options: ScoreOptions, out: string): Promise<void> {
  const entries = sample.map(({ entry }) => entry);
  let index = 0;
  for await (const outcome of scoreInOrder(entries, scoring, options)) {
    if (JSON.stringify(outcome) === JSON.stringify(sample[index++].outcome)) continue;
    const cause = `${outcome.id} now scores differently, so the model, backend or options have changed`;
    throw new WebgopError("usage", `${out} has no record of its settings, and ${cause}. ${START_AGAIN}`);
  }
}
