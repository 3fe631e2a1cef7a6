import Papa from "papaparse";
import { type ErrorCode, WebgopError } from "../errors.ts";

export interface TableRow {
  /** Where the row starts in the file, from 1. */
  line: number;
  /** Trimmed text by `columnKey`, never converted to numbers. A cell that the row lacks is "". */
  cells: Record<string, string>;
  /** Why the row cannot be trusted, to follow "FILE line N". */
  fault?: string;
  /** The columns whose cell looks cut short at an unquoted delimiter, with the rest in the next cell. */
  cutShort?: string[];
}

export interface Table {
  /** The header's names, by `columnKey`. */
  columns: string[];
  delimiter: string;
  rows: TableRow[];
}

interface RawRow {
  line: number;
  cells: string[];
}

interface Layout {
  delimiter: string;
  columns: string[];
  /** Whether a piece of a line could only be a cell of its own, and never part of a longer text. */
  marksRow?: RegExp;
}

const DELIMITERS = [",", "\t", ";", "|"];
/** How far down the header may be, below titles and blank rows. */
const HEADER_LINES = 50;
/** How many lines one quoted cell may span in a file whose quotes do not all pair up. */
const CELL_LINES = 200;

/** "Speaker ID", "speaker-id" and "speaker_id" are one column. */
export function columnKey(header: string): string {
  return header
    .trim()
    .toLowerCase()
    .replace(/[\s-]+/g, "_");
}

/** For each column that a table must have, the names that it may go by. */
export type Wanted = readonly (readonly string[])[];

export function findHeader(lines: string[], required: Wanted): (Layout & { index: number }) | undefined {
  for (const [index, line] of lines.slice(0, HEADER_LINES).entries()) {
    for (const delimiter of DELIMITERS) {
      const columns = (parse(line, delimiter).data[0] ?? []).map(columnKey);
      if (required.every((names) => names.some((key) => columns.includes(key)))) return { index, delimiter, columns };
    }
  }
  return undefined;
}

/**
 * Reads CSV as people save it. The header is the first row that has, for each entry of `required`, one of the
 * entry's names; whichever delimiter reveals that row is the file's. Rows above it and blank rows are skipped.
 */
export function readTable(text: string, name: string, required: Wanted, code: ErrorCode, marksRow?: RegExp): Table {
  const lines = text.split(/\r\n?|\n/);
  const header = findHeader(lines, required);
  if (header) {
    const { index, delimiter, columns } = header;
    const twice = required.flat().find((key) => columns.indexOf(key) !== columns.lastIndexOf(key));
    if (twice) throw new WebgopError(code, `${name} has two columns named "${twice}". Rename or remove one.`);
    const rows = splitRows(lines.slice(index + 1), index + 2, { delimiter, columns, marksRow })
      .filter(({ cells }) => !isBlank(cells) && !repeatsHeader(cells, columns))
      .map((row) => nameCells(row, lines[row.line - 1], columns, delimiter));
    return { columns, delimiter, rows };
  }
  const wanted = required.map(([key]) => `"${key}"`).join(" and ");
  const first = lines.find((line) => line.trim());
  const found = first ? `It starts with ${JSON.stringify(first.slice(0, 80))}` : "It is empty";
  throw new WebgopError(code, `${name} has no header row that names the columns ${wanted}. ${found}. Add such a row.`);
}

function parse(text: string, delimiter: string, preview = 0): Papa.ParseResult<string[]> {
  // People type `a, "b"`, but a quote opens a cell only straight after the delimiter.
  const parsed = Papa.parse<string[]>(text, { delimiter, newline: "\n", preview });
  if (!parsed.data.some((cells) => cells.some((cell, i) => i > 0 && /^ +"/.test(cell)))) return parsed;
  const tight = text.replace(new RegExp(`(^|[${delimiter}]) *("[^"]*(?:""[^"]*)*")`, "gm"), "$1$2");
  return Papa.parse<string[]>(tight, { delimiter, newline: "\n", preview });
}

function splitRows(lines: string[], firstLine: number, layout: Layout): RawRow[] {
  const whole = parse(lines.join("\n"), layout.delimiter);
  const sound = isSound(whole, layout);
  const rows: RawRow[] = [];
  for (let at = 0; at < lines.length; ) {
    const cells = sound ? (whole.data[rows.length] ?? []) : rowAt(lines, at, layout);
    rows.push({ line: firstLine + at, cells });
    at += 1 + cells.reduce((count, cell) => count + (cell.match(/\n/g)?.length ?? 0), 0);
  }
  return rows;
}

/** Two stray quotes can pair up, and make one valid cell of the rows between them. */
function swallowsRows(cell: string, { delimiter, columns, marksRow }: Layout): boolean {
  if (!cell.includes("\n") || !cell.includes(delimiter)) return false;
  // Tab and bar files are seldom quoted.
  if (!",;".includes(delimiter)) return true;
  return cell.split("\n").some((line, i) => {
    const pieces = line.split(delimiter);
    if (pieces.length > 1 && pieces.some((piece) => marksRow?.test(piece.trim()))) return true;
    // In prose, a space follows the comma, or the line ends, or it parts thousands.
    const tight = pieces.slice(1).filter((piece) => /^(?!\d{3}\b)[^\s"'”’]/.test(piece)).length;
    return i > 0 && columns.length > 2 && tight >= columns.length - 2 && pieces.length >= columns.length;
  });
}

function isSound({ data, errors }: Papa.ParseResult<string[]>, layout: Layout): boolean {
  return errors.length === 0 && !data.some((cells) => cells.some((cell) => swallowsRows(cell, layout)));
}

/** One row at a time, so that a stray quote stays a character of its own row and swallows no other. */
function rowAt(lines: string[], at: number, layout: Layout): string[] {
  const { delimiter } = layout;
  if (lines[at].includes('"')) {
    let parsed = parse(lines[at], delimiter);
    if (parsed.errors.length === 1 && parsed.errors[0].code === "MissingQuotes") {
      parsed = parse(lines.slice(at, at + CELL_LINES).join("\n"), delimiter, 1);
    }
    if (isSound(parsed, layout)) return parsed.data[0];
  }
  return lines[at].split(delimiter);
}

/** A table copied from a chat or a README ends in Markdown's fence. */
function isBlank(cells: string[]): boolean {
  return /^(```)?$/.test(cells.join("").trim());
}

/** Files joined with `cat` repeat their header. */
function repeatsHeader(cells: string[], columns: string[]): boolean {
  return cells.length === columns.length && cells.every((cell, i) => columnKey(cell) === columns[i]);
}

/** Whether cell `i` and the next read as one text, which an unquoted delimiter has split. */
function runsOn(cells: string[], i: number, source: string, delimiter: string): boolean {
  const [cell, next] = [cells[i], cells[i + 1]];
  if (!cell?.trim() || !next?.trim() || !source.includes(cell + delimiter + next)) return false;
  // Prose has a space after a comma. So have the cells of some typed tables, but then all of them do.
  const spaced = next.startsWith(" ") && (cells.length < 3 || cells.slice(1).some((other) => /^\S/.test(other)));
  const thousands = /(^|\D)\d{1,3}$/.test(cell) && /^\d{3}( \p{L}|[.!?]$)/u.test(next);
  const endsLater = /[\p{L}\d]$/u.test(cell) && /^ ?\p{Ll}.*\p{Ll}[.!?]$/u.test(next);
  return spaced || thousands || endsLater;
}

function nameCells({ line, cells }: RawRow, source: string, columns: string[], delimiter: string): TableRow {
  const named: Record<string, string> = {};
  columns.forEach((key, i) => {
    if (key && !Object.hasOwn(named, key)) named[key] = (cells[i] ?? "").trim();
  });
  const width = columns.findLastIndex(Boolean) + 1;
  if (!cells.slice(width).some((cell) => cell.trim())) {
    const cutShort = ",;".includes(delimiter) ? columns.filter((_, i) => runsOn(cells, i, source, delimiter)) : [];
    return { line, cells: named, ...(cutShort.length > 0 && { cutShort }) };
  }
  const mark = delimiter === "\t" ? "a tab" : `"${delimiter}"`;
  const fault = `has ${cells.length} cells where the header names ${width}. Put double quotes around text that holds ${mark}.`;
  return { line, cells: named, fault };
}
