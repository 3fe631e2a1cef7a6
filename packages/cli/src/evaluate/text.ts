import type { Table } from "@webgop/core/evaluate/report/tables";
import { printable } from "../io/terminal.ts";
import { padEnd, type Style, widthOf } from "../report/style.ts";

function tableText({ title, header, rows }: Table, { colours }: Style): string {
  const body = rows.map((row) => row.map(printable));
  // Where a column has a minus sign, the other cells make room for it, so that the digits line up.
  const signed = header.map((_, column) => column > 0 && body.some((row) => /^-\d/.test(row[column] ?? "")));
  const cells = [header.map(printable), ...body].map((row) =>
    row.map((cell, column) => (signed[column] && !/^-\d/.test(cell) ? ` ${cell}` : cell)),
  );
  const widths = header.map((_, column) => Math.max(...cells.map((row) => widthOf(row[column] ?? ""))));
  const [head, ...lines] = cells.map((row) =>
    `  ${row.map((cell, column) => padEnd(cell, widths[column])).join("  ")}`.trimEnd(),
  );
  return [colours.bold(title), colours.dim(head), ...lines].join("\n");
}

/** The tables that have rows, between an opening line and the notes. */
export function tablesText(opening: string, tables: Table[], notes: string[], style: Style): string {
  const shown = tables.filter(({ rows }) => rows.length > 0).map((table) => tableText(table, style));
  return `${[printable(opening), ...shown, notes.map(printable).join("\n")].filter(Boolean).join("\n\n")}\n`;
}
