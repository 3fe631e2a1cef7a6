import { WebgopError } from "../errors.ts";
import { isFailure, type Outcome } from "../result/result.ts";
import type { Attachment } from "./attachment.ts";
import { toAzure } from "./azure.ts";
import { phonesCsv, phonesCsvHeader, wordsCsv, wordsCsvHeader } from "./csv.ts";
import { ctm } from "./ctm.ts";
import { DOCUMENT_END } from "./html/document.ts";
import { overview } from "./html/overview.ts";
import { reading } from "./html/reading.ts";
import { summaryCsv, summaryCsvHeader } from "./summary-csv.ts";
import { toTextGrid, writeTextGrid } from "./textgrid-writer.ts";

export const FORMAT_NAMES = [
  "json",
  "jsonl",
  "csv",
  "words-csv",
  "summary-csv",
  "html",
  "textgrid",
  "ctm",
  "azure",
] as const;
export type FormatName = (typeof FORMAT_NAMES)[number];

/**
 * A file of many outcomes is `header`, each one's `render` with `separator` between them, and `footer`. All are
 * pure, so a batch can stream. `methods` are the GOP methods that were asked for, by name.
 */
export interface OutputFormat {
  name: FormatName;
  /** For a menu. */
  label: string;
  /** The first is the one to write. */
  extensions: readonly string[];
  contentType: string;
  /** A file holds one result and cannot hold a failure, which renders as "" and must be reported some other way. */
  filePerUtterance: boolean;
  header(methods: readonly string[]): string;
  /** Takes the header's place in a format that starts with a view of every outcome, and so cannot stream. */
  overview?(outcomes: readonly Outcome[]): string;
  render(outcome: Outcome, methods: readonly string[], attachment?: Attachment): string;
  separator: string;
  footer: string;
}

const LINES = { filePerUtterance: false, header: (): string => "", separator: "", footer: "" };
const JSON_ARRAY = {
  contentType: "application/json; charset=utf-8",
  filePerUtterance: false,
  header: (): string => "[\n",
  separator: ",\n",
  footer: "\n]\n",
};

export const FORMATS: Record<FormatName, OutputFormat> = {
  json: { ...JSON_ARRAY, name: "json", label: "JSON", extensions: [".json"], render: (each) => JSON.stringify(each) },
  jsonl: {
    ...LINES,
    name: "jsonl",
    label: "JSON lines",
    extensions: [".jsonl", ".ndjson"],
    contentType: "application/x-ndjson; charset=utf-8",
    render: (outcome) => `${JSON.stringify(outcome)}\n`,
  },
  csv: {
    ...LINES,
    name: "csv",
    label: "CSV, a row for each phone",
    extensions: [".csv"],
    contentType: "text/csv; charset=utf-8",
    header: phonesCsvHeader,
    render: phonesCsv,
  },
  "words-csv": {
    ...LINES,
    name: "words-csv",
    label: "CSV, a row for each word",
    extensions: [".words.csv"],
    contentType: "text/csv; charset=utf-8",
    header: wordsCsvHeader,
    render: wordsCsv,
  },
  "summary-csv": {
    ...LINES,
    name: "summary-csv",
    label: "Sheet of marks",
    extensions: [".summary.csv"],
    contentType: "text/csv; charset=utf-8",
    header: summaryCsvHeader,
    render: (outcome, _, attachment) => summaryCsv(outcome, attachment),
  },
  html: {
    ...LINES,
    name: "html",
    label: "Printable report",
    extensions: [".html", ".htm"],
    contentType: "text/html; charset=utf-8",
    overview,
    render: (outcome, _, attachment) => reading(outcome, attachment),
    footer: DOCUMENT_END,
  },
  textgrid: {
    ...LINES,
    name: "textgrid",
    label: "Praat TextGrid",
    extensions: [".TextGrid"],
    contentType: "text/plain; charset=utf-8",
    filePerUtterance: true,
    render: (outcome) => (isFailure(outcome) ? "" : writeTextGrid(toTextGrid(outcome))),
  },
  ctm: {
    ...LINES,
    name: "ctm",
    label: "CTM",
    extensions: [".ctm"],
    contentType: "text/plain; charset=utf-8",
    render: ctm,
  },
  azure: {
    ...JSON_ARRAY,
    name: "azure",
    label: "Azure pronunciation assessment JSON",
    extensions: [".azure.json"],
    render: (outcome) => JSON.stringify(toAzure(outcome)),
  },
};

/** Past these, a browser is slow to open a report. */
export const REPORT_LIMITS = { recordings: 1000, audioBytes: 300 * 2 ** 20 };

export function formatNamed(name: string): OutputFormat {
  const known = FORMAT_NAMES.find((each) => each === name.toLowerCase());
  if (!known) throw new WebgopError("usage", `There is no format "${name}". Choose from ${FORMAT_NAMES.join(", ")}.`);
  return FORMATS[known];
}

/** The format that a file's name asks for. The longest extension wins, so "a.words.csv" is not plain CSV. */
export function formatFor(path: string): OutputFormat | undefined {
  const matches = Object.values(FORMATS).flatMap((format) =>
    format.extensions.filter((end) => path.toLowerCase().endsWith(end.toLowerCase())).map((end) => ({ format, end })),
  );
  return matches.sort((a, b) => b.end.length - a.end.length)[0]?.format;
}

/** A whole file for one outcome. The JSON formats give an object here, not an array of one. */
export function renderOne(format: OutputFormat, outcome: Outcome, attachment: Attachment = {}): string {
  if (format.footer === JSON_ARRAY.footer) return `${format.render(outcome, [])}\n`;
  return renderAll(format, [outcome], [attachment]);
}

/** A whole file for outcomes that are already in memory. */
export function renderAll(format: OutputFormat, outcomes: readonly Outcome[], attachments: Attachment[] = []): string {
  if (format.filePerUtterance && outcomes.length > 1) {
    throw new WebgopError("usage", `A ${format.label} file holds one utterance. Choose another format for many.`);
  }
  const words = outcomes.flatMap((outcome) => (isFailure(outcome) ? [] : outcome.words));
  const methods = [...new Set(words.flatMap((word) => word.phones.flatMap((phone) => Object.keys(phone.gop))))];
  const body = outcomes.map((outcome, i) => format.render(outcome, methods, attachments[i])).join(format.separator);
  return (format.overview?.(outcomes) ?? format.header(methods)) + body + format.footer;
}

/** What a path or Windows gives a meaning to, and "%" itself so that two ids never share a name. */
const UNSAFE_IN_NAMES = /[\p{Cc}%/\\:*?"<>|]|^\.|^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))./giu;

/** A name for an utterance's own file, which stays inside its folder whatever the id holds. */
export function fileNameFor(id: string, format: OutputFormat): string {
  const escaped = (char: string): string => `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  return id.replace(UNSAFE_IN_NAMES, escaped) + format.extensions[0];
}
