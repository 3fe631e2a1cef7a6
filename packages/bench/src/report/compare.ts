import type { Table } from "@webgop/core/evaluate/report/tables";
import { type Figure, figureKey, type KernelRow, type Result, rowKey, type Summary, settingKey } from "../result.ts";
import { TOPICS, type TopicInfo } from "../topics.ts";
import { digits, leadOf, ownTiming } from "./figures.ts";

type Measured = Omit<Summary, "samples">;

/** Two runs of the same code differ by about this much. */
const NOISE = 0.05;

/** A change counts only if it is over the noise, and the two runs' quartiles do not overlap. */
export function verdictOf(before: Measured, now: Measured, better: TopicInfo["better"]): "better" | "worse" | "" {
  if (now.low <= before.high && before.low <= now.high) return "";
  if (Math.abs(now.median - before.median) <= NOISE * before.median) return "";
  return now.median > before.median === (better === "more") ? "better" : "worse";
}

function changeCells(before: Measured, now: Measured, better: TopicInfo["better"]): string[] {
  const ratio = before.median > 0 ? (now.median / before.median).toFixed(2) : "";
  return [digits(before.median), digits(now.median), ratio, verdictOf(before, now, better)];
}

function kernelCells(before: KernelRow, now: KernelRow): string[] {
  const [then, own] = [before, now].map((row) => ownTiming(row)?.ms);
  const shown = (ms?: Summary): string => (ms ? digits(ms.median) : "failed");
  const change = then && own ? changeCells(then, own, "less") : [shown(then), shown(own), "", then ? "worse" : ""];
  const leads = [before, now].map((row) => leadOf(row)?.toFixed(2) ?? "");
  return [settingKey(now.setting), now.name, now.shape, ...change, ...leads];
}

function figureCells(before: Figure, now: Figure): string[] {
  const { title, unit, better }: TopicInfo = TOPICS[now.topic];
  const [then, own] = [before, now].map(({ value, quartiles: [low, high] = [value, value] }) => ({
    median: value,
    low,
    high,
  }));
  return [`${title} (${unit})`, now.series, String(now.x ?? ""), ...changeCells(then, own, better)];
}

function paired<T>(before: T[], now: T[], keyOf: (item: T) => string): [T, T][] {
  const old = new Map(before.map((item) => [keyOf(item), item]));
  return now.flatMap((item): [T, T][] => {
    const match = old.get(keyOf(item));
    return match ? [[match, item]] : [];
  });
}

export interface Comparison {
  tables: Table[];
  notes: string[];
}

export function compare(before: Result, now: Result): Comparison {
  const kernels = paired(before.kernels, now.kernels, rowKey);
  const figures = paired(before.figures, now.figures, figureKey);
  const shared = kernels.length + figures.length;
  const [old, fresh] = [before, now].map((each) => each.kernels.length + each.figures.length - shared);
  const change = ["before", "now", "now / before", ""];
  const cautions = [
    before.machine !== now.machine && `The earlier run was on another machine: ${before.machine}.`,
    kernels.some(([a, b]) => a.setting.device !== b.setting.device || a.setting.runtime !== b.setting.runtime) &&
      "The earlier run had another runtime, adapter or tuning.",
    figures.length > 0 &&
      !now.notes.every((note) => before.notes.includes(note)) &&
      `The earlier run's whole job differed. ${before.notes.join(" ")}`,
  ];
  return {
    tables: [
      {
        title: "Kernels against the earlier run (ms a call)",
        header: ["setting", "kernel", "shape", ...change, "lead before", "lead now"],
        rows: kernels.map((pair) => kernelCells(...pair)),
      },
      {
        title: "The whole job against the earlier run",
        header: ["measure", "of", "at", ...change],
        rows: figures.map((pair) => figureCells(...pair)),
      },
    ],
    notes: [
      `Compared with the run of ${before.date.slice(0, 10)}: ${shared} in both, ${old} only then, ${fresh} only now.`,
      ...cautions.filter((caution) => caution !== false),
    ],
  };
}
