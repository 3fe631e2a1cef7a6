import { WebgopError } from "@webgop/core/errors";
import type { Labels } from "@webgop/core/evaluate/labels";
import { ID, parseLabelsCsv } from "@webgop/core/evaluate/labels-csv";
import { parseLabelsJson } from "@webgop/core/evaluate/labels-json";
import type { Mismatch } from "@webgop/core/evaluate/pairing";
import { decodeSheets } from "@webgop/core/formats/sheets";
import { Option } from "commander";
import { MAX_TEXT_BYTES, readInput } from "../io/files.ts";
import { noteInput } from "../io/inputs.ts";
import { printable, warn } from "../io/terminal.ts";

const MISMATCHES_SHOWN = 10;

export function labelsOption(): Option {
  return new Option("--labels <file>", "raters' scores: speechocean762's scores.json, or a CSV or Excel file");
}

/** speechocean762's `scores.json`, a CSV or an Excel workbook. */
export async function readLabels(path: string): Promise<Labels> {
  const labels: Labels = new Map();
  noteInput(path);
  for (const { name, text } of await decodeSheets(await readInput(path, MAX_TEXT_BYTES), path, [ID], "bad-labels")) {
    const isJson = /\.json$/i.test(path) || /^\s*(\{|\[\s*[{\]])/.test(text);
    for (const [id, label] of isJson ? parseLabelsJson(text, name) : parseLabelsCsv(text, name)) {
      const cure = 'Put all of an utterance\'s rows on one sheet, with a "rater" column if there are several.';
      if (labels.has(id)) throw new WebgopError("bad-labels", `${name} rates ${id}, as an earlier sheet does. ${cure}`);
      labels.set(id, label);
    }
  }
  if (labels.size === 0) throw new WebgopError("bad-labels", `${path} labels no utterance. Add the ratings.`);
  return labels;
}

/** Names the first few on standard error. */
export function warnOfMismatches(mismatches: readonly Mismatch[]): void {
  if (mismatches.length === 0) return;
  const lines = mismatches.slice(0, MISMATCHES_SHOWN).map(({ message }) => printable(message));
  if (mismatches.length > lines.length) lines.push(`and ${mismatches.length - lines.length} more`);
  warn(["some labels do not match the prompts:", ...lines].join("\n  "));
}

/** For two files that have no id in common. */
export function noSharedIds(first: [name: string, ids: Iterable<string>], second: typeof first): WebgopError {
  const examples = [first, second].map(([name, [id]]) => `${name} has ids like ${JSON.stringify(id)}`);
  const cure = "Check that they are of the same corpus, and that a spreadsheet has not dropped leading zeros.";
  return new WebgopError("bad-labels", `No utterance is in both: ${examples.join(", and ")}. ${cure}`);
}
