import type { Table } from "@webgop/core/evaluate/report/tables";
import type { Result } from "../result.ts";
import type { Comparison } from "./compare.ts";
import { bySetting, byTopic, circumstances, gapNotes, kernelTables, LEGEND, topicTable } from "./tables.ts";
import { targetTable } from "./targets.ts";

/** The report with no plots: the measurements, what there is to say of them, and the targets. */
export function textReport(
  result: Result,
  comparison?: Comparison,
): { tables: Table[]; notes: string[]; targets: Table } {
  return {
    tables: [
      ...bySetting(result).flatMap(([, rows]) => kernelTables(rows)),
      ...byTopic(result).map(([topic, figures]) => topicTable(topic, figures)),
      ...(comparison?.tables ?? []),
    ],
    notes: [
      ...circumstances(result),
      LEGEND,
      ...gapNotes(result).map((note) => `Not measured: ${note}`),
      ...(comparison?.notes ?? []),
    ],
    targets: targetTable(result),
  };
}

const escaped = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029]+/gu, " ").replace(/[\\|<>[\]*_`]/g, "\\$&");

function markdownTable({ title, header, rows }: Table): string {
  const line = (cells: string[]): string => `| ${cells.map(escaped).join(" | ")} |`;
  return [`### ${escaped(title)}`, "", line(header), line(header.map(() => "---")), ...rows.map(line)].join("\n");
}

export function markdownReport(result: Result, comparison?: Comparison): string {
  const { tables, notes, targets } = textReport(result, comparison);
  const shown = [targets, ...tables].filter(({ rows }) => rows.length > 0);
  return `${[notes.map((note) => `- ${escaped(note)}`).join("\n"), ...shown.map(markdownTable)].join("\n\n")}\n`;
}
