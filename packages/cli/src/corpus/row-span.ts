import type { CorpusItem } from "./entry.ts";

const STARTS = ["offset", "start", "start_time", "begin", "begin_time"];
const ENDS = ["end", "end_time"];
export const SPAN_FIELDS = [...STARTS, ...ENDS, "duration"];

interface Row {
  audio?: string;
  cells: Record<string, string>;
}

type Span = { fault: string } | { times?: Pick<CorpusItem, "start" | "end">; doubt?: string };

/** From "1.5", "1,5", "1.5 s" or "0:01.5". NaN for anything else. */
function secondsOf(text: string): number {
  const time = text.normalize("NFKC").replace(",", ".").replace(/ ?s$/, "");
  if (!/^(\d+:){0,2}(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(time)) return Number.NaN;
  return time.split(":").reduce((total, part) => 60 * total + Number(part), 0);
}

/**
 * Gives the stretch of its recording that a row names. NeMo's `offset` always names one. `duration` alone is only a
 * length, and `start` and `end` often say where a clip was cut from, so they count only where rows share a recording.
 */
export function spanReader(rows: Row[]): (row: Row) => Span {
  const hasOffsets = rows.some(({ cells }) => cells.offset);
  const timed = rows.filter(({ cells }) => STARTS.some((key) => cells[key]));
  const shared = new Set(timed.map(({ audio }) => audio)).size < timed.length;
  return ({ cells }) => {
    const [startKey, endKey] = [STARTS, [...ENDS, "duration"]].map((keys) => keys.find((key) => cells[key]));
    if (!hasOffsets && !startKey) return {};
    const start = startKey ? secondsOf(cells[startKey]) : 0;
    const last = endKey ? secondsOf(cells[endKey]) : undefined;
    // To NeMo, a duration of 0 is the rest of the recording.
    const end = endKey !== "duration" ? last : last === 0 ? undefined : start + (last ?? 0);
    const valid = start >= 0 && (end === undefined || end > start);
    const given = [startKey, endKey].flatMap((key) => (key ? `"${key}": ${cells[key]}` : [])).join(" and ");
    if (!hasOffsets && !(shared && valid)) {
      if (!valid || end === undefined) return {};
      return { doubt: `has ${given}, but the whole recording was scored. To score a part, name its start "offset".` };
    }
    if (!valid) return { fault: `has ${given}. Give seconds, such as 1.25, with the end after the start.` };
    return startKey || end !== undefined ? { times: { start, ...(end !== undefined && { end }) } } : {};
  };
}
