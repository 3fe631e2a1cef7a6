import type { Spans } from "@webgop/core/compute/backend";
import { checkRuns } from "../../shapes.ts";
import type { Arena, GpuTensor } from "../device/arena.ts";
import { MEMORY_WORK } from "../device/shader.ts";
import { filled } from "./elementwise.ts";
import { longestRun } from "./gather.ts";

/**
 * Run-length coding of each span of `labels` (rows × 1) into slots × 2, with one team for each span. Each lane counts
 * the runs that begin in its stretch of rows, and the counts of the lanes before it say where it writes them. The last
 * lane ends at the first slot with no run, and fills the rest.
 */
export function runs(arena: Arena, labels: GpuTensor, spans: Spans, slotOffsets: Int32Array): GpuTensor {
  const { device } = arena;
  const slots = checkRuns(labels, spans, slotOffsets);
  const y = slotOffsets[0] > 0 ? filled(arena, slots, 2, -1) : arena.allocate(slots, 2);
  const longest = spans.ends.reduce((most, end, j) => Math.max(most, end - spans.starts[j]), 0);
  const { lanes } = device.tuning.rowTeam;
  const countEarlierRuns = /* wgsl */ `
    var count = 0;
    for (var row = first; row < end; row++) { count += i32(beginsRun(row, start)); }
    counts[lane] = count;
    sync();
    for (var other = 0; other < lane; other++) { slot += counts[other]; }`;
  device.launch({
    name: "runs",
    inputs: {
      labels,
      starts: device.argument(spans.starts),
      ends: device.argument(spans.ends),
      slotOffsets: device.argument(slotOffsets),
    },
    outputs: { y },
    items: spans.starts.length,
    work: (4 * (1 + longest) + longestRun(slotOffsets)) * MEMORY_WORK,
    lanes,
    declarations: () => /* wgsl */ `
      var<workgroup> counts: array<i32, LANES>;
      fn beginsRun(row: i32, start: i32) -> bool { return row == start || labels[row] != labels[row - 1]; }`,
    body: /* wgsl */ `
      let start = starts[item];
      let stretch = (ends[item] - start + LANES - 1) / LANES;
      let first = start + lane * stretch;
      let end = min(ends[item], first + stretch);
      var slot = slotOffsets[item];
      ${lanes > 1 ? countEarlierRuns : ""}
      for (var row = first; row < end && slot < slotOffsets[item + 1]; row++) {
        if (beginsRun(row, start)) {
          y[2 * slot] = labels[row];
          y[2 * slot + 1] = f32(row);
          slot++;
        }
      }
      if (lane == LANES - 1) { for (var i = 2 * slot; i < 2 * slotOffsets[item + 1]; i++) { y[i] = -1.0; } }`,
  });
  return y;
}
