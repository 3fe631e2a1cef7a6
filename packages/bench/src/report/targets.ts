/** The ratios that WebGOP holds itself to, each from figures of the same run. */
import type { Table } from "@webgop/core/evaluate/report/tables";
import { average } from "@webgop/core/math/numeric";
import { type Figure, type KernelRow, type Result, threadCount } from "../result.ts";
import {
  BARE_NODE,
  BATCH,
  DISPATCHES,
  FRAME_READS,
  HOST_SIDE,
  ONE_THREAD,
  OTHER_BUILD,
  RACES,
  SCORE,
  SOUNDSWALLOWER,
  SUBMITS,
  THIS_BUILD,
  type Topic,
} from "../topics.ts";
import { leadOf, ownTiming } from "./figures.ts";
import { bySetting } from "./tables.ts";

export interface Ratio {
  what: string;
  value: number;
  atLeast?: number;
  atMost?: number;
  detail?: string;
}

/** The worst lead among `rows`. A kernel of ours that failed has a lead of 0. */
function worstLead(what: string, rows: KernelRow[], atLeast: number): Ratio[] {
  const leads = rows.flatMap((row) => {
    const lead = ownTiming(row)?.ms || row.timings.length === 1 ? leadOf(row) : 0;
    return lead === undefined ? [] : [{ row, lead }];
  });
  if (leads.length === 0) return [];
  const { row, lead } = leads.reduce((a, b) => (b.lead < a.lead ? b : a));
  const mean = Math.exp(average(leads.map((each) => Math.log(each.lead))));
  const others = leads.length > 1 ? `, the worst of ${leads.length}; geometric mean ${mean.toFixed(2)}` : "";
  return [{ what, value: lead, atLeast, detail: `${row.shape}${others}` }];
}

function kernelRatios([key, rows]: [string, KernelRow[]]): Ratio[] {
  const { backend, software } = rows[0].setting;
  const named = (name: string): KernelRow[] => rows.filter((row) => row.name === name);
  if (backend === "webgpu") {
    const where = `${key}${software ? " (software)" : ""}`;
    return ["matmul", "logSoftmax"].flatMap((name) => worstLead(`${name} over the peers: ${where}`, named(name), 1));
  }
  const products = named("matmul").filter(({ use, shape }) => use !== "square" || shape.startsWith("1024×"));
  return [
    ...worstLead(`matmul over the peers: ${key}`, products, 1.5),
    ...["viterbi", "forwardBackward"].flatMap((name) => worstLead(`${name} over JavaScript: ${key}`, named(name), 3)),
  ];
}

function jobRatios({ figures }: Result): Ratio[] {
  const find = (topic: Topic, series: string, x?: Figure["x"]): number | undefined =>
    figures.find((each) => each.topic === topic && each.series === series && each.x === x)?.value;
  const ratio = (what: string, over?: number, under?: number, limit: Partial<Ratio> = {}): Ratio[] =>
    over !== undefined && under ? [{ what, value: over / under, ...limit }] : [];
  const batches = figures.filter(({ topic, series }) => topic === "corpus" && series === BATCH);
  const most = Math.max(...batches.map(({ x }) => Number(x)));
  const growth = (topic: Topic, what: string, atMost: number): Ratio[] =>
    ratio(`ten times the corpus: ${what}`, find(topic, BATCH, 10), find(topic, BATCH, 1), { atMost });
  const limits: Record<string, number> = { [SUBMITS]: 3, [DISPATCHES]: 70, [FRAME_READS]: 0 };
  // These targets are over release 0.1.0.
  const races = { [RACES.compact]: 0.75, [RACES.accurate]: 1.5, [RACES.int8]: 1.5, [RACES.long]: 1.6 };
  return [
    ...Object.entries(races).flatMap(([series, atLeast]) =>
      ratio(`${series}, over the other build`, find("race", series, THIS_BUILD), find("race", series, OTHER_BUILD), {
        atLeast,
      }),
    ),
    ...figures.flatMap(({ topic, series, x, value }) => {
      if (topic !== "overOneThread" || x === ONE_THREAD) return [];
      const [what, atLeast] = x === HOST_SIDE ? ["the host's side of the GPU path", 4] : ["one warm engine", 1.4];
      return ratio(`${what}, over WebAssembly on 1 thread`, value, find(topic, series, ONE_THREAD), {
        atLeast,
        detail: series,
      });
    }),
    ...batches.flatMap(({ x, value }) =>
      ratio(
        `batch on ${threadCount(Number(x))} over soundswallower on its one`,
        value,
        find("corpus", SOUNDSWALLOWER, 1),
        x === most ? { atLeast: 12 } : {},
      ),
    ),
    ...ratio(`a cold score over ${BARE_NODE}`, find("coldStart", SCORE), find("coldStart", BARE_NODE), { atMost: 5.5 }),
    ...growth("growthTime", "time", 10.5),
    ...growth("growthMemory", "memory", 1.2),
    ...figures.flatMap(({ topic, series, x = "", value }) =>
      topic === "gpuBatch" && Object.hasOwn(limits, x)
        ? [{ what: `a GPU batch: ${x}`, value, atMost: limits[x], detail: series }]
        : [],
    ),
  ];
}

export function ratiosOf(result: Result): Ratio[] {
  return [...bySetting(result).flatMap(kernelRatios), ...jobRatios(result)];
}

export function targetTable(result: Result): Table {
  const rows = ratiosOf(result).map(({ what, value, atLeast, atMost, detail = "" }) => {
    // Rounded towards a miss, so that no figure looks as if it met a target that it did not.
    const shown = (atMost === undefined ? Math.floor(100 * value + 1e-9) : Math.ceil(100 * value - 1e-9)) / 100 + 0;
    const target = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : "";
    const met = value >= (atLeast ?? 0) && value <= (atMost ?? Infinity);
    return [
      what,
      Number.isInteger(value) ? String(value) : shown.toFixed(2),
      target,
      target && (met ? "met" : "missed"),
      detail,
    ];
  });
  return { title: "Targets", header: ["ratio", "measured", "target", "", "at"], rows };
}
