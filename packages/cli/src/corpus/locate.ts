import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { type CorpusEntry, type CorpusItem, refuse } from "./entry.ts";

/** The same name as other systems spell it: Windows' backslashes, macOS's split accents, a shell's quotes and `~`. */
function* spellings(written: string): Generator<string> {
  yield written;
  const plain = written
    .replace(/^"(.*)"$/, "$1")
    .replaceAll("\\", "/")
    .replace(/^~(?=\/)/, homedir);
  yield* new Set([plain, plain.normalize("NFC"), plain.normalize("NFD")]);
}

/** Gives an utterance the recording that `where` lists as `written`, tried from each of `bases` in turn. */
export function withRecording(
  utterance: Omit<CorpusItem, "source">,
  written: string,
  bases: string[],
  where: string,
): CorpusEntry {
  for (const spelling of spellings(written)) {
    for (const base of bases) {
      const path = resolve(base, spelling);
      if (existsSync(path)) return { ...utterance, source: { path } };
    }
  }
  return refuse(utterance.id, "file-not-found", `${where}: ${written} ${whyAbsent(written, bases)}`);
}

function whyAbsent(written: string, bases: string[]): string {
  if (/^[a-z]{2,}:\/\//i.test(written)) return "is a URL. Download the recording and list its path.";
  if (process.platform !== "win32" && /^"?([a-z]:[\\/]|\\\\)/i.test(written)) {
    return "is a path on a Windows drive. List the recording relative to this file.";
  }
  const tried = new Set(bases.map((base) => resolve(base, written)));
  return `does not exist (tried ${[...tried].join(", ")}). Correct the path.`;
}
