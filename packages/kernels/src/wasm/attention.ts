/** Cuts the queries into blocks for assembly/attention.ts. */
import type { AttentionShape } from "../shapes.ts";
import type { Machine } from "./machine.ts";
import { evenBlock, PANEL_COLS } from "./matmul.ts";

/** Each block packs its run's keys and values again, which costs as much as a few queries. */
const MAX_QUERIES = 256;
const MIN_QUERIES = 64;

export function attend(
  machine: Machine,
  out: number,
  qkv: number,
  offsets: Int32Array,
  { runs, longest, size, width }: AttentionShape,
): void {
  const heads = width / size;
  const fair = machine.threads > 1 ? (offsets[runs] * heads) / (4 * machine.threads) : MAX_QUERIES;
  const limit = Math.min(MAX_QUERIES, Math.max(MIN_QUERIES, fair));
  const blocks: number[] = [];
  let pairs = 0;
  for (let run = 0; run < runs; run++) {
    const start = offsets[run];
    const end = offsets[run + 1];
    const step = evenBlock(end - start, limit, PANEL_COLS);
    for (let first = start; first < end; first += step) blocks.push(start, end, first, Math.min(end, first + step));
    pairs += (end - start) * (end - start + 8);
  }
  const work = {
    items: (blocks.length / 4) * heads,
    nanoseconds: (pairs * heads * (size + 8)) / 10,
    scratchBytes: 4 * ((longest + 3) * (2 * size + PANEL_COLS) + 2 * PANEL_COLS * size),
  };
  machine.run("attention", work, out, qkv, Int32Array.from(blocks), heads, size);
}
