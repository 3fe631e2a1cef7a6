import { statSync } from "node:fs";
import { basename } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import type { Attachment } from "@webgop/core/formats/attachment";
import { type OutputFormat, REPORT_LIMITS } from "@webgop/core/formats/output";
import { isFailure, type Outcome } from "@webgop/core/result/result";
import { Option } from "commander";
import type { CorpusEntry } from "../corpus/entry.ts";
import { MEBIBYTE, readInput } from "../io/files.ts";
import { counted, warn } from "../io/terminal.ts";

export type Attach = (outcome: Outcome) => Promise<Attachment>;

export function withAudioOption(): Option {
  return new Option("--with-audio", "put the recordings into an HTML report");
}

function pathOf(entry: CorpusEntry): string | undefined {
  return !isFailure(entry) && "path" in entry.source && entry.source.path !== "-" ? entry.source.path : undefined;
}

/** The size of an entry that is a whole file, which is all that a report can hold. */
function sizeOf(entry: CorpusEntry): number | undefined {
  const path = pathOf(entry);
  if (!path || isFailure(entry) || entry.start !== undefined || entry.end !== undefined) return undefined;
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch {
    // Scoring says what is wrong with it.
    return 0;
  }
}

/** The entries whose audio goes into the report. */
function playable(entries: CorpusEntry[]): Set<CorpusEntry> {
  const sizes = entries.filter((entry) => !isFailure(entry)).map((entry) => ({ entry, size: sizeOf(entry) }));
  const whole = sizes.filter(({ size }) => size !== undefined);
  const bytes = whole.reduce((total, { size = 0 }) => total + size, 0);
  if (bytes > REPORT_LIMITS.audioBytes) {
    const [has, limit] = [bytes, REPORT_LIMITS.audioBytes].map((size) => Math.ceil(size / MEBIBYTE));
    throw new WebgopError(
      "usage",
      `The recordings are ${has} MiB, and a report holds ${limit} MiB. Leave out --with-audio, or use --shard.`,
    );
  }
  const parts = sizes.length - whole.length;
  if (parts > 0) warn(`The report has no audio for ${counted(parts, "utterance")}: it holds only whole files.`);
  return new Set(whole.map(({ entry }) => entry));
}

/** Refuses what `format` cannot hold, before anything is scored. The function gives an outcome's file name and audio. */
export function attachmentsOf(entries: CorpusEntry[], format: OutputFormat | undefined, withAudio = false): Attach {
  if (withAudio && format?.name !== "html") throw new WebgopError("usage", "--with-audio needs --format html.");
  if (format?.overview && entries.length > REPORT_LIMITS.recordings) {
    const limit = `A report holds ${counted(REPORT_LIMITS.recordings, "recording")}, and there are ${entries.length}`;
    throw new WebgopError("usage", `${limit}. Use --format summary-csv, or --shard.`);
  }
  const audible = withAudio ? playable(entries) : new Set();
  // Of two entries with one id, the first is the one that is scored.
  const byId = new Map(entries.toReversed().map((entry) => [entry.id, entry]));
  return async (outcome) => {
    const entry = isFailure(outcome) && outcome.error.code === "duplicate-id" ? undefined : byId.get(outcome.id);
    const path = entry && pathOf(entry);
    if (!path) return {};
    const audio =
      audible.has(entry) && !isFailure(outcome) ? await readInput(path, REPORT_LIMITS.audioBytes) : undefined;
    return { file: basename(path), audio };
  };
}
