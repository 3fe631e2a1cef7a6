import { stat } from "node:fs/promises";
import { basename, dirname, resolve } from "node:path";
import { WebgopError } from "@webgop/core/errors";
import { isFailure } from "@webgop/core/result/result";
import { noteInput } from "../io/inputs.ts";
import { type CorpusEntry, refuse } from "./entry.ts";
import { AUDIO_FILE, readFolder } from "./folder.ts";
import { isKaldiDirectory, readKaldiDirectory } from "./kaldi-directory.ts";
import { manifestSheets, readManifest } from "./manifest.ts";
import { withTextPhone } from "./text-phone.ts";

export type { AudioSource, CorpusEntry, CorpusItem } from "./entry.ts";

export interface CorpusOptions {
  /** The path of a `text-phone` file, which fixes each word's phones. */
  textPhone?: string;
  /** Accepts `wav.scp` entries that are shell commands. */
  allowCommands?: boolean;
  /** What a folder's recordings say, where they have no transcript. */
  passage?: string;
}

const KINDS = "a Kaldi data directory, a folder of recordings with transcripts, or a CSV, TSV, Excel or JSONL manifest";

/**
 * Lists a corpus without reading its audio, always in the same order. Whatever cannot be scored is there as a
 * Failure, and only a "duplicate-id" Failure shares its id with an earlier entry. Throws when nothing can be listed.
 */
export async function readCorpus(input: string, options: CorpusOptions = {}): Promise<CorpusEntry[]> {
  const entries = refuseRepeats(await listEntries(input, options), input);
  if (entries.length === 0) throw new WebgopError("bad-manifest", `${input} holds no utterances. Name ${KINDS}.`);
  for (const entry of entries) if (!isFailure(entry) && "path" in entry.source) noteInput(entry.source.path);
  return options.textPhone === undefined ? entries : withTextPhone(entries, options.textPhone);
}

async function listEntries(input: string, { allowCommands = false, passage }: CorpusOptions): Promise<CorpusEntry[]> {
  const stats = input === "-" ? undefined : await stat(input).catch(() => undefined);
  if (stats?.isDirectory() && !isKaldiDirectory(input)) return readFolder(input, passage);
  if (passage !== undefined && (stats || input === "-")) {
    const cure = AUDIO_FILE.test(input) ? 'Use "webgop score" for one.' : "Leave it out: this input has its own texts.";
    throw new WebgopError("usage", `One text for all is for a folder of recordings, and ${input} is not that. ${cure}`);
  }
  if (stats?.isDirectory()) return readKaldiDirectory(input, allowCommands);
  if (stats && basename(input) === "wav.scp") return readKaldiDirectory(dirname(input), allowCommands);
  if (stats && AUDIO_FILE.test(input)) {
    throw new WebgopError("bad-manifest", `${input} is one recording. Use "webgop score" for it, or name ${KINDS}.`);
  }
  if (stats && /\.(xls|xlsb|ods|numbers)$/i.test(input)) {
    throw new WebgopError(
      "bad-manifest",
      `${input} is a spreadsheet of a kind that is not read. Save it as .xlsx or "CSV UTF-8", and name that file.`,
    );
  }
  // A manifest that comes down a pipe has no folder of its own.
  const base = stats?.isFile() && input !== "/dev/stdin" ? dirname(resolve(input)) : process.cwd();
  return readManifest(await manifestSheets(input), base);
}

function refuseRepeats(entries: CorpusEntry[], input: string): CorpusEntry[] {
  const seen = new Set<string>();
  return entries.map((entry) => {
    const repeated = seen.has(entry.id);
    seen.add(entry.id);
    if (!repeated || (isFailure(entry) && entry.error.code === "duplicate-id")) return entry;
    const which = isFailure(entry) ? entry.error.message : `The one for "${entry.text.slice(0, 60)}" was left out.`;
    return refuse(entry.id, "duplicate-id", `${input} uses the id ${entry.id} again. ${which} Give each its own id.`);
  });
}
