import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { WebgopError } from "@webgop/core/errors";
import { writeAtomic } from "../io/files.ts";

const VERSION = 1;

/** Everything that decides a run's output, by the name that a user knows it by. Files are given as checksums. */
export type Settings = Record<string, string | boolean | string[] | null>;

/** What --resume compares. It lies beside the output, which holds results and nothing else. */
export interface RunRecord {
  settings: Settings;
  /** Set once an output that is not its own journal is complete. `corpus` is a checksum of the ids and texts. */
  finished?: { corpus: string; failed: number };
}

export const START_AGAIN = "Name another --out, or start again with --force.";

const AFTER_UPDATE =
  "An update of WebGOP can replace its built-in models, and then only the earlier release can finish the run. " +
  "The results so far are untouched.";

export function writeRecord(path: string, record: RunRecord): Promise<void> {
  return writeAtomic(path, `${JSON.stringify({ version: VERSION, ...record }, null, 2)}\n`);
}

/** The record at `path`, if there is one. Throws unless it has these settings. */
export async function readMatchingRecord(
  path: string,
  settings: Settings,
  out: string,
): Promise<RunRecord | undefined> {
  if (!existsSync(path)) return undefined;
  const record: (Partial<RunRecord> & { version?: unknown }) | undefined = await readFile(path, "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  const earlier = record?.settings;
  if (record?.version !== VERSION || !earlier) {
    throw new WebgopError("bad-results", `${path} is damaged, or from another version of WebGOP. ${START_AGAIN}`);
  }
  // A setting that an earlier release lacked was not in use.
  const changed = Object.keys(settings).filter(
    (name) => JSON.stringify(settings[name]) !== JSON.stringify(earlier[name] ?? null),
  );
  if (changed.length === 0) return { settings, finished: record.finished };
  const updated = changed.includes("WebGOP version") || changed.includes("--model");
  throw new WebgopError(
    "usage",
    `${out} was started with a different ${changed.join(" and ")}, and results must not be mixed. ` +
      (updated ? `${AFTER_UPDATE} ` : "") +
      `Give the same as before (see ${path}), name another --out, or start again with --force.`,
  );
}
