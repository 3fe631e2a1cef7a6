import type { Table } from "@webgop/core/evaluate/report/tables";
import { type Figure, type KernelRow, QUANTISED, type Result, settingKey, type Timing } from "../result.ts";
import { TOPICS, type Topic, type TopicInfo } from "../topics.ts";
import { digits, distinct, groupBy, leadOf, ownTiming, RATES, rateOf, spread } from "./figures.ts";

function rateCell(row: KernelRow, timing?: Timing): string {
  if (!timing) return "";
  if (!timing.ms) return timing.wrong ? "wrong" : "did not run";
  return `${digits(rateOf(row, timing.ms.median))} ${spread(timing.ms)}`;
}

function kernelTable(title: string, rows: KernelRow[]): Table {
  const names = distinct(rows.flatMap(({ timings }) => timings.map(({ by }) => by)));
  const optional = (value?: number): string => (value === undefined ? "" : digits(value));
  const columns: [string, (row: KernelRow) => string][] = [
    ["kernel", ({ name }) => name],
    ["shape", ({ shape }) => shape],
    ["use", ({ use }) => use],
    ["ms", (row) => optional(ownTiming(row)?.ms?.median)],
    ["GPU ms", (row) => optional(ownTiming(row)?.gpuMs)],
    ["unit", ({ unit }) => RATES[unit].unit],
    ...names.map((name): (typeof columns)[number] => [
      name,
      (row) =>
        rateCell(
          row,
          row.timings.find(({ by }) => by === name),
        ),
    ]),
    ["lead", (row) => leadOf(row)?.toFixed(2) ?? ""],
  ];
  const filled = columns.filter(([, cell]) => rows.some(cell));
  return { title, header: filled.map(([name]) => name), rows: rows.map((row) => filled.map(([, cell]) => cell(row))) };
}

export function groupOf({ name, unit, timings }: KernelRow): string {
  if (name.includes(QUANTISED)) return "quantised to 16 bits or to 8, so not comparable with f32";
  if (timings.length === 1) return "WebGOP alone";
  return unit === "arc" ? "against plain JavaScript" : "f32 against the peers";
}

/** For the rows of one setting. */
export function kernelTables(rows: KernelRow[]): Table[] {
  return groupBy(rows, groupOf).map(([group, own]) => kernelTable(`${settingKey(own[0].setting)}: ${group}`, own));
}

export const bySetting = ({ kernels }: Result): [string, KernelRow[]][] =>
  groupBy(kernels, ({ setting }) => settingKey(setting));

export function byTopic({ figures }: Result): [TopicInfo, Figure[]][] {
  return (Object.keys(TOPICS) as Topic[])
    .map((topic): [TopicInfo, Figure[]] => [TOPICS[topic], figures.filter((each) => each.topic === topic)])
    .filter(([, own]) => own.length > 0);
}

function figureCell(figure?: Figure): string {
  if (!figure) return "";
  const { value, quartiles } = figure;
  const range = quartiles && value > 0 && spread({ low: quartiles[0], median: value, high: quartiles[1] });
  return range ? `${digits(value)} ${range}` : digits(value);
}

/** A row for each series, and a column for each `x`. */
export function topicTable({ title, unit, x: varied }: TopicInfo, figures: Figure[]): Table {
  const xs = distinct(figures.map(({ x }) => x));
  const label = (x: Figure["x"]): string => (typeof x === "number" ? digits(x) : (x ?? unit));
  return {
    title: varied ? `${title} (${unit})` : title,
    header: [varied && typeof xs[0] === "number" ? `${varied}:` : "", ...xs.map(label)],
    rows: groupBy(figures, ({ series }) => series).map(([series, own]) => [
      series,
      ...xs.map((x) => figureCell(own.find((figure) => figure.x === x))),
    ]),
  };
}

/** Everything that was asked for and not measured, each reason once. */
export function gapNotes(result: Result): string[] {
  const faults = bySetting(result).flatMap(([setting, rows]) => {
    const all = rows.flatMap((row) => row.timings.flatMap(({ by, fault }) => (fault ? [{ row, by, fault }] : [])));
    return groupBy(all, ({ by, fault }) => `${by}\n${fault}`).map(([, [{ row, by, fault }, ...more]]) => {
      const where = more.length > 0 ? `${more.length + 1} benchmarks` : `${row.name} ${row.shape}`;
      return `${setting}: ${by} on ${where}. ${fault}`;
    });
  });
  return [...faults, ...result.gaps.map(({ what, reason }) => `${what}. ${reason}`)];
}

/** When, on what and with what. */
export function circumstances(result: Result): string[] {
  const versions = Object.entries(result.versions).map(([name, version]) => `${name} ${version}`);
  const settings = result.kernels.map(({ setting }) => setting);
  return [
    `${result.date.slice(0, 10)}, on ${result.machine}.`,
    `${versions.join(", ")}.`,
    ...distinct(settings.map(({ runtime, device }) => `${runtime}: ${device}.`)),
    ...(settings.some(({ software }) => software) ? ["A software adapter's speed says little of a real GPU's."] : []),
    ...result.notes,
  ];
}

export const LEGEND =
  "Figures are medians, ± half the distance between the quartiles. " +
  "Lead is WebGOP's speed over the fastest peer's, leaving out onnxruntime-node, which is native code.";
