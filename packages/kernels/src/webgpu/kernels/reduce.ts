/** Segmented reductions, with one thread for each result, or a team for a long run of columns. */
import type { Spans } from "@webgop/core/compute/backend";
import { offsetsOf } from "@webgop/core/math/matrix";
import { checkOffsets, checkSpans } from "../../shapes.ts";
import type { Arena, GpuTensor } from "../device/arena.ts";
import { MEMORY_WORK } from "../device/shader.ts";
import { longestRun } from "./gather.ts";
import { teamFor } from "./team.ts";

type Reduction = "sum" | "mean" | "max" | "logsumexp";

/** Longer spans are reduced piece by piece, and then over the pieces: that keeps a GPU busy, and a sum's digits. */
const PIECE_ROWS = 256;

/** Leaves in `value` the reduction of x[start], x[start + stride], … up to `end`. A mean is left as its sum. */
function reductionSource(reduction: Reduction): string {
  const each = "for (var i = start; i < end; i += stride)";
  if (reduction === "sum" || reduction === "mean") return `var value = 0.0; ${each} { value += x[i]; }`;
  const largest = `var value = LOG_ZERO; ${each} { value = max(value, x[i]); }`;
  if (reduction === "max") return largest;
  return /* wgsl */ `${largest}
    var sum = 0.0;
    ${each} { sum += expOrZero(x[i] - value); }
    value = select(value + log(max(sum, 1.0)), LOG_ZERO, isLogZero(value));`;
}

/** y[r, j] reduces x[r, offsets[j] .. offsets[j + 1] - 1]. */
export function reduceColumns(
  arena: Arena,
  x: GpuTensor,
  offsets: Int32Array,
  reduction: "max" | "logsumexp",
): GpuTensor {
  const y = arena.allocate(x.rows, checkOffsets("reduceColumns", offsets, x.cols));
  const team = teamFor(arena.device.tuning, (offsets[y.cols] - offsets[0]) / Math.max(1, y.cols), "f32");
  arena.device.launch({
    ...team.launch(`reduceColumns-${reduction}`),
    inputs: { x, offsets: arena.device.argument(offsets) },
    outputs: { y },
    integers: { cols: x.cols, runs: y.cols },
    items: y.length,
    work: (1 + longestRun(offsets)) * MEMORY_WORK,
    body: () => /* wgsl */ `
      let row = item / p.runs;
      let run = item - row * p.runs;
      let start = row * p.cols + offsets[run];
      let end = select(start, row * p.cols + offsets[run + 1], item < p.endItem);
      ${team.max("largest", "x[i]")}
      var value = max(largest, LOG_ZERO);
      ${
        reduction === "max"
          ? ""
          : `${team.sum("sum", "expOrZero(x[i] - value)")}
             value = select(value + log(max(sum, 1.0)), LOG_ZERO, isLogZero(value));`
      }
      if (lane == 0 && item < p.endItem) { y[item] = value; }`,
  });
  return y;
}

/** y[j, c] reduces x[starts[j] .. ends[j] - 1, c]. A mean divides by counts[j]. */
function reduceSpans(arena: Arena, x: GpuTensor, spans: Spans, reduction: Reduction, counts: Int32Array): GpuTensor {
  const { starts, ends } = spans;
  const lengths = ends.map((end, j) => end - starts[j]);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  if (longest > PIECE_ROWS) {
    const offsets = offsetsOf(lengths.map((length) => Math.ceil(length / PIECE_ROWS)));
    const pieces = { starts: new Int32Array(offsets[starts.length]), ends: new Int32Array(offsets[starts.length]) };
    for (let j = 0; j < starts.length; j++) {
      for (let piece = offsets[j], row = starts[j]; row < ends[j]; piece++, row += PIECE_ROWS) {
        pieces.starts[piece] = row;
        pieces.ends[piece] = Math.min(ends[j], row + PIECE_ROWS);
      }
    }
    const partials = reduceSpans(arena, x, pieces, reduction, new Int32Array(pieces.starts.length).fill(1));
    const y = reduceSpans(
      arena,
      partials,
      { starts: offsets.subarray(0, -1), ends: offsets.subarray(1) },
      reduction,
      counts,
    );
    arena.free(partials);
    return y;
  }
  const { device } = arena;
  const y = arena.allocate(starts.length, x.cols);
  device.launch({
    name: `reduceRows-${reduction}`,
    inputs: { x, starts: device.argument(starts), ends: device.argument(ends), counts: device.argument(counts) },
    outputs: { y },
    integers: { cols: x.cols },
    items: y.length,
    work: (1 + longest) * MEMORY_WORK,
    body: /* wgsl */ `
      let span = item / p.cols;
      let start = item + (starts[span] - span) * p.cols;
      let end = ends[span] * p.cols;
      let stride = p.cols;
      ${reductionSource(reduction)}
      y[item] = ${reduction === "mean" ? "value / f32(max(counts[span], 1))" : "value"};`,
  });
  return y;
}

export function reduceRows(arena: Arena, x: GpuTensor, spans: Spans, reduction: Reduction): GpuTensor {
  checkSpans("reduceRows", spans, x.rows);
  const counts = spans.ends.map((end, j) => end - spans.starts[j]);
  return reduceSpans(arena, x, spans, reduction, counts);
}
