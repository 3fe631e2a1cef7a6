import { posix } from "node:path";
import { messageOf, WebgopError } from "@webgop/core/errors";
import { decodeSheets, type Sheet } from "@webgop/core/formats/sheets";
import { columnKey, readTable, type TableRow } from "@webgop/core/formats/table";
import { MAX_TEXT_BYTES, readArgument, STANDARD_INPUT } from "../io/files.ts";
import { type CorpusEntry, refuse, shortestUnique } from "./entry.ts";
import { AUDIO_FILE } from "./folder.ts";
import { withRecording } from "./locate.ts";
import { SPAN_FIELDS, spanReader } from "./row-span.ts";

/** After our own name come those of NeMo, Hugging Face, Common Voice and people, used only where ours is absent. */
const AUDIO = ["audio", "audio_filepath", "audio_path", "audio_file", "file_name", "filename", "path", "file", "wav"];
const TEXT = ["text", "transcript", "transcription", "sentence", "prompt"];
const FIELDS = new Set(["id", "speaker", ...AUDIO, ...TEXT]);

export interface ManifestRow extends Pick<TableRow, "cells" | "fault"> {
  id: string;
  /** The file and line, for messages. */
  where: string;
  audio?: string;
  text?: string;
  /** Why it may have been misread, to follow `where`. */
  doubt?: string;
}

/** A manifest's text, or that of each sheet of a workbook that is one. "-" is standard input. */
export async function manifestSheets(path: string): Promise<Sheet[]> {
  const name = path === "-" ? STANDARD_INPUT : path;
  return decodeSheets(await readArgument(path, MAX_TEXT_BYTES), name, [AUDIO, TEXT], "bad-manifest");
}

/** A manifest's utterances, with recordings found from the folder `base`. */
export function readManifest(sheets: Sheet[], base: string): CorpusEntry[] {
  const rows = manifestRows(sheets, SPAN_FIELDS);
  const spanOf = spanReader(rows);
  return rows.map((row) => {
    const { id, where, audio, text, cells, fault } = row;
    if (fault) return refuse(id, "bad-manifest", `${where} ${fault}`);
    if (!audio) return refuse(id, "missing-audio", `${where} has no "audio". Add the recording's path.`);
    if (text === undefined) return refuse(id, "missing-transcript", `${where} has no "text". Add what was read.`);
    const span = spanOf(row);
    if ("fault" in span) return refuse(id, "bad-manifest", `${where} ${span.fault}`);
    const doubts = [...(row.doubt ? [row.doubt] : []), ...(span.doubt ? [span.doubt] : [])];
    const warnings = doubts.map((doubt) => ({ code: "doubtful-row", message: `${where} ${doubt}` }));
    const { speaker } = cells;
    const utterance = { id, ...(speaker && { speaker }), text, ...span.times, ...(doubts.length > 0 && { warnings }) };
    return withRecording(utterance, audio, [base], where);
  });
}

/**
 * Reads CSV, TSV, JSON lines or a JSON array, told by content. `cells` also has the `extraFields` that a row gives,
 * as text; a JSON value that is not a string stays JSON.
 */
export function manifestRows(sheets: Sheet[], extraFields: string[] = []): ManifestRow[] {
  const all = sheets.flatMap(({ text, name }) => {
    const { rows, unit } = rowsOf(text, name, extraFields);
    return rows.map((row) => ({ ...row, name, unit }));
  });
  const picked = all.map(({ line, cells, fault, cutShort, name, unit }) => {
    const [audioKey, textKey] = [AUDIO, TEXT].map((keys) => keys.find((key) => key in cells) ?? "");
    const [audio, text] = [cells[audioKey], cells[textKey]];
    const doubt = cutShort?.includes(textKey)
      ? `seems to go on after ${JSON.stringify(text.slice(-30))}, in the next column. If so, put double quotes around the text.`
      : undefined;
    const id = cells.id || (fault || !audio ? `${unit}-${line}` : "");
    return { id, where: `${name} ${unit} ${line}`, audio, text, cells, fault, doubt };
  });
  return deriveIds(picked).map((id, i) => Object.assign(picked[i], { id }));
}

/** A row with no id is named after its recording: by the file's name, or its path, or "path#2" when listed again. */
function deriveIds(rows: { id: string; audio: string }[]): string[] {
  const uses = new Map<string, number>();
  return shortestUnique(
    rows.map(({ id, audio }) => {
      if (id) return [id];
      const { dir, name } = posix.parse(posix.normalize(audio.replaceAll("\\", "/")));
      const path = posix.join(dir, name);
      const use = (uses.get(path) ?? 0) + 1;
      uses.set(path, use);
      return [name, use > 1 ? `${path}#${use}` : path];
    }),
  );
}

function rowsOf(text: string, name: string, extras: string[]): { rows: TableRow[]; unit: string } {
  if (!text.trim()) return { rows: [], unit: "line" };
  if (/^\s*\[\s*[{\]]/.test(text)) return { rows: jsonArray(text, name, extras), unit: "item" };
  if (/^\s*\{/.test(text) || /^ *\{ *"/m.test(text.slice(0, 4096)))
    return { rows: jsonLines(text, extras), unit: "line" };
  return { rows: readTable(text, name, [AUDIO, TEXT], "bad-manifest", AUDIO_FILE).rows, unit: "line" };
}

function jsonArray(text: string, name: string, extras: string[]): TableRow[] {
  try {
    return (JSON.parse(text) as unknown[]).map((value, i) => jsonRow(value, i + 1, extras));
  } catch (error) {
    throw new WebgopError("bad-manifest", `${name} is not valid JSON (${messageOf(error)}). Correct it.`);
  }
}

/** Comments and Markdown's fences hold no utterance, and are skipped like blank lines. */
function jsonLines(text: string, extras: string[]): TableRow[] {
  return text.split("\n").flatMap((raw, i) => {
    const source = raw.trim().replace(/,$/, "");
    if (/^($|\/\/|#|```)/.test(source)) return [];
    try {
      return jsonRow(JSON.parse(source), i + 1, extras);
    } catch (error) {
      const cure = "Write one whole object on each line, and / for \\ in paths.";
      return { line: i + 1, cells: {}, fault: `is not valid JSON (${messageOf(error)}). ${cure}` };
    }
  });
}

function jsonRow(value: unknown, line: number, extras: string[]): TableRow {
  const row: TableRow = { line, cells: {} };
  if (typeof value !== "object" || value === null || Array.isArray(value)) {
    return { ...row, fault: 'is not an object. Write {"audio": "a.wav", "text": "..."}.' };
  }
  for (const [field, cell] of Object.entries(value)) {
    const key = columnKey(field);
    if (cell === null) continue;
    if (extras.includes(key)) row.cells[key] = typeof cell === "string" ? cell : JSON.stringify(cell);
    if (!FIELDS.has(key)) continue;
    // Past 2^53 a number has already lost digits.
    if (typeof cell === "string" || Number.isSafeInteger(cell)) row.cells[key] = String(cell).trim();
    else if (["id", "speaker", "audio", "text"].includes(key))
      row.fault = `has a "${field}" that is not text. Quote it.`;
  }
  return row;
}
