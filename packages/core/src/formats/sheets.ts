import type { ErrorCode } from "../errors.ts";
import { findHeader, readTable, type Wanted } from "./table.ts";
import { decodeText, documentKind } from "./text-encoding.ts";

export interface Sheet {
  /** The file, and the sheet where there are several. */
  name: string;
  text: string;
}

/** A text file whole, or each sheet of an Excel workbook that has the `required` columns, as `readTable` takes it. */
export async function decodeSheets(
  bytes: Uint8Array,
  name: string,
  required: Wanted,
  code: ErrorCode,
): Promise<Sheet[]> {
  if (documentKind(bytes) !== "zip") return [{ name, text: decodeText(bytes, name) }];
  const all = (await import("./office/xlsx.ts")).readXlsx(bytes, name);
  const tables = all.filter(({ text }) => findHeader(text.split("\n"), required));
  // It says what the first sheet lacks.
  if (tables.length === 0) readTable(all[0]?.text ?? "", name, required, code);
  return tables.map(({ sheet, text }) => ({ name: tables.length > 1 ? `${name}, sheet "${sheet}",` : name, text }));
}
