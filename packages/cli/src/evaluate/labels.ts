import { WebgopError } from "@webgop/core/errors";
import type { Labels } from "@webgop/core/evaluate/labels";
import { parseLabelsCsv } from "@webgop/core/evaluate/labels-csv";
import { parseLabelsJson } from "@webgop/core/evaluate/labels-json";
import type { Mismatch } from "@webgop/core/evaluate/pairing";
import { Option } from "commander";
import { readText } from "../io/files.ts";
import { printable, warn } from "../io/terminal.ts";

const MISMATCHES_SHOWN = 10;

export function labelsOption(): Option {
  return new Option("--labels <file>", "raters' scores: speechocean762's scores.json, or a CSV");
}

/** speechocean762's `scores.json` or a CSV. */
export async function readLabels(path: string): Promise<Labels> {
  const text = await readText(path);
  const isJson = /\.json$/i.test(path) || /^\s*(\{|\[\s*[{\]])/.test(text);
  const labels = isJson ? parseLabelsJson(text, path) : parseLabelsCsv(text, path);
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
