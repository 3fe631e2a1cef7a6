import { dirname, parse, resolve, sep } from "node:path";
import type { OutputFormat } from "@webgop/core/formats/output";
import { isFailure, type Outcome } from "@webgop/core/result/result";
import type { CorpusEntry } from "../corpus/entry.ts";

export type Shorten = (outcome: Outcome) => Outcome;

/** These are passed on to people who have no use for the layout of the disk that they were made on. */
const FOR_PEOPLE = ["summary-csv", "html"];

/** Only where a path begins with it. */
function withoutFolder(text: string, folder: string): string {
  return text.replaceAll(folder + sep, (found, at: number) => (/[^\s"(]/.test(text.charAt(at - 1)) ? found : ""));
}

/** In a sheet or a report, messages name a file from the input's folder, or else without any folder. */
export function shortNames(input: string, entries: CorpusEntry[], format?: OutputFormat): Shorten {
  if (!format || !FOR_PEOPLE.includes(format.name)) return (outcome) => outcome;
  const root = resolve(input);
  const sources = new Map(entries.map((entry) => [entry.id, isFailure(entry) ? undefined : entry.source]));
  return (outcome) => {
    const source = sources.get(outcome.id);
    const own = source && "path" in source ? [dirname(resolve(source.path))] : [];
    const folders = [root, dirname(root), ...own].filter((folder) => folder !== parse(folder).root);
    const short = <Note extends { message: string }>(note: Note): Note => ({
      ...note,
      message: folders.reduce(withoutFolder, note.message),
    });
    return isFailure(outcome)
      ? { ...outcome, error: short(outcome.error) }
      : { ...outcome, warnings: outcome.warnings.map(short) };
  };
}
