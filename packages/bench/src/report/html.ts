/** The report as one page with no script and no other file. */
import { list, REPORT_STYLE, row, table } from "@webgop/core/evaluate/report/layout";
import type { Table } from "@webgop/core/evaluate/report/tables";
import { sum } from "@webgop/core/math/numeric";
import { PALETTE } from "@webgop/core/plot/frame";
import { type Content, Markup, markup } from "@webgop/core/plot/markup";
import { type Bars, barPlot, linePlot } from "@webgop/core/plot/plots";
import { PEER_NAMES } from "../peers/peer.ts";
import { type Figure, type KernelRow, type Result, WEBGOP } from "../result.ts";
import { TOPICS, type TopicInfo } from "../topics.ts";
import type { Comparison } from "./compare.ts";
import { digits, distinct, groupBy, RATES, rateOf } from "./figures.ts";
import { bySetting, byTopic, circumstances, gapNotes, kernelTables, LEGEND, topicTable } from "./tables.ts";
import { targetTable } from "./targets.ts";

export const STYLE = `${REPORT_STYLE}
body { max-width: 1180px }
th, td { padding-right: 14px }
.scroll { margin: 16px 0 }`;

const WIDTH = 570;
const LIBRARIES: string[] = [WEBGOP, ...PEER_NAMES];

/** Native code is left out: it would squeeze the bars that are to be compared. */
function kernelPlot(rows: KernelRow[]): Markup {
  const [{ name, unit }] = rows;
  const names = distinct(
    rows.flatMap(({ timings }) => timings.flatMap(({ by, ms, native }) => (ms && !native ? [by] : []))),
  );
  const groups = names.map((library): Bars => {
    const times = rows.map(({ timings }) => timings.find(({ by }) => by === library)?.ms);
    return {
      name: library,
      colour: PALETTE[LIBRARIES.indexOf(library)],
      values: times.map((ms, i) => (ms ? rateOf(rows[i], ms.median) : null)),
      intervals: times.map((ms, i) => (ms ? [rateOf(rows[i], ms.high), rateOf(rows[i], ms.low)] : null)),
    };
  });
  const title = unit === "arc" ? "HMM kernels" : name;
  const categories = rows.map((each) => (unit === "arc" ? `${each.name}, ${each.use}` : `${each.use} ${each.shape}`));
  return barPlot({ title, x: { label: RATES[unit].unit }, categories, width: WIDTH }, groups, digits);
}

function settingSection([key, rows]: [string, KernelRow[]]): Markup {
  const contested = rows.filter(({ timings }) => timings.filter(({ ms, native }) => ms && !native).length > 1);
  const [first, ...others] = groupBy(contested, ({ unit }) => unit).map(([, own]) => kernelPlot(own));
  const plots = first && row(first, markup`<div style="max-width: ${WIDTH}px">${others}</div>`);
  return markup`<section><h2>${key}</h2><p>${rows[0].setting.device}</p>${plots}${kernelTables(rows).map(table)}</section>\n`;
}

function topicPlot(topic: TopicInfo, figures: Figure[]): Content {
  const { title, unit, x: varied = "" } = topic;
  const series = groupBy(figures, (figure) => figure.series);
  const xs = distinct(figures.map(({ x }) => x));
  if (topic === TOPICS.gpuBatch || figures.length < 2) return undefined;
  if (xs.length > 2 && xs.every((x) => typeof x === "number")) {
    // The sizes grow by multiples, so they are spaced evenly.
    const sorted = xs.toSorted((a, b) => a - b);
    // There are more stages than colours, and the table has them all.
    const total = (own: Figure[]): number => sum(own.map(({ value }) => value));
    const largest = series.toSorted(([, a], [, b]) => total(b) - total(a));
    const traces = largest.slice(0, PALETTE.length).map(([name, own]) => ({
      name,
      points: own.map(({ x, value }) => [sorted.indexOf(x as number), value] as const),
    }));
    const range: [number, number] = [0, 1.1 * Math.max(...figures.map(({ value }) => value))];
    const x = { label: varied, categories: sorted.map(digits) };
    return linePlot({ title, width: WIDTH, height: 300, x, y: { label: unit, range } }, traces);
  }
  const chart = { title, x: { label: unit }, width: WIDTH };
  if (topic === TOPICS.stages) {
    // The wait for a slow adapter would dwarf the rest.
    const stages = xs.map(String).filter((stage) => !stage.startsWith("waiting"));
    const valuesOf = (own: Figure[]) => stages.map((stage) => own.find(({ x }) => x === stage)?.value ?? null);
    const groups = series.map(([name, own]) => ({ name, values: valuesOf(own) }));
    return barPlot({ ...chart, title: `${title}, less waits for a GPU`, categories: stages }, groups, digits);
  }
  const categories = figures.map((each) =>
    each.x === undefined ? each.series : `${each.series}, ${varied}: ${each.x}`,
  );
  return barPlot({ ...chart, categories }, [{ name: "", values: figures.map(({ value }) => value) }], digits);
}

function section(title: string, shown: unknown, ...content: Content[]): Content {
  return Boolean(shown) && markup`<section><h2>${title}</h2>${content}</section>\n`;
}

export function reportBody(result: Result, comparison?: Comparison): Markup {
  const [topics, gaps] = [byTopic(result), gapNotes(result)];
  const targets: Table = { ...targetTable(result), title: "" };
  const plots = topics.map(([topic, figures]) => topicPlot(topic, figures));
  const tables = topics.map(([topic, figures]) => table(topicTable(topic, figures)));
  return markup`${list([...circumstances(result), LEGEND])}${[
    section("Targets", targets.rows.length, table(targets)),
    section("Not measured", gaps.length, list(gaps)),
    comparison && section("Against the earlier run", true, list(comparison.notes), comparison.tables.map(table)),
    bySetting(result).map(settingSection),
    section("The whole job", topics.length, row(...plots), tables),
  ]}`;
}

export function htmlReport(result: Result, comparison?: Comparison): string {
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>WebGOP benchmark</title><style>${new Markup(STYLE)}</style></head>
<body><main><h1>WebGOP benchmark</h1>${reportBody(result, comparison)}</main></body></html>
`.text;
}
