import { FORMAT_NAMES, FORMATS, formatFor, formatNamed, type OutputFormat } from "@webgop/core/formats/output";
import { Option } from "commander";

export interface OutputFlags {
  out?: string;
  format?: string;
  json?: boolean;
}

export function formatOption(): Option {
  return new Option("--format <name>", `${FORMAT_NAMES.join(", ")} (default: by the extension of --out)`);
}

/** By --format, then --json, then the extension of --out. */
export function chosenFormat({ out, format, json }: OutputFlags): OutputFormat | undefined {
  if (format !== undefined) return formatNamed(format);
  if (json) return FORMATS.jsonl;
  return out === undefined ? undefined : formatFor(out);
}
