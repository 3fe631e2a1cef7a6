import { format, isDateFormat } from "numfmt";
import Papa from "papaparse";
import { WebgopError } from "../../errors.ts";
import { MAX_UNPACKED_BYTES, OfficePackage, tooLarge } from "./package.ts";

const [MAX_ROWS, MAX_COLUMNS] = [2 ** 20, 2 ** 14];
const DAYS_TO_1904 = 1462;

/** The formats that a workbook gives by number alone. The short date follows the reader's country, so ours is ISO's. */
// biome-ignore format: a table
const BUILT_IN: Record<string, string> = {
  1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 5: "$#,##0", 6: "$#,##0", 7: "$#,##0.00", 8: "$#,##0.00", 9: "0%", 10: "0.00%",
  12: "# ?/?", 13: "# ??/??", 14: "yyyy-mm-dd", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM",
  19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "yyyy-mm-dd h:mm", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mm:ss.0",
};

interface Workbook {
  strings: string[];
  /** Each style's number format. */
  patterns: (string | undefined)[];
  from1904: boolean;
}

/** Excel writes a character that XML cannot hold as _x000D_. */
const unescaped = (text: string): string =>
  text
    .replace(/_x(\p{AHex}{4})_/gu, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");

function readStrings(archive: OfficePackage, part?: string): string[] {
  const strings: string[] = [];
  if (!part) return strings;
  archive.walk(part, {
    skip: ["rPh"],
    open: (tag) => tag === "si" && strings.push(""),
    text(text, tag) {
      if (tag === "t") strings[strings.length - 1] += text;
    },
  });
  return strings;
}

function readPatterns(archive: OfficePackage, part?: string): Workbook["patterns"] {
  const byId = new Map<string | undefined, string | undefined>(Object.entries(BUILT_IN));
  const patterns: Workbook["patterns"] = [];
  if (!part) return patterns;
  archive.walk(part, {
    open(tag, attributes, parent) {
      // Excel's own limit on a format's length.
      if (parent === "numFmts") byId.set(attributes().numFmtId, attributes().formatCode?.slice(0, 255));
      if (tag === "xf" && parent === "cellXfs") patterns.push(byId.get(attributes().numFmtId));
    },
  });
  return patterns;
}

/** As the sheet shows it, so that 007, 7:30 and 50% stay so. But a plain number that is shown rounded keeps its digits. */
function shown(value: number, pattern: string | undefined, { from1904 }: Workbook): string {
  const plain = String(Number(value.toPrecision(15)));
  if (!pattern || /^(general|@)$/i.test(pattern)) return plain;
  try {
    const text = format(pattern, from1904 && isDateFormat(pattern) ? value + DAYS_TO_1904 : value).trim();
    return /^-?[\d.]+(E[+-]\d+)?$/.test(text) && Number(text) !== Number(plain) ? plain : text;
  } catch {
    return plain;
  }
}

function columnOf(reference: string): number {
  const letters = /^[A-Z]{0,4}/.exec(reference)?.[0] ?? "";
  return [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0) - 1;
}

function readSheet(archive: OfficePackage, part: string, workbook: Workbook, spend: (size: number) => void): string {
  const rows: string[][] = [];
  let [row, column, value] = [-1, -1, ""];
  let cell: Record<string, string | undefined> = {};
  archive.walk(part, {
    skip: ["rPh", "extLst"],
    open(tag, attributes) {
      if (tag === "row") [row, column] = [Math.trunc(Number(attributes().r ?? row + 2)) - 1, -1];
      if (tag !== "c") return;
      [cell, value] = [attributes(), ""];
      column = cell.r ? columnOf(cell.r) : column + 1;
    },
    text(text, tag) {
      if (tag === "v" || tag === "t") value += text;
    },
    close(tag) {
      if (tag !== "c" || value === "") return;
      const isNumber = (cell.t ?? "n") === "n" && Number.isFinite(Number(value));
      if (isNumber) value = shown(Number(value), workbook.patterns[Number(cell.s ?? 0)], workbook);
      else if (cell.t === "b") value = value === "1" ? "TRUE" : "FALSE";
      else value = unescaped(cell.t === "s" ? workbook.strings[Number(value)] : value);
      if (!(row >= 0 && row < MAX_ROWS && column >= 0 && column < MAX_COLUMNS))
        throw new Error("a cell lies outside the sheet");
      // A shared string or a far cell takes a few bytes to name, and many to write out.
      spend(value.length + Math.max(0, column - (rows[row]?.length ?? 0)) * 8 + Math.max(0, row - rows.length) * 8);
      rows[row] ??= [];
      rows[row][column] = value;
    },
  });
  // A line break is a space to a reader, and without any a row's number is its line's.
  const flat = Array.from(rows, (cells = []) => Array.from(cells, (text = "") => text.replaceAll("\n", " ")));
  return flat.map((cells) => Papa.unparse([cells], { delimiter: "\t" })).join("\n");
}

/** Each visible sheet that holds anything, as tab-separated text. */
export function readXlsx(bytes: Uint8Array, name: string): { sheet: string; text: string }[] {
  const archive = new OfficePackage(bytes, name);
  const main = archive.related("officeDocument");
  if (!main?.endsWith(".xml") || !archive.related("worksheet", main)) {
    throw new WebgopError(
      "unreadable-file",
      `${name} is an archive, but not an Excel workbook. Save it as .xlsx or as "CSV UTF-8".`,
    );
  }
  const workbook: Workbook = {
    strings: readStrings(archive, archive.related("sharedStrings", main)),
    patterns: readPatterns(archive, archive.related("styles", main)),
    from1904: false,
  };
  const relations = archive.relations(main);
  const sheets = new Map<string, string>();
  archive.walk(main, {
    open(tag, attributes) {
      if (tag === "workbookPr") workbook.from1904 = /^(1|true)$/.test(attributes().date1904 ?? "");
      if (tag !== "sheet") return;
      const { id = "", name: title = "", state = "visible" } = attributes();
      const relation = relations.get(id);
      if (state === "visible" && relation?.kind === "worksheet") sheets.set(relation.path, title);
    },
  });
  let size = 0;
  const spend = (more: number): void => {
    size += more;
    if (size > MAX_UNPACKED_BYTES) throw tooLarge(name);
  };
  return [...sheets]
    .map(([part, sheet]) => ({ sheet, text: readSheet(archive, part, workbook, spend) }))
    .filter(({ text }) => text);
}
